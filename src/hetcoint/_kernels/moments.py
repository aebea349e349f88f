"""Sums over time: the only step of a linear statistic that reads all n observations.

A sample is an array (groups, columns, n, WIDTH). A path of symmetric p x p matrices is stored in the same
way, with the lower triangle, row by row, as its columns.
"""

from typing import cast

import numpy as np

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, any_less, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky, solve_factored
from hetcoint._options import Array

# Observations summed at a time, so that their columns stay in the processor's first cache.
TILE = 48
# Products of regressors formed at a time, for the same reason.
BATCH = 12
# Numba would compile a helper a second time for the literal 0.
START = cast(int, np.int64(0))
Work = tuple[LaneArray, LaneArray, LaneArray, LaneArray, LaneArray]


@helper
def packed(i: int, j: int) -> int:
    return i * (i + 1) // 2 + j if i >= j else j * (j + 1) // 2 + i


@helper
def add_products(
    left: LaneArray, first_left: int, right: LaneArray, first_right: int, length: int, out: LaneArray
) -> None:
    """out[i, j] += sum of left[i, first_left + t] * right[j, first_right + t] over t < length.

    Nine sums at a time stay in registers. `out` is padded to multiples of three; if `left` is `right`, only
    its lower triangle is complete.
    """
    symmetric = left is right
    last_left, last_right = left.shape[0] - 1, right.shape[0] - 1
    offset_left, offset_right = max(first_left, 0), max(first_right, 0)  # spares the negative-index checks
    for i in range(0, last_left + 1, 3):
        i1, i2 = min(i + 1, last_left), min(i + 2, last_left)
        for j in range(0, (i if symmetric else last_right) + 1, 3):
            j1, j2 = min(j + 1, last_right), min(j + 2, last_right)
            s00, s01, s02 = out[i, j], out[i, j + 1], out[i, j + 2]
            s10, s11, s12 = out[i + 1, j], out[i + 1, j + 1], out[i + 1, j + 2]
            s20, s21, s22 = out[i + 2, j], out[i + 2, j + 1], out[i + 2, j + 2]
            for t in range(length):
                u, v = offset_left + t, offset_right + t
                a0, a1, a2 = left[i, u], left[i1, u], left[i2, u]
                b0, b1, b2 = right[j, v], right[j1, v], right[j2, v]
                s00, s01, s02 = s00 + a0 * b0, s01 + a0 * b1, s02 + a0 * b2
                s10, s11, s12 = s10 + a1 * b0, s11 + a1 * b1, s12 + a1 * b2
                s20, s21, s22 = s20 + a2 * b0, s21 + a2 * b1, s22 + a2 * b2
            out[i, j], out[i, j + 1], out[i, j + 2] = s00, s01, s02
            out[i + 1, j], out[i + 1, j + 1], out[i + 1, j + 2] = s10, s11, s12
            out[i + 2, j], out[i + 2, j + 1], out[i + 2, j + 2] = s20, s21, s22


@helper
def sum_products(left: LaneArray, right: LaneArray) -> LaneArray:
    """left @ right.T over all observations, padded as in `add_products`."""
    nobs = left.shape[1]
    sums = zeros((left.shape[0] + 2, right.shape[0] + 2))
    for first in range(0, nobs, TILE):
        add_products(left, first, right, first, min(TILE, nobs - first), sums)
    return sums


@helper
def store_moments(rows: LaneArray, out: LaneArray) -> None:
    sums = sum_products(rows, rows)
    for i in range(rows.shape[0]):
        for j in range(i + 1):
            out[i, j] = out[j, i] = sums[i, j]


@kernel
def cross_moments(samples: Array) -> Array:
    """The sums of squares and products of each sample's columns."""
    source = lanes(samples)
    groups, columns, _ = source.shape
    moments = empty((groups, columns, columns))
    for g in range(groups):
        store_moments(source[g], moments[g])
    return floats(moments)


@helper
def weighted_work(count: int, series: int) -> Work:
    """For `count` regressors: a batch of z_t z_t' and a tile of W_t dX_t, the running sums of both sides, and the
    batch's share of the first."""
    pairs, entries = count * (count + 1) // 2, series * (series + 1) // 2
    normal, right = zeros((pairs, entries)), zeros((count + 2, series + 2))
    return empty((BATCH, TILE)), empty((series, TILE)), normal, right, zeros((BATCH + 2, entries + 2))


@helper
def _is_zero(rows: LaneArray, column: int, first: int, length: int) -> bool:
    for t in range(first, first + length):
        value = rows[column, t]
        # Through where_less, so that NaN does not count as zero.
        if any_less(0.0, where_less(value * value, 1.0, value * value, 1.0)):
            return False
    return True


@helper
def _add_batch(pairs: Array, path: LaneArray, first_weight: int, length: int, work: Work) -> None:
    products, _, normal, _, sums = work
    for row in range(len(pairs)):
        for entry in range(len(path)):
            sums[row, entry] = normal[pairs[row], entry]
    add_products(products[: len(pairs)], START, path, first_weight, length, sums)
    for row in range(len(pairs)):
        for entry in range(len(path)):
            normal[pairs[row], entry] = sums[row, entry]


