"""From the user's hypothesis and normalisation to a structure in scaled units, and back."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np

from hetcoint._data.sample import match_names, require_system
from hetcoint._errors import InputError
from hetcoint._model.estimate import Estimate
from hetcoint._model.model import Model
from hetcoint._options import Array, check_integer
from hetcoint._vecm.equations import Entries, Equations, matrix_rank
from hetcoint._vecm.hypotheses import Hypothesis, collect
from hetcoint._vecm.structure import Structure, analyse, unrestricted

CANDIDATES_TRIED = 200
SINGULAR = 1e-9
# An entry in the user's units that depends on the free parameters by a smaller share does so by rounding error.
FIXED = 1e-12


@dataclass(frozen=True)
class Specification:
    """vec(alpha) in the user's units is `to_alpha @` the scaled one, and likewise for beta; the equilibrium
    errors in the user's units are `sizes` times the scaled ones. `arguments` are the user's `normalize` and
    `hypothesis`."""

    structure: Structure
    hypothesis: tuple[str, ...]
    normalize: tuple[str, ...]
    to_alpha: Array
    to_beta: Array
    sizes: Array
    problems: tuple[str, ...] = ()
    arguments: tuple[str | Sequence[str] | None, Hypothesis | None] = (None, None)

    def free_entries(self) -> Array:
        """Whether each entry of (vec beta, vec alpha), in the user's units, is left to the data."""
        parts = (self.to_beta, self.structure.beta), (self.to_alpha, self.structure.alpha)
        return np.concatenate(
            [np.abs(to @ space.basis).max(axis=1, initial=0) > FIXED * np.abs(to).max(axis=1) for to, space in parts]
        )

    def without_hypothesis(self, model: Model) -> "Specification":
        return replace(
            self,
            structure=unrestricted(model.layout, self.structure),
            hypothesis=(),
            arguments=(self.normalize or None, None),
        )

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


def _unit_scales(on_beta: Equations, entries: Entries) -> Equations | None:
    """Equations that set to one the first free entry of each relation whose scale the hypothesis leaves open.
    None if such a relation has a nonzero right-hand side, as that presumes a scale."""
    space, setting = on_beta.solutions(), on_beta.take(np.flatnonzero(on_beta.values).tolist())
    ones = (np.count_nonzero(setting.matrix, axis=1) == 1) & (setting.matrix.sum(axis=1) == setting.values)
    scaled, touched = (
        rows.any(axis=0).reshape(entries.rank, -1).any(axis=1) for rows in (setting.matrix[ones], setting.matrix)
    )
    if space is None or (touched & ~scaled).any():
        return None
    free, long = space.basis.any(axis=1).reshape(entries.rank, -1), len(entries.beta)
    chosen = [relation * long + free[relation].argmax() for relation in np.flatnonzero(~scaled)]
    return Equations(np.eye(entries.size("beta"))[chosen], np.ones(len(chosen)))


def _same_in_every_rotation(equations: Equations, rank: int) -> bool:
    rotation = np.random.default_rng(0).standard_normal((rank, rank))
    rotated = equations.matrix @ np.kron(rotation, np.eye(equations.matrix.shape[1] // rank))
    spans = (matrix_rank(rows.T) for rows in (equations.matrix, np.vstack([equations.matrix, rotated])))
    return not len(equations) or (not equations.values.any() and len(set(spans)) == 1)


def specify(
    model: Model, rank: int, normalize: str | Sequence[str] | None, hypothesis: Hypothesis | None
) -> Specification:
    """Without `normalize`, a hypothesis that identifies the relations up to scale is taken as written; otherwise
    beta is normalised on the first `rank` series that the hypothesis allows."""
    require_system(model.layout.series)
    entries = Entries(model.names, model.long_names, check_integer("rank", rank, 1, model.layout.series - 1))
    words, on_alpha, on_beta = collect(hypothesis, entries)

    def normalised_on(names: Sequence[str], remedy: str = "", scales: Equations | None = None) -> Specification:
        equations = (scales or _identity_block(names, entries)) + on_beta
        sizes = _relation_sizes(model, equations, rank) if len(equations) else np.ones(rank)
        to_alpha = np.kron(np.diag(1 / sizes), np.diag(model.scale))
        to_beta = np.kron(np.diag(sizes), model.long_to_scaled.T)
        structure = analyse(model.layout, rank, on_alpha.in_terms_of(to_alpha), equations.in_terms_of(to_beta), remedy)
        return Specification(structure, words, tuple(names), to_alpha, to_beta, sizes, (), (normalize, hypothesis))

    if normalize is not None:
        names = match_names(normalize, model.names, "series")
        if len(names) not in (0, rank):
            raise InputError(f"normalize must name {rank} series, one for each relation; got {len(names)}")
        remedy = (
            f" together with the normalisation on {', '.join(names)}, which the hypothesis makes singular or "
            "impossible; normalise on other series"
        )
        return normalised_on(names, remedy if names and on_beta.solutions() else "")
    if (scales := _unit_scales(on_beta, entries)) is not None and (rank > 1 or not len(scales)):
        with suppress(InputError):
            return normalised_on((), scales=scales)
    for candidate in islice(combinations(model.names, rank), CANDIDATES_TRIED):
        with suppress(InputError):
            found = normalised_on(candidate)
            if rank == 1 or all(_same_in_every_rotation(equations, rank) for equations in (on_alpha, on_beta)):
                return found
            problem = (
                f"The hypothesis does not identify the relations, so they were normalised on {', '.join(candidate)}. "
                "What it restricts depends on that choice; make it yourself with normalize."
            )
            return replace(found, problems=(problem,))
    return normalised_on(())
