"""The Wald statistic with a sandwich variance, BCRT eq. 18."""

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes, zeros
from hetcoint._kernels.linalg import cholesky, solve_factored, solve_lower, times_transposed
from hetcoint._kernels.moments import fill_outer, kronecker_sums
from hetcoint._kernels.switching import deviation, pseudo_information
from hetcoint._options import Array


@helper
def _jacobian(alpha: LaneArray, beta: LaneArray, basis: Array) -> LaneArray:
    """d vec(Pi) / d(free entries of beta, vec alpha), with one row a parameter."""
    rank, series = alpha.shape
    long, free = beta.shape[1], basis.shape[1]
    out = zeros((free + rank * series, long * series))
    for j in range(rank):
        for a in range(long):
            for i in range(series):
                out[free + j * series + i, a * series + i] = beta[j, a]
                for f in range(free):
                    out[f, a * series + i] += basis[j * long + a, f] * alpha[j, i]
    return out


@helper
def _score_moments(rows: LaneArray, alpha: LaneArray, beta: LaneArray, weight: LaneArray) -> LaneArray:
    """The sum of outer products of the scores for Pi."""
    rank, series = alpha.shape
    long, nobs = beta.shape[1], rows.shape[1]
    scores, residual = empty((series, nobs)), empty((series,))
    for t in range(nobs):
        for i in range(series):
            residual[i] = rows[long + i, t]
        for j in range(rank):
            error = beta[j, 0] * rows[0, t]
            for a in range(1, long):
                error += beta[j, a] * rows[a, t]
            for i in range(series):
                residual[i] -= alpha[j, i] * error
        for i in range(series):
            value = weight[i, 0] * residual[0]
            for k in range(1, series):
                value += weight[i, k] * residual[k]
            scores[i, t] = value
    products = empty((series * (series + 1) // 2, nobs))
    fill_outer(scores, series, 0, nobs, products)
    out = empty((long * series, long * series))
    kronecker_sums(rows, long, products, series, out)
    return out


@kernel
def wald(
    partialled: Array,
    concentrated: tuple[Array, Array, Array],
    estimates: tuple[Array, Array],
    basis: Array,
    tested: Array,
    gaps: Array,
) -> Array:
    """gaps' (tested V tested')^-1 gaps, where V is the sandwich variance of (free beta, vec alpha).

    `partialled` holds (Z1, dX) net of the short-run terms; `basis` spans the normalised beta's free entries.
    """
    samples, distances = lanes(partialled), lanes(gaps)
    levels, impacts, residuals = lanes(concentrated[0]), lanes(concentrated[1]), lanes(concentrated[2])
    alphas, betas = lanes(estimates[0]), lanes(estimates[1])
    degrees, parameters = tested.shape
    size = impacts.shape[1]
    statistics = zeros((samples.shape[0],))
    information, solved, gap = empty((size, size)), empty((parameters,)), empty((degrees,))
    for g in range(samples.shape[0]):
        alpha, beta = alphas[g], betas[g]
        shortfall = deviation(impacts[g], alpha, beta)
        _, weight = pseudo_information(shortfall, levels[g], residuals[g], samples.shape[2], information)
        jacobian = _jacobian(alpha, beta, basis)
        hessian = times_transposed(times_transposed(jacobian, information), jacobian)
        cholesky(hessian, hessian, parameters)
        influence = zeros((degrees, size))
        for d in range(degrees):
            gap[d] = distances[g, d]
            for f in range(parameters):
                solved[f] = tested[d, f]
            solve_factored(hessian, solved, parameters)
            for f in range(parameters):
                for c in range(size):
                    influence[d, c] += solved[f] * jacobian[f, c]
        middle = _score_moments(samples[g], alpha, beta, weight)
        variance = times_transposed(times_transposed(influence, middle), influence)
        cholesky(variance, variance, degrees)
        solve_lower(variance, gap, degrees)
        for d in range(degrees):
            statistics[g] += gap[d] * gap[d]
    return floats(statistics)
