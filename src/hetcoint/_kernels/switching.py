"""The switching algorithm (BZ21 eqs. 9-10; BCRT section 3.1), on concentrated moments.

With D = Pi - Pi_hat, the likelihood ratio against the unrestricted VAR is vec(D)' J vec(D) for known
weights, and n log |Omega_hat + D S11 D'| / |Omega_hat| for the pseudo-likelihood, whose J = S11 (x) Omega^-1
is refreshed as D moves.
"""

import math

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, any_less, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky, copy_into, log_determinant, precision, solve_factored, times_transposed
from hetcoint._options import Array

TOLERANCE = 1e-9
MAX_ITERATIONS = 2000


@helper
def _solve_restricted(normal: LaneArray, right: LaneArray, basis: Array, offset: Array) -> None:
    """Overwrite `right` with the minimiser of x' normal x - 2 x' right over x = basis @ free + offset."""
    size, free = basis.shape
    if free == size:
        cholesky(normal, normal, size)
        solve_factored(normal, right, size)
        return
    half, reduced, solution = zeros((free, size)), zeros((free, free)), zeros((free,))
    for u in range(size):
        if offset[u] != 0.0:
            for v in range(size):
                right[v] -= normal[u, v] * offset[u]
    for f in range(free):
        for u in range(size):
            if basis[u, f] != 0.0:
                solution[f] += basis[u, f] * right[u]
                for v in range(size):
                    half[f, v] += basis[u, f] * normal[u, v]
    for f in range(free):
        for u in range(size):
            if basis[u, f] != 0.0:
                for e in range(free):
                    reduced[e, f] += half[e, u] * basis[u, f]
    cholesky(reduced, reduced, free)
    solve_factored(reduced, solution, free)
    for u in range(size):
        right[u] = offset[u]
        for f in range(free):
            right[u] += basis[u, f] * solution[f]


@helper
def _step(
    information: LaneArray,
    impact: LaneArray,
    given: LaneArray,
    unknown: LaneArray,
    strides: tuple[int, int],
    space: tuple[Array, Array],
) -> None:
    """The best `unknown` (alpha or beta) for the `given` other. Entry (a of given, i of unknown) of Pi sits
    at a * strides[0] + i * strides[1]."""
    rank, size = unknown.shape
    others = given.shape[1]
    half, normal, right = empty((size * others,)), empty((rank * size, rank * size)), zeros((rank * size,))
    for j in range(rank):
        for i in range(size):
            for c in range(size * others):
                value = given[j, 0] * information[i * strides[1], c]
                for a in range(1, others):
                    value += given[j, a] * information[a * strides[0] + i * strides[1], c]
                half[c] = value
                right[j * size + i] += value * impact[c]
            for k in range(j + 1):
                for e in range(size):
                    value = given[k, 0] * half[e * strides[1]]
                    for a in range(1, others):
                        value += given[k, a] * half[a * strides[0] + e * strides[1]]
                    normal[j * size + i, k * size + e] = normal[k * size + e, j * size + i] = value
    _solve_restricted(normal, right, space[0], space[1])
    for j in range(rank):
        for i in range(size):
            unknown[j, i] = right[j * size + i]


@helper
def deviation(impact: LaneArray, alpha: LaneArray, beta: LaneArray) -> LaneArray:
    """alpha beta' less the unrestricted estimate, p x p1."""
    series, long = alpha.shape[1], beta.shape[1]
    out = empty((series, long))
    for i in range(series):
        for a in range(long):
            value = -impact[a * series + i]
            for j in range(alpha.shape[0]):
                value += alpha[j, i] * beta[j, a]
            out[i, a] = value
    return out


@helper
def pseudo_information(
    gap: LaneArray, levels: LaneArray, residuals: LaneArray, nobs: int, information: LaneArray
) -> tuple[Lanes, LaneArray]:
    """Set `information` to n S11 (x) Omega^-1; return log |Omega| and Omega^-1."""
    series, long = gap.shape
    variance = times_transposed(times_transposed(gap, levels), gap)
    for i in range(series):
        for k in range(i + 1):
            variance[i, k] = (variance[i, k] + residuals[i, k]) / nobs
    cholesky(variance, variance, series)
    weight = empty((series, series))
    precision(variance, weight)
    for a in range(long):
        for i in range(series):
            for b in range(long):
                for k in range(series):
                    information[a * series + i, b * series + k] = levels[a, b] * weight[i, k]
    return log_determinant(variance), weight


