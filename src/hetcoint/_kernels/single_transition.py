"""The likelihood of `transition.py` for one relation and one regime, which is the usual model and KR's own.

A point is beta, the location omega and the shape. The values equal the general kernel's.
"""

import math

from hetcoint._kernels.jit import helper, inlined, kernel
from hetcoint._kernels.lanes import LaneArray, Lanes, empty, floats, lanes, where_less, zeros
from hetcoint._kernels.linalg import cholesky
from hetcoint._kernels.moments import TILE, sum_products
from hetcoint._kernels.products import add_product
from hetcoint._kernels.transition import Form, column_loadings, standardise
from hetcoint._options import Array

# Beyond this distance from its location, a symmetric transition's exponential would overflow.
FARTHEST = 26.0
# So `scan_grid` holds only for grids whose locations span less than this, in units of the transition's width.
WIDEST_GRID = 20.0


@helper
def _work_space(fixed: LaneArray, moments: LaneArray) -> tuple[LaneArray, LaneArray]:
    """Room for the columns (fixed, z, psi) and for their moments, with the fixed part filled in."""
    count, nobs = fixed.shape
    columns, sums = empty((count + 2, nobs)), empty((count + 2, count + 2))
    for a in range(count):
        for t in range(nobs):
            columns[a, t] = fixed[a, t]
        for b in range(a + 1):
            sums[a, b] = moments[a, b]
    return columns, sums


@helper
def _value(sums: LaneArray, regression: tuple[Array, Array], factor: LaneArray) -> Lanes:
    """log |n Omega| from the lower triangle of the columns' moments; leaves their Cholesky factor."""
    order, responses = regression
    for i in range(len(order)):
        for j in range(i + 1):
            factor[i, j] = sums[max(order[i], order[j]), min(order[i], order[j])]
    cholesky(factor, factor, len(order))
    value = 0.0 * sums[0, 0]
    for position in responses:
        value += 2.0 * math.log(factor[position, position])
    return value


@inlined
def _exponentials(distance: Lanes, step: float, symmetric: bool) -> tuple[Lanes, Lanes]:
    """exp(q) at a grid's first location, and its ratio from there to the next."""
    if not symmetric:
        return math.exp(distance), math.exp(0.0 * distance - step)
    distance = where_less(FARTHEST, abs(distance), FARTHEST * distance / abs(distance), distance)
    return math.exp(distance * distance), math.exp(step * (step - 2.0 * distance))


@kernel
def scan_grid(
    sample: tuple[Array, Array, Array],
    betas: Array,
    locations: Array,
    shapes: Array,
    form: Form,
    regression: tuple[Array, Array],
) -> Array:
    """log |n Omega| at (group, beta, location, shape), for evenly spaced locations.

    From one location to the next, exp(q) changes by a factor, and that factor by a constant one. Two
    exponentials therefore serve all the locations.
    """
    levels, fixed, moments, vectors = lanes(sample[0]), lanes(sample[1]), lanes(sample[2]), lanes(betas)
    (groups, count, nobs), places, size = fixed.shape, len(locations), len(regression[0])
    values, factor = empty((groups, vectors.shape[1], places, len(shapes))), empty((size, size))
    u, psi, growth, ratio = empty((1, nobs)), empty((places, TILE)), empty((TILE,)), empty((TILE,))
    for g in range(groups):
        columns, sums = _work_space(fixed[g], moments[g])
        linear, z = columns[: count + 1], columns[count : count + 1]
        for b in range(vectors.shape[1]):
            standardise(levels[g], vectors[g, b], form, z, u)
            with_z = sum_products(z, linear)
            for a in range(count + 1):
                sums[count, a] = with_z[0, a]
            for s, shape in enumerate(shapes):
                step = shape * (locations[1] - locations[0])
                bend = math.exp(2.0 * step * step) if form.symmetric else 1.0
                mixed, own = zeros((places, count + 1)), zeros((places,))
                for first in range(0, nobs, TILE):
                    length = min(TILE, nobs - first)
                    for t in range(length):
                        distance = shape * (u[0, first + t] - locations[0])
                        growth[t], ratio[t] = _exponentials(distance, step, form.symmetric)
                    for k in range(places):
                        squares = own[k]
                        for t in range(length):
                            term = z[0, first + t] / (1.0 + growth[t])
                            psi[k, t] = term
                            squares += term * term
                            growth[t] *= ratio[t]
                            ratio[t] *= bend
                        own[k] = squares
                    add_product(mixed, psi[:, :length], linear[:, first:])
                for k in range(places):
                    for a in range(count + 1):
                        sums[count + 1, a] = mixed[k, a]
                    sums[count + 1, count + 1] = own[k]
                    values[g, b, k, s] = _value(sums, regression, factor)
    return floats(values)


