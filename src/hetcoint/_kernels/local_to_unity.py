"""The filters behind J05's statistics and their limit distributions."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.linalg import times_transposed
from hetcoint._kernels.moments import TILE, mirror
from hetcoint._kernels.products import add_lower_product, subtract_product
from hetcoint._options import Array


@kernel
def residual_sums(shocks: Array, root: float, basis: Array, theta: float, differenced_basis: Array) -> Array:
    """Let v be the residuals of f_t = root f_{t-1} + shock_t on the orthonormal rows of `basis`. For shocks
    (groups, T, 1, WIDTH), this gives (4, groups, WIDTH): the sums of v_t^2, of v_t v_{t-1} and of the squared
    partial sums, and the residual sum of squares of Psi_theta^(-1/2) v on `differenced_basis`."""
    source = lanes(shocks)
    groups, nobs, _ = source.shape
    values, sums = empty((1, nobs)), empty((4, groups))
    for g in range(groups):
        zero = error = 0.0 * source[g, 0, 0]
        for t in range(nobs):
            error = values[0, t] = root * error + source[g, t, 0]
        subtract_product(values, times_transposed(values, basis), basis.T)
        squares = products = total = totals = previous = differenced = rest = zero
        for t in range(nobs):
            value = values[0, t]
            squares, products, total = squares + value * value, products + value * previous, total + value
            differenced = values[0, t] = value - previous + theta * differenced
            totals, rest, previous = totals + total * total, rest + differenced * differenced, value
        explained = times_transposed(values, differenced_basis)
        for k in range(len(differenced_basis)):
            rest -= explained[0, k] * explained[0, k]
        sums[0, g], sums[1, g], sums[2, g], sums[3, g] = squares, products, totals, rest
    return floats(sums)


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
