"""The VECM recursion that turns innovations into samples."""

import numpy as np

from hetcoint._kernels.jit import helper, inlined, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes, plain_zeros
from hetcoint._kernels.moments import TILE
from hetcoint._options import Array


@helper
def start_sample(template: Array, terms: int, short: int, series: int, rows: LaneArray) -> None:
    """Copy what a simulated sample shares with the data: deterministic terms and initial values."""
    for column in range(template.shape[0] - series):
        simulated = terms <= column < short + series
        for t in range(1 if simulated else template.shape[1]):
            rows[column, t] = template[column, t]


@inlined
def advance(rows: LaneArray, t: int, terms: int, short: int, series: int) -> None:
    """Form the lagged differences and levels of period t + 1 from period t."""
    changes = len(rows) - series
    for i in range(series):
        rows[short + i, t + 1] = rows[short + i, t] + rows[changes + i, t]
    if short > terms:
        for i in range(series):
            rows[terms + i, t + 1] = rows[changes + i, t]
        for column in range(terms + series, short):
            rows[column, t + 1] = rows[column - series, t]


@helper
def follow_changes(rows: LaneArray, terms: int, short: int, series: int, first: int, length: int) -> None:
    """As `advance`, for up to TILE dates whose changes are known."""
    changes, later = len(rows) - series, min(length, rows.shape[1] - 1 - first)
    for i in range(series):
        level = rows[short + i, first]
        for t in range(later):
            level += rows[changes + i, first + t]
            rows[short + i, first + t + 1] = level
    for column in range(terms, short):
        source = column - series if column >= terms + series else changes + column - terms
        for t in range(later):
            rows[column, first + t + 1] = rows[source, first + t]


@helper
def start_tile(template: Array, terms: int, short: int, series: int, first: int, length: int, rows: LaneArray) -> None:
    """As `start_sample`, where `rows` holds one tile and the date after it, and the last tile has been through it."""
    for column in range(len(rows) - series):
        if first and terms <= column < short + series:
            rows[column, 0] = rows[column, TILE]
        else:
            for t in range(length):
                rows[column, t] = template[column, first + t]


@helper
def leave_out(dates: Array, first: int, length: int, rows: LaneArray) -> None:
    """Set to zero those of the `dates` that lie in a tile."""
    for date in dates:
        for column in range(len(rows) if first <= date < first + length else 0):
            rows[column, date - first] = 0.0


@helper
def in_levels(coefficients: Array, terms: int, short: int) -> tuple[Array, LaneArray]:
    """The coefficients of dX_t on X_{t-k}, ..., X_{t-1}, and room for a tile of levels, date by date."""
    series = len(coefficients)
    size = short - terms + series
    slopes = plain_zeros((series, size), np.float64)
    for i in range(series):
        for j in range(series):
            slopes[i, size - series + j] = coefficients[i, short + j]
        for column in range(short - terms):
            position = size - series * (column // series + 1) + column % series
            slopes[i, position] += coefficients[i, terms + column]
            slopes[i, position - series] -= coefficients[i, terms + column]
    return slopes, empty((size + TILE * series,))


@helper
def _step_levels(slopes: Array, levels: LaneArray, changes: LaneArray, first: int, length: int) -> None:
    """The only loop in which each date waits for the last. The newest levels enter last, to shorten that wait."""
    (series, size), t, i, start = slopes.shape, 0, 0, 0
    for position in range(length * series):
        value = changes[i, first + t]
        for m in range(size):
            value += slopes[i, m] * levels[start + m]
        changes[i, first + t] = value
        levels[position + size] = levels[position + size - series] + value
        i += 1
        if i == series:
            t, i, start = t + 1, 0, start + series


@helper
def recur(
    rows: LaneArray, model: tuple[Array, int, int], work: tuple[Array, LaneArray], first: int, length: int
) -> None:
    """dX_t = coefficients @ Z_t + shock_t (BZ21 eq. 21) for up to TILE dates, whose changes hold the shocks on entry.
    `model` is (coefficients, terms, short), and `work` is from `in_levels`."""
    (coefficients, terms, short), (slopes, levels) = model, work
    (series, regressors), size = coefficients.shape, slopes.shape[1]
    changes = rows[regressors:]
    for column in range(regressors):
        for i in range(0 if terms <= column < short + series else series):
            weight = coefficients[i, column]
            for t in range(length):
                changes[i, first + t] += weight * rows[column, first + t]
    for i in range(series):
        levels[size - series + i] = rows[short + i, first]
    for column in range(short - terms):
        position = size - series * (column // series + 1) + column % series
        levels[position - series] = levels[position] - rows[terms + column, first]
    _step_levels(slopes, levels, changes, first, length)
    follow_changes(rows, terms, short, series, first, length)


@kernel
def simulate_linear(template: Array, coefficients: Array, terms: int, short: int, shocks: Array) -> Array:
    """Samples laid out as `template`."""
    source, work = lanes(shocks), in_levels(coefficients, terms, short)
    groups, nobs, series = source.shape
    regressors = coefficients.shape[1]
    samples = empty((groups, regressors + series, nobs))
    for g in range(groups):
        rows = samples[g]
        start_sample(template, terms, short, series, rows)
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            for i in range(series):
                for t in range(first, first + length):
                    rows[regressors + i, t] = source[g, t, i]
            recur(rows, (coefficients, terms, short), work, first, length)
    return floats(samples)