@helper
def _gradient(
    columns: LaneArray,
    loadings: LaneArray,
    path: tuple[LaneArray, LaneArray, LaneArray, Lanes],
    point: LaneArray,
    form: Form,
    gradient: LaneArray,
) -> None:
    """`path` is the levels, u, the weights, and the reciprocal spread. The weights are overwritten."""
    levels, u, weights, scale = path
    (long, nobs), count = levels.shape, columns.shape[0] - 2
    location, shape = point[long], point[long + 1]
    total = moment = 0.0 * shape
    for t in range(nobs):
        on_z, on_psi = loadings[0, 0] * columns[0, t], loadings[1, 0] * columns[0, t]
        for a in range(1, count + 2):
            on_z += loadings[0, a] * columns[a, t]
            on_psi += loadings[1, a] * columns[a, t]
        gap, weight = u[0, t] - location, weights[t]
        on_distance = on_psi * columns[count + 1, t] * (weight - 1.0)
        if form.symmetric:
            on_distance *= 2.0 * shape * gap
        total += on_distance
        moment += on_distance * gap
        weights[t] = on_z + on_psi * weight + on_distance * (shape * scale)
    gradient[long], gradient[long + 1] = -total * shape, moment
    share = shape * scale / nobs if form.standardised else 0.0 * shape
    mean, slope = total * share, (moment + total * location) * share
    for a in range(long):
        value = 0.0 * shape
        for t in range(nobs):
            value += (weights[t] - mean - slope * u[0, t]) * levels[a, t]
        gradient[a] = value


@kernel
def single_log_variance(
    sample: tuple[Array, Array, Array], groups: Array, points: Array, form: Form, regression: tuple[Array, Array]
) -> tuple[Array, Array]:
    """As `log_variance`, always with the gradient."""
    levels, fixed, moments, where = lanes(sample[0]), lanes(sample[1]), lanes(sample[2]), lanes(points)
    (_, count, nobs), long, size = fixed.shape, levels.shape[1], len(regression[0])
    values, gradients = empty((len(groups),)), empty(where.shape)
    u, weights, factor = empty((1, nobs)), empty((nobs,)), empty((size, size))
    columns, sums = _work_space(fixed[groups[0]], moments[groups[0]])
    for job, g in enumerate(groups):
        if job and g != groups[job - 1]:
            columns, sums = _work_space(fixed[g], moments[g])
        point, varying = where[job], columns[count:]
        scale = standardise(levels[g], point, form, varying, u)[0]
        location, shape = point[long], point[long + 1]
        for t in range(nobs):
            distance = shape * (u[0, t] - location)
            weights[t] = math.exp(distance * distance if form.symmetric else distance)
        for t in range(nobs):
            weights[t] = 1.0 / (1.0 + weights[t])
            varying[1, t] = weights[t] * varying[0, t]
        products = sum_products(varying, columns)
        for a in range(count + 2):
            sums[count, a], sums[count + 1, a] = products[0, a], products[1, a]
        values[job] = _value(sums, regression, factor)
        loadings = column_loadings(factor, regression[0], regression[1], count, 2)
        _gradient(columns, loadings, (levels[g], u, weights, scale), point, form, gradients[job])
    return floats(values), floats(gradients)
