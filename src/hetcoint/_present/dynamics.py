"""Tables and figures of responses, forecasts and common trends, from plain arrays and frames."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._options import Array
from hetcoint._present.result import percent
from hetcoint._present.style import COLOURS, GUIDE, legend_below, panels
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_HALF_LIFE = 2000
MOST_PANELS = 8
SHADES = ("#d1e0ef", "#a6c3df", "#79a5cf")


def at_volatility(label: str) -> str:
    return f"at the {label} volatility" if label in ("average", "current") else f"at the volatility of {label}"


def _spaced(first: int, last: int) -> list[int]:
    """The few horizons that a table shows."""
    return sorted({first, min(first + 1, last), max(last // 4, first), max(last // 2, first), last})


def _with_band(value: float, lower: float, upper: float, digits: int) -> str:
    return f"{value:z.{digits}f} ({lower:z.{digits}f}, {upper:z.{digits}f})"


def _digits(size: float) -> int:
    """Three significant ones for a number of that size."""
    return min(max(2 - math.floor(math.log10(size)), 0), 12) if 0 < size < math.inf else 3


def response_table(title: str, content: Mapping[str, Any], notes: Sequence[str] = ()) -> Table:
    """`content` holds `columns`, and `values`, `lower` and `upper` as (horizon + 1, response, shock)."""
    names, values = content["columns"], np.asarray(content["values"])
    ends = [np.asarray(content[end]) for end in ("lower", "upper") if content[end] is not None]
    horizons, rows = _spaced(0, len(values) - 1), list[Sequence[str]]()
    horizons = horizons if len(horizons) < 5 or not ends else [horizons[0], *horizons[2:]]
    for i, response in enumerate(names):
        rows.append([f"Of {response}"])
        digits = _digits(min(float(np.abs(values[:, i]).max()), 1e99) * 0.999)
        for j, shock in enumerate(names):
            cells = ([part[h, i, j] for part in (values, *ends)] for h in horizons)
            texts = (_with_band(*cell, digits) if ends else f"{cell[0]:z.{digits}f}" for cell in cells)  # type: ignore[call-arg]
            rows.append([shock, *texts])
    return Table(title, ["Shock", *(f"h = {h}" for h in horizons)], rows, notes)


def plot_responses(content: Mapping[str, Any], shares: bool = False) -> "Figure":
    names, values = content["columns"][:MOST_PANELS], np.asarray(content["values"])
    count, horizons = len(names), np.arange(len(values))
    height = min(2.0, 6.0 / count)
    with panels(count**2, columns=count, height=height, sharex=True, sharey="row") as (figure, axes):
        for position, axis in enumerate(axes):
            i, j = divmod(position, count)
            if content["lower"] is not None:
                lower, upper = (np.asarray(content[end])[:, i, j] for end in ("lower", "upper"))
                axis.fill_between(horizons, lower, upper, color=SHADES[0], linewidth=0)
            axis.plot(horizons, values[:, i, j])
            axis.axhline(0, **GUIDE | {"zorder": 1.5})
            axis.locator_params(nbins=4 if count < 4 else 2)
            axis.locator_params(axis="x", integer=True)
            axis.set(title=f"Shock to {names[j]}" if i == 0 else "", ylabel=names[i] if j == 0 else "")
            if shares:
                axis.set_ylim(-0.02, 1.02)
        cut = f" (the first {count} of {len(content['columns'])} series)" * (count < len(content["columns"]))
        figure.supxlabel(f"Periods after the shock{cut}", fontsize="medium")
    return figure


def forecast_table(
    title: str, names: Sequence[str], dates: Sequence[str], *parts: Array, notes: Sequence[str] = ()
) -> Table:
    """`parts` are the forecasts and their lower and upper ends, each (steps, series)."""
    mean, lower, upper = parts
    digits = [_digits(float(width)) for width in upper[0] - lower[0]]
    rows = [[date, *map(_with_band, mean[h], lower[h], upper[h], digits)] for h, date in enumerate(dates)]
    return Table(title, ["Date", *names], rows, notes)


def plot_fan(history: pd.DataFrame, mean: pd.DataFrame, fan: Mapping[float, Array]) -> "Figure":
    """`fan` maps a coverage to the bands' ends, (2, steps, series)."""
    count, past = mean.shape[1], history.iloc[-max(4 * len(mean), 24) :]
    if not (isinstance(past.index, pd.DatetimeIndex) or pd.api.types.is_numeric_dtype(past.index)):
        past = past.set_axis(mean.index[0] - np.arange(len(past), 0, -1))
    dates = past.index[-1:].append(mean.index)
    with panels(count, columns=1 if count < 4 else 2, height=1.8) as (figure, axes):
        for column, (axis, name) in enumerate(zip(axes, mean, strict=True)):
            last, shown = past[name].iloc[-1], []
            for shade, coverage in zip(SHADES, sorted(fan, reverse=True), strict=False):
                lower, upper = (np.r_[last, end] for end in fan[coverage][:, :, column])
                shown.append(axis.fill_between(dates, lower, upper, color=shade, linewidth=0))
            axis.plot(past.index, past[name].to_numpy())
            (line,) = axis.plot(dates, np.r_[last, mean[name]], color=COLOURS[0], linestyle="--")
            axis.set_title(name)
        legend_below(figure, [line, *shown], ["Forecast", *map(percent, sorted(fan, reverse=True))])
    return figure


