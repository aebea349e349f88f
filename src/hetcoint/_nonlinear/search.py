"""Minimising many small problems at once: BFGS with a step limit, and the choice of starts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hetcoint._options import Array

MAX_EVALUATIONS = 400
# (jobs, points (jobs, lanes, d)) -> values (jobs, lanes), gradients (jobs, lanes, d)
Objective = Callable[[Array, Array], tuple[Array, Array]]


class Minimum(NamedTuple):
    points: Array
    values: Array
    converged: Array


def _dot(left: Array, right: Array) -> Array:
    return np.einsum("...i,...i->...", left, right)


def _updated(curvature: Array, step: Array, change: Array, accepted: Array) -> Array:
    """The BFGS update of the inverse Hessian. Where the surface is not convex, take longer steps instead."""
    bend = _dot(step, change)
    usable = bend > 1e-14
    step, change = (np.where(usable[..., None], vector, 0) for vector in (step, change))
    bend = np.where(usable, bend, 1)[..., None]
    image = np.einsum("...ij,...j->...i", curvature, change)
    half = (0.5 * (1 + _dot(change, image)[..., None] / bend) * step - image) / bend
    correction = half[..., :, None] * step[..., None, :]
    return curvature * np.where(accepted & ~usable, 3, 1)[..., None, None] + correction + correction.mT


def minimise(objective: Objective, start: Array, tolerance: float) -> Minimum:
    """No value ever rises. A job is evaluated until all its lanes have stopped gaining `tolerance`."""
    jobs, points = np.arange(len(start)), start.copy()
    values, gradients = objective(jobs, points)
    running = np.isfinite(values) & np.isfinite(gradients).all(axis=-1)
    values = np.where(running, values, np.inf)
    curvature = np.tile(0.5 * np.eye(start.shape[-1]), (*values.shape, 1, 1))
    limit = np.full(values.shape, 0.5)
    for _ in range(MAX_EVALUATIONS):
        jobs = np.flatnonzero(running.any(axis=1))
        if not jobs.size:
            break
        live, value, gradient = running[jobs], values[jobs], gradients[jobs]
        step = np.where(live[..., None], -np.einsum("...ij,...j->...i", curvature[jobs], gradient), 0)
        promise, length = -_dot(step, gradient), np.sqrt(_dot(step, step)) + 1e-300
        taken = np.minimum(length, limit[jobs])
        step *= (taken / length)[..., None]
        trial, trial_gradient = objective(jobs, points[jobs] + step)
        accepted = live & (trial < value) & np.isfinite(trial_gradient).all(axis=-1)
        curvature[jobs] = _updated(curvature[jobs], step, trial_gradient - gradient, accepted)
        points[jobs] += step * accepted[..., None]
        values[jobs] = np.where(accepted, trial, value)
        gradients[jobs] = np.where(accepted[..., None], trial_gradient, gradient)
        limit[jobs] = np.where(accepted, np.maximum(limit[jobs], 2 * taken), 0.4 * taken)
        running[jobs] = live & (promise > tolerance) & (taken > 1e-8)
    return Minimum(points, values, ~running)


def spread_best(values: Array, positions: Array, count: int, radius: float) -> Array:
    """For each row of `values` (..., candidates), the best `count` candidates that lie `radius` apart."""
    remaining, chosen = np.where(np.isfinite(values), values, np.inf), []
    for _ in range(count):
        chosen.append(remaining.argmin(axis=-1))
        near = np.all([np.abs(axis[chosen[-1], None] - axis) < radius for axis in positions.T], axis=0)
        remaining = np.where(near, np.inf, remaining)
    return np.stack(chosen, axis=-1)
