"""Tests within the smooth-transition model (KR Examples 1-5)."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import model_warnings
from hetcoint._data.sample import match_name
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear import statistics
from hetcoint._nonlinear.fit import NonlinearResult, UsesTransition, report_fit
from hetcoint._nonlinear.likelihood import likelihood_ratio, nested_optima
from hetcoint._nonlinear.region import RegionOption
from hetcoint._nonlinear.setup import Problem, build_problem
from hetcoint._options import Auto, Deterministic, LagRule, Multiplier, Transition, check_choice
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table
from hetcoint._vecm.hypotheses import Hypothesis, Restriction, as_parts

Statistic = Literal["lr", "lm"]
_OWN = re.compile(
    r"\s*(?:(?P<symmetry>symmetry)|delta\[(?P<series>.+),\s*\*\s*\]\s*=\s*0|gamma\[(?P<lag>\d{1,3})\]\s*=\s*0)\s*",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NonlinearTestResult(SingleTest, UsesTransition):
    """`df` counts the restrictions; `restricted` and `unrestricted` are the two fits."""

    df: int
    restricted: NonlinearResult
    unrestricted: NonlinearResult

    def _body(self) -> list[Table]:
        return [self._test_table(f"{self.method.upper()} test in the smooth-transition model", {"df": str(self.df)})]


def split_hypothesis(parts: Sequence[str | Restriction]) -> tuple[list[re.Match[str]], list[str | Restriction]]:
    """The hypotheses that only this model has, and those on alpha and beta."""
    own: list[re.Match[str]] = []
    others: list[str | Restriction] = []
    for part in parts:
        # A semicolon inside brackets belongs to a name.
        for piece in re.split(r";(?![^\[]*\])", part) if isinstance(part, str) else [part]:
            if isinstance(piece, str) and (match := _OWN.fullmatch(piece)):
                own.append(match)
            elif not isinstance(piece, str) or piece.strip():
                others.append(piece)
    return own, others


def _exogenous(problem: Problem) -> tuple[int, ...]:
    structure, rank = problem.specification.structure, problem.transition.form.rank
    zero = ~np.column_stack(structure.alpha).reshape(rank, problem.model.layout.series, -1).any(axis=(0, 2))
    if len(structure.tested_alpha) != rank * zero.sum():
        raise InputError("the only restriction on alpha in a nonlinear model is weak exogeneity: alpha[name,*] = 0")
    return tuple(np.flatnonzero(zero).tolist())


def _restricted(problem: Problem, own: Sequence[re.Match[str]]) -> Problem:
    layout, names, exogenous = problem.model.layout, problem.model.names, _exogenous(problem)
    linear = {names.index(match_name(each["series"].strip(), names, "series")) for each in own if each["series"]}
    lags = {int(each["lag"]) for each in own if each["lag"]}
    pooled = any(each["symmetry"] for each in own)
    if pooled and problem.transition.form.regimes < 2:
        raise InputError("symmetry means that the regimes share one delta; set regimes to 2 or more")
    if not lags <= set(range(1, layout.lags)):
        raise InputError(f"gamma[j] needs j from 1 to lags - 1, and this model has lags = {layout.lags}")
    if len(linear | set(exogenous)) == layout.series:
        raise InputError("the hypothesis leaves no equation nonlinear; test that with linearity_test")
    dropped = tuple(layout.terms + (lag - 1) * layout.series + i for lag in lags for i in range(layout.series))
    only_linear = tuple(sorted(linear - set(exogenous)))
    narrowed = replace(problem.transition, exogenous=exogenous, linear=only_linear, dropped=dropped, pooled=pooled)
    return replace(problem, transition=narrowed)


@documented(
    'hetcoint.nonlinear_test(data, "beta[y,1] = -1", draws=19, seed=1).df',
    "1",
    hypothesis="One of those above, or a list of them.",
    statistic='"lr" or "lm".',
)
def nonlinear_test(
    data: Any,
    hypothesis: Hypothesis,
    *,
    rank: int = 1,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    statistic: Statistic = "lr",
    multiplier: Multiplier = "gaussian",
    draws: int = 399,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    transition: Transition = "symmetric",
    regimes: int = 1,
    region: RegionOption = "scaled",
    normalize: str | Sequence[str] | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> NonlinearTestResult:
    """Test a hypothesis within the model of `fit_nonlinear`, by LR (KR eq. 2.13) or LM (eq. 2.14).

    `hypothesis` is one of these, or a list: a restriction on beta, as in `restriction_test`; weak exogeneity,
    "alpha[name,*] = 0", which here removes delta as well; "delta[name,*] = 0", one linear equation;
    "symmetry", equal delta in all regimes; "gamma[j] = 0", no lagged difference j. Samples are drawn from the
    restricted nonlinear model, with wild innovations from the unrestricted one's residuals.
    """
    check_choice("statistic", statistic, Statistic)
    plan = Plan.checked("wild", draws, seed, level, multiplier, threads)
    parts = as_parts(hypothesis)
    own, on_vectors = split_hypothesis(parts)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    base = build_problem(data, options, rank, transition, regimes, region, normalize, on_vectors)
    free = base.specification.without_hypothesis(base.model)
    wide = replace(base, specification=free, transition=replace(base.transition, structure=free.structure))
    narrow = _restricted(base, own)
    df = wide.transition.free_parameters - narrow.transition.free_parameters
    if df == 0:
        raise InputError("the hypothesis restricts nothing; add a restriction")
    if base.transition.region.exhaustive:
        raise InputError("the paper's grid is for the tests of linearity; use the scaled or paper region")

    of_samples = partial(statistics.lr if statistic == "lr" else statistics.lm, narrow.transition, wide.transition)
    with np.errstate(all="ignore"):
        optima = nested_optima(narrow.likelihood(), wide.likelihood())
        null, alternative = narrow.estimate(optima[0]), wide.estimate(optima[1])
    observed = float(likelihood_ratio(*optima)[0, 0]) if statistic == "lr" else null.lm_statistic(wide.transition)
    simulated = plan.run(null, of_samples, residuals=alternative.residuals)
    problems = [*model_warnings(base.model), *base.specification.problems, *plan.problems()]
    return NonlinearTestResult(
        **base.describe(),
        **plan.describe(),
        **outcome(observed, simulated),
        method=statistic,
        null_hypothesis="; ".join(part if isinstance(part, str) else part.description for part in parts),
        alternative="the unrestricted smooth-transition model",
        df=df,
        restricted=report_fit(narrow, null),
        unrestricted=report_fit(wide, alternative),
        warnings=issue_warnings([*problems, *simulated.problems("the restricted nonlinear model")]),
    )