def evaluation_table(
    title: str, rmse: pd.DataFrame, walk: pd.DataFrame, covered: pd.DataFrame, notes: Sequence[str] = ()
) -> Table:
    rows = []
    for name in rmse:
        for step in _spaced(1, len(rmse)):
            ours, theirs, share = (frame[name].iloc[step - 1] for frame in (rmse, walk, covered))
            ratio = f"{ours / theirs:.2f}" if theirs else "n/a"
            rows.append([name, str(step), number(ours), number(theirs), ratio, f"{share:.0%}"])
    return Table(title, ["Series", "Steps", "RMSE", "Random walk", "Ratio", "Covered"], rows, notes)


def half_life(periods: float) -> str:
    return f"{periods:.1f}" if math.isfinite(periods) else f"over {LONGEST_HALF_LIFE:,}"


def trend_tables(
    impact: pd.DataFrame, lives: pd.DataFrame, shares: pd.DataFrame | None, coverage: float
) -> list[Table]:
    def rows(frame: pd.DataFrame, shown: Any) -> list[list[str]]:
        return [[str(name), *map(shown, row)] for name, row in frame.iterrows()]

    rounded = impact.mask(impact.abs().le(1e-12 * impact.abs().max(axis=1), axis=0), 0)
    tables = [
        Table("Long-run impact of a unit innovation (columns) on each series", ["", *impact], rows(rounded, number))
    ]
    if shares is not None:
        note = "Component: the series' weight in the common trend. Information: its share of the trend's variance, "
        note += "when it is ordered last and first."
        header = ["", "Component", "Information, lower", "Information, upper"]
        tables.append(Table("Price-discovery shares", header, rows(shares, "{:z.3f}".format), [note]))
    notes = ["A half-life is the number of periods until a typical shock's effect on a relation has halved."]
    notes += ["Price-discovery shares need exactly one common trend."] * (shares is None)
    title = f"Half-lives, with {percent(coverage)} intervals"
    return [*tables, Table(title, ["", "Estimate", "Lower", "Upper"], rows(lives, half_life), notes)]


def plot_recursive(path: pd.Series, critical_value: float, recursive: pd.DataFrame) -> "Figure":
    shown = recursive.iloc[:, : 2 * MOST_PANELS - 1]
    count = shown.shape[1] + 1
    with panels(count, columns=1 if count < 4 else 2, height=1.5, sharex=True) as (figure, (first, *axes)):
        first.plot(path.index, path.to_numpy())
        first.axhline(critical_value, color=COLOURS[2], linestyle="--")
        first.set_title("Statistic, and its critical value (dashed)")
        for axis, (name, values) in zip(axes, shown.items(), strict=True):
            axis.plot(values.index, values.to_numpy())
            axis.axhline(values.iloc[-1], **GUIDE)
            axis.set_title(f"{name}, from the sample up to each date")
        for axis in axes[-2:]:
            axis.tick_params(labelbottom=count >= 4 or axis is axes[-1])
    return figure


def causality_table(tests: Sequence[Mapping[str, Any]]) -> Table:
    rows = [
        [", ".join(test["cause"]), number(test["statistic"]), str(test["df"]), probability(test["pvalue"])]
        for test in tests
    ]
    note = "A small p-value says that the series' past helps to predict some other series, one period ahead."
    return Table("Granger non-causality", ["Cause", "Statistic", "df", "p-value"], rows, [note])
