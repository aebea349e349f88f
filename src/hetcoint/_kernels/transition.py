"""The smooth-transition VECM (KR eqs. 2.1-2.6): its likelihood and its LM statistic.

A point of the parameter space is vec(beta), then for each regime the location omega and the shape. The shape
is the vector a of the asymmetric transition, or the packed lower factor C of the symmetric one's A = C C'.
The transition reads u, the equilibrium errors z, standardised if the form says so.
"""

import math
from typing import NamedTuple

import numpy as np

from hetcoint._kernels.jit import helper, inlined, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, any_less, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky, solve_lower, solve_transposed
from hetcoint._kernels.moments import START, TILE, packed, sum_products
from hetcoint._kernels.products import add_lower_product, add_product, set_product
from hetcoint._options import Array


class Form(NamedTuple):
    """With `pooled`, the regimes share one delta, so their psi are summed."""

    rank: int
    regimes: int
    symmetric: bool
    standardised: bool
    pooled: bool


@inlined
def regime_width(form: Form) -> int:
    """Parameters in each regime."""
    return form.rank + (form.rank * (form.rank + 1) // 2 if form.symmetric else form.rank)


@helper
def standardise(levels: LaneArray, point: LaneArray, form: Form, z: LaneArray, u: LaneArray) -> LaneArray:
    """Fill z = beta' levels and u; return each relation's reciprocal spread."""
    long, nobs = levels.shape
    scales = empty((form.rank,))
    for j in range(form.rank):
        total = squares = 0.0 * point[0]
        for t in range(nobs):
            value = point[j * long] * levels[0, t]
            for a in range(1, long):
                value += point[j * long + a] * levels[a, t]
            z[j, t] = value
            total += value
            squares += value * value
        mean = total / nobs if form.standardised else 0.0 * total
        scale = 1.0 / math.sqrt(squares / nobs - mean * mean) if form.standardised else 1.0 + mean
        scales[j] = scale
        for t in range(nobs):
            u[j, t] = (z[j, t] - mean) * scale
    return scales


@helper
def _weigh(point: LaneArray, long: int, form: Form, work: tuple[LaneArray, ...]) -> None:
    """From z and u, fill the rest of `work`. Each weight is 1 / (1 + exp(q)), in loops that run along the dates."""
    regressors, u, weights = work
    rank, nobs = form.rank, u.shape[1]
    for s in range(form.regimes):
        first = rank * long + s * regime_width(form)
        for j in range(rank):
            for t in range(nobs):
                term = 0.0 * u[j, t]
                for i in range(j, rank if form.symmetric else j + 1):
                    shape = point[first + rank + (i * (i + 1) // 2 + j if form.symmetric else j)]
                    term += shape * (u[i, t] - point[first + i])
                term = term * term if form.symmetric else term
                weights[s, t] = weights[s, t] + term if j else term
        for t in range(nobs):
            weights[s, t] = math.exp(weights[s, t])
        for t in range(nobs):
            weights[s, t] = 1.0 / (1.0 + weights[s, t])
        for j in range(rank):
            row = rank + j if form.pooled else rank * (s + 1) + j
            for t in range(nobs):
                term = weights[s, t] * regressors[j, t]
                regressors[row, t] = regressors[row, t] + term if form.pooled and s else term


@helper
def _transform(levels: LaneArray, point: LaneArray, form: Form, work: tuple[LaneArray, ...]) -> LaneArray:
    """Fill `work`: the regressors (z, psi), then u, then each regime's weight."""
    scales = standardise(levels, point, form, work[0], work[1])
    _weigh(point, len(levels), form, work)
    return scales


@helper
def _work_space(form: Form, nobs: int) -> tuple[LaneArray, ...]:
    varying = form.rank * (2 if form.pooled else 1 + form.regimes)
    return empty((varying, nobs)), empty((form.rank, nobs)), empty((form.regimes, nobs))


@helper
def _moment(fixed: LaneArray, mixed: LaneArray, own: LaneArray, high: int, low: int) -> Lanes:
    """An entry in the lower triangle of the moments of (fixed, varying) columns, from its three blocks."""
    count = len(fixed)
    if high < count:
        return fixed[high, low]
    return mixed[high - count, low] if low < count else own[high - count, low - count]


def nonzero_blocks(terms: Array, count: int) -> Array:
    """For each tile, the runs of the `count` fixed columns that are not zero in it, as rows (date, first, stop). Only
    the first ones can be, the `terms` (columns, n) that all samples share, and dummies mostly are."""
    dates = np.arange(0, terms.shape[1], TILE)
    present = np.ones((len(dates), count), np.int64)
    present[:, : len(terms)] = np.logical_or.reduceat(terms != 0, dates, axis=1).T
    tiles, edges = np.nonzero(np.diff(present, prepend=0, append=0))
    return np.column_stack([dates[tiles[::2]], edges[::2], edges[1::2]]).astype(np.int64)


@helper
def _with_fixed(varying: LaneArray, known: int, fixed: LaneArray, blocks: Array, mixed: LaneArray) -> None:
    """The products of the varying and the fixed columns, but for the first rows, which are `known` already."""
    for c in range(known, len(mixed)):
        for a in range(len(fixed)):
            mixed[c, a] = 0.0
    for block in range(len(blocks)):
        date, first, stop = blocks[block, 0], blocks[block, 1], blocks[block, 2]
        add_product(mixed[known:, first:], varying[known:, date : date + TILE], fixed[first:stop, date:])


@helper
def _factor(fixed_moments: LaneArray, mixed: LaneArray, varying: LaneArray, order: Array) -> LaneArray:
    """Cholesky factor of the moments of the columns `order` of (fixed, varying)."""
    size = len(order)
    factor, own = empty((size, size)), zeros((len(varying), len(varying)))
    add_lower_product(own, varying, varying)
    for i in range(size):
        for j in range(i + 1):
            factor[i, j] = _moment(fixed_moments, mixed, own, max(order[i], order[j]), min(order[i], order[j]))
    cholesky(factor, factor, size)
    return factor


@helper
def column_loadings(factor: LaneArray, order: Array, responses: Array, count: int, varying: int) -> LaneArray:
    """d log |Omega| / d (varying column c at t) is row c of this times the columns at t. The coefficients are at
    their optimum, so they need not move."""
    size, loadings = len(order), zeros((varying, count + varying))
    for position in responses:
        row = zeros((size,))
        row[position] = 1.0
        solve_transposed(factor, row, size)
        for i in range(size):
            if order[i] >= count:
                for j in range(size):
                    loadings[order[i] - count, order[j]] += 2.0 * row[i] * row[j]
    return loadings


@helper
def _sensitivities(fixed: LaneArray, blocks: Array, varying: LaneArray, loadings: LaneArray, out: LaneArray) -> None:
    set_product(out.T, varying.T, loadings[:, len(fixed) :])
    for block in range(len(blocks)):
        date, first, stop = blocks[block, 0], blocks[block, 1], blocks[block, 2]
        add_product(out[:, date:].T, fixed[first:stop, date : date + TILE].T, loadings[:, first:])


@helper
def _same(left: LaneArray, right: LaneArray, count: int) -> bool:
    gap = 0.0 * left[0]
    for i in range(count):
        gap += abs(left[i] - right[i])
    return not any_less(0.0, where_less(gap, 1e-300, 0.0, 1.0))  # so that NaN counts as a gap


@helper
def _chain_rule(
    levels: LaneArray,
    point: LaneArray,
    form: Form,
    work: tuple[LaneArray, ...],
    scales: LaneArray,
    pull: LaneArray,
    gradient: LaneArray,
) -> None:
    """Carry the sensitivities `pull` to (z, psi) back to the point; overwrites those to z."""
    regressors, u, weights = work
    rank, (long, nobs) = form.rank, levels.shape
    on_u, on_exponent, projection = zeros((rank, nobs)), empty((nobs,)), empty((nobs,))
    for s in range(form.regimes):
        first, row = rank * long + s * regime_width(form), rank if form.pooled else rank * (s + 1)
        for j in range(rank):
            for t in range(nobs):
                term = pull[row + j, t] * regressors[j, t] * weights[s, t] * (weights[s, t] - 1.0)
                on_exponent[t] = on_exponent[t] + term if j else term
                pull[j, t] += pull[row + j, t] * weights[s, t]
        for j in range(rank):
            # The exponent is the sum over j of a linear form in u - omega, or of its square.
            last = rank if form.symmetric else j + 1
            for i in range(j, last):
                location, shape = (point[first + i], point[first + rank + (packed(i, j) if form.symmetric else j)])
                for t in range(nobs):
                    term = 2.0 * shape * (u[i, t] - location) * on_exponent[t] if form.symmetric else on_exponent[t]
                    projection[t] = projection[t] + term if i > j else term
            for i in range(j, last):
                entry = first + rank + (packed(i, j) if form.symmetric else j)
                location, shape = point[first + i], point[entry]
                total = moment = 0.0 * shape
                for t in range(nobs):
                    total += projection[t]
                    moment += projection[t] * (u[i, t] - location)
                    on_u[i, t] += projection[t] * shape
                gradient[entry] += moment
                gradient[first + i] -= total * shape
    for j in range(rank):
        mean = slope = 0.0 * scales[j]
        if form.standardised:
            for t in range(nobs):
                mean += on_u[j, t]
                slope += on_u[j, t] * u[j, t]
        mean, slope = mean / nobs, slope / nobs
        for t in range(nobs):
            pull[j, t] += scales[j] * (on_u[j, t] - mean - slope * u[j, t])
        for a in range(long):
            total = 0.0 * mean
            for t in range(nobs):
                total += pull[j, t] * levels[a, t]
            gradient[j * long + a] = total


@kernel
def log_variance(
    sample: tuple[Array, Array, Array],
    groups: Array,
    points: Array,
    form: Form,
    regression: tuple[Array, Array],
    blocks: Array,
    with_gradient: bool,
) -> tuple[Array, Array]:
    """log |n Omega| with the linear coefficients concentrated out (KR eqs. 6.2-6.3), and its gradient.

    `sample` is (levels, fixed columns, their moments); point i is evaluated on group `groups[i]`. In
    `regression` = (order, responses), each response is regressed on all columns before it in the order.
    """
    levels, fixed, moments, where = lanes(sample[0]), lanes(sample[1]), lanes(sample[2]), lanes(points)
    order, responses = regression
    values, gradients = zeros((len(groups),)), zeros(where.shape)
    work = _work_space(form, levels.shape[2])
    pull, mixed, long = empty(work[0].shape), empty((len(work[0]), fixed.shape[1])), levels.shape[1]
    scales = empty((form.rank,))
    for job, g in enumerate(groups):
        same_sample = job > 0 and g == groups[job - 1]
        # A grid visits many transitions at one beta.
        known = form.rank if same_sample and _same(where[job], where[job - 1], form.rank * long) else START
        if not known:
            scales = standardise(levels[g], where[job], form, work[0], work[1])
        _weigh(where[job], long, form, work)
        _with_fixed(work[0], known, fixed[g], blocks, mixed)
        factor = _factor(moments[g], mixed, work[0], order)
        for position in responses:
            values[job] += 2.0 * math.log(factor[position, position])
        if with_gradient:
            loadings = column_loadings(factor, order, responses, fixed.shape[1], len(pull))
            _sensitivities(fixed[g], blocks, work[0], loadings, pull)
            _chain_rule(levels[g], where[job], form, work, scales, pull, gradients[job])
    return floats(values), floats(gradients)


@kernel
def transition_moments(sample: tuple[Array, Array, Array], groups: Array, points: Array, form: Form) -> Array:
    """The moments of (fixed columns, z, psi) at each point, for a regression that Python restricts."""
    levels, fixed, moments, where = lanes(sample[0]), lanes(sample[1]), lanes(sample[2]), lanes(points)
    work, count = _work_space(form, levels.shape[2]), fixed.shape[1]
    size = count + len(work[0])
    out = empty((len(groups), size, size))
    for job, g in enumerate(groups):
        _transform(levels[g], where[job], form, work)
        mixed, own = sum_products(work[0], fixed[g]), sum_products(work[0], work[0])
        for i in range(size):
            for j in range(i + 1):
                out[job, i, j] = out[job, j, i] = _moment(moments[g], mixed, own, i, j)
    return floats(out)


@kernel
def transition_gradient(
    sample: tuple[Array, Array, Array], groups: Array, points: Array, form: Form, blocks: Array, loadings: Array
) -> Array:
    """The gradient of `log_variance`, given each point's `column_loadings`."""
    levels, fixed, where, weights = lanes(sample[0]), lanes(sample[1]), lanes(points), lanes(loadings)
    gradients, work = zeros(where.shape), _work_space(form, levels.shape[2])
    pull = empty(work[0].shape)
    for job, g in enumerate(groups):
        scales = _transform(levels[g], where[job], form, work)
        _sensitivities(fixed[g], blocks, work[0], weights[job], pull)
        _chain_rule(levels[g], where[job], form, work, scales, pull, gradients[job])
    return floats(gradients)


@kernel
def linearity_score(
    sample: tuple[Array, Array, Array], groups: Array, points: Array, form: Form, weights: tuple[Array, Array]
) -> Array:
    """The LM statistic for delta = 0 at the linear estimates (KR eq. 2.18).

    The fixed columns are the short-run terms, z, the remaining directions of the levels, and the tested
    equations' Omega^-1 residuals. `weights` is their block of Omega^-1, and the part of it along alpha, where
    the estimation of beta takes information from delta.
    """
    levels, fixed, moments, where = lanes(sample[0]), lanes(sample[1]), lanes(sample[2]), lanes(points)
    whole, along_alpha = lanes(weights[0]), lanes(weights[1])
    rank, tested = form.rank, whole.shape[1]
    count = fixed.shape[1] - tested
    linear = count - levels.shape[1] + rank
    work = _work_space(form, levels.shape[2])
    psi = work[0][rank:]
    size = psi.shape[0] * tested
    values, factor = zeros((len(groups),)), empty((count, count))
    information, score = empty((size, size)), empty((size,))
    for job, g in enumerate(groups):
        _transform(levels[g], where[job], form, work)
        cholesky(moments[g], factor, count)
        mixed, own = sum_products(psi, fixed[g]), sum_products(psi, psi)
        for c in range(psi.shape[0]):
            solve_lower(factor, mixed[c], count)
            for d in range(c + 1):
                unexplained, lost = own[c, d], 0.0 * own[c, d]
                for a in range(linear):
                    unexplained -= mixed[c, a] * mixed[d, a]
                for a in range(linear, count):
                    lost += mixed[c, a] * mixed[d, a]
                for i in range(tested):
                    score[c * tested + i] = mixed[c, count + i]
                    for k in range(tested):
                        entry = unexplained * whole[g, i, k] - lost * along_alpha[g, i, k]
                        information[c * tested + i, d * tested + k] = entry
        cholesky(information, information, size)
        solve_lower(information, score, size)
        for i in range(size):
            values[job] += score[i] * score[i]
    return floats(values)
