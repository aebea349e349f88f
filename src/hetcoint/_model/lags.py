"""Lag selection."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.criteria import best_lag, information_criteria
from hetcoint._model.options import ModelOptions
from hetcoint._options import Auto, Criterion, Deterministic, check_choice
from hetcoint._present.result import ModelResult
from hetcoint._present.style import MARKERS, legend, panels
from hetcoint._present.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LagResult(ModelResult):
    """`criteria` has one row for each lag order; `selected` holds each criterion's choice."""

    criteria: pd.DataFrame
    selected: dict[str, int]

    @property
    def conclusion(self) -> str:
        choices = ", ".join(f"{name.upper()} picks {lags}" for name, lags in self.selected.items())
        longest = len(self.criteria)
        edge = " That is the longest lag tried; raise max_lags." if 1 < self.lags == longest else ""
        return f"Of the VAR orders 1 to {longest}, compared on a common sample, {choices}.{edge}"

    def to_frame(self) -> pd.DataFrame:
        return self.criteria.copy()

    def _body(self) -> list[Table]:
        rows = [
            [str(lags), *(f"{'* ' * (self.selected[name] == lags)}{value:.4f}" for name, value in row.items())]
            for lags, row in self.criteria.iterrows()
        ]
        header = ["Lags", *(name.upper() for name in self.criteria)]
        return [Table("Lag selection", header, rows, ["An asterisk marks each minimum."])]

    def plot(self) -> "Figure":
        with panels(height=2.8) as (figure, (axis,)):
            pairs = zip(self.criteria, MARKERS, strict=False)
            lines = [axis.plot(self.criteria[name], marker=marker)[0] for name, marker in pairs]
            axis.set(xlabel="VAR order in levels", ylabel="Criterion", xticks=self.criteria.index)
            legend(axis, lines, [name.upper() for name in self.criteria])
        return figure


@documented(
    "hetcoint.select_lags(data).lags", "1", criterion='Whose choice is reported as `lags`: "bic", "hq" or "aic".'
)
@serial_blas
def select_lags(
    data: Any,
    *,
    criterion: Criterion = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> LagResult:
    """Compare the orders 1 to `max_lags` of the unrestricted VAR in levels by BIC, HQ and AIC.

    Each is log |Omega| + c m / n, with m coefficients and c = log n, 2 log log n or 2, on the n observations
    that the longest lag leaves. The result's `lags` is the choice of `criterion`.
    """
    check_choice("criterion", criterion, Criterion)
    options = ModelOptions(None, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    longest = build_model(data, options)
    values = information_criteria(longest.regression)
    selected = {str(name): best_lag(column) for name, column in values.items()}
    in_user_units = pd.DataFrame(values) + 2 * np.log(longest.scale).sum()
    choice: dict[str, Any] = {"lags": selected[criterion], "lag_criterion": criterion}
    return LagResult(
        **longest.describe() | choice,
        criteria=in_user_units.set_axis(pd.RangeIndex(1, longest.layout.lags + 1, name="lags")),
        selected=selected,
        warnings=issue_warnings(longest.problems()),
    )