@helper
def _distance(gap: LaneArray, information: LaneArray, plain: tuple[LaneArray, LaneArray, int]) -> Lanes:
    levels, residuals, nobs = plain
    if levels.shape[0]:
        return nobs * pseudo_information(gap, levels, residuals, nobs, information)[0]
    series, long = gap.shape
    total = 0.0 * gap[0, 0]
    for a in range(long):
        for i in range(series):
            value = 0.0 * total
            for b in range(long):
                for k in range(series):
                    value += information[a * series + i, b * series + k] * gap[k, b]
            total += value * gap[i, a]
    return total


@helper
def _keep_better(trial: Lanes, current: Lanes, candidate: LaneArray, best: LaneArray) -> None:
    for j in range(best.shape[0]):
        for i in range(best.shape[1]):
            best[j, i] = where_less(trial, current, candidate[j, i], best[j, i])


@kernel
def switch(
    information: Array,
    impact: Array,
    plain: tuple[Array, Array, int],
    start: tuple[Array, Array],
    alpha_space: tuple[Array, Array],
    beta_space: tuple[Array, Array],
) -> tuple[Array, Array, Array, Array]:
    """Minimise the likelihood ratio over vec(alpha) and vec(beta), each in a space (basis, offset).

    `plain` is (n S11, residual moments, n) for the pseudo-likelihood, which uses `information` as work
    space; its arrays have no columns for the adaptive likelihood. Returns the ratio, alpha, beta, and the
    iterations taken (infinite without convergence).
    """
    weights, impacts = lanes(information), lanes(impact)
    groups, rank, series = lanes(start[0]).shape
    long = start[1].shape[2]
    alphas, betas = empty((groups, rank, series)), empty((groups, rank, long))
    distances, iterations = empty((groups,)), zeros((groups,))
    trial_alpha, trial_beta = empty((rank, series)), empty((rank, long))
    for_beta, for_alpha = (1, series), (series, 1)
    for g in range(groups):
        alpha, beta, weight, target = alphas[g], betas[g], weights[g], impacts[g]
        moments = (lanes(plain[0])[g], lanes(plain[1])[g], plain[2])
        copy_into(lanes(start[0])[g], alpha)
        copy_into(lanes(start[1])[g], beta)
        floor = _distance(zeros((series, long)), weight, moments)
        distance = _distance(deviation(target, alpha, beta), weight, moments)
        running = 1.0 + 0.0 * distance
        gain = running
        for iteration in range(MAX_ITERATIONS):
            copy_into(beta, trial_beta)
            _step(weight, target, alpha, beta, for_beta, beta_space)
            _step(weight, target, beta, alpha, for_alpha, alpha_space)
            previous, earlier_gain = distance, gain
            distance = _distance(deviation(target, alpha, beta), weight, moments)
            gain = previous - distance
            iterations[g] += running
            if iteration > 0:
                running = where_less(TOLERANCE, gain, running, 0.0)
                if not any_less(0.0, running):
                    break
            if iteration % 3 == 2:
                # Convergence is linear, so jump to the limit of the geometric series of steps (Aitken).
                rate = math.sqrt(abs(gain / earlier_gain))
                reach = where_less(rate, 0.99, rate / (1.0 - rate), 99.0)
                for j in range(rank):
                    for a in range(long):
                        trial_beta[j, a] = beta[j, a] + reach * (beta[j, a] - trial_beta[j, a])
                _step(weight, target, trial_beta, trial_alpha, for_alpha, alpha_space)
                trial = _distance(deviation(target, trial_alpha, trial_beta), weight, moments)
                _keep_better(trial, distance, trial_alpha, alpha)
                _keep_better(trial, distance, trial_beta, beta)
                distance = _distance(deviation(target, alpha, beta), weight, moments)
        distances[g] = distance - floor
        iterations[g] = where_less(0.0, running, math.inf, iterations[g])
    return floats(distances), floats(alphas), floats(betas), floats(iterations)
