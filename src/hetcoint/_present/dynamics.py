"""Tables and figures of responses, forecasts and common trends, from plain arrays and frames."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._options import Array
from hetcoint._present.chart import Band, Chart, Line, Mark, Panel, Pen, Rule, columns_for
from hetcoint._present.result import percent
from hetcoint._present.style import COLOURS
from hetcoint._present.table import Table, number, probability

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


def response_chart(content: Mapping[str, Any], shares: bool = False) -> Chart:
    names, values = content["columns"][:MOST_PANELS], np.asarray(content["values"])
    ends = [np.asarray(content[end]) for end in ("lower", "upper") if content[end] is not None]
    count, horizons, shown = len(names), np.arange(len(values)), []
    narrow = count > 5
    for i, j in product(range(count), repeat=2):
        band = [Band(horizons, ends[0][:, i, j], ends[1][:, i, j], SHADES[0])] if ends else []
        marks: list[Mark] = [*band, Line(horizons, values[:, i, j]), Rule(0)]
        title = names[j] if narrow else f"Shock to {names[j]}"
        shown.append(Panel(marks, title if i == 0 else "", ylabel=names[i] if j == 0 else ""))
    cut = f" (the first {count} of {len(content['columns'])} series)" * (count < len(content["columns"]))
    label, limits = (
        f"Periods after the shock{' to the series at the top' * narrow}{cut}",
        (-0.02, 1.02) if shares else None,
    )
    return Chart(shown, count, min(2.0, 6.0 / count), xlabel=label, shared_x=True, by_horizon=True, limits=limits)


def forecast_table(
    title: str, names: Sequence[str], dates: Sequence[str], *parts: Array, notes: Sequence[str] = ()
) -> Table:
    """`parts` are the forecasts and their lower and upper ends, each (steps, series)."""
    mean, lower, upper = parts
    digits = [_digits(float(width)) for width in upper[0] - lower[0]]
    rows = [[date, *map(_with_band, mean[h], lower[h], upper[h], digits)] for h, date in enumerate(dates)]
    return Table(title, ["Date", *names], rows, notes)


def fan_chart(history: pd.DataFrame, mean: pd.DataFrame, fan: Mapping[float, Array]) -> Chart:
    """`fan` maps a coverage to the bands' ends, (2, steps, series)."""
    count, past = mean.shape[1], history.iloc[-max(4 * len(mean), 24) :]
    if not (isinstance(past.index, pd.DatetimeIndex) or pd.api.types.is_numeric_dtype(past.index)):
        past = past.set_axis(mean.index[0] - np.arange(len(past), 0, -1))
    dates, coverages, shown = past.index[-1:].append(mean.index), sorted(fan, reverse=True), []
    for column, name in enumerate(mean):
        last = past[name].iloc[-1]
        bands = [
            Band(dates, np.r_[last, fan[coverage][0, :, column]], np.r_[last, fan[coverage][1, :, column]], shade)
            for shade, coverage in zip(SHADES, coverages, strict=False)
        ]
        lines = Line(past.index, past[name].to_numpy()), Line(dates, np.r_[last, mean[name]], Pen(dash="--"))
        shown.append(Panel([*bands, *lines], str(name)))
    return Chart(shown, columns_for(count), 1.8, {-1: "Forecast", **dict(enumerate(map(percent, coverages)))})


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


def recursive_chart(path: pd.Series, critical_value: float, recursive: pd.DataFrame) -> Chart:
    marks = Line(path.index, path.to_numpy()), Rule(critical_value, Pen(COLOURS[2], "--"))
    shown = [Panel(marks, "Statistic, and its critical value (dashed)")]
    for name, values in recursive.iloc[:, : 2 * MOST_PANELS - 1].items():
        title = f"{name}, from the sample up to each date"
        shown.append(Panel([Line(values.index, values.to_numpy()), Rule(values.iloc[-1])], title))
    return Chart(shown, columns_for(len(shown)), 1.5, shared_x=True)


def causality_table(tests: Sequence[Mapping[str, Any]]) -> Table:
    rows = [
        [", ".join(test["cause"]), number(test["statistic"]), str(test["df"]), probability(test["pvalue"])]
        for test in tests
    ]
    note = "A small p-value says that the series' past helps to predict some other series, one period ahead."
    return Table("Granger non-causality", ["Cause", "Statistic", "df", "p-value"], rows, [note])
