"""Dates that are numbers: 19700130, 197001, 1970, 1970.25, and the counts of Excel, Stata and Unix."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hetcoint._data.dates import calendar_dates
from hetcoint._options import Array

# Excel's, unless Stata's or R's puts every date at the edge of a month.
_DAY_EPOCHS = [pd.Timestamp(day) for day in ("1899-12-30", "1960-01-01", "1970-01-01")]
# Days between the rows of daily, business-day, weekly, monthly, quarterly and yearly data.
_CALENDARS = ([1], [1, 3], [7], range(28, 34), range(89, 95), [365, 366])
_LONG_RUN = 20
# Stata counts periods from 1960. By the column's customary name: the months in a period, or 0 for days.
_STATA_PERIODS = {
    **dict.fromkeys(("qdate", "dateq", "date_q", "tq", "yq", "qtr", "quarter"), 3),
    **dict.fromkeys(("mdate", "datem", "date_m", "tm", "ym", "modate"), 1),
    **dict.fromkeys(("hdate", "th"), 6),
    **dict.fromkeys(("ddate", "td", "edate"), 0),
}
# Time since 1970, by the size above which each unit is the likely one.
_EPOCH_UNITS = ((2e16, "ns"), (2e13, "us"), (2e10, "ms"), (1e8, "s"))


def _mostly(condition: Array) -> bool:
    return bool(len(condition) and condition.mean() > 0.9)


def _numeric_readings(values: Array) -> Iterator[pd.DatetimeIndex]:
    whole, ones = np.floor(values), np.ones(len(values))
    hundredths = np.round((values - whole) * 100, 6)
    if (values == whole).all():
        yield calendar_dates(whole // 10_000, whole // 100 % 100, whole % 100)
        yield calendar_dates(whole // 100, whole % 100, ones)
        if (whole % 10 <= 4).all() and len(values) > 4:
            yield calendar_dates(whole // 10, 3 * (whole % 10) - 2, ones)
        if 1200 < whole.min() <= whole.max() < 2200:
            yield calendar_dates(whole, ones, ones)
    elif whole.max() <= 12:
        yield calendar_dates(np.round((values - whole) * 10_000), whole, ones)
    elif np.isin(hundredths, range(1, 13)).all():
        yield calendar_dates(whole, hundredths, ones)
    elif np.isin(hundredths, (10, 20, 30, 40)).all():
        yield calendar_dates(whole, hundredths * 3 // 10 - 2, ones)
    elif np.allclose(twelfths := (values - whole) * 12, np.round(twelfths), atol=0.07) or _mostly(
        np.isclose(np.abs(np.diff(values)), 1 / 12, atol=0.011)
    ):
        yield calendar_dates(whole, np.floor(twelfths + 0.1) + 1, ones)
    counts_rows = whole.min() < 2200 and (np.diff(values) == 1).all()
    if whole.min() > 60 and 2200 < whole.max() < 80_000 and not counts_rows:
        counts = [epoch + pd.to_timedelta(whole, unit="D") for epoch in _DAY_EPOCHS]
        days = next((each for each in counts if (each.is_month_start | each.is_month_end).all()), counts[0])
        yield days + pd.to_timedelta(np.round((values - whole) * 86_400), unit="s") if days.has_duplicates else days


def _epoch_dates(values: Array) -> pd.DatetimeIndex | None:
    largest = np.abs(values).max()
    unit = next((unit for size, unit in _EPOCH_UNITS if size < largest < 9e18), None)
    if unit is None or largest > 4e9 * {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}[unit]:
        return None
    return pd.DatetimeIndex(pd.to_datetime(values, unit=unit)).round("us").as_unit("us")


def _steps_as_a_calendar(dates: pd.DatetimeIndex, repeating: bool, any_order: bool, epoch: bool) -> bool:
    stamps, (distinct, counts) = dates.to_numpy(), np.unique(dates.to_numpy(), return_counts=True)
    # No series takes each of a run of values equally often, so those are dates in any order.
    shuffled = len(distinct) >= _LONG_RUN and counts.min() == counts.max()
    days = np.diff(distinct if shuffled else np.sort(stamps) if any_order else stamps) / np.timedelta64(1, "D")
    days = days[days != 0] if repeating or len(distinct) >= _LONG_RUN else days
    # A clock may tick at any steady rate. Midnight in one zone is not a whole number of days from another's.
    steady = epoch and len(days) > 2 and days[0] != 0 and _mostly(days == np.median(days))
    days = days.round() if epoch else days
    return bool(steady) or any(_mostly(np.isin(sign * days, steps)) for sign in (1, -1) for steps in _CALENDARS)


def dates_from_numbers(
    values: Array, named: bool, repeating: bool = False, any_order: bool = False
) -> pd.DatetimeIndex | None:
    """A column that is not `named` as a date must also step as a calendar does, so that a series is never taken for
    one. In a long table the dates are `repeating`; an index is no series, and may have `any_order`."""
    if not len(values) or not np.isfinite(values).all():
        return None
    epoch = _epoch_dates(values)
    for dates in _numeric_readings(values) if epoch is None else [epoch]:
        if not dates.hasnans and (named or _steps_as_a_calendar(dates, repeating, any_order, epoch is not None)):
            return dates
    return None


def stata_dates(name: str, values: Array, named: bool) -> pd.DatetimeIndex | None:
    months = _STATA_PERIODS.get(name.lower())
    if months is None or not len(values) or not np.isfinite(values).all() or (values % 1).any():
        return None
    if np.abs(values).max() * (months or 1 / 30) > 1200 or (name.lower() in ("qtr", "quarter") and values.min() <= 4):
        return None  # a year and its period in one number, or a count from one
    start = np.datetime64("1960-01" if months else "1960-01-01")
    dates = pd.DatetimeIndex((start + (values * (months or 1)).astype(np.int64)).astype("datetime64[us]"))
    return dates if named or _steps_as_a_calendar(dates, True, False, False) else None
