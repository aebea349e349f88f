"""From a hypothesis in words to the smooth-transition model that it leaves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import block_diag, null_space

from hetcoint._data.sample import match_name
from hetcoint._errors import InputError
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear.constraints import Constraints
from hetcoint._nonlinear.regimes import with_regimes
from hetcoint._nonlinear.region import RegionOption
from hetcoint._nonlinear.setup import Problem, build_problem
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Transition
from hetcoint._vecm.equations import NEGLIGIBLE, Equations
from hetcoint._vecm.hypotheses import Hypothesis, Restriction, as_parts
from hetcoint._vecm.parser import parse_linked

_NAMED = re.compile(
    r"\s*(?:(?P<symmetry>symmetry)|(?:delta\[(?P<series>[^\]]+|[^=+]+),\s*\*\s*|gamma\[(?P<lag>\d{1,3})"
    r"|regime\[(?P<regime>\d{1,3}))\]\s*=\s*0)\s*",
    re.IGNORECASE,
)
_GENERAL = re.compile(r"(?:delta|short_run|omega|shape)\s*\[", re.IGNORECASE)


class Pieces(NamedTuple):
    """A hypothesis's parts: those with a name, other equations in the short-run parameters, and those on alpha and
    beta alone."""

    named: list[re.Match[str]]
    general: list[str]
    on_vectors: list[str | Restriction]


def split_hypothesis(parts: Sequence[str | Restriction]) -> Pieces:
    pieces = Pieces([], [], [])
    for part in parts:
        # A semicolon inside brackets belongs to a name.
        for piece in re.split(r";(?![^\[]*\])", part) if isinstance(part, str) else [part]:
            if not isinstance(piece, str):
                pieces.on_vectors.append(piece)
            elif len(_GENERAL.findall(piece)) < 2 and (match := _NAMED.fullmatch(piece)):
                pieces.named.append(match)
            elif piece.strip():
                (pieces.general if _GENERAL.search(piece) else pieces.on_vectors).append(piece)
    return pieces


def _without_regime(problem: Problem, pieces: Pieces) -> TransitionModel:
    regimes = problem.transition.form.regimes
    if len(pieces.named) > 1 or pieces.general or pieces.on_vectors:
        raise InputError(
            "regime[s] = 0 is a sup test of its own; to add other restrictions, write it as delta[name,j] = 0"
        )
    if regimes < 2:
        raise InputError("without its only regime the model is linear; test that with linearity_test, or add regimes")
    if not 1 <= int(pieces.named[0]["regime"]) <= regimes:
        raise InputError(f"regime[s] needs s from 1 to regimes, and this model has regimes = {regimes}")
    return replace(problem.transition, region=with_regimes(problem.transition.region, regimes - 1))


def _exogenous(problem: Problem) -> tuple[int, ...]:
    structure, rank = problem.specification.structure, problem.transition.form.rank
    zero = ~np.column_stack(structure.alpha).reshape(rank, problem.model.layout.series, -1).any(axis=(0, 2))
    return tuple(np.flatnonzero(zero).tolist())


def _by_name(problem: Problem, named: Sequence[re.Match[str]]) -> TransitionModel:
    layout, names, exogenous = problem.model.layout, problem.model.names, _exogenous(problem)
    linear = {names.index(match_name(each["series"].strip(), names, "series")) for each in named if each["series"]}
    lags = {int(each["lag"]) for each in named if each["lag"]}
    pooled = any(each["symmetry"] for each in named)
    if pooled and problem.transition.form.regimes < 2:
        raise InputError("symmetry means that the regimes share one delta; set regimes to 2 or more")
    if not lags <= set(range(1, layout.lags)):
        raise InputError(f"gamma[j] needs j from 1 to lags - 1, and this model has lags = {layout.lags}")
    dropped = tuple(layout.terms + (lag - 1) * layout.series + i for lag in lags for i in range(layout.series))
    only_linear = tuple(sorted(linear - set(exogenous)))
    return replace(problem.transition, exogenous=exogenous, linear=only_linear, dropped=dropped, pooled=pooled)


def _equations(problem: Problem, named: TransitionModel, texts: Sequence[str]) -> Equations:
    """All the restrictions on the short-run parameters, in scaled units and in the order of `Constraints`."""
    (series, _, short, _), form, names = problem.model.layout, named.form, problem.model.names
    to_coefficients, to_xi = problem.to_user_units()
    by_column = np.arange(len(to_coefficients)).reshape(series, -1).T
    by_regime = len(to_coefficients) + np.arange(len(to_xi)).reshape(form.regimes, -1)
    omega, shape = by_regime[:, : form.rank], by_regime[:, form.rank :]
    short_run, alpha, delta = np.split(by_column, [short, short + form.rank])
    places = {"short_run": short_run, "alpha": alpha, "delta": delta, "omega": omega, "shape": shape}
    rows = {key: [str(n + 1) for n in range(places[key].shape[1])] for key in ("omega", "shape")}
    shapes = {key: (rows.get(key, names), len(positions)) for key, positions in places.items()}
    identity, mapping = np.eye(by_regime.max() + 1), block_diag(to_coefficients, to_xi)
    implied = null_space(named.coefficient_basis.T).T
    on_alpha = problem.specification.structure.tested_alpha
    total = Equations(implied @ identity[: len(to_coefficients)], np.zeros(len(implied)))
    total += on_alpha.in_terms_of(identity[alpha.ravel()])
    for text in texts:
        order = np.concatenate([positions.ravel() for positions in places.values()])
        total += parse_linked(text, shapes).in_terms_of(mapping[order])
    return total


def _vanished(model: TransitionModel, equations: Equations) -> tuple[int, ...]:
    """The regimes whose delta the equations make zero, so that their transition parameters mean nothing."""
    (series, _, short, _), (rank, regimes, *_) = model.layout, model.form
    space, count = equations.solutions(), len(model.coefficient_basis)
    assert space is not None
    moves = np.abs(np.column_stack(space)).max(axis=1) > NEGLIGIBLE
    gone = ~moves[:count].reshape(series, -1)[:, short + rank :].reshape(series, regimes, rank).any(axis=(0, 2))
    if np.abs(equations.matrix[:, count:].reshape(len(equations), regimes, -1)[:, gone]).sum() > NEGLIGIBLE:
        raise InputError("the hypothesis removes a regime, so it cannot also restrict that regime's omega or shape")
    return tuple(np.flatnonzero(gone).tolist())


def _restricted(problem: Problem, pieces: Pieces) -> TransitionModel:
    if any(each["regime"] for each in pieces.named):
        return _without_regime(problem, pieces)
    named, series = _by_name(problem, pieces.named), problem.model.layout.series
    only_exogeneity = len(named.structure.tested_alpha) == named.form.rank * len(named.exogenous)
    if not pieces.general and only_exogeneity and len(named.linear + named.exogenous) < series:
        return named
    equations = _equations(problem, named, pieces.general)
    constraints = Constraints.of(equations, len(named.coefficient_basis))
    vanished = _vanished(problem.transition, equations)
    only_those = len(constraints) == len(vanished) * series * named.form.rank and not len(named.structure.tested_beta)
    if only_those and len(vanished) == named.form.regimes:
        raise InputError("the hypothesis leaves no equation nonlinear, and no more; test that with linearity_test")
    return replace(problem.transition, constraints=constraints, vanished=vanished)


def nested_problems(
    data: Any,
    options: ModelOptions,
    rank: int,
    transition: Transition,
    regimes: int,
    region: RegionOption,
    normalize: str | Sequence[str] | None,
    hypothesis: Hypothesis | None,
) -> tuple[Problem, Problem]:
    """The model under the hypothesis, and the one without it."""
    pieces = split_hypothesis(as_parts(hypothesis))
    base = build_problem(data, options, rank, transition, regimes, region, normalize, pieces.on_vectors)
    if base.transition.region.exhaustive and any(pieces):
        raise InputError("the paper's grid is for the tests of linearity; use the scaled or paper region")
    free = base.specification.without_hypothesis(base.model)
    wide = replace(base, specification=free, transition=replace(base.transition, structure=free.structure))
    return replace(base, transition=_restricted(base, pieces)), wide
