"""The Wald statistic with a sandwich variance, BCRT eq. 18."""

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, empty, floats, lanes, zeros
from hetcoint._kernels.linalg import block, cholesky, solve_factored, solve_lower, times_transposed
from hetcoint._kernels.moments import START, TILE
from hetcoint._kernels.products import add_lower_product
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
def _combine(weights: LaneArray, rows: LaneArray, first: int, length: int, out: LaneArray) -> None:
    """out = weights @ rows, for `length` observations from `first`."""
    for t in range(length):
        out[t] = weights[0] * rows[0, first + t]
    for a in range(1, len(weights)):
        weight = weights[a]
        for t in range(length):
            out[t] += weight * rows[a, first + t]


@helper
def _score_moments(rows: LaneArray, alpha: LaneArray, beta: LaneArray, weight: LaneArray, basis: Array) -> LaneArray:
    """The sum of outer products of the scores for (free entries of beta, vec alpha). Alpha's still lack their
    factor Omega^-1, which costs less when it is applied once than at each date."""
    rank, series = alpha.shape
    long, nobs, free = beta.shape[1], rows.shape[1], basis.shape[1]
    size = free + rank * series
    residuals, errors, pull = empty((series, TILE)), empty((rank, TILE)), empty((TILE,))
    scores, sums = empty((size, TILE)), zeros((size, size))
    weighted_alpha = times_transposed(alpha, weight)
    for first in range(0, nobs, TILE):
        length = min(TILE, nobs - first)
        for j in range(rank):
            _combine(beta[j], rows, first, length, errors[j])
            for i in range(series):
                speed, column = alpha[j, i], long + i
                for t in range(length):
                    residuals[i, t] = (residuals[i, t] if j else rows[column, first + t]) - speed * errors[j, t]
        for f in range(free):
            for t in range(length):
                scores[f, t] = 0.0
        for j in range(rank):
            _combine(weighted_alpha[j], residuals, START, length, pull)
            for i in range(series):
                row = free + j * series + i
                for t in range(length):
                    scores[row, t] = errors[j, t] * residuals[i, t]
            for f in range(free):
                for a in range(long):
                    loading = basis[j * long + a, f]
                    if loading != 0.0:
                        for t in range(length):
                            scores[f, t] += loading * pull[t] * rows[a, first + t]
        add_lower_product(sums, scores[:, :length], scores)
    out = empty((size, size))
    for f in range(size):
        for e in range(f + 1):
            out[f, e] = out[e, f] = sums[f, e]
    return out


@helper
def _left_side(row: Array, alpha: LaneArray, beta: LaneArray) -> Lanes:
    (rank, series), long = alpha.shape, beta.shape[1]
    total = 0.0 * alpha[0, 0]
    for j in range(rank):
        for a in range(long):
            total += row[j * long + a] * beta[j, a]
        for i in range(series):
            total += row[rank * long + j * series + i] * alpha[j, i]
    return total


@kernel
def wald(
    partialled: Array,
    concentrated: tuple[Array, Array, Array],
    estimates: tuple[Array, Array],
    basis: Array,
    tested: Array,
    equations: tuple[Array, Array],
) -> Array:
    """gaps' (tested V tested')^-1 gaps, where V is the sandwich variance of (free beta, vec alpha).

    The gaps are those of `equations`, a matrix and its values, at (vec beta, vec alpha).
    `partialled` holds (Z1, dX) net of the short-run terms; `basis` spans the normalised beta's free entries.
    """
    samples = lanes(partialled)
    levels, impacts, residuals = lanes(concentrated[0]), lanes(concentrated[1]), lanes(concentrated[2])
    alphas, betas = lanes(estimates[0]), lanes(estimates[1])
    degrees, parameters = tested.shape
    size, series = impacts.shape[1], alphas.shape[2]
    statistics = zeros((samples.shape[0],))
    information, influence, gap = empty((size, size)), empty((degrees, parameters)), empty((degrees,))
    for g in range(samples.shape[0]):
        alpha, beta = alphas[g], betas[g]
        shortfall = deviation(impacts[g], alpha, beta)
        _, weight = pseudo_information(shortfall, levels[g], residuals[g], samples.shape[2], information)
        jacobian = _jacobian(alpha, beta, basis)
        hessian = times_transposed(times_transposed(jacobian, information), jacobian)
        cholesky(hessian, hessian, parameters)
        for d in range(degrees):
            gap[d] = _left_side(equations[0][d], alpha, beta) - equations[1][d]
            for f in range(parameters):
                influence[d, f] = tested[d, f]
            solve_factored(hessian, influence[d], parameters)
            for first in range(basis.shape[1], parameters, series):
                weighted = times_transposed(block(influence, d, 1, first, series), weight)
                for i in range(series):
                    influence[d, first + i] = weighted[0, i]
        middle = _score_moments(samples[g], alpha, beta, weight, basis)
        variance = times_transposed(times_transposed(influence, middle), influence)
        cholesky(variance, variance, degrees)
        solve_lower(variance, gap, degrees)
        for d in range(degrees):
            statistics[g] += gap[d] * gap[d]
    return floats(statistics)
