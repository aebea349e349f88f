"""The vector LM test for residual autocorrelation, in Rao's F form (BCRT section 6)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

import numpy as np
from scipy.special import fdtrc, fdtri

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._bootstrap.summed import OfResiduals
from hetcoint._checks.battery import CAUTIONS, model_warnings
from hetcoint._checks.cusum import variance_changes
from hetcoint._errors import InputError, issue_warnings
from hetcoint._kernels.residuals import log_wilks
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.model import SPARE_OBSERVATIONS, Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import Layout
from hetcoint._options import (
    MAX_CELLS,
    MAX_LAGS,
    MAX_REGRESSORS,
    Array,
    Auto,
    Deterministic,
    LagRule,
    Multiplier,
    check_choice,
    check_integer,
)
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table, probability

Scheme = Literal["wild", "iid", "none"]
# With fewer observations for each lagged value, even the wild bootstrap fails under a changing variance.
ROWS_A_REGRESSOR = 10


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class AutocorrelationResult(SingleTest):
    """`asymptotic_pvalue` is from the F distribution with `df`, and assumes constant variance."""

    order: int
    df: tuple[int, float]
    asymptotic_pvalue: float

    @property
    def conclusion(self) -> str:
        advice = "add lags" if self.rejected else "this gives no reason to add lags"
        return f"The absence of residual autocorrelation up to order {self.order} {self._verdict()}: {advice}."

    def _numbers(self) -> dict[str, Any]:
        return super()._numbers() | {"asymptotic_pvalue": self.asymptotic_pvalue}

    def _null_sample(self) -> Array:
        return super()._null_sample() if self.draws else fdtri(*self.df, np.linspace(0.0005, 0.9995, 1000))

    def _body(self) -> list[Table]:
        extra = {"df": f"{self.df[0]}, {self.df[1]:.0f}", "F p-value": probability(self.asymptotic_pvalue)}
        return [self._test_table("Vector LM F-test for residual autocorrelation", extra)]


def _rao(layout: Layout, nobs: int, order: int) -> tuple[float, int, float]:
    """The root to take of Wilks' lambda, and the two degrees of freedom."""
    series, added = layout.series, layout.series * order
    spread = series**2 + added**2 - 5
    root = np.sqrt((series**2 * added**2 - 4) / spread) if spread > 0 else 1.0
    effective = nobs - layout.regressors - added - (series - added + 1) / 2
    return root, series * added, float(effective * root - series * added / 2 + 1)


def residual_autocorrelation(
    model: Model, plan: Plan, order: int, meanwhile: Meanwhile = lambda: None
) -> AutocorrelationResult:
    layout, nobs = model.layout, model.regression.nobs
    width = layout.regressors + (order + 1) * layout.series
    if width > min(nobs - SPARE_OBSERVATIONS, MAX_REGRESSORS, MAX_CELLS // nobs):
        raise InputError(f"order {order} needs a regression of {width} columns on {nobs} rows; lower the order")
    root, *df = _rao(layout, nobs, order)
    log_lambda = partial(log_wilks, order=order)
    statistic = OfResiduals(lambda *sample: [np.expm1(-log_lambda(*sample) / root) * df[1] / df[0]])
    (observed,), null, simulated = statistic.of_data(model.regression), unrestricted_var(model.regression), None
    if plan.scheme != "none":
        simulated = plan.run(null, statistic, meanwhile, residuals=null.residuals)
    asymptotic = float(fdtrc(*df, observed))
    return AutocorrelationResult(
        **model.describe(),
        **plan.describe(),
        **outcome(observed, simulated, asymptotic),
        method="lm-f",
        null_hypothesis="the innovations are uncorrelated over time",
        alternative=f"autocorrelation up to order {order}",
        order=order,
        df=(int(df[0]), df[1]),
        asymptotic_pvalue=asymptotic,
        warnings=(*plan.problems(), *(simulated.problems("the VAR") if simulated else ())),
    )


def _crowding(model: Model, result: AutocorrelationResult) -> list[str]:
    regressors = model.layout.series * (model.layout.lags + result.order)
    if not (result.rejected and result.nobs < ROWS_A_REGRESSOR * regressors and variance_changes(model)):
        return []
    return [
        f"With {regressors} lagged values on {result.nobs} rows and a changing variance, this test rejects too often. "
        "Lower the order, or test fewer series."
    ]


@documented(
    "hetcoint.autocorrelation_test(data, order=2, seed=1).df[0]",
    "8",
    order="The longest lag of the residuals that is tested.",
    bootstrap='"wild", "iid", or "none" for the F distribution, which assumes constant variance.',
)
@serial_blas
def autocorrelation_test(
    data: Any,
    *,
    order: int = 1,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    bootstrap: Scheme = "wild",
    multiplier: Multiplier = "gaussian",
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
) -> AutocorrelationResult:
    """Test the unrestricted VAR's residuals for autocorrelation at lags 1 to `order`.

    The residuals are regressed on the VAR's regressors and on their own lags (zero before the sample), and
    Wilks' lambda = |Omega_auxiliary| / |Omega| is turned into Rao's F.
    """
    check_choice("bootstrap", bootstrap, Scheme)
    order = check_integer("order", order, 1, MAX_LAGS)
    plan = Plan.checked(bootstrap, draws, seed, level, multiplier, threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    checks = cache(partial(model_warnings, model, (*CAUTIONS, "autocorrelation")))
    result = residual_autocorrelation(model, plan, order, checks)
    return replace(result, warnings=issue_warnings([*checks(), *_crowding(model, result), *result.warnings]))
