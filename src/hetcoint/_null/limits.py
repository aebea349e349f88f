"""Draws from the limit distributions of J05 Theorem 1, and of Shin's statistic.

Under the local alternative the error is dV + lambda V dt, so every statistic is a quadratic in lambda. A draw
is kept as that quadratic's three coefficients, and serves all alternatives.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hetcoint._bootstrap.innovations import random_stream, standard_normals
from hetcoint._bootstrap.loop import BLOCK
from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.local_to_unity import filtered_moments
from hetcoint._kernels.moments import cross_moments, partial_out
from hetcoint._kernels.reduced_rank import factorise
from hetcoint._options import Array

STEPS = 2000


class Limits(NamedTuple):
    """`point_optimal` is (draws, 3, regressors, lambda-bars) and `shin` is (draws, 3, regressors)."""

    point_optimal: Array
    shin: Array


def at_alternative(coefficients: Array, distance: float | Array) -> Array:
    return coefficients[:, 0] + distance * coefficients[:, 1] + distance**2 * coefficients[:, 2]


def _quadratic(first: Array, second: Array) -> Array:
    return np.stack([first * first, 2 * first * second, second * second], axis=1)


def _criterion(moments: Array, terms: int) -> Array:
    """L_T(theta) for each number of regressors, as (groups, 3, regressors, thetas, WIDTH)."""
    groups, thetas, columns = moments.shape[:3]
    factors = factorise(moments.reshape(-1, columns, columns, WIDTH)).reshape(moments.shape)
    # Row i of the factor, from column c on, holds the part of variable i that the first c do not explain.
    parts = _quadratic(factors[:, :, -2], factors[:, :, -1])
    criterion = np.cumsum(parts[:, :, :, ::-1], axis=3)[:, :, :, ::-1][:, :, :, terms + 1 : -1]
    pivots = np.diagonal(factors, axis1=2, axis2=3)[..., :-2].reshape(groups, thetas, WIDTH, -1)
    criterion[:, 0] += 2 * np.cumsum(np.log(pivots), axis=3)[..., terms:].swapaxes(2, 3)
    return criterion.swapaxes(2, 3)


def _shin(increments: Array, count: int) -> Array:
    levels = np.cumsum(np.take(increments, np.r_[:count, -2, -1], axis=1), axis=2)
    sums = np.cumsum(partial_out(levels, cross_moments(levels), count), axis=2) / levels.shape[2]
    moments = cross_moments(sums)
    return np.stack([moments[:, 0, 0], 2 * moments[:, 0, 1], moments[:, 1, 1]], axis=1)


def simulate_limits(
    terms: int,
    regressors: int,
    lambda_bars: Sequence[float],
    draws: int,
    seed: int,
    steps: int = STEPS,
    shin_up_to: int = 0,
) -> Limits:
    """For 1 to `regressors` regressors and `terms` powers of time; Shin's for 1 to `shin_up_to`."""
    thetas = 1 - np.array([0.0, *lambda_bars]) / steps
    time = np.diff((np.arange(1, steps + 1) / steps) ** np.arange(terms)[:, None], prepend=0)
    point_optimal, shin = [], []
    for block in range(-(-draws // BLOCK)):
        noise = standard_normals(random_stream(seed, (terms, block)), (BLOCK // WIDTH, regressors + 1, steps, WIDTH))
        increments = np.zeros((len(noise), terms + regressors + 2, steps, WIDTH))
        increments[:, :terms] = time[:, :, None]
        increments[:, terms:-1] = noise
        increments[:, -2, 1:] -= noise[:, -1, :-1]
        increments[:, -1, 1:] = noise[:, -1, :-1] / steps
        criterion = _criterion(filtered_moments(increments, thetas), terms)
        point_optimal.append(criterion[:, :, :, :1] - criterion[:, :, :, 1:])
        by_count = [_shin(increments, terms + count + 1) for count in range(shin_up_to)]
        shin.append(np.stack(by_count, axis=2) if by_count else np.empty((len(noise), 3, 0, WIDTH)))
    by_draw = (np.moveaxis(np.concatenate(blocks), -1, 1) for blocks in (point_optimal, shin))
    return Limits(*(values.reshape(len(values) * WIDTH, *values.shape[2:])[:draws] for values in by_draw))


def local_power(coefficients: Array, distance: float | Array, level: float = 0.05) -> Array:
    """The rejection rate at lambda = `distance`, with the critical value of the same draws at zero."""
    critical = np.quantile(coefficients[:, 0], 1 - level, axis=0)
    return (at_alternative(coefficients, distance) > critical).mean(axis=0)


def half_power_points(point_optimal: Array, lambda_bars: Array) -> Array:
    """For each number of regressors, the lambda at which the power envelope reaches one half (section 4)."""
    envelopes = np.maximum.accumulate(local_power(point_optimal, lambda_bars), axis=1)
    return np.array([np.interp(0.5, envelope, lambda_bars) for envelope in envelopes])
