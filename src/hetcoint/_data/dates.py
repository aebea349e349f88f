"""Dates as they are written: 1970-01, 1970M1, 1970Q1, 19700130, 30/01/1970, Jan 1970 and Excel's."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from hetcoint._errors import InputError
from hetcoint._options import Array, Cell

DateOrder = Literal["dmy", "mdy"]

DATE_NAMES = frozenset(
    {"date", "dates", "time", "period", "month", "quarter", "year", "day", "datetime", "timestamp"}
    | {"observation_date", "time_period", "datum", "fecha", "jahr", "monat", "quartal", "yearmonth"}
    | {"yr", "ym", "yyyy", "yyyymm", "yyyymmdd", "qtr", "week", "caldt", "año", "année", "mes", "mois"}
)
_ORDER_REMEDY = "settle it with the option date_order (--date-order dmy or --date-order mdy)"
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
_MONTHS = {"mrz": 3} | {
    name[:length]: number
    for language in _MONTH_NAMES
    for number, name in enumerate(language.split(), start=1)
    for length in range(3, len(name) + 1)
}
_NAME = r"(?P<name>[^\W\d_]{3,})\.?"
_YEAR, _ANY_YEAR = r"(?P<year>\d{4})", r"(?P<year>\d{4}|\d{2})"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_TIME = (
    r"(?:,?[t\s]+(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?\s*(?P<half>am|pm)?"
    r"\s*(?:z|utc|gmt|[-+]\d\d:?\d\d)?)?"
)
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}(?P<mark>[-/.])(?P<month>\d{{1,2}})(?P=mark)(?P<day>\d{{1,2}}){_TIME}",
        rf"(?P<first>\d{{1,2}})(?P<mark>[-/.])\s?(?P<middle>\d{{1,2}})(?P=mark)\s?{_ANY_YEAR}{_TIME}",
        rf"{_YEAR}(?:_|[-\s]?m)(?P<month>\d{{1,2}})",
        rf"{_YEAR}[-\s:./]?[qt]0?(?P<quarter>[1-4])",
        rf"q(?P<quarter>[1-4])[-\s/]?{_ANY_YEAR}",
        rf"(?P<quarter>[1-4])q[-\s]?{_ANY_YEAR}",
        rf"{_YEAR}[-/:](?P<part>\d{{1,2}})",
        rf"(?P<month>\d{{1,2}})[-/]{_YEAR}",
        rf"{_WEEKDAY}(?:(?P<day>\d{{1,2}})(?:st|nd|rd|th|\.)?[-\s/]?)?{_NAME}[-\s/,]*{_ANY_YEAR}{_TIME}",
        rf"{_WEEKDAY}{_NAME}[-\s](?P<day>\d{{1,2}})(?:st|nd|rd|th)?[-,\s]+{_ANY_YEAR}{_TIME}",
        rf"{_YEAR}[-\s]?{_NAME}(?:[-\s](?P<day>\d{{1,2}}))?",
    )
]
_EXCEL_EPOCH = pd.Timestamp("1899-12-30")
# Days between the rows of daily, business-day, weekly, monthly, quarterly and yearly data.
_CALENDARS = ([1], [1, 3], [7], range(28, 34), range(89, 95), [365, 366])


def _match(cell: Cell) -> re.Match[str] | None:
    if isinstance(cell, str) and len(cell) < 60:
        for pattern in _PATTERNS:
            match = pattern.fullmatch(cell)
            if match and ("name" not in pattern.groupindex or match["name"].lower() in _MONTHS):
                return match
    return None


def is_written_date(cell: Cell) -> bool:
    return _match(cell) is not None


def _assemble(year: Array, month: Array, day: Array) -> pd.DatetimeIndex:
    """NaT where the three make no date."""
    valid = (year >= 1000) & (year <= 2999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    days[~valid | (days.astype("datetime64[M]") != months)] = np.datetime64("NaT", "D")
    return pd.DatetimeIndex(days.astype("datetime64[us]"))


def month_numbers(dates: pd.DatetimeIndex) -> Array:
    return np.asarray(dates.year * 12 + dates.month - 1)


def _regularity(dates: pd.DatetimeIndex) -> float:
    """The share of steps that are the most common nonzero number of months."""
    steps = np.diff(np.sort(month_numbers(dates)))
    return float(np.bincount(steps, minlength=2)[1:].max() / max(len(steps), 1))


def _choose_order(readings: dict[DateOrder, pd.DatetimeIndex], example: str, remedy: str) -> DateOrder:
    day_first, month_first = readings["dmy"], readings["mdy"]
    if day_first.equals(month_first) or day_first.isna().sum() != month_first.isna().sum() or day_first.hasnans:
        return "dmy" if day_first.isna().sum() <= month_first.isna().sum() else "mdy"
    # Twelve days of one month read just as well as twelve months.
    regular = [order for order, dates in readings.items() if _regularity(dates) > 0.8 and dates.year.nunique() > 1]
    if len(regular) == 1:
        return regular[0]
    raise InputError(f"{example}, which may have the day or the month first; {remedy}")


def _full_years(years: Array) -> Array:
    """Two-digit years run on across a century's end, and the latest is not in the future."""
    if not (years < 100).any():
        return years
    unwrapped = np.unwrap(years % 100, period=100)
    return unwrapped + 100 * ((datetime.date.today().year + 1 - unwrapped.max()) // 100)


def parse_written_dates(
    cells: Sequence[Cell], order: DateOrder | None, where: Callable[[int], str], remedy: str = _ORDER_REMEDY
) -> pd.DatetimeIndex:
    def unreadable(row: int) -> InputError:
        found = f"holds '{str(cells[row])[:40]}', which is not a date" if cells[row] != "" else "has no date"
        return InputError(f"{where(row)} {found}; correct or delete that row")

    matches = [_match(cell) for cell in cells]
    if None in matches:
        raise unreadable(matches.index(None))
    parts = pd.DataFrame([match.groupdict() for match in matches if match])

    def field(name: str, default: float | Array = np.nan) -> Array:
        values = parts[name].astype(float).to_numpy() if name in parts else np.full(len(parts), np.nan)
        return np.where(np.isnan(values), default, values)

    year, part = _full_years(field("year")), field("part")
    named = [_MONTHS[x.lower()] if isinstance(x, str) else np.nan for x in parts.get("name", [])]
    parts_are_quarters = not (part > 4).any() and len(set(year)) > 1
    quarter = field("quarter", part if parts_are_quarters else np.nan)
    month = field("month", np.where(np.isnan(quarter), np.array(named) if named else part, 3 * quarter - 2))
    day = field("day", 1)
    readings: dict[DateOrder, pd.DatetimeIndex] = {
        "dmy": _assemble(year, field("middle", month), field("first", day)),
        "mdy": _assemble(year, field("first", month), field("middle", day)),
    }
    example = f"{where(len(cells) // 2)} holds '{cells[len(cells) // 2]}'"
    dates = readings[order or _choose_order(readings, example, remedy)]
    if dates.hasnans:
        raise unreadable(int(np.argmax(dates.isna())))
    hour = field("hour", 0)
    if "half" in parts:
        half = parts["half"].fillna("").str.lower().to_numpy()
        hour = np.where(half == "", hour, hour % 12 + 12 * (half == "pm"))
    if not dates.has_duplicates:
        return dates
    return dates + pd.to_timedelta(3600 * hour + 60 * field("minute", 0) + field("second", 0), unit="s")


def _mostly(condition: Array) -> bool:
    return bool(len(condition) and condition.mean() > 0.9)


def _numeric_readings(values: Array) -> Iterator[pd.DatetimeIndex]:
    whole, ones = np.floor(values), np.ones(len(values))
    hundredths = np.round((values - whole) * 100, 6)
    if (values == whole).all():
        yield _assemble(whole // 10_000, whole // 100 % 100, whole % 100)
        yield _assemble(whole // 100, whole % 100, ones)
        if (whole % 10 <= 4).all() and len(values) > 4:
            yield _assemble(whole // 10, 3 * (whole % 10) - 2, ones)
        if 1200 < whole.min() <= whole.max() < 2200:
            yield _assemble(whole, ones, ones)
    elif whole.max() <= 12:
        yield _assemble(np.round((values - whole) * 10_000), whole, ones)
    elif np.isin(hundredths, range(1, 13)).all():
        yield _assemble(whole, hundredths, ones)
    elif np.isin(hundredths, (10, 20, 30, 40)).all():
        yield _assemble(whole, hundredths * 3 // 10 - 2, ones)
    elif np.allclose(twelfths := (values - whole) * 12, np.round(twelfths), atol=0.07) or _mostly(
        np.isclose(np.abs(np.diff(values)), 1 / 12, atol=0.011)
    ):
        yield _assemble(whole, np.floor(twelfths + 0.1) + 1, ones)
    counts_rows = whole.min() < 2200 and (np.diff(values) == 1).all()
    if whole.min() > 60 and 2200 < whole.max() < 80_000 and not counts_rows:
        days = _EXCEL_EPOCH + pd.to_timedelta(whole, unit="D")
        yield days + pd.to_timedelta(np.round((values - whole) * 86_400), unit="s") if days.has_duplicates else days


def dates_from_numbers(values: Array, named: bool) -> pd.DatetimeIndex | None:
    """Read 19700130, 197001, 19701, 1970, 1970.25, 1970.01, 01.1970 or Excel's day numbers. A column that is not
    `named` as a date must also step as a calendar does, so that a series is never taken for one."""
    if not np.isfinite(values).all():
        return None
    for dates in _numeric_readings(values):
        if not dates.hasnans:
            days = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
            if named or any(_mostly(np.isin(sign * days, steps)) for sign in (1, -1) for steps in _CALENDARS):
                return dates
    return None
