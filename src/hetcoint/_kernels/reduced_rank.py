"""Closed-form estimators from moment matrices. Row j of `alpha` or `beta` belongs to relation j."""

import math

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.linalg import (
    block,
    cholesky,
    copy_into,
    orthogonalise_rows,
    solve_factored,
    solve_lower,
    solve_square,
    solve_transposed,
    times_transposed,
)
from hetcoint._options import Array


@kernel
def factorise(moments: Array) -> Array:
    source = lanes(moments)
    factors = zeros(source.shape)
    for g in range(source.shape[0]):
        cholesky(source[g], factors[g], source.shape[1])
    return floats(factors)


@kernel
def solve_leading(factors: Array, right: Array) -> None:
    """Overwrite each row of `right` with its solution in the leading block of the matrix that was factorised."""
    source, sides = lanes(factors), lanes(right)
    for g in range(len(sides)):
        for row in range(sides.shape[1]):
            solve_factored(source[g], sides[g, row], sides.shape[2])


@kernel
def change_variables(moments: Array, combinations: Array) -> Array:
    """combinations @ moments @ combinations.T"""
    source = lanes(moments)
    size, columns = combinations.shape
    out = zeros((source.shape[0], size, size))
    for g in range(source.shape[0]):
        half = zeros((size, columns))
        for i in range(size):
            for a in range(columns):
                if combinations[i, a] != 0.0:
                    for b in range(columns):
                        half[i, b] += combinations[i, a] * source[g, a, b]
        for j in range(size):
            for b in range(columns):
                if combinations[j, b] != 0.0:
                    for i in range(size):
                        out[g, i, j] += half[i, b] * combinations[j, b]
    return floats(out)


@kernel
def reduced_rank_regression(factors: Array, short: int, long: int) -> tuple[Array, Array, Array]:
    """Johansen's eigenvalue problem, from the Cholesky factor of the moments of (Z2, Z1, dX).

    Returns lambda / (1 - lambda) for each eigenvalue, largest first, with its alpha and beta.
    """
    source = lanes(factors)
    groups, columns, _ = source.shape
    changes = short + long
    series = columns - changes
    odds, alpha, beta = (empty((groups, series)), empty((groups, series, series)), empty((groups, series, long)))
    for g in range(groups):
        levels = block(source[g], short, long, short, long)
        explained = block(source[g], changes, series, short, long)
        vectors = beta[g]
        for i in range(series):
            for a in range(long):
                value = explained[i, a]
                for k in range(i):
                    value -= source[g, changes + i, changes + k] * vectors[k, a]
                vectors[i, a] = value / source[g, changes + i, changes + i]
        orthogonalise_rows(vectors, odds[g])
        for j in range(series):
            reciprocal = 1.0 / math.sqrt(odds[g, j])
            for a in range(long):
                vectors[j, a] *= reciprocal
        copy_into(times_transposed(vectors, explained), alpha[g])
        for j in range(series):
            solve_transposed(levels, vectors[j], long)
    return floats(odds), floats(alpha), floats(beta)


@kernel
def concentrate_plain(factors: Array, short: int, long: int) -> tuple[Array, Array, Array]:
    """With the short-run terms partialled out: n S11, the least-squares Pi', and the residual moments."""
    source = lanes(factors)
    groups, columns, _ = source.shape
    changes = short + long
    series = columns - changes
    levels, residuals = empty((groups, long, long)), empty((groups, series, series))
    impact = empty((groups, long * series))
    for g in range(groups):
        root = block(source[g], short, long, short, long)
        copy_into(times_transposed(root, root), levels[g])
        slopes = block(source[g], changes, series, short, long)
        for i in range(series):
            solve_transposed(root, slopes[i], long)
            for a in range(long):
                impact[g, a * series + i] = slopes[i, a]
        root = block(source[g], changes, series, changes, series)
        copy_into(times_transposed(root, root), residuals[g])
    return floats(levels), floats(impact), floats(residuals)


@kernel
def concentrate_weighted(factors: Array, right: Array, skipped: int) -> tuple[Array, Array, Array]:
    """With the short-run coefficients concentrated out: the information on Pi, its GLS estimate, and the
    likelihood ratio statistic for Pi = 0."""
    source, scores = lanes(factors), lanes(right)
    groups, total, _ = source.shape
    size = total - skipped
    information, impact, distance = empty((groups, size, size)), empty((groups, size)), zeros((groups,))
    solved = empty((total,))
    for g in range(groups):
        for i in range(total):
            solved[i] = scores[g, i]
        solve_lower(source[g], solved, total)
        for i in range(size):
            impact[g, i] = solved[skipped + i]
            distance[g] += impact[g, i] * impact[g, i]
        root = block(source[g], skipped, size, skipped, size)
        solve_transposed(root, impact[g], size)
        copy_into(times_transposed(root, root), information[g])
    return floats(information), floats(impact), floats(distance)


@kernel
def normalise(alpha: Array, beta: Array, equations: Array, values: Array) -> tuple[Array, Array]:
    """Rotate the relations so that equations @ vec(beta) = values, keeping alpha beta'."""
    old_alpha, old_beta = lanes(alpha), lanes(beta)
    groups, rank, long = old_beta.shape
    new_alpha, new_beta = empty(old_alpha.shape), zeros(old_beta.shape)
    rotation, transposed = empty((rank * rank, 1)), empty((rank, rank))
    for g in range(groups):
        system = zeros((rank * rank, rank * rank))
        for e in range(rank * rank):
            rotation[e, 0] = values[e]
            for j in range(rank):
                for a in range(long):
                    if equations[e, j * long + a] != 0.0:
                        for k in range(rank):
                            system[e, j * rank + k] += equations[e, j * long + a] * old_beta[g, k, a]
        solve_square(system, rotation)
        for j in range(rank):
            for k in range(rank):
                transposed[k, j] = rotation[j * rank + k, 0]
                for a in range(long):
                    new_beta[g, j, a] += transposed[k, j] * old_beta[g, k, a]
        copy_into(old_alpha[g], new_alpha[g])
        solve_square(transposed, new_alpha[g])
    return floats(new_alpha), floats(new_beta)
