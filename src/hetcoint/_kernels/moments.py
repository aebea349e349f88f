"""Sums over time: the only step of a linear statistic that reads all n observations.

A sample is an array (groups, columns, n, WIDTH). A path of symmetric p x p matrices is stored in the same
way, with the lower triangle, row by row, as its columns.
"""

from typing import cast

import numpy as np

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, any_less, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky, solve_factored
from hetcoint._kernels.products import add_lower_product, add_product, set_product, subtract_product
from hetcoint._options import Array

# Observations summed at a time, so that their columns stay in the processor's first caches.
TILE = 48
# Numba would compile a helper a second time for the literal 0.
START = cast(int, np.int64(0))


@helper
def packed(i: int, j: int) -> int:
    return i * (i + 1) // 2 + j if i >= j else j * (j + 1) // 2 + i


@helper
def is_zero(rows: LaneArray, column: int, first: int, stop: int) -> bool:
    for t in range(first, stop):
        value = rows[column, t]
        # Through where_less, so that NaN does not count as zero.
        if any_less(0.0, where_less(value * value, 1.0, value * value, 1.0)):
            return False
    return True


@helper
def sum_products(left: LaneArray, right: LaneArray) -> LaneArray:
    """left @ right.T over all observations."""
    sums = zeros((len(left), len(right)))
    for first in range(0, left.shape[1], TILE):
        add_product(sums, left[:, first : first + TILE], right[:, first : first + TILE])
    return sums


@helper
def mirror(sums: LaneArray) -> None:
    for i in range(len(sums)):
        for j in range(i):
            sums[j, i] = sums[i, j]


@helper
def store_moments(rows: LaneArray, out: LaneArray) -> None:
    """Into an array of zeros."""
    for first in range(0, rows.shape[1], TILE):
        tile = rows[:, first : first + TILE]
        add_lower_product(out, tile, tile)
    mirror(out)


@kernel
def cross_moments(samples: Array) -> Array:
    """The sums of squares and products of each sample's columns."""
    source = lanes(samples)
    groups, columns, _ = source.shape
    moments = zeros((groups, columns, columns))
    for g in range(groups):
        store_moments(source[g], moments[g])
    return floats(moments)


@helper
def least_squares(moments: LaneArray, count: int) -> LaneArray:
    """For each later column, its slopes on the first `count`."""
    factor, slopes = empty((count, count)), empty((len(moments) - count, count))
    cholesky(moments, factor, count)
    for i in range(len(slopes)):
        for a in range(count):
            slopes[i, a] = moments[count + i, a]
        solve_factored(factor, slopes[i], count)
    return slopes


@kernel
def partial_out(samples: Array, moments: Array, count: int) -> Array:
    """Least-squares residuals of the later columns on the first `count`."""
    source, sums = lanes(samples), lanes(moments)
    groups, columns, nobs = source.shape
    residuals = empty((groups, columns - count, nobs))
    for g in range(groups):
        slopes = least_squares(sums[g], count)
        for first in range(0, nobs, TILE):
            stop = min(first + TILE, nobs)
            for i in range(columns - count):
                for t in range(first, stop):
                    residuals[g, i, t] = source[g, count + i, t]
            subtract_product(residuals[g, :, first:stop], slopes, source[g, :count, first:stop].T)
    return floats(residuals)


@kernel
def combined(samples: Array, loadings: Array) -> Array:
    """loadings @ sample, where each sample has its own `loadings` (groups, combinations, columns, WIDTH)."""
    source, weights = lanes(samples), lanes(loadings)
    out = empty((len(source), weights.shape[1], source.shape[2]))
    for g in range(len(source)):
        for first in range(0, source.shape[2], TILE):
            set_product(out[g, :, first:], weights[g], source[g, :, first : first + TILE].T)
    return floats(out)


@helper
def store_outer(residuals: LaneArray, length: int, out: LaneArray) -> None:
    for i in range(len(residuals)):
        for j in range(i + 1):
            pair = packed(i, j)
            for t in range(length):
                out[pair, t] = residuals[i, t] * residuals[j, t]


@kernel
def outer_products(residuals: Array) -> Array:
    """The path e_t e_t'."""
    source = lanes(residuals)
    groups, series, nobs = source.shape
    products = empty((groups, series * (series + 1) // 2, nobs))
    for g in range(groups):
        store_outer(source[g], nobs, products[g])
    return floats(products)