@helper
def add_weighted(rows: LaneArray, first: int, path: LaneArray, first_weight: int, length: int, work: Work) -> None:
    """Add z_t z_t' (x) W_t and z_t (x) W_t dX_t for up to TILE observations. Dummies are zero in most tiles."""
    products, weighted, _, right, _ = work
    series, offset, date = len(weighted), max(first, 0), max(first_weight, 0)
    count = max(len(rows) - series, 0)
    present, pairs, found, waiting = np.empty(count, np.int64), np.empty(BATCH, np.uint64), 0, 0
    for column in range(count):
        if _is_zero(rows, column, offset, length):
            continue
        present[found] = column
        found += 1
        for k in range(found):
            row, other = np.uint64(waiting), max(present[k], 0)
            for t in range(length):
                products[row, t] = rows[column, offset + t] * rows[other, offset + t]
            pairs[row] = packed(column, other)
            waiting += 1
            if waiting == BATCH:
                _add_batch(pairs, path, first_weight, length, work)
                waiting = 0
    _add_batch(pairs[:waiting], path, first_weight, length, work)
    for i in range(series):
        for j in range(series):
            pair = max(packed(i, j), 0)
            for t in range(length):
                value = path[pair, date + t] * rows[count + j, offset + t]
                weighted[i, t] = weighted[i, t] + value if j else value
    add_products(rows[:count], first, weighted, START, length, right)


@helper
def store_weighted(work: Work, normal: LaneArray, right: LaneArray) -> None:
    series, count = len(work[1]), len(work[3]) - 2
    for a in range(count):
        for i in range(series):
            right[a * series + i] = work[3][a, i]
            for b in range(count):
                for j in range(series):
                    normal[a * series + i, b * series + j] = work[2][packed(a, b), packed(i, j)]


@kernel
def weighted_moments(samples: Array, weights: Array, series: int) -> tuple[Array, Array]:
    """Both sides of the GLS normal equations, BZ21 eq. 11. One group of weights may serve all samples."""
    source, paths = lanes(samples), lanes(weights)
    groups, columns, nobs = source.shape
    count = columns - series
    normal, right = empty((groups, count * series, count * series)), empty((groups, count * series))
    for g in range(groups):
        work = weighted_work(count, series)
        for first in range(0, nobs, TILE):
            add_weighted(source[g], first, paths[min(g, len(paths) - 1)], first, min(TILE, nobs - first), work)
        store_weighted(work, normal[g], right[g])
    return floats(normal), floats(right)


@kernel
def partial_out(samples: Array, moments: Array, count: int) -> Array:
    """Least-squares residuals of the later columns on the first `count`."""
    source, sums = lanes(samples), lanes(moments)
    groups, columns, nobs = source.shape
    residuals = empty((groups, columns - count, nobs))
    factor, slopes = empty((count, count)), empty((count,))
    for g in range(groups):
        cholesky(sums[g], factor, count)
        for i in range(columns - count):
            for a in range(count):
                slopes[a] = sums[g, count + i, a]
            solve_factored(factor, slopes, count)
            for t in range(nobs):
                value = source[g, count + i, t]
                for a in range(count):
                    value -= slopes[a] * source[g, a, t]
                residuals[g, i, t] = value
    return floats(residuals)


@kernel
def outer_products(residuals: Array) -> Array:
    """The path e_t e_t'."""
    source = lanes(residuals)
    groups, series, nobs = source.shape
    products = empty((groups, series * (series + 1) // 2, nobs))
    for g in range(groups):
        for i in range(series):
            for j in range(i + 1):
                pair = max(packed(i, j), 0)
                for t in range(nobs):
                    products[g, pair, t] = source[g, i, t] * source[g, j, t]
    return floats(products)


@kernel
def weights_from_variances(variances: Array, series: int) -> Array:
    """The path of GLS weights Sigma_t^-1, from the Cholesky factor of each Sigma_t."""
    source = lanes(variances)
    groups, pairs, nobs = source.shape
    weights = empty((groups, pairs, nobs))
    factor, root = empty((series, series)), zeros((series, series))
    for g in range(groups):
        for t in range(nobs):
            for i in range(series):
                for j in range(i + 1):
                    factor[i, j] = source[g, packed(i, j), t]
            cholesky(factor, factor, series)
            for i in range(series):
                root[i, i] = 1.0 / factor[i, i]
                for j in range(i):
                    value = factor[i, j] * root[j, j]
                    for k in range(j + 1, i):
                        value += factor[i, k] * root[k, j]
                    root[i, j] = -value * root[i, i]
            for i in range(series):
                for j in range(i + 1):
                    value = root[i, i] * root[i, j]
                    for k in range(i + 1, series):
                        value += root[k, i] * root[k, j]
                    weights[g, packed(i, j), t] = value
    return floats(weights)
