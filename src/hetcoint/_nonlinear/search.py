"""Minimising many small problems at once: BFGS with a step limit, and the choice of starts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.search import CURVATURE, LIMIT, POINT, RUNNING, TAKEN, VALUE, iterate
from hetcoint._options import Array

MAX_EVALUATIONS = 400
FIRST_STEP = 0.5
# (jobs, points (jobs, d, lanes), whether each lane still runs) -> values (jobs, lanes), gradients (jobs, d, lanes)
Objective = Callable[[Array, Array, Array], tuple[Array, Array]]


class Minimum(NamedTuple):
    points: Array
    values: Array
    converged: Array


def minimise(objective: Objective, start: Array, tolerance: float) -> Minimum:
    """No value ever rises. A job is evaluated until all its lanes have stopped gaining `tolerance`."""
    count, size, _ = start.shape
    numbers, vectors = np.zeros((count, TAKEN + 1, WIDTH)), np.zeros((count, CURVATURE + size, size, WIDTH))
    numbers[:, VALUE], numbers[:, LIMIT], numbers[:, RUNNING] = np.inf, FIRST_STEP, 1
    vectors[:, POINT], vectors[:, CURVATURE:] = start, FIRST_STEP * np.eye(size)[..., None]
    jobs, trials = np.arange(count), np.ascontiguousarray(start)
    for _ in range(1 + MAX_EVALUATIONS):
        values, gradients = map(np.ascontiguousarray, objective(jobs, trials, numbers[jobs, RUNNING]))
        jobs, trials = iterate((numbers, vectors), jobs, values, gradients, tolerance)
        if not jobs.size:
            break
    return Minimum(vectors[:, POINT], numbers[:, VALUE], numbers[:, RUNNING] == 0)


def spread_best(values: Array, positions: Array, count: int, radius: float) -> Array:
    """For each row of `values` (..., candidates), the best `count` candidates that lie `radius` apart."""
    remaining, chosen = np.where(np.isfinite(values), values, np.inf), []
    for _ in range(count):
        chosen.append(remaining.argmin(axis=-1))
        near = np.all([np.abs(axis[chosen[-1], None] - axis) < radius for axis in positions.T], axis=0)
        remaining = np.where(near, np.inf, remaining)
    return np.stack(chosen, axis=-1)
