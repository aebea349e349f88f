"""From the user's hypothesis and normalisation to a structure in scaled units, and back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np

from hetcoint._errors import InputError
from hetcoint._model.estimate import Estimate
from hetcoint._model.model import Model
from hetcoint._model.sample import match_names, require_system
from hetcoint._options import Array, check_integer
from hetcoint._restrict.equations import Entries, Equations
from hetcoint._restrict.hypotheses import Hypothesis, collect
from hetcoint._restrict.structure import Structure, analyse, unrestricted

CANDIDATES_TRIED = 200
SINGULAR = 1e-9


@dataclass(frozen=True)
class Specification:
    """vec(alpha) in the user's units is `to_alpha @` the scaled one, and likewise for beta; the equilibrium
    errors in the user's units are `sizes` times the scaled ones."""

    structure: Structure
    hypothesis: tuple[str, ...]
    normalize: tuple[str, ...]
    to_alpha: Array
    to_beta: Array
    sizes: Array

    def without_hypothesis(self, model: Model) -> "Specification":
        return replace(self, structure=unrestricted(model.layout, self.structure), hypothesis=())

    def normalised(self, fit: Estimate) -> Estimate:
        """The same fit, with its relations rotated to satisfy the normalisation."""
        rank, equations = self.structure.space.rank, self.structure.identifying
        basis, triangle = np.linalg.qr(fit.beta)
        system = equations.matrix @ np.kron(np.eye(rank), basis)
        if np.linalg.svd(system, compute_uv=False)[-1] < SINGULAR:
            raise InputError(
                f"the normalisation on {', '.join(self.normalize) or 'the entries set in the hypothesis'} is "
                "singular at the estimates; normalise on series that enter the relations independently"
            )
        rotation = np.linalg.solve(system, equations.values).reshape(rank, rank).T
        alpha = np.linalg.solve(rotation, triangle @ fit.alpha.T).T
        return replace(fit, alpha=alpha, beta=basis @ rotation)


def _identity_block(names: Sequence[str], entries: Entries) -> Equations:
    """c' beta = I (BCRT section 2.2), for the c that picks the named rows."""
    if not names:
        return Equations.none(entries.size("beta"))
    rows = np.eye(len(entries.beta))[[entries.beta.index(name) for name in names]]
    return Equations(np.kron(np.eye(entries.rank), rows), np.eye(entries.rank).ravel())


def _relation_sizes(model: Model, on_beta: Equations, rank: int) -> Array:
    """For each relation, the size of a scaled coefficient, so that the equations can be made of order one."""
    lengths = np.linalg.norm(on_beta.matrix.reshape(len(on_beta), rank, -1) @ model.long_to_scaled.T, axis=2)
    sizes = np.full(rank, np.exp(np.log(model.scale).mean()))
    for row, relation in reversed(np.argwhere((lengths > 0) & (on_beta.values != 0)[:, None])):
        sizes[relation] = abs(on_beta.values[row]) / lengths[row, relation]
    return sizes


def _sets_own_scale(on_beta: Equations, rank: int) -> bool:
    """Whether the hypothesis sets an entry of every relation to one."""
    single = np.count_nonzero(on_beta.matrix, axis=1) == 1
    ones = on_beta.matrix[single & (on_beta.matrix.sum(axis=1) == on_beta.values)]
    return bool(ones.reshape(len(ones), rank, on_beta.matrix.shape[1] // rank).any(axis=(0, 2)).all())


def specify(
    model: Model, rank: int, normalize: str | Sequence[str] | None, hypothesis: Hypothesis | None
) -> Specification:
    """Without `normalize`, a hypothesis that normalises every relation itself is taken as written; otherwise
    beta is normalised on the first `rank` series that the hypothesis allows."""
    require_system(model.layout.series)
    entries = Entries(model.names, model.long_names, check_integer("rank", rank, 1, model.layout.series - 1))
    words, on_alpha, on_beta = collect(hypothesis, entries)

    def normalised_on(names: Sequence[str], remedy: str = "") -> Specification:
        equations = _identity_block(names, entries) + on_beta
        sizes = _relation_sizes(model, equations, rank) if len(equations) else np.ones(rank)
        to_alpha = np.kron(np.diag(1 / sizes), np.diag(model.scale))
        to_beta = np.kron(np.diag(sizes), model.long_to_scaled.T)
        structure = analyse(
            model.layout, rank, on_alpha.in_terms_of(to_alpha), equations.in_terms_of(to_beta), remedy
        )
        return Specification(structure, words, tuple(names), to_alpha, to_beta, sizes)

    if normalize is not None:
        names = match_names(normalize, model.names, "series") if len(normalize) else []
        if len(names) not in (0, rank):
            raise InputError(f"normalize must name {rank} series, one for each relation; got {len(names)}")
        remedy = (
            f" together with the normalisation on {', '.join(names)}, which the hypothesis makes singular or "
            "impossible; normalise on other series"
        )
        return normalised_on(names, remedy if names and on_beta.solutions() else "")
    candidates = list(islice(combinations(model.names, rank), CANDIDATES_TRIED))
    for candidate in [()] * _sets_own_scale(on_beta, rank) + candidates:
        try:
            return normalised_on(candidate)
        except InputError:
            continue
    return normalised_on(())
