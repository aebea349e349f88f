"""The recursion of the smooth-transition VECM. Points and forms are those of `transition.py`."""

import math

from hetcoint._kernels.jit import inlined, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, empty, floats, lanes, where_less
from hetcoint._kernels.recursion import advance, start_sample
from hetcoint._kernels.transition import Form, regime_width
from hetcoint._options import Array


@inlined
def _weight(u: LaneArray, t: int, point: LaneArray, first: int, form: Form) -> Lanes:
    """1 / (1 + exp(q)) at date t, for the regime whose parameters start at `first`."""
    rank = form.rank
    exponent = 0.0 * u[0, t]
    for j in range(rank):
        if form.symmetric:
            projection = 0.0 * exponent
            for i in range(j, rank):
                projection += point[first + rank + i * (i + 1) // 2 + j] * (u[i, t] - point[first + i])
            exponent += projection * projection
        else:
            exponent += point[first + rank + j] * (u[j, t] - point[first + j])
    return 1.0 / (1.0 + math.exp(exponent))


@kernel
def simulate_transition(
    template: Array,
    coefficients: Array,
    bounds: tuple[int, int],
    relations: tuple[Array, Array, Array, float],
    point: Array,
    form: Form,
    shocks: Array,
) -> Array:
    """Samples laid out as `template`, whose (terms, short) are `bounds`; `coefficients` multiply (Z2, z, psi).

    `relations` is (weights on the regressors that give z, the centre and spread that give u, and the |u| at
    which a path counts as explosive and turns to NaN).
    """
    source, where = lanes(shocks), lanes(point)
    (groups, nobs, series), (terms, short), rank = source.shape, bounds, form.rank
    weights, centre, spread, limit = relations
    regressors = weights.shape[1]
    samples, z, u = empty((groups, regressors + series, nobs)), empty((rank,)), empty((rank, 1))
    for g in range(groups):
        rows = samples[g]
        start_sample(template, terms, short, series, rows)
        for t in range(nobs):
            for j in range(rank):
                value = weights[j, 0] * rows[0, t]
                for column in range(1, regressors):
                    value += weights[j, column] * rows[column, t]
                u[j, 0] = (value - centre[j]) / spread[j]
                z[j] = where_less(abs(u[j, 0]), limit, value, math.nan)
            for i in range(series):
                value = source[g, t, i]
                for column in range(short):
                    value += coefficients[i, column] * rows[column, t]
                for j in range(rank):
                    value += coefficients[i, short + j] * z[j]
                rows[regressors + i, t] = value
            for s in range(form.regimes):
                weight = _weight(u, 0, where, s * regime_width(form), form)
                for i in range(series):
                    for j in range(rank):
                        rows[regressors + i, t] += coefficients[i, short + rank * (s + 1) + j] * weight * z[j]
            if t + 1 < nobs:
                advance(rows, t, terms, short, series)
    return floats(samples)
