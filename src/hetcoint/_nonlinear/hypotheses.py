"""Tests within the smooth-transition model (KR Examples 1-5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import model_warnings
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear import statistics
from hetcoint._nonlinear.fit import NonlinearResult, UsesTransition, report_fit
from hetcoint._nonlinear.likelihood import likelihood_ratio
from hetcoint._nonlinear.region import RegionOption
from hetcoint._nonlinear.restrictions import nested_problems
from hetcoint._options import Auto, Deterministic, LagRule, Multiplier, Transition, check_choice
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table
from hetcoint._vecm.hypotheses import Hypothesis, as_parts

Statistic = Literal["lr", "lm"]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NonlinearTestResult(SingleTest, UsesTransition):
    """`df` counts the restrictions; `restricted` and `unrestricted` are the two fits."""

    df: int
    restricted: NonlinearResult
    unrestricted: NonlinearResult

    def _body(self) -> list[Table]:
        name = self.method.upper().replace("SUP", "Sup")
        return [self._test_table(f"{name} test in the smooth-transition model", {"df": str(self.df)})]


@documented(
    'hetcoint.nonlinear_test(data, "beta[y,1] = -1", draws=19, seed=1).df',
    "1",
    hypothesis="One of those above, or a list of them.",
    statistic='"lr" or "lm".',
)
@serial_blas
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
    "symmetry", equal delta in all regimes; "gamma[j] = 0", no lagged difference j; or any linear equation (eq. 2.12)
    in alpha[name,j], delta[name,j], short_run[name,j], omega[j,s] and shape[j,s], where j counts the columns of the
    fit's frame of that name, or the entries of regime s's omega and of its A or a. "regime[s] = 0", on its own, is
    the sup test that one regime vanishes (section 4.2). Samples are drawn from the restricted nonlinear model, with
    wild innovations from the unrestricted one's residuals.
    """
    check_choice("statistic", statistic, Statistic)
    plan = Plan.checked("wild", draws, seed, level, multiplier, threads)
    parts = as_parts(hypothesis)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    narrow, wide = nested_problems(data, options, rank, transition, regimes, region, normalize, hypothesis)
    df = wide.transition.free_parameters - narrow.transition.free_parameters
    if df == 0:
        raise InputError("the hypothesis restricts nothing; add a restriction")

    of_samples = partial(statistics.lr if statistic == "lr" else statistics.lm, narrow.transition, wide.transition)
    with np.errstate(all="ignore"):
        optima = statistics.optima(narrow.transition, wide.transition, wide.model.regression.as_samples())
        null, alternative = narrow.estimate(optima[0]), wide.estimate(optima[1])
    observed = float(likelihood_ratio(*optima)[0, 0]) if statistic == "lr" else statistics.lm_of(null, wide.transition)
    simulated = plan.run(null, of_samples, residuals=alternative.residuals)
    problems = [*model_warnings(wide.model), *narrow.specification.problems, *plan.problems()]
    return NonlinearTestResult(
        **wide.describe(),
        **plan.describe(),
        **outcome(observed, simulated),
        method="sup-" * bool(narrow.transition.vanished or narrow.transition.form.regimes < regimes) + statistic,
        null_hypothesis="; ".join(part if isinstance(part, str) else part.description for part in parts),
        alternative="the unrestricted smooth-transition model",
        df=df,
        restricted=report_fit(narrow, null),
        unrestricted=report_fit(wide, alternative),
        warnings=issue_warnings([*problems, *simulated.problems("the restricted nonlinear model")]),
    )
