"""Forecasts, with intervals that allow for the shocks to come and for the error of every estimate."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._bootstrap.innovations import random_stream
from hetcoint._bootstrap.plan import Plan
from hetcoint._data.future import future_regressors
from hetcoint._data.sample import remarks_on, row_label
from hetcoint._errors import InputError, issue_warnings
from hetcoint._model.model import Model
from hetcoint._model.regression import TIME_POWERS
from hetcoint._options import MAX_HORIZON, Array, check_integer
from hetcoint._present.chart import Chart
from hetcoint._present.dynamics import at_volatility, fan_chart, forecast_table
from hetcoint._present.result import BULKY, percent
from hetcoint._present.table import Table, number
from hetcoint._vecm.dynamics.implied import Implied, drawing
from hetcoint._vecm.dynamics.system import (
    Fitted,
    advanced,
    check_storage,
    levels_form,
    user_coefficients,
    user_variances,
)
from hetcoint._vecm.dynamics.uncertainty import band, plausible
from hetcoint._vecm.dynamics.variance import ShockVariance

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The coverage of the fan's inner bands.
FAN = (0.5, 0.8)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ForecastResult(Implied):
    """`mean`, `lower` and `upper` have a row for each future date. In `original_units` they are the exponentials of
    the forecasts of the logarithms, so `mean` is then a median."""

    steps: int
    volatility: str
    original_units: bool
    mean: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    history: pd.DataFrame = field(metadata=BULKY)
    _fan: dict[float, Array] = field(metadata=BULKY)

    def _dates(self) -> list[str]:
        whole = self.history.index[-2:].append(self.mean.index)
        return [row_label(whole, position + 2) for position in range(self.steps)]

    @property
    def conclusion(self) -> str:
        mean, lower, upper = (frame.iloc[-1].map(number) for frame in (self.mean, self.lower, self.upper))
        each = "; ".join(f"{name} {mean[name]} ({lower[name]} to {upper[name]})" for name in self.columns)
        return f"The forecasts for {self._dates()[-1]}, with {percent(self.coverage)} intervals, are: {each}."

    def to_frame(self) -> pd.DataFrame:
        """One row for each date and series."""
        parts = {name: getattr(self, name).stack() for name in ("mean", "lower", "upper")}
        return pd.DataFrame(parts).rename_axis(["date", "series"])

    def _body(self) -> list[Table]:
        notes = [
            f"In parentheses: {percent(self.coverage)} intervals, for shocks {at_volatility(self.volatility)} "
            "throughout. They include the error of the estimates.",
            *["The values are the exponentials of the forecast logarithms, and so medians."] * self.original_units,
            *["They take the future values of the exogenous regressors as certain."] * bool(self.exog),
        ]
        values = (frame.to_numpy() for frame in (self.mean, self.lower, self.upper))
        return [forecast_table("Forecasts", self.columns, self._dates(), *values, notes=notes)]

    def plot(self) -> "Figure":
        """A fan chart for each series."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return fan_chart(self.history, self.mean, self._fan)


def _fixed_regressors(model: Model, exog: pd.DataFrame, rows: Array) -> Array:
    """The regressors (rows, regressors) that do not depend on the series; the others and the impulses are zero."""
    (series, _, short, _), lags = model.layout, model.layout.lags
    terms = replace(model.terms, exog=pd.concat([model.terms.exog, exog]))
    unrestricted, restricted = (
        [(rows - lags + 1.0) ** power for power in each] for each in TIME_POWERS[model.deterministic]
    )
    free = [*unrestricted, *(column.values[rows] for column in terms.without_impulses())]
    inside = [*restricted, *(column.values[rows] for column in terms.restricted())]
    idle = np.zeros((short + series - len(free), len(rows)))
    return np.array([*free, *idle, *inside]).T


def _first_unknown(model: Model) -> int:
    """Outliers among the last values are forecast too, so the recursion starts after the last clean lags."""
    first = len(model.frame)
    while spoilt := [
        row for row in model.terms.outliers if max(first - model.layout.lags, model.layout.lags) <= row < first
    ]:
        first = min(spoilt)
    return first


