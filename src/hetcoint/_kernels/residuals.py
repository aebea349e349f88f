"""The diagnostic statistics of the unrestricted VAR's residuals, each in one call, from a sample's changes and moments.
The residuals are zero at the dates that the template leaves out."""

import math

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, any_less, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky, log_determinant
from hetcoint._kernels.moments import START, TILE, least_squares
from hetcoint._kernels.products import add_lower_product, add_product, subtract_product
from hetcoint._kernels.recursion import leave_out
from hetcoint._kernels.replayed import Template, replay
from hetcoint._kernels.smoothing import Band, gather, spread
from hetcoint._options import Array

# Enough lagged residuals reproduce a lagged difference to the last digit. The moments are then singular, and this
# share, added to their sums of squares, leaves out the directions in which they add nothing.
RIDGE = 1e-12


@helper
def _tile_residuals(
    changes: LaneArray, template: Template, slopes: LaneArray, first: int, rows: LaneArray, out: LaneArray, at: int
) -> int:
    """Replay the tile from date `first` in `rows`, put its residuals in `out` from column `at`, and give its length."""
    (series, count), length = slopes.shape, min(TILE, changes.shape[1] - first)
    replay(changes, template, first, length, rows)
    for i in range(series):
        for t in range(length):
            out[i, at + t] = rows[count + i, t]
    subtract_product(out[:, at:], slopes, rows[:count, :length].T)
    return length


@kernel
def log_wilks(changes: Array, template: Template, moments: Array, order: int) -> Array:
    """log |Omega_auxiliary| / |Omega|, where the auxiliary regression adds `order` lags of the residuals."""
    source, sums = lanes(changes), lanes(moments)
    (groups, series, nobs), columns = source.shape, len(template[0])
    count, added, size = columns - series, order * series, columns + order * series
    rows, lagged, ratios = empty((columns, TILE + 1)), empty((added, TILE)), empty((groups,))
    residuals, auxiliary, factor = zeros((series, order + nobs)), empty((size, size)), empty((size, size))
    for g in range(groups):
        slopes, mixed, own = least_squares(sums[g], count), zeros((added, columns)), zeros((added, added))
        for first in range(0, nobs, TILE):
            length = _tile_residuals(source[g], template, slopes, first, rows, residuals, order + first)
            for row in range(added):
                i, earlier = row % series, first + row // series
                for t in range(length):
                    lagged[row, t] = residuals[i, earlier + t]
            leave_out(template[3], first, length, lagged)
            add_product(mixed, lagged[:, :length], rows)
            add_lower_product(own, lagged[:, :length], lagged)
        cholesky(sums[g], factor, columns)
        plain = log_determinant(factor[count:columns, count:columns])
        for a in range(columns):  # the lagged residuals go between the regressors and the changes
            place = a + added * (a >= count)
            for b in range(a + 1):
                auxiliary[place, b + added * (b >= count)] = sums[g, a, b]
            for row in range(added):
                auxiliary[max(place, count + row), min(place, count + row)] = mixed[row, a]
        for row in range(added):
            for other in range(row + 1):
                auxiliary[count + row, count + other] = own[row, other]
        cholesky(auxiliary, factor, size)
        ratio = log_determinant(factor[count + added :, count + added :]) - plain
        if any_less(0.0, where_less(ratio, math.inf, 0.0, 1.0)):
            for row in range(count, count + added):
                auxiliary[row, row] *= 1.0 + RIDGE
            cholesky(auxiliary, factor, size)
            ratio = where_less(
                ratio, math.inf, ratio, log_determinant(factor[count + added :, count + added :]) - plain
            )
        ratios[g] = ratio
    return floats(ratios)


