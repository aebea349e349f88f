"""Dates as they are written: 1970-01, 1970M1, 1970Q1, 19700130, 30/01/1970, Jan 1970 and Excel's."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from hetcoint._errors import InputError
from hetcoint._options import Array
from hetcoint.files._numbers import Cell

DateOrder = Literal["dmy", "mdy"]

_MONTH_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAME = rf"(?P<name>{'|'.join(_MONTH_NAMES)})[a-z]*\.?"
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
        rf"{_YEAR}(?:[-/]|[-\s]?m)(?P<month>\d{{1,2}})",
        rf"{_YEAR}[-\s:./]?q(?P<quarter>[1-4])",
        rf"q(?P<quarter>[1-4])[-\s/]?{_YEAR}",
        rf"{_YEAR}:(?P<part>\d{{1,2}})",
        rf"(?P<month>\d{{1,2}})[-/]{_YEAR}",
        rf"{_WEEKDAY}(?:(?P<day>\d{{1,2}})(?:st|nd|rd|th|\.)?[-\s/]?)?{_NAME}[-\s/,]*{_ANY_YEAR}{_TIME}",
        rf"{_WEEKDAY}{_NAME}[-\s](?P<day>\d{{1,2}})(?:st|nd|rd|th)?[-,\s]+{_ANY_YEAR}{_TIME}",
        rf"{_YEAR}[-\s]{_NAME}(?:[-\s](?P<day>\d{{1,2}}))?",
    )
]
_EXCEL_EPOCH = pd.Timestamp("1899-12-30")
# Days between the rows of daily, weekly, monthly, quarterly and yearly data.
_CALENDAR_STEPS = [1, 2, 3, 4, 5, 7, 28, 29, 30, 31, 32, 33, 89, 90, 91, 92, 365, 366]


def _match(cell: Cell) -> re.Match[str] | None:
    if isinstance(cell, str) and len(cell) < 60:
        for pattern in _PATTERNS:
            if match := pattern.fullmatch(cell):
                return match
    return None


def is_written_date(cell: Cell) -> bool:
    return _match(cell) is not None


def _assemble(year: Array, month: Array, day: Array) -> pd.DatetimeIndex:
    """NaT where the three make no date."""
    valid = (year >= 1000) & (year <= 2999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    days[~valid | (days.astype("datetime64[M]") != months)] = np.datetime64("NaT")
    return pd.DatetimeIndex(days.astype("datetime64[us]"))


def month_numbers(dates: pd.DatetimeIndex) -> Array:
    return np.asarray(dates.year * 12 + dates.month - 1)


def _regularity(dates: pd.DatetimeIndex) -> float:
    """The share of steps that are the most common nonzero number of months."""
    steps = np.diff(np.sort(month_numbers(dates)))
    return float(np.bincount(steps, minlength=2)[1:].max() / max(len(steps), 1))


def _choose_order(readings: dict[DateOrder, pd.DatetimeIndex], example: str) -> DateOrder:
    day_first, month_first = readings["dmy"], readings["mdy"]
    if day_first.equals(month_first) or day_first.isna().sum() != month_first.isna().sum() or day_first.hasnans:
        return "dmy" if day_first.isna().sum() <= month_first.isna().sum() else "mdy"
    regular = [order for order, dates in readings.items() if _regularity(dates) > 0.8]
    if len(regular) == 1:
        return regular[0]
    raise InputError(
        f"{example}, which may have the day or the month first; settle it with the option date_order "
        "(--date-order dmy or --date-order mdy)"
    )


def _full_years(years: Array) -> Array:
    """Two-digit years run on across a century's end, and the latest is not in the future."""
    if not (years < 100).any():
        return years
    unwrapped = np.unwrap(years % 100, period=100)
    return unwrapped + 100 * ((datetime.date.today().year + 1 - unwrapped.max()) // 100)


def parse_written_dates(
    cells: Sequence[Cell], order: DateOrder | None, where: Callable[[int], str]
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
    named = [_MONTH_NAMES.index(x.lower()) + 1 if isinstance(x, str) else np.nan for x in parts.get("name", [])]
    quarter = field("quarter", part if not (part > 4).any() else np.nan)
    month = field("month", np.where(np.isnan(quarter), np.array(named) if named else part, 3 * quarter - 2))
    day = field("day", 1)
    readings: dict[DateOrder, pd.DatetimeIndex] = {
        "dmy": _assemble(year, field("middle", month), field("first", day)),
        "mdy": _assemble(year, field("first", month), field("middle", day)),
    }
    dates = readings[order or _choose_order(readings, f"{where(len(cells) // 2)} holds '{cells[len(cells) // 2]}'")]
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
    return bool(len(condition)) and condition.mean() > 0.9


def dates_from_numbers(values: Array, named: bool) -> pd.DatetimeIndex | None:
    """Read 19700130, 197001, 1970, 1970.25, 1970.01 or Excel's day numbers. A column that is not `named` as a
    date must also step as a calendar does, so that a series is never taken for one."""
    if not np.isfinite(values).all():
        return None
    whole, ones, steps = np.floor(values), np.ones(len(values)), np.abs(np.diff(values))
    hundredths = np.round((values - whole) * 100, 6)
    if (values == whole).all():
        readings = [
            _assemble(whole // 10_000, whole // 100 % 100, whole % 100),
            _assemble(whole // 100, whole % 100, ones),
            *(
                [_assemble(whole, ones, ones)]
                if _mostly(steps == 1) and 1500 < whole.min() <= whole.max() < 2200
                else []
            ),
            *(
                [_EXCEL_EPOCH + pd.to_timedelta(whole, unit="D")]
                if 2200 < whole.max() < 80_000 and whole.min() > 60
                else []
            ),
        ]
    elif np.isin(hundredths, range(1, 13)).all():
        readings = [_assemble(whole, hundredths, ones)]
    elif np.isin(hundredths, (10, 20, 30, 40)).all():
        readings = [_assemble(whole, hundredths * 3 // 10 - 2, ones)]
    else:
        readings = [_assemble(whole, np.floor((values - whole) * 12 + 0.1) + 1, ones)]
        readings += (
            [_EXCEL_EPOCH + pd.to_timedelta(whole, unit="D")] if 2200 < whole.min() <= whole.max() < 80_000 else []
        )
        readings = [dates for dates in readings if _mostly(~dates.duplicated())]
    for dates in readings:
        if not dates.hasnans:
            days = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
            if named or any(_mostly(np.isin(sign * days, _CALENDAR_STEPS)) for sign in (1, -1)):
                return dates
    return None


def dates_from_year_and_part(years: Array, parts: Array, months_each: int) -> pd.DatetimeIndex | None:
    dates = _assemble(years, months_each * (parts - 1) + 1, np.ones(len(years)))
    return None if dates.hasnans else dates