def _ignored_end(model: Model) -> list[str]:
    """Nothing follows the last value to show whether its move was undone."""
    problem = (
        f"The last value, at {row_label(model.frame.index, -1)}, counts as an outlier, so the forecasts ignore it. If "
        "that move was real and may last, leave its date out of outliers."
    )
    return [problem] * (len(model.frame) - 1 in model.terms.outliers)


def _paths(model: Model, exog: pd.DataFrame, coefficients: Array, shocks: Array) -> Array:
    """(draws, steps, p). `shocks` has a row for each date from `_first_unknown`."""
    values, (series, lags) = model.frame.to_numpy(), (model.layout.series, model.layout.lags)
    rows = np.arange(_first_unknown(model), len(values) + len(exog))
    inputs = shocks + _fixed_regressors(model, exog, rows) @ user_coefficients(model, coefficients).mT
    slopes = levels_form(model, coefficients)
    state = np.tile(values[rows[0] - lags : rows[0]][::-1].reshape(-1, 1), (len(inputs), 1, 1))
    for position, row in enumerate(rows):
        state = advanced(slopes, state)
        state[:, :series, 0] += inputs[:, position]
        if row < len(values) and row not in model.terms.outliers:
            state[:, :series, 0] = values[row]
        inputs[:, position] = state[:, :series, 0]
    return inputs[:, -len(exog) :]


def simulate_future(
    fitted: Fitted, variance: ShockVariance, exog: pd.DataFrame, plan: Plan
) -> tuple[Array, Array, Any]:
    """The point forecasts (steps, p), a path for each plausible model, and those models."""
    model, series = fitted.model, fitted.model.layout.series
    count = len(model.frame) + len(exog) - _first_unknown(model)
    check_storage(plan.draws, count * series, "fewer steps or draws")
    mean = _paths(model, exog, fitted.estimate.coefficients[None], np.zeros((1, count, series)))[0]
    drawn, standardised = plausible(fitted, variance, plan, "the forecasts"), variance.standardised().T
    picks = random_stream(plan.seed, (3,)).integers(len(standardised), size=(count, len(drawn.variances))).T
    shocks = standardised[picks] @ np.linalg.cholesky(user_variances(model, drawn.variances)).mT
    with np.errstate(all="ignore"):
        return mean, np.nan_to_num(_paths(model, exog, drawn.coefficients, shocks)), drawn


def forecast(
    fitted: Fitted, steps: int, volatility: Any, exog: Any, original_units: bool, plan: Plan
) -> ForecastResult:
    model, steps = fitted.model, check_integer("steps", steps, 1, MAX_HORIZON)
    if original_units and not remarks_on(model.frame).logged:
        raise InputError("original_units undoes log=True (--log), and this model was fitted without it; leave it out")
    future = future_regressors(exog, list(model.terms.exog), model.frame.index, steps)
    variance = ShockVariance(fitted, volatility)
    mean, paths, drawn = simulate_future(fitted, variance, future, plan)

    def in_units(values: Any) -> Any:
        with np.errstate(over="ignore"):
            return np.exp(values) if original_units else values

    coverages = [*(each for each in FAN if each < 1 - plan.level), round(1 - plan.level, 12)]
    fan = {each: in_units(np.array(band(paths, mean, each))) for each in coverages}
    frames = (pd.DataFrame(values, future.index, model.names) for values in (in_units(mean), *fan[coverages[-1]]))
    return ForecastResult(
        **fitted.describe(issue_warnings([*_ignored_end(model), *drawn.problems])),
        **drawing(plan, drawn.failed),
        **dict(zip(("mean", "lower", "upper"), frames, strict=True)),
        steps=steps,
        volatility=variance.label,
        original_units=bool(original_units),
        history=in_units(model.frame.copy()),
        _fan=fan,
    )
