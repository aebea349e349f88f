"""The filter behind J05's limit distributions."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.moments import store_moments
from hetcoint._options import Array


@kernel
def filtered_moments(increments: Array, thetas: Array) -> Array:
    """For each theta, the moments of f_t = increment_t + theta f_{t-1}; (groups, thetas, m, m, WIDTH)."""
    source = lanes(increments)
    groups, columns, steps = source.shape
    filtered, moments = empty((columns, steps)), zeros((groups, len(thetas), columns, columns))
    for g in range(groups):
        for position in range(len(thetas)):
            for i in range(columns):
                value = filtered[i, 0] = source[g, i, 0]
                for t in range(1, steps):
                    value = filtered[i, t] = source[g, i, t] + thetas[position] * value
            store_moments(filtered, moments[g, position])
    return floats(moments)
