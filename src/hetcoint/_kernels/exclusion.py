"""The sandwich Wald statistic for leaving fixed regressors out of a system of equations."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.linalg import cholesky, solve_lower
from hetcoint._kernels.moments import TILE, packed, store_outer
from hetcoint._kernels.products import add_product, set_product, subtract_product
from hetcoint._options import Array


@kernel
def exclusion_wald(responses: Array, basis: Array, tested: int) -> Array:
    """s' (sum x_t x_t' (x) e_t e_t')^-1 s, where s = sum x_t (x) y_t, for `responses` y (groups, n, p, WIDTH). The rows
    of `basis` are orthonormal and span all the regressors; x is its first `tested`, and e the residual on all."""
    source = lanes(responses)
    groups, nobs, series = source.shape
    size, pairs, statistics = tested * series, series * (series + 1) // 2, zeros((groups,))
    residuals, outer, squares = empty((series, TILE)), empty((pairs, TILE)), empty((tested, TILE))
    slopes, variance, score = empty((series, len(basis))), empty((size, size)), empty((size,))
    for g in range(groups):
        set_product(slopes, source[g].T, basis)
        sums = zeros((tested * (tested + 1) // 2, pairs))
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            for i in range(series):
                for t in range(length):
                    residuals[i, t] = source[g, first + t, i]
            subtract_product(residuals, slopes, basis[:, first : first + length].T)
            store_outer(residuals, length, outer)
            for a in range(tested):
                for b in range(a + 1):
                    for t in range(length):
                        squares[b, t] = basis[a, first + t] * basis[b, first + t]
                add_product(sums[a * (a + 1) // 2 :], squares[: a + 1, :length], outer)
        for row in range(size):
            a, i = row // series, row % series
            score[row] = slopes[i, a]
            for column in range(row + 1):
                variance[row, column] = sums[packed(a, column // series), packed(i, column % series)]
        cholesky(variance, variance, size)
        solve_lower(variance, score, size)
        for row in range(size):
            statistics[g] += score[row] * score[row]
    return floats(statistics)
