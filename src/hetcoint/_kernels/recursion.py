"""Innovations, and the VECM recursion that turns them into samples."""

import math

import numpy as np

from hetcoint._kernels.jit import helper, inlined, kernel
from hetcoint._kernels.lanes import WIDTH, LaneArray, empty, floats, lanes, small_sine
from hetcoint._options import Array


@kernel
def box_muller(bits: Array) -> Array:
    """Standard normals from random 32-bit integers, 2 * WIDTH at a time."""
    values = np.empty(bits.size)
    for i in range(bits.size):
        values[i] = (bits[i] + 0.5) * 2.0**-32
    pairs = lanes(values.reshape(-1, 2, WIDTH))
    for i in range(pairs.shape[0]):  # in two loops, each short enough for the processor to overlap its turns
        pairs[i, 0] = math.log(pairs[i, 0])
    for i in range(pairs.shape[0]):
        radius = math.sqrt(-2.0 * pairs[i, 0])
        half_angle = math.pi * (pairs[i, 1] - 0.5)
        sine, cosine = small_sine(half_angle), small_sine(0.5 * math.pi - abs(half_angle))
        pairs[i, 0] = radius * (1.0 - 2.0 * sine * sine)
        pairs[i, 1] = radius * 2.0 * sine * cosine
    return values


@kernel
def load_noise(loadings: Array, noise: Array) -> Array:
    """Shocks loadings[t] @ noise[t], of shape (groups, n, p, WIDTH)."""
    source = lanes(noise)
    nobs, series, factors = loadings.shape
    shocks = empty((source.shape[0], nobs, series))
    for g in range(source.shape[0]):
        for t in range(nobs):
            for i in range(series):
                value = loadings[t, i, 0] * source[g, t, 0]
                for j in range(1, factors):
                    value += loadings[t, i, j] * source[g, t, j]
                shocks[g, t, i] = value
    return floats(shocks)


@kernel
def pick_rows(residuals: Array, picks: Array) -> Array:
    """Shocks residuals[picks[g, t, lane]]."""
    groups, nobs, _ = picks.shape
    shocks = np.empty((groups, nobs, residuals.shape[1], WIDTH))
    for g in range(groups):
        for t in range(nobs):
            for i in range(residuals.shape[1]):
                for lane in range(WIDTH):
                    shocks[g, t, i, lane] = residuals[np.uint64(picks[g, t, lane]), i]  # unsigned needs no check
    return shocks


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
    changes = rows.shape[0] - series
    for i in range(series):
        rows[short + i, t + 1] = rows[short + i, t] + rows[changes + i, t]
    if short > terms:
        for i in range(series):
            rows[terms + i, t + 1] = rows[changes + i, t]
        for column in range(terms + series, short):
            rows[column, t + 1] = rows[column - series, t]


@kernel
def simulate_linear(template: Array, coefficients: Array, terms: int, short: int, shocks: Array) -> Array:
    """Samples of dX_t = coefficients @ Z_t + shock_t (BZ21 eq. 21), laid out as `template`."""
    source = lanes(shocks)
    groups, nobs, series = source.shape
    regressors = coefficients.shape[1]
    samples = empty((groups, regressors + series, nobs))
    for g in range(groups):
        rows = samples[g]
        start_sample(template, terms, short, series, rows)
        for t in range(nobs):
            for i in range(series):
                value = source[g, t, i]
                for column in range(regressors):
                    value += coefficients[i, column] * rows[column, t]
                rows[regressors + i, t] = value
            if t + 1 < nobs:
                advance(rows, t, terms, short, series)
    return floats(samples)