@kernel
def variance_gaps(changes: Array, template: Template, moments: Array) -> tuple[Array, Array]:
    """The largest of || sum_{s <= t} (u_s u_s' - I) ||^2 / sum_s || u_s u_s' - I ||^2 for the whitened residuals u,
    and its date."""
    source, products = lanes(changes), lanes(moments)
    (groups, series, nobs), columns = source.shape, len(template[0])
    count, peaks, dates = columns - series, zeros((groups,)), zeros((groups,))
    rows, factor, white = empty((columns, TILE + 1)), empty((columns, columns)), empty((series, TILE))
    for g in range(groups):
        cholesky(products[g], factor, columns)
        slopes, sums = least_squares(products[g], count), zeros((series, series))
        total = peak = date = 0.0 * factor[0, 0]
        for first in range(0, nobs, TILE):
            length = _tile_residuals(source[g], template, slopes, first, rows, white, START)
            gaps, squares = zeros((length,)), zeros((length,))
            for i in range(series):  # here u is over sqrt(n), which cancels in the ratio
                scale = 1.0 / factor[count + i, count + i]
                for t in range(length):
                    value = white[i, t]
                    for j in range(i):
                        value -= factor[count + i, count + j] * white[j, t]
                    value = white[i, t] = value * scale
                    squares[t] += value * value
                for j in range(i + 1):
                    running, expected, copies = sums[i, j], (i == j) / nobs, 1.0 if i == j else 2.0
                    for t in range(length):
                        running += white[i, t] * white[j, t] - expected
                        gaps[t] += copies * running * running
                    sums[i, j] = running
            for t in range(length):
                total += squares[t] * squares[t]
                date = where_less(peak, gaps[t], first + t, date)
                peak = where_less(peak, gaps[t], gaps[t], peak)
        peaks[g], dates[g] = peak / (total - series / nobs), date
    return floats(peaks), floats(dates)


@helper
def _mean(values: LaneArray, first: int, stop: int) -> Lanes:
    total = 0.0 * values[first]
    for t in range(first, stop):
        total += values[t]
    return total / (stop - first)


@kernel
def size_correlations(
    changes: Array, template: Template, moments: Array, dates: tuple[Array, Array], band: Band, order: int
) -> Array:
    """The sum over series, and over lags up to `order`, of the autocorrelations of |e_it| / sigma_it. `dates` are
    those that count, and rows (series, first, stop) of the spells among them; sigma_it is the mean of |e_it| in its
    spell, times a smooth factor."""
    source, sums, (used, spells) = lanes(changes), lanes(moments), dates
    (groups, series, nobs), columns, count = source.shape, len(template[0]), len(used)
    rows, sizes, smooth = empty((columns, TILE + 1)), empty((series, nobs)), empty((series, TILE))
    totals = zeros((groups,))
    for g in range(groups):
        slopes, coarse = least_squares(sums[g], columns - series), zeros((series, len(band.ties)))
        for first in range(0, nobs, TILE):
            _tile_residuals(source[g], template, slopes, first, rows, sizes, first)
        for i in range(series):
            for t in range(count):
                sizes[i, t] = abs(sizes[i, used[t]])
        for spell in range(len(spells)):
            i, first, stop = spells[spell, 0], spells[spell, 1], spells[spell, 2]
            scale = 1.0 / _mean(sizes[i], first, stop)
            for t in range(first, stop):
                sizes[i, t] *= scale
        for first in range(0, count, TILE):
            gather(sizes, START, first, min(first + TILE, count), band, coarse)
        for first in range(0, count, TILE):
            stop = min(first + TILE, count)
            spread(coarse, band, first, first, stop, smooth)
            for i in range(series):
                for t in range(first, stop):
                    sizes[i, t] /= smooth[i, t - first]
        for i in range(series):
            mean = _mean(sizes[i], START, count)
            squares = products = 0.0 * mean
            for t in range(count):
                sizes[i, t] -= mean
                earlier = 0.0 * sizes[i, t]
                for s in range(max(t - order, 0), t):
                    earlier += sizes[i, s]
                squares += sizes[i, t] * sizes[i, t]
                products += sizes[i, t] * earlier
            totals[g] += products / squares
    return floats(totals)
