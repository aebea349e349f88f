"""Innovations, recursion and moments in one sweep. A sample passes through the first cache and need not be kept."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.moments import START, TILE, add_products, add_weighted, store_weighted, weighted_work
from hetcoint._kernels.noise import Source, fill_shocks, work_space
from hetcoint._kernels.recursion import in_levels, recur
from hetcoint._options import Array


@kernel
def draw_sums(
    streams: Array,
    groups: int,
    source: Source,
    model: tuple[Array, Array, int, int],
    weights: Array,
    keep_rows: bool,
) -> tuple[Array, Array, Array, Array, Array]:
    """For `groups` groups from each stream: a sample's last value, `cross_moments`, both parts of `weighted_moments`
    unless `weights` is empty, and with `keep_rows` the sample. `model` holds the arguments of `simulate_linear`."""
    template, coefficients, terms, short = model
    (columns, nobs), (series, regressors) = template.shape, coefficients.shape
    path, total = lanes(weights)[0], len(streams) * groups
    size = regressors * series if len(path) else 0
    last, moments = empty((total,)), empty((total, columns, columns))
    normal, right = empty((total, size, size)), empty((total, size))
    samples = empty((total, columns, nobs if keep_rows else 0))
    rows, noise, levels = empty((columns, TILE + 1)), work_space(series), in_levels(coefficients, terms, short)
    for g in range(total):
        sums, work = zeros((columns + 2, columns + 2)), weighted_work(regressors if size else 0, series)
        for column in range(terms, short + series):
            rows[column, TILE] = template[column, 0]
        for first in range(0, nobs, TILE):
            length, offset = min(TILE, nobs - first), max(first, 0)
            for column in range(regressors):
                if terms <= column < short + series:
                    rows[column, 0] = rows[column, TILE]
                else:
                    for t in range(length):
                        rows[column, t] = template[column, offset + t]
            fill_shocks(streams[g // groups], source, first, length, noise, rows)
            recur(rows, (coefficients, terms, short), levels, START, length)
            add_products(rows, START, rows, START, length, sums)
            if size:
                add_weighted(rows, START, path, first, length, work)
            for column in range(columns if keep_rows else 0):
                for t in range(length):
                    samples[g, column, offset + t] = rows[column, t]
            last[g] = rows[columns - 1, length - 1]
        for i in range(columns):
            for j in range(i + 1):
                moments[g, i, j] = moments[g, j, i] = sums[i, j]
        if size:
            store_weighted(work, normal[g], right[g])
    return floats(last), floats(moments), floats(normal), floats(right), floats(samples)
