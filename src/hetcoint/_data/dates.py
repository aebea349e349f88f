"""Dates as they are written: 1970-01, 1970M1, 1970Q1, 1970-W05, 30/01/1970 and Jan 1970."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._errors import InputError
from hetcoint._options import Array, Cell

DateOrder = Literal["dmy", "mdy"]

DATE_NAMES = frozenset(
    {"date", "dates", "time", "period", "month", "quarter", "year", "day", "datetime", "timestamp"}
    | {"observation_date", "time_period", "datum", "fecha", "jahr", "monat", "quartal", "yearmonth"}
    | {"yr", "ym", "yyyy", "yyyymm", "yyyymmdd", "qtr", "week", "caldt", "año", "année", "mes", "mois"}
    | {"qdate", "mdate", "ydate", "wdate", "hdate", "ddate", "sasdate", "epoch", "unix", "unixtime", "time period"}
    | {"fyear", "fyearq", "fqtr"}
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
    r"\s*(?P<zone>z|utc|gmt|[-+]\d\d:?\d\d)?)?"
)
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}(?P<mark>[-/.])(?P<month>\d{{1,2}})(?P=mark)(?P<day>\d{{1,2}}){_TIME}",
        rf"(?P<first>\d{{1,2}})(?P<mark>[-/.])\s?(?P<middle>\d{{1,2}})(?P=mark)\s?{_ANY_YEAR}{_TIME}",
        rf"{_YEAR}(?:_|[-\s]?m)(?P<month>\d{{1,2}})",
        rf"{_YEAR}[-\s:./]?[qt]0?(?P<quarter>[1-4])",
        rf"{_YEAR}[-\s]?[hs](?P<semester>[12])",
        rf"{_YEAR}[-\s]?w(?P<week>\d\d?)",
        rf"q(?P<quarter>[1-4])[-\s/]?{_ANY_YEAR}",
        rf"(?P<quarter>[1-4])q[-\s]?{_ANY_YEAR}",
        rf"{_YEAR}[-/:](?P<part>\d{{1,2}})",
        rf"(?P<month>\d{{1,2}})[-/]{_YEAR}",
        rf"{_WEEKDAY}(?:(?P<day>\d{{1,2}})(?:st|nd|rd|th|\.)?[-\s/]?)?{_NAME}[-\s/,]*{_ANY_YEAR}{_TIME}",
        rf"{_WEEKDAY}{_NAME}[-\s](?P<day>\d{{1,2}})(?:st|nd|rd|th)?[-,\s]+{_ANY_YEAR}{_TIME}",
        rf"{_YEAR}[-\s]?{_NAME}(?:[-\s](?P<day>\d{{1,2}}))?",
    )
]
SPELLINGS = ("yearly", "half-yearly", "quarterly", "monthly or finer")


_BARE_YEAR = re.compile(_YEAR)
# Most cells are such numbers, which fit none of the patterns.
_DECIMAL = re.compile(r"-?\d*\.\d+")
_PLAIN_ISO = re.compile(r"(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?\n)+")


class Stamps(NamedTuple):
    """Times by the local clock, and in `utc` too if they have a `zone` or offsets. In a table that stacks
    frequencies, `spelled` is each row's place in SPELLINGS."""

    dates: pd.DatetimeIndex
    utc: pd.DatetimeIndex | None = None
    spelled: Array | None = None
    zone: Any = None


def zoned_stamps(dates: pd.DatetimeIndex) -> Stamps:
    return (
        Stamps(dates) if dates.tz is None else Stamps(dates.tz_localize(None), dates.tz_convert(None), None, dates.tz)
    )


def _match(cell: Cell) -> re.Match[str] | None:
    if isinstance(cell, str) and len(cell) < 60 and not _DECIMAL.fullmatch(cell):
        for pattern in _PATTERNS:
            match = pattern.fullmatch(cell)
            if match and ("name" not in pattern.groupindex or match["name"].lower() in _MONTHS):
                return match
    return None


def is_written_date(cell: Cell) -> bool:
    return _match(cell) is not None


def calendar_dates(year: Array, month: Array, day: Array) -> pd.DatetimeIndex:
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


