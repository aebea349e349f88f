"""The checks as a result of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import LEVEL, run_checks
from hetcoint._checks.check import Check
from hetcoint._checks.terms import step_dummy_warnings
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import Auto, Deterministic, LagRule
from hetcoint._present.chart import column_chart
from hetcoint._present.result import BULKY, ModelResult, jsonable
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CheckResult(ModelResult):
    """Each of `checks` has a `name`, `statistic`, `pvalue`, `verdict`, `finding` and `remedy`. `passed` says that
    none failed."""

    checks: tuple[Check, ...]
    passed: bool
    draws: int
    seed: int
    residuals: pd.DataFrame = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        if self.passed:
            return "The model passes its checks."
        failed = [check.name for check in self.checks if check.verdict == "failed"]
        return f"The model fails the check{'s' * (len(failed) > 1)} for {', '.join(failed)}."

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(jsonable(self.checks)).set_index("name")

    def _body(self) -> list[Table]:
        rows = [
            [check.name, check.verdict, number(check.statistic, 2), probability(check.pvalue)] for check in self.checks
        ]
        notes = [check.warning.strip() for check in self.checks if check.finding]
        notes.append(
            f"Bootstrap p-values use up to {self.draws} draws and seed {self.seed}. For I(2), a small one is good."
        )
        return [Table("Checks of the model", ["Check", "Verdict", "Statistic", "p-value"], rows, notes, labels=2)]

    def plot(self) -> "Figure":
        """The unrestricted VAR's residuals."""
        return column_chart(self.residuals, "Residual", guide=0).figure()


def report_checks(model: Model, plan: Plan, level: float | None = None, known: Sequence[Check] = ()) -> CheckResult:
    """A `known` outcome takes the place of the check of its name."""
    checks = list({check.name: check for check in (*run_checks(model, level=level, plan=plan), *known)}.values())
    return CheckResult(
        **model.describe(),
        checks=tuple(checks),
        passed=all(check.verdict != "failed" for check in checks),
        draws=plan.draws,
        seed=plan.seed,
        residuals=model.residual_frame(model.regression.least_squares_residuals()),
        warnings=(*model.problems(), *step_dummy_warnings(model)),
    )


@documented(
    "hetcoint.check_model(data, seed=1).conclusion",
    "'The model passes its checks.'",
    level="One significance level for all checks. By default each has the level at which it warns inside a test: "
    "3% for drift, 5% for the variance, and otherwise 1%.",
)
@serial_blas
def check_model(
    data: Any,
    *,
    lags: int | LagRule = "auto",
    deterministic: Deterministic | Auto = "auto",
    draws: int = 999,
    seed: int | None = None,
    level: float | None = None,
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
) -> CheckResult:
    """Check what the p-values of a VAR rest on, and say what to do about each check that fails.

    The checks are for outliers, seasons, drift, a change of drift, autocorrelated residuals, series that look
    stationary or I(2), changing variance, and too few rows. With the defaults, the model is that of `rank_test`.
    """
    plan = Plan.checked("wild", draws, seed, LEVEL if level is None else level, "gaussian", threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    result = report_checks(build_model(data, options), plan, level)
    return replace(result, warnings=issue_warnings([*result.warnings, *plan.problems()]))
