"""The GLS weights Sigma_t^-1, and the sums that they weight. Paths are stored as in `moments.py`."""

import math

import numpy as np

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes, plain_zeros, where_less, zeros
from hetcoint._kernels.linalg import SINGULAR
from hetcoint._kernels.moments import START, TILE, is_zero, packed
from hetcoint._kernels.products import add_product, set_product
from hetcoint._options import Array

# Products of regressors formed at a time, so that they stay in the processor's first cache.
BATCH = 6
Work = tuple[LaneArray, LaneArray, LaneArray, LaneArray, LaneArray]


@helper
def invert(path: LaneArray, first: int, length: int, series: int) -> None:
    """Replace up to TILE positive definite matrices by their inverses, and any others by NaN. The sweep operator
    does it in steps that run along the dates, and so do not wait for one another."""
    floors, factor = empty((series, length)), empty((length,))
    for k in range(series):
        own = packed(k, k)
        for t in range(length):
            floors[k, t] = SINGULAR * path[own, first + t]
    for k in range(series):
        own = packed(k, k)
        for t in range(length):
            pivot = path[own, first + t]
            path[own, first + t] = -1.0 / where_less(floors[k, t], pivot, pivot, math.nan)
        for i in range(series - 1, -1, -1):  # downwards, so that the rest of column k is still unchanged
            if i == k:
                continue
            crossing = packed(i, k)
            for t in range(length):
                factor[t] = path[crossing, first + t] * path[own, first + t]
            for j in range(i + 1):
                entry, other = packed(i, j), packed(j, k)
                for t in range(0 if j == k else length):
                    path[entry, first + t] += factor[t] * path[other, first + t]
            for t in range(length):
                path[crossing, first + t] = -factor[t]
    for entry in range(len(path)):
        for t in range(length):
            path[entry, first + t] = -path[entry, first + t]


@kernel
def weights_from_variances(variances: Array, series: int) -> Array:
    source = lanes(variances)
    groups, pairs, nobs = source.shape
    weights = empty((groups, pairs, nobs))
    for g in range(groups):
        for first in range(0, nobs, TILE):
            stop = min(first + TILE, nobs)
            for entry in range(pairs):
                for t in range(first, stop):
                    weights[g, entry, t] = source[g, entry, t]
            invert(weights[g], first, stop - first, series)
    return floats(weights)


@helper
def _weigh(values: LaneArray, first: int, path: LaneArray, first_weight: int, length: int, out: LaneArray) -> None:
    for i in range(len(values)):
        for j in range(len(values)):
            pair = packed(i, j)
            for t in range(length):
                value = path[pair, first_weight + t] * values[j, first + t]
                out[i, t] = out[i, t] + value if j else value


@kernel
def weighted_residuals(residuals: Array, weights: Array) -> Array:
    """W_t e_t. One group of weights may serve all samples."""
    source, paths = lanes(residuals), lanes(weights)
    out = empty(source.shape)
    for g in range(len(source)):
        _weigh(source[g], START, paths[min(g, len(paths) - 1)], START, source.shape[2], out[g])
    return floats(out)


@helper
def weighted_work(count: int, series: int) -> Work:
    """For `count` regressors: a batch of z_t z_t' and a tile of W_t dX_t, the running sums of both sides, and the
    batch's share of the first."""
    pairs, entries = count * (count + 1) // 2, series * (series + 1) // 2
    normal, right = zeros((pairs, entries)), zeros((count, series))
    return empty((BATCH, TILE)), empty((series, TILE)), normal, right, empty((BATCH, entries))


@helper
def _add_batch(pairs: Array, count: int, path: LaneArray, first_weight: int, length: int, work: Work) -> None:
    products, _, normal, _, sums = work
    set_product(sums.T, path[:, first_weight : first_weight + length], products[:count])
    for row in range(count):
        pair = pairs[row]
        for entry in range(len(path)):
            normal[pair, entry] += sums[row, entry]


@helper
def add_weighted(rows: LaneArray, first: int, path: LaneArray, first_weight: int, length: int, work: Work) -> None:
    """Add z_t z_t' (x) W_t and z_t (x) W_t dX_t for up to TILE observations. Dummies are zero in most tiles."""
    products, weighted, _, right, _ = work
    count = len(rows) - len(weighted)
    present, pairs, found, waiting = plain_zeros((count,), np.int64), plain_zeros((BATCH,), np.int64), 0, START
    for column in range(count):
        if is_zero(rows, column, first, first + length):
            continue
        present[found] = column
        found += 1
        for k in range(found):
            other = present[k]
            for t in range(length):
                products[waiting, t] = rows[column, first + t] * rows[other, first + t]
            pairs[waiting] = packed(column, other)
            waiting += 1
            if waiting == BATCH:
                _add_batch(pairs, waiting, path, first_weight, length, work)
                waiting = START
    _add_batch(pairs, waiting, path, first_weight, length, work)
    _weigh(rows[count:], first, path, first_weight, length, weighted)
    add_product(right, rows[:count, first : first + length], weighted)


@helper
def store_weighted(work: Work, normal: LaneArray, right: LaneArray) -> None:
    count, series = work[3].shape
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
