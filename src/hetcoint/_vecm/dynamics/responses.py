"""Impulse responses and forecast error variance decompositions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._bootstrap.plan import Plan
from hetcoint._data.sample import match_names
from hetcoint._errors import InputError, issue_warnings
from hetcoint._options import MAX_HORIZON, Array, Bands, Shocks, check_choice, check_integer
from hetcoint._present.chart import Chart
from hetcoint._present.dynamics import at_volatility, response_chart, response_table
from hetcoint._present.result import percent
from hetcoint._present.table import Table, number
from hetcoint._vecm.dynamics.implied import Implied, drawing
from hetcoint._vecm.dynamics.system import Fitted, check_storage, levels_form, moving_average, user_variances
from hetcoint._vecm.dynamics.uncertainty import band, plausible
from hetcoint._vecm.dynamics.variance import ShockVariance

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class _ByHorizon(Implied):
    horizon: int
    shocks: str
    order: tuple[str, ...]
    volatility: str | None
    bands: str
    values: Array
    lower: Array | None
    upper: Array | None

    def to_frame(self) -> pd.DataFrame:
        """One row for each horizon, response and shock."""
        levels = {"horizon": range(self.horizon + 1), "response": self.columns, "shock": self.columns}
        parts = {"value": self.values, "lower": self.lower, "upper": self.upper}
        index = pd.MultiIndex.from_product(list(levels.values()), names=list(levels))
        return pd.DataFrame({name: part.ravel() for name, part in parts.items() if part is not None}, index)

    def _content(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("columns", "values", "lower", "upper")}

    def _notes(self) -> list[str]:
        shocks = {
            "unit": "Each shock is one unit of a series' innovation, with the others at zero.",
            "cholesky": f"Shocks of one standard deviation are orthogonalised in the order {', '.join(self.order)}: "
            "none moves an earlier series at once. That order is an assumption, which the data cannot test.",
            "generalised": "Each shock is one standard deviation of a series' innovation, with the others at their "
            "expected values given it.",
        }
        notes = [shocks[self.shocks], *([f"They are {at_volatility(self.volatility)}."] if self.volatility else [])]
        held = "over all horizons at once" if self.bands == "joint" else "at each horizon on its own"
        return notes + [f"In parentheses: {percent(self.coverage)} bands, which hold {held}."] * bool(self.draws)

    def _most_across(self, sizes: Array) -> tuple[int, int]:
        """The response and the other series' shock with the largest of `sizes`."""
        response, shock = np.unravel_index(np.where(np.eye(len(sizes)), -np.inf, sizes).argmax(), sizes.shape)
        return int(response), int(shock)

    def _interval(self, cell: tuple[int, int], shown: Callable[[float], str]) -> str:
        if self.lower is None or self.upper is None:
            return ""
        return f" ({percent(self.coverage)} band {shown(self.lower[-1][cell])} to {shown(self.upper[-1][cell])})"


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ResponseResult(_ByHorizon):
    """`values`, `lower` and `upper` are (horizon + 1, response, shock), both in the order of `columns`."""

    cumulative: bool

    @property
    def conclusion(self) -> str:
        values = self.values[-1]
        cell = self._most_across(np.abs(values) / (np.abs(values).max(axis=1, keepdims=True) + 1e-300))
        response, shock = (self.columns[each] for each in cell)
        text = (
            f"After {self.horizon} periods, a shock to {shock} has moved {response} by {number(values[cell])}"
            f"{', cumulated' * self.cumulative}{self._interval(cell, number)}."
        )
        if self.lower is None or self.upper is None:
            return text
        clear = ((self.lower[-1] > 0) | (self.upper[-1] < 0))[~np.eye(len(values), dtype=bool)]
        return f"{text} Of the {clear.size} responses across series, {clear.sum()} then have a band that excludes zero."

    def _body(self) -> list[Table]:
        title = "Cumulated impulse responses" if self.cumulative else "Impulse responses"
        return [response_table(title, self._content(), self._notes())]

    def plot(self) -> "Figure":
        """A row for each response, and a column for each shock."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return response_chart(self._content())


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class DecompositionResult(_ByHorizon):
    """`values[h, i, j]` is shock j's share in the variance of series i's forecast error, h + 1 periods ahead."""

    @property
    def conclusion(self) -> str:
        cell = self._most_across(self.values[-1])
        response, shock = (self.columns[each] for each in cell)
        return (
            f"At horizon {self.horizon}, shocks to {shock} account for {self.values[-1][cell]:.0%} of the forecast "
            f"error variance of {response}{self._interval(cell, '{:.0%}'.format)}, the largest share across series."
        )

    def _body(self) -> list[Table]:
        notes = ["Horizon 0 is the forecast of the next period.", *self._notes()]
        notes += ["Generalised shares overlap, and are scaled to add up to one."] * (self.shocks == "generalised")
        return [response_table("Shares of the forecast error variance", self._content(), notes)]

    def plot(self) -> "Figure":
        """A row for each series, and a column for each shock."""
        return response_chart(self._content(), shares=True).figure()


class Request(NamedTuple):
    horizon: int
    shocks: Shocks
    volatility: Any
    order: str | Sequence[str] | None
    bands: Bands


def _ordering(names: list[str], request: Request) -> list[str]:
    if request.order is None:
        return names
    if request.shocks != "cholesky":
        raise InputError(f'{request.shocks} shocks do not depend on an order; leave it out, or use shocks="cholesky"')
    first = match_names(request.order, names, "series")
    return first + [name for name in names if name not in first]


def impact_matrix(variances: Array, shocks: Shocks, order: Sequence[int]) -> Array:
    """Column j is what shock j does at once. Generalised shocks are Pesaran and Shin's (1998)."""
    if shocks == "generalised":
        return variances / np.sqrt(np.diagonal(variances, axis1=-2, axis2=-1))[..., None, :]
    back = np.argsort(order)
    return np.linalg.cholesky(variances[..., order, :][..., order])[..., back, :][..., back]


