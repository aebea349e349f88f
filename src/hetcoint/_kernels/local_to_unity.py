"""The filters behind J05's statistics and their limit distributions."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.moments import TILE, mirror
from hetcoint._kernels.products import add_lower_product
from hetcoint._options import Array


@kernel
def filtered(values: Array, ar: float, ma: float) -> Array:
    """f_t = ar f_{t-1} + x_t + ma x_{t-1} from zero, for values (groups, n, WIDTH)."""
    source = lanes(values)
    out = empty(source.shape)
    for g in range(len(source)):
        value = out[g, 0] = source[g, 0]
        for t in range(1, source.shape[1]):
            value = out[g, t] = source[g, t] + ma * source[g, t - 1] + ar * value
    return floats(out)


@kernel
def filtered_moments(increments: Array, thetas: Array) -> Array:
    """For each theta, the moments of f_t = increment_t + theta f_{t-1}; (groups, thetas, m, m, WIDTH)."""
    source = lanes(increments)
    groups, columns, steps = source.shape
    tile, moments = empty((columns, TILE)), zeros((groups, len(thetas), columns, columns))
    for g in range(groups):
        latest = zeros((len(thetas), columns))
        for first in range(0, steps, TILE):
            length = min(TILE, steps - first)
            for position, theta in enumerate(thetas):
                for i in range(columns):
                    value = latest[position, i]
                    for t in range(length):
                        value = tile[i, t] = source[g, i, first + t] + theta * value
                    latest[position, i] = value
                add_lower_product(moments[g, position], tile[:, :length], tile)
        for position in range(len(thetas)):
            mirror(moments[g, position])
    return floats(moments)
