"""The path of the CUSUM-of-squares statistic."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._options import Array


@kernel
def variance_gaps(residuals: Array, factors: Array) -> Array:
    """|| sum_{s <= t} (u_s u_s' - I) ||^2 / sum_s || u_s u_s' - I ||^2, as (groups, n, WIDTH). The residuals become
    the white u through the Cholesky `factors` of their moments."""
    source, roots = lanes(residuals), lanes(factors)
    groups, series, nobs = source.shape
    gaps, white, scales = empty((groups, nobs)), empty((series,)), empty((series,))
    for g in range(groups):
        for i in range(series):
            scales[i] = 1.0 / roots[g, i, i]
        sums, total = zeros((series, series)), 0.0 * scales[0]
        for t in range(nobs):  # here u is over sqrt(n), which cancels in the ratio
            gap = length = 0.0 * total
            for i in range(series):
                value = source[g, i, t]
                for j in range(i):
                    value -= roots[g, i, j] * white[j]
                value = white[i] = value * scales[i]
                for j in range(i):
                    sums[i, j] += value * white[j]
                    gap += 2.0 * sums[i, j] * sums[i, j]
                sums[i, i] += value * value - 1.0 / nobs
                gap += sums[i, i] * sums[i, i]
                length += value * value
            gaps[g, t] = gap
            total += length * length - series / nobs / nobs
        for t in range(nobs):
            gaps[g, t] /= total
    return floats(gaps)