def shares_of(responses: Array) -> Array:
    squares = np.cumsum(responses**2, axis=-3)
    return squares / squares.sum(axis=-1, keepdims=True)


def by_horizon(fitted: Fitted, request: Request, plan: Plan, transform: Callable[[Array], Array]) -> dict[str, Any]:
    """The fields of a result whose values are a `transform` of the responses."""
    model, series = fitted.model, fitted.model.layout.series
    horizon = check_integer("horizon", request.horizon, 1, MAX_HORIZON)
    check_choice("shocks", request.shocks, Shocks)
    check_choice("bands", request.bands, Bands)
    order, unit = _ordering(model.names, request), request.shocks == "unit"
    if request.bands != "none":
        check_storage(plan.draws, (horizon + 1) * series**2, 'a shorter horizon, fewer draws, or bands="none"')
    variance = ShockVariance(fitted, request.volatility)
    positions = [model.names.index(name) for name in order]

    def values_of(coefficients: Array, variances: Array) -> Array:
        impact = np.eye(series) if unit else impact_matrix(user_variances(model, variances), request.shocks, positions)
        with np.errstate(all="ignore"):  # an explosive draw may overflow, and then lies outside the band
            return np.nan_to_num(transform(moving_average(levels_form(model, coefficients), impact, horizon)))

    values = values_of(fitted.estimate.coefficients, variance.value)
    fields = {
        **request._replace(horizon=horizon, order=tuple(order), volatility=None if unit else variance.label)._asdict(),
        "values": values,
    }
    if request.bands == "none":
        return fitted.describe() | fields | drawing(plan, 0) | {"draws": 0, "seed": None, "lower": None, "upper": None}
    drawn = plausible(fitted, None if unit else variance, plan, "the bands")
    lower, upper = band(
        values_of(drawn.coefficients, drawn.variances), values, 1 - plan.level, request.bands == "joint"
    )
    fields |= drawing(plan, drawn.failed) | {"lower": lower, "upper": upper}
    return fitted.describe(issue_warnings(drawn.problems)) | fields


def impulse_responses(fitted: Fitted, request: Request, plan: Plan, cumulative: bool) -> ResponseResult:
    fields = by_horizon(fitted, request, plan, lambda each: np.cumsum(each, axis=-3) if cumulative else each)
    return ResponseResult(**fields, cumulative=bool(cumulative))


def variance_decomposition(fitted: Fitted, request: Request, plan: Plan) -> DecompositionResult:
    if request.shocks == "unit":
        raise InputError(
            'unit shocks have no size, so no share of the variance; use shocks="cholesky" or "generalised"'
        )
    fields = by_horizon(fitted, request, plan, shares_of)
    clipped = {end: np.clip(fields[end], 0, 1) for end in ("lower", "upper") if fields[end] is not None}
    return DecompositionResult(**fields | clipped)
