"""Hypotheses as users give them: text, matrices, or one of the common ones by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.linalg import null_space

from hetcoint._data.sample import match_names
from hetcoint._errors import InputError
from hetcoint._options import Array, check_choice
from hetcoint._vecm.equations import Entries, Equations, Parameter, independent_rows
from hetcoint._vecm.parser import parse


@dataclass(frozen=True)
class Restriction:
    """Linear restrictions on alpha or on beta. Make one with `from_matrix`, `from_basis` or a helper.

    vec stacks the relations: all of relation 1, then all of relation 2. A matrix that covers a single
    relation holds for each. One that leaves out beta's constant or trend leaves it free.
    """

    description: str
    _parameter: Parameter = field(repr=False)
    _equations: Callable[[Entries], Equations] = field(repr=False)

    @classmethod
    def from_matrix(cls, parameter: Parameter, matrix: Any, values: Any = 0.0) -> "Restriction":
        """matrix @ vec(parameter) = values, as in BCRT eq. 5."""
        check_choice("parameter", parameter, Parameter)
        left, right = np.atleast_2d(_numbers("matrix", matrix)), _numbers("values", values).ravel()
        if len(right) not in (1, len(left)):
            raise InputError(f"matrix has {len(left)} rows and values has {len(right)}; they must agree")
        equations = Equations(left, np.broadcast_to(right, len(left)))
        return cls(f"R vec({parameter}) = q", parameter, partial(_spread, equations, parameter))

    @classmethod
    def from_basis(cls, parameter: Parameter, basis: Any, offset: Any = 0.0) -> "Restriction":
        """vec(parameter) = basis @ free + offset, as in BCRT eq. 6."""
        columns = _numbers("basis", basis)
        columns, shift = columns.reshape(len(columns), -1), _numbers("offset", offset).ravel()
        if len(shift) not in (1, len(columns)):
            raise InputError(f"basis has {len(columns)} rows and offset has {len(shift)}; they must agree")
        complement = _complement(columns)
        implicit = cls.from_matrix(parameter, complement, complement @ np.broadcast_to(shift, len(columns)))
        return cls(f"vec({parameter}) = H phi + h", parameter, implicit._equations)


Hypothesis: TypeAlias = str | Restriction | Sequence[str | Restriction]


def _numbers(name: str, value: Any) -> Array:
    try:
        array = np.atleast_1d(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        array = np.array([np.nan])
    if array.ndim > 2 or not np.isfinite(array).all():
        raise InputError(f"{name} must be a vector or matrix of finite numbers")
    return array


def _complement(columns: Array) -> Array:
    """Rows orthogonal to the columns, found with each row scaled so that units do not matter."""
    sizes = np.abs(columns).max(axis=1, initial=0)
    sizes[sizes == 0] = 1
    return null_space((columns / sizes[:, None]).T).T / sizes


def _spread(equations: Equations, parameter: Parameter, entries: Entries) -> Equations:
    """Equations on one relation or on all, with or without the deterministic rows, as equations on vec."""
    rank, rows, width = entries.rank, len(getattr(entries, parameter)), equations.matrix.shape[1]
    for covered in (rows, len(entries.alpha)):
        padding = np.eye(covered, rows)
        if width == covered * rank:
            return Equations(equations.matrix @ np.kron(np.eye(rank), padding), equations.values)
        if width == covered:
            return Equations(np.kron(np.eye(rank), equations.matrix @ padding), np.tile(equations.values, rank))
    raise InputError(
        f"the restriction on {parameter} covers {width} entries, but {parameter} has {rows} in each relation "
        f"({', '.join(getattr(entries, parameter))}) and {rows * rank} in all"
    )


def _row_equations(parameter: Parameter, names: tuple[str, ...], summed: bool, entries: Entries) -> Equations:
    available = getattr(entries, parameter)
    chosen = match_names(names or entries.alpha, available, f"row of {parameter}")
    rows = np.eye(len(available))[[available.index(name) for name in chosen]]
    rows = rows.sum(axis=0, keepdims=True) if summed else rows
    return _spread(Equations(rows, np.zeros(len(rows))), parameter, entries)


def _on_rows(description: str, parameter: Parameter, names: tuple[str, ...], summed: bool) -> Restriction:
    return Restriction(description, parameter, partial(_row_equations, parameter, names, summed))


def weak_exogeneity(name: str, *more: str) -> Restriction:
    """The named series do not adjust to any relation: their rows of alpha are zero."""
    return _on_rows(f"{', '.join((name, *more))} weakly exogenous", "alpha", (name, *more), summed=False)


def exclusion(name: str, *more: str) -> Restriction:
    """The named series (or "const", "trend") enter no relation: their rows of beta are zero."""
    return _on_rows(f"{', '.join((name, *more))} in no relation", "beta", (name, *more), summed=False)


def stationary_spreads(*names: str) -> Restriction:
    """The coefficients of the named series (by default all) sum to zero in each relation, so that they enter
    through their spreads. With rank p - 1 and all series, every spread is stationary."""
    if not all(isinstance(name, str) for name in names):
        raise InputError('give each name as an argument of its own, as in stationary_spreads("a", "b")')
    return _on_rows(f"{', '.join(names) or 'the series'} enter as spreads", "beta", names, summed=True)


def known_beta(vectors: Any) -> Restriction:
    """The given vectors are cointegrating relations, up to scale.

    `vectors` is one vector, a matrix with one in each column, or a dict or frame keyed by series. There may
    be fewer than the rank. A constant or trend that is not given is left free.
    """
    if isinstance(vectors, Mapping):
        vectors = pd.DataFrame([np.atleast_1d(row) for row in vectors.values()], list(vectors))
    table = pd.DataFrame(vectors) if isinstance(vectors, pd.Series | pd.DataFrame) else None
    given = _numbers("vectors", vectors if table is None else table)
    given = given.reshape(len(given), -1)

    listed = ", ".join("(" + ", ".join(f"{value:g}" for value in vector) + ")" for vector in given.T)
    return Restriction(
        f"beta contains {listed}",
        "beta",
        partial(_known_equations, given, None if table is None else list(table.index)),
    )


def _known_equations(given: Array, names: list[Any] | None, entries: Entries) -> Equations:
    known = given
    if names is not None:
        rows = [entries.beta.index(name) for name in match_names(names, entries.beta)]
        known = np.zeros((max(len(entries.alpha), max(rows) + 1), given.shape[1]))
        known[rows] = given
    if len(known) not in (len(entries.alpha), len(entries.beta)) or known.shape[1] > entries.rank:
        raise InputError(
            f"known_beta needs at most {entries.rank} vector(s) with an entry for each of "
            f"{', '.join(entries.alpha)}; got {known.shape[1]} of length {len(known)}"
        )
    if known.shape[1] == entries.rank:
        return Restriction.from_basis("beta", known)._equations(entries)
    return _some_known(known, entries)


def _some_known(known: Array, entries: Entries) -> Equations:
    """The first relations are the known ones; the others are free, normalised on the remaining series."""
    count, series, rows = known.shape[1], len(entries.alpha), np.eye(len(entries.beta))
    pivots = independent_rows(known[:series] / np.abs(known).max(initial=1e-300))
    if len(pivots) < count:
        raise InputError("the vectors given to known_beta are linearly dependent; leave one out")
    known = np.linalg.solve(known[pivots].T, known.T).T
    known[pivots] = np.eye(count)
    pivots += [row for row in range(series) if row not in pivots][: entries.rank - count]
    total = Equations.none(entries.size("beta"))
    for relation, selector in enumerate(np.eye(entries.rank)):
        fixed, values = (rows[: len(known)], known[:, relation]) if relation < count else (rows[pivots], selector)
        total += Equations(np.kron(selector, fixed), values)
    return total


def as_parts(hypothesis: Hypothesis | None) -> list[str | Restriction]:
    parts: list[Any] = (
        list(hypothesis) if isinstance(hypothesis, list | tuple) else [hypothesis] * (hypothesis is not None)
    )
    if not all(isinstance(part, str | Restriction) for part in parts):
        raise InputError("a hypothesis is text such as 'beta[a,1] = -1', a Restriction, or a list of those")
    return parts


def collect(hypothesis: Hypothesis | None, entries: Entries) -> tuple[tuple[str, ...], Equations, Equations]:
    """The hypothesis in words, and as equations on alpha and on beta in the user's units."""
    parts = as_parts(hypothesis)
    systems = {"alpha": Equations.none(entries.size("alpha")), "beta": Equations.none(entries.size("beta"))}
    for part in parts:
        found = parse(part, entries) if isinstance(part, str) else [(part._parameter, part._equations(entries))]
        for parameter, equations in found:
            systems[parameter] += equations
    words = tuple(part if isinstance(part, str) else part.description for part in parts)
    return words, systems["alpha"], systems["beta"]
