"""The sup tests of linear error correction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.cutoff import Accepted
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import model_warnings
from hetcoint._data.sample import match_name
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.estimate import estimate
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear.fit import NonlinearResult, UsesTransition, report_fit
from hetcoint._nonlinear.region import RegionOption
from hetcoint._nonlinear.setup import Problem, build_problem
from hetcoint._nonlinear.statistics import sup_lm, sup_lr
from hetcoint._options import (
    Auto,
    Deterministic,
    LagRule,
    LinearityStatistic,
    Multiplier,
    Transition,
    check_choice,
)
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table
from hetcoint._volatility.weighting import data_likelihood


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LinearityResult(SingleTest, UsesTransition):
    """`fit` is the model under the alternative, which is nonlinear in `equation`, or in all if that is None."""

    equation: str | None
    fit: NonlinearResult

    @property
    def conclusion(self) -> str:
        finding = (
            "the speed of adjustment depends on" if self.rejected else "no evidence ties the speed of adjustment to"
        )
        where = f" in the equation of {self.equation}" if self.equation else ""
        return f"Linearity {self._verdict()}: {finding} the distance from equilibrium{where}."

    def _body(self) -> list[Table]:
        return [self._test_table(f"Sup-{self.method[4:].upper()} test of linear error correction")]


def linearity_in(
    problem: Problem,
    plan: Plan,
    statistic: LinearityStatistic = "sup-lr",
    equation: str | None = None,
    bound: float | None = None,
) -> LinearityResult:
    """With a `bound`, the draws end once the p-value must lie above it."""
    model = problem.model
    if equation is not None:
        equation = match_name(str(equation), model.names, "series")
        others = tuple(i for i, name in enumerate(model.names) if name != equation)
        problem = replace(problem, transition=replace(problem.transition, linear=others))
    with np.errstate(all="ignore"):
        likelihood = problem.likelihood()
        optimum = likelihood.maximise()
        fit = problem.estimate(optimum)
        observed = float((likelihood.sup_lr(optimum) if statistic == "sup-lr" else likelihood.sup_lm())[0, 0])
    if not np.isfinite(observed):
        raise InputError("the LM statistic's information matrix is singular; use the sup-lr statistic")
    null = estimate(model.regression, data_likelihood(model, None), problem.specification.structure.space)
    of_samples = partial(sup_lr if statistic == "sup-lr" else sup_lm, problem.transition)
    cutoff = Accepted([observed], bound) if bound else None
    reported = cache(lambda: (report_fit(problem, fit), model_warnings(model)))
    simulated = plan.run(null, of_samples, reported, residuals=fit.residuals, cutoff=cutoff)
    name, (shown, checks) = "the linear model", reported()
    return LinearityResult(
        **problem.describe(),
        **replace(plan, draws=len(simulated.values)).describe(),
        **outcome(observed, simulated),
        method=statistic,
        null_hypothesis="the error correction is linear",
        alternative=f"a smooth transition in {f'the equation of {equation}' if equation else 'any equation'}",
        equation=equation,
        fit=shown,
        warnings=tuple(dict.fromkeys([*checks, *plan.problems(), *null.problems(name), *simulated.problems(name)])),
    )


@documented(
    "hetcoint.linearity_test(data, draws=39, seed=1).method",
    "'sup-lr'",
    statistic='"sup-lr" or "sup-lm".',
    equation="The one series whose equation is nonlinear under the alternative. By default, all are.",
)
@serial_blas
def linearity_test(
    data: Any,
    *,
    rank: int = 1,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    statistic: LinearityStatistic = "sup-lr",
    equation: str | None = None,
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
) -> LinearityResult:
    """Test delta = 0 in the model of `fit_nonlinear`, by the largest LR or LM statistic over (A, omega).

    The sup-LR (KR eq. 2.15) re-estimates beta at each point; the sup-LM (eq. 2.17) allows for its estimation
    in the information matrix.
    Samples are drawn from the linear VECM, with wild innovations from the nonlinear fit's residuals (section 5).
    """
    check_choice("statistic", statistic, LinearityStatistic)
    plan = Plan.checked("wild", draws, seed, level, multiplier, threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    problem = build_problem(data, options, rank, transition, regimes, region, normalize)
    result = linearity_in(problem, plan, statistic, equation)
    return replace(result, warnings=issue_warnings(result.warnings))
