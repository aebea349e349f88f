"""What a set of equations leaves of alpha and beta: its dimension, its identification, and how to fit it."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag, null_space, orth

from hetcoint._errors import InputError
from hetcoint._model.likelihood import Affine, Enclosure, ParameterSpace
from hetcoint._model.regression import Layout
from hetcoint._options import Array
from hetcoint._vecm.equations import NEGLIGIBLE, Equations, independent_rows, matrix_rank


@dataclass(frozen=True)
class Structure:
    """A restricted model in scaled units. `identifying` holds r^2 equations that fix the rotation of the
    relations; the `tested` ones restrict the model, by `df` dimensions in all."""

    space: ParameterSpace
    alpha: Affine
    beta: Affine
    identifying: Equations
    tested_alpha: Equations
    tested_beta: Equations
    df: int


def impact_jacobian(alpha: Array, beta: Array, alpha_basis: Array, beta_basis: Array) -> Array:
    """d vec(alpha beta') / d(free entries of alpha, of beta), for alpha (p, r) and beta (p1, r)."""
    series, long = len(alpha), len(beta)
    by_alpha = np.einsum("aj,ik->aijk", beta, np.eye(series)).reshape(long * series, -1)
    by_beta = np.einsum("ij,ab->aijb", alpha, np.eye(long)).reshape(long * series, -1)
    return np.hstack([by_alpha @ alpha_basis, by_beta @ beta_basis])


def _typical_point(space: Affine, rank: int, seed: int) -> Array:
    """A rank that holds at a random point holds almost everywhere."""
    free = np.random.default_rng(seed).standard_normal(space.basis.shape[1])
    return (space.basis @ free + space.offset).reshape(rank, -1).T


def _span(space: Affine, rank: int) -> Array:
    """An orthonormal basis of everything that a column can be."""
    columns = np.column_stack(space).T.reshape(-1, len(space.offset) // rank).T
    lengths = np.linalg.norm(columns, axis=0)
    return orth(columns[:, lengths > 0] / lengths[lengths > 0], rcond=NEGLIGIBLE)


def _enclosure(layout: Layout, alpha: Array, beta: Array) -> Enclosure | None:
    if alpha.shape[1] == layout.series and beta.shape[1] == layout.long:
        return None
    # The equations that cannot adjust become regressors in those that can (Johansen 1996, chapter 8).
    inert = null_space(alpha.T)
    parts = block_diag(np.eye(layout.short), beta.T, np.vstack([inert.T, alpha.T]))
    long_end = layout.short + beta.shape[1]
    inert_end = long_end + inert.shape[1]
    order = np.r_[: layout.short, long_end:inert_end, layout.short : long_end, inert_end : len(parts)]
    return Enclosure(alpha, beta, np.ascontiguousarray(parts[order]))


def _solved(name: str, equations: Equations, rank: int, seed: int, remedy: str) -> tuple[Affine, Array]:
    space = equations.solutions()
    if space is None:
        raise InputError(f"the restrictions on {name} are contradictory: no {name} satisfies them all{remedy}")
    point = _typical_point(space, rank, seed)
    if matrix_rank(point) < rank:
        raise InputError(
            f"the restrictions leave {name} with a rank below {rank}, so the relations are not identified; "
            "drop a restriction, or lower the rank"
        )
    return space, point


def analyse(layout: Layout, rank: int, on_alpha: Equations, on_beta: Equations, remedy: str = "") -> Structure:
    """Check the equations (the normalisation first among those on beta) and plan the estimation."""
    alpha, some_alpha = _solved("alpha", on_alpha, rank, 1, "")
    beta, some_beta = _solved("beta", on_beta, rank, 2, remedy)
    identifying = independent_rows(on_beta.matrix @ np.kron(np.eye(rank), orth(some_beta)))
    if len(identifying) < rank**2:
        raise InputError(
            f"beta is not identified: the equations fix {len(identifying)} of the {rank**2} ways to rescale and "
            f"mix {rank} relation(s). Name the series to normalise on, or add restrictions"
        )
    others = [row for row in range(len(on_beta)) if row not in identifying]
    ordered = on_beta.take(identifying + others)
    normalisation = ordered.take(list(range(rank**2)))
    dimension = matrix_rank(impact_jacobian(some_alpha, some_beta, alpha.basis, beta.basis))

    alpha_span, beta_span = _span(alpha, rank), _span(beta, rank)
    enclosure = _enclosure(layout, alpha_span, beta_span)
    if dimension < rank * (alpha_span.shape[1] + beta_span.shape[1] - rank):
        space = ParameterSpace(rank, alpha, beta, enclosure, (normalisation.matrix, normalisation.values))
    elif enclosure is None:
        space = ParameterSpace.of_rank(layout, rank)
    else:
        space = ParameterSpace(rank, Affine.repeated(alpha_span, rank), Affine.repeated(beta_span, rank), enclosure)
    return Structure(
        space,
        alpha,
        beta,
        identifying=normalisation,
        tested_alpha=on_alpha.take(independent_rows(on_alpha.matrix)),
        tested_beta=ordered.take(independent_rows(ordered.matrix)[rank**2 :]),
        df=rank * (layout.series + layout.long - rank) - dimension,
    )


def unrestricted(layout: Layout, structure: Structure) -> Structure:
    """The model of the same rank and normalisation, without the tested equations."""
    rank = structure.space.rank
    return analyse(layout, rank, Equations.none(rank * layout.series), structure.identifying)


def holding_at(layout: Layout, structure: Structure, alpha: Array, beta: Array) -> Structure:
    """The same equations, with the values that they take at the normalised `alpha` (p, r) and `beta` (p1, r)."""
    on_alpha, on_beta = (
        Equations(tested.matrix, tested.matrix @ estimates.T.ravel())
        for tested, estimates in ((structure.tested_alpha, alpha), (structure.tested_beta, beta))
    )
    return analyse(layout, structure.space.rank, on_alpha, structure.identifying + on_beta)
