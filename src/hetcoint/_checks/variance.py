"""The test for changing variance."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import model_warnings
from hetcoint._checks.cusum import cusum_of_squares
from hetcoint._data.sample import row_label
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.options import ModelOptions
from hetcoint._options import Auto, Deterministic, LagRule
from hetcoint._present.chart import Chart, profile_chart
from hetcoint._present.result import BULKY, SingleTest
from hetcoint._present.table import Table
from hetcoint._volatility.estimate import variance_profiles

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class VarianceResult(SingleTest):
    """`largest_gap_at` is the date at which the cumulated variance is furthest from a constant one's."""

    largest_gap_at: str
    variance_profiles: pd.DataFrame = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        if self.rejected:
            advice = "use the wild bootstrap or the adaptive test, not asymptotic or i.i.d. bootstrap p-values"
        else:
            advice = "there is no sign that the robust methods are needed, though they remain valid"
        return f"Constant variance {self._verdict()}: {advice}."

    def _body(self) -> list[Table]:
        return [self._test_table("CUSUM-of-squares test for changing variance", {"Peak at": self.largest_gap_at})]

    def plot(self) -> "Figure":
        """The variance profiles, against the straight line of a constant variance."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return profile_chart(self.variance_profiles)


@documented("hetcoint.variance_test(data, seed=1).rejected", "False")
@serial_blas
def variance_test(
    data: Any,
    *,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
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
) -> VarianceResult:
    """Test whether the innovations' variance matrix is constant, and so whether robust methods are needed.

    The statistic is max_t || sum_{s <= t} (u_s u_s' - I) ||^2 / sum_s || u_s u_s' - I ||^2, for the whitened
    residuals u of the unrestricted VAR. Its p-value is from the i.i.d. bootstrap, so fat tails alone do not
    make it reject; persistent volatility clustering does.
    """
    plan = Plan.checked("iid", draws, seed, level, "gaussian", threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    checks = cache(partial(model_warnings, model))
    statistic, date, simulated = cusum_of_squares(model, plan, checks)
    return VarianceResult(
        **model.describe(),
        **plan.describe(),
        **outcome(statistic, simulated),
        method="cusum-of-squares",
        null_hypothesis="the innovations are independent, with a constant variance matrix",
        alternative="their variances or correlations change over time",
        largest_gap_at=row_label(model.index, date),
        variance_profiles=variance_profiles(model.residual_frame(model.regression.least_squares_residuals())),
        warnings=issue_warnings([*checks(), *plan.problems(), *simulated.problems("the VAR")]),
    )