def _plain_iso(cells: Sequence[Cell]) -> pd.DatetimeIndex | None:
    """The commonest spelling, read without a pattern for each cell."""
    try:
        if all(
            _PLAIN_ISO.fullmatch("\n".join(map(str, cells[i : i + 1000])) + "\n") for i in range(0, len(cells), 1000)
        ):
            return pd.DatetimeIndex(np.array(cells, dtype="datetime64[us]"))
    except ValueError:  # no such day, which the patterns will find
        pass
    return None


def _offset_minutes(zone: object) -> float:
    if not isinstance(zone, str):
        return np.nan
    digits = zone.replace(":", "")
    return 0 if digits.isalpha() else int(f"{digits[0]}1") * (60 * int(digits[1:3]) + int(digits[3:]))


def _parse_distinct(cells: Sequence[Cell], order: DateOrder | None, where: Callable[[int], str], remedy: str) -> Stamps:
    def unreadable(row: int) -> InputError:
        found = f"holds '{str(cells[row])[:40]}', which is not a date" if cells[row] != "" else "has no date"
        return InputError(f"{where(row)} {found}; correct or delete that row")

    matches = [_match(cell) or _BARE_YEAR.fullmatch(cell if isinstance(cell, str) else f"{cell:g}") for cell in cells]
    if None in matches:
        raise unreadable(matches.index(None))
    parts = pd.DataFrame([match.groupdict() for match in matches if match])

    def field(name: str, default: float | Array = np.nan) -> Array:
        values = parts[name].astype(float).to_numpy() if name in parts else np.full(len(parts), np.nan)
        return np.where(np.isnan(values), default, values)

    year, part = _full_years(field("year")), field("part")
    named = [_MONTHS[x.lower()] if isinstance(x, str) else np.nan for x in parts.get("name", [])]
    parts_are_quarters = not (part > 4).any() and len(set(year)) > 1
    quarter, semester, week = field("quarter", part if parts_are_quarters else np.nan), field("semester"), field("week")
    bare = np.array([match is not None and match.re is _BARE_YEAR for match in matches])
    spelled = np.select([bare, semester > 0, quarter > 0], [0, 1, 2], 3)
    month = np.select([bare | (week > 0), spelled == 1, spelled == 2], [1, 6 * semester - 5, 3 * quarter - 2], np.nan)
    month = field("month", np.where(np.isnan(month), np.array(named) if named else part, month))
    day = field("day", np.where(week > 0, 4, 1))  # the first week holds the fourth of January
    readings: dict[DateOrder, pd.DatetimeIndex] = {
        "dmy": calendar_dates(year, field("middle", month), field("first", day)),
        "mdy": calendar_dates(year, field("first", month), field("middle", day)),
    }
    example = f"{where(len(cells) // 2)} holds '{cells[len(cells) // 2]}'"
    dates = readings[order or _choose_order(readings, example, remedy)]
    if dates.hasnans:
        raise unreadable(int(np.argmax(dates.isna())))
    dates += pd.to_timedelta(np.where(week > 0, 7 * (week - 1) - dates.day_of_week, 0), unit="D").as_unit("us")
    stacked = spelled if spelled.min() < spelled.max() else None
    hour = field("hour", 0)
    if "half" in parts:
        half = parts["half"].fillna("").str.lower().to_numpy()
        hour = np.where(half == "", hour, hour % 12 + 12 * (half == "pm"))
    if not dates.has_duplicates:
        return Stamps(dates, None, stacked)
    dates += pd.to_timedelta(3600 * hour + 60 * field("minute", 0) + field("second", 0), unit="s")
    offsets = np.array([_offset_minutes(zone) for zone in parts.get("zone", [None])])
    return Stamps(dates, None if np.isnan(offsets).any() else dates - pd.to_timedelta(offsets, unit="m"), stacked)


def parse_written_dates(
    cells: Sequence[Cell], order: DateOrder | None, where: Callable[[int], str], remedy: str | None = None
) -> Stamps:
    """The time of day is kept only if rows share a day. Each distinct cell is read once."""
    codes, distinct = pd.factorize(np.array(cells, dtype=object))
    if (dates := _plain_iso(distinct.tolist())) is not None:
        return Stamps((dates if dates.normalize().has_duplicates else dates.normalize())[codes])

    def where_first(position: int) -> str:
        return where(int(np.argmax(codes == position)))

    found = _parse_distinct(distinct.tolist(), order, where_first, remedy or _ORDER_REMEDY)
    return Stamps(found.dates[codes], *(None if each is None else each[codes] for each in found[1:3]))
