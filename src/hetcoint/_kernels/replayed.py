"""The weighted moments of samples of which only the changes were kept. Their other columns, and any refitted
weights, are formed a tile at a time, so a draw's memory does not grow with the lags."""

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes, zeros
from hetcoint._kernels.moments import START, TILE, least_squares, store_outer
from hetcoint._kernels.products import subtract_product
from hetcoint._kernels.recursion import follow_changes, leave_out, start_tile
from hetcoint._kernels.smoothing import Band, gather, spread
from hetcoint._kernels.weighted import add_weighted, invert, store_weighted, weighted_work
from hetcoint._options import Array

# The data's columns, their layout's `terms` and `short`, and the dates that are left out.
Template = tuple[Array, int, int, Array]


@helper
def replay(changes: LaneArray, template: Template, first: int, length: int, rows: LaneArray) -> None:
    (columns, terms, short, absent), series = template, len(changes)
    start_tile(columns, terms, short, series, first, length, rows)
    for i in range(series):
        for t in range(length):
            rows[len(rows) - series + i, t] = changes[i, first + t]
    follow_changes(rows, terms, short, series, START, length)
    leave_out(absent, first, length, rows)


@kernel
def fixed_moments(changes: Array, template: Template, weights: Array) -> tuple[Array, Array]:
    """`weighted_moments` for one path of weights."""
    source, path = lanes(changes), lanes(weights)[0]
    groups, series, nobs = source.shape
    rows, count = empty((len(template[0]), TILE + 1)), len(template[0]) - series
    normal, right = empty((groups, count * series, count * series)), empty((groups, count * series))
    for g in range(groups):
        work = weighted_work(count, series)
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            replay(source[g], template, first, length, rows)
            add_weighted(rows, START, path, first, length, work)
        store_weighted(work, normal[g], right[g])
    return floats(normal), floats(right)


@kernel
def refitted_moments(changes: Array, template: Template, moments: Array, band: Band) -> tuple[Array, Array]:
    """`weighted_moments` for weights that each sample's own least-squares residuals give (BZ21 eq. 19)."""
    source, sums = lanes(changes), lanes(moments)
    groups, series, nobs = source.shape
    rows, count = empty((len(template[0]), TILE + 1)), len(template[0]) - series
    normal, right = empty((groups, count * series, count * series)), empty((groups, count * series))
    path = empty((series * (series + 1) // 2, TILE))
    for g in range(groups):
        slopes, coarse = least_squares(sums[g], count), zeros((len(path), len(band.ties)))
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            replay(source[g], template, first, length, rows)
            subtract_product(rows[count:], slopes, rows[:count, :length].T)
            store_outer(rows[count:], length, path)
            gather(path, first, first, first + length, band, coarse)
        work = weighted_work(count, series)
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            replay(source[g], template, first, length, rows)
            spread(coarse, band, first, first, first + length, path)
            invert(path, START, length, series)
            add_weighted(rows, START, path, START, length, work)
        store_weighted(work, normal[g], right[g])
    return floats(normal), floats(right)
