"""Innovations, recursion and moments in one sweep. A sample passes through the first cache and need not be kept."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, zeros
from hetcoint._kernels.moments import START, TILE, mirror
from hetcoint._kernels.noise import Source, fill_shocks, work_space
from hetcoint._kernels.products import add_lower_product
from hetcoint._kernels.recursion import in_levels, leave_out, recur, start_tile
from hetcoint._options import Array


@kernel
def draw_sums(
    streams: Array,
    groups: int,
    source: Source,
    model: tuple[Array, Array, int, int],
    impulses: tuple[Array, Array],
    kept: int,
) -> tuple[Array, Array, Array]:
    """For `groups` groups from each stream: a sample's last value, its `cross_moments`, and its last `kept` columns.
    `model` holds the arguments of `simulate_linear`.

    `impulses` are dates, and what is added to the shocks at each. The moments leave those dates out, which is what
    their dummies would do; so does a sample that is kept whole.
    """
    (template, coefficients, terms, short), (dates, shifts) = model, impulses
    (columns, nobs), series, total = template.shape, len(coefficients), len(streams) * groups
    last, moments, samples = empty((total,)), zeros((total, columns, columns)), empty((total, kept, nobs))
    rows, noise, levels = empty((columns, TILE + 1)), work_space(series), in_levels(coefficients, terms, short)
    for g in range(total):
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            start_tile(template, terms, short, series, first, length, rows)
            fill_shocks(streams[g // groups], source, first, length, noise, rows)
            for position, date in enumerate(dates):
                for i in range(series if first <= date < first + length else 0):
                    rows[columns - series + i, date - first] += shifts[i, position]
            recur(rows, (coefficients, terms, short), levels, START, length)
            last[g] = rows[columns - 1, length - 1]
            if kept == columns:
                leave_out(dates, first, length, rows)
            for column in range(kept):
                for t in range(length):
                    samples[g, column, first + t] = rows[columns - kept + column, t]
            leave_out(dates, first, length, rows)
            add_lower_product(moments[g], rows[:, :length], rows)
        mirror(moments[g])
    return floats(last), floats(moments), floats(samples)
