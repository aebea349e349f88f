"""The test of Granger non-causality."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.special import fdtrc

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.loop import FixedDesign
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._causality.statistic import Exclusion
from hetcoint._checks.battery import CAUTIONS, model_warnings
from hetcoint._data.sample import match_names
from hetcoint._errors import InputError, issue_warnings, naming
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.model import Model, assemble
from hetcoint._model.options import ModelOptions
from hetcoint._options import MAX_COEFFICIENTS, Auto, Deterministic, LagRule
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table

Names = str | Sequence[str]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CausalityResult(SingleTest):
    """`lags` counts the lags that are tested; the VAR has one more. The `conventional_statistic` is the F statistic
    that other programs print, and its `conventional_pvalue` assumes a constant variance."""

    cause: tuple[str, ...]
    effect: tuple[str, ...]
    df: int
    conventional_statistic: float
    conventional_pvalue: float

    @property
    def conclusion(self) -> str:
        finding = "the past of" if self.rejected else "there is no evidence that the past of"
        others = ", given the other series" * (len(self.cause) + len(self.effect) < len(self.columns))
        return (
            f"Granger non-causality {self._verdict()}: {finding} {', '.join(self.cause)} helps to predict "
            f"{', '.join(self.effect)} one period ahead{others}."
        )

    def _body(self) -> list[Table]:
        return [self._test_table("Test of Granger non-causality", {"df": str(self.df)})]


def causality_in(
    model: Model, cause: Names, effect: Names | None, plan: Plan, meanwhile: Meanwhile = lambda: None
) -> dict[str, Any]:
    """The result's fields."""
    causes = match_names(cause, model.names, "series")
    rest = [name for name in model.names if name not in causes]
    effects = rest if effect is None else match_names(effect, model.names, "series")
    if both := [name for name in effects if name in causes]:
        raise InputError(f"'{both[0]}' is in both cause and effect; keep it in one of the two")
    if not causes or not effects:
        raise InputError(f"cause and effect each need a series of their own; choose from {', '.join(model.names)}")
    with naming("with the one lag that the test adds"):
        longer = assemble(model.frame, model.layout.lags + 1, model.terms)
    test = Exclusion(longer.regression, *([model.names.index(name) for name in names] for names in (causes, effects)))
    spare = longer.regression.nobs - longer.layout.regressors
    if test.df > min(spare, MAX_COEFFICIENTS):
        raise InputError(
            f"the hypothesis has {test.df} restrictions, and this sample allows {min(spare, MAX_COEFFICIENTS)}; "
            "name fewer series in cause or effect, or use fewer lags"
        )
    observed = test.observed()
    if not np.isfinite(observed):
        raise InputError("the sandwich variance is singular; name fewer series in cause or effect, or use fewer lags")
    net = test.regression.changes
    drawn = plan.run(FixedDesign.of(net), test.wald, meanwhile, residuals=net)
    conventional = test.conventional() / test.df
    sample = {key: longer.describe()[key] for key in ("nobs", "start")}
    return (
        model.describe()
        | sample
        | plan.describe()
        | outcome(observed, drawn)
        | {
            "method": "wald",
            "null_hypothesis": f"no lag of {', '.join(causes)} enters the equation of {', '.join(effects)}",
            "alternative": "some lag does",
            "cause": tuple(causes),
            "effect": tuple(effects),
            "df": test.df,
            "conventional_statistic": conventional,
            "conventional_pvalue": float(fdtrc(test.df, longer.layout.series * spare, conventional)),
            "warnings": (*plan.problems(), *drawn.problems("the test of causality")),
        }
    )


def causality_of_each(model: Model, plan: Plan) -> tuple[CausalityResult, ...]:
    """Whether each series helps to predict any of the others."""
    own = Plan("wild", plan.draws, plan.seed, plan.level, "rademacher", plan.threads)
    return tuple(CausalityResult(**causality_in(model, [name], None, own)) for name in model.names)


@documented(
    'hetcoint.causality_test(data, cause="x", effect="y", seed=1).rejected',
    "True",
    cause="The series whose past is tested.",
    effect="The series that it may help to predict. By default, all the others.",
)
@serial_blas
def causality_test(
    data: Any,
    *,
    cause: Names,
    effect: Names | None = None,
    lags: int | LagRule = "auto",
    deterministic: Deterministic | Auto = "auto",
    draws: int = 999,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> CausalityResult:
    """Test that the past of `cause` does not help to predict `effect`, whatever the rank and the variance.

    In X_t = sum_{j <= k + 1} A_j X_{t-j} + e_t, a sandwich Wald statistic tests the block of A_1, ..., A_k that leads
    from cause to effect (Toda and Yamamoto 1995). Its p-value is from the fixed-design wild bootstrap.
    """
    plan = Plan.checked("wild", draws, seed, level, "rademacher", threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    checks = cache(partial(model_warnings, model, (*CAUTIONS, "stationary series")))
    fields = causality_in(model, cause, effect, plan, checks)
    fields["warnings"] = issue_warnings([*checks(), *fields["warnings"]])
    return CausalityResult(**fields)
