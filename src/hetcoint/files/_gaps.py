"""Order, repeated dates, holidays and gaps."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._data.frequency import absent_dates, counts_in_months, typical_days
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError
from hetcoint._options import GapPolicy

RepeatPolicy = Literal["error", "first", "last"]
_FREQUENCIES = {"daily": 5, "weekly": 27, "monthly": 60, "quarterly": 300, "yearly": np.inf}
_POLICIES = "choose a policy with the option gaps (--gaps drop, interpolate or carry), or set start and end"
_DONE = {"drop": "Dropped", "interpolate": "Interpolated linearly over", "carry": "Carried the last value over"}


def common_frequency(indexes: Sequence[pd.Index]) -> str:
    """The frequency of series that are to be joined."""
    days = [typical_days(index) for index in indexes if len(index) > 1]
    found = dict.fromkeys(next(name for name, limit in _FREQUENCIES.items() if each < limit) for each in days)
    if len(found) > 1:
        raise InputError(f"the series have different frequencies ({', '.join(found)}); bring them to one first")
    return next(iter(found), "daily")


def in_time_order(frame: pd.DataFrame, repeats: RepeatPolicy, notes: list[str]) -> pd.DataFrame:
    """`frame` holds each row's position in the file."""
    if not frame.index.is_monotonic_increasing:
        order = "ran from newest to oldest" if frame.index.is_monotonic_decreasing else "were not in date order"
        notes.append(f"The rows {order}, and were sorted.")
        frame = frame.sort_index(kind="stable")
    repeated = frame.index.duplicated()
    if repeated.any():
        date = frame.index[repeated][0]
        if repeats == "error":
            rows = " and ".join(map(str, frame.loc[date, "number"].iloc[:2]))
            raise InputError(
                f"the date {date:%Y-%m-%d} is repeated, in rows {rows}; delete one, or say which to keep with the "
                "option repeats (--repeats first or last)"
            )
        notes.append(f"Kept the {repeats} row of {repeated.sum()} repeated date(s), from {date:%Y-%m-%d}.")
        frame = frame[~frame.index.duplicated(keep=repeats)]
    return frame


def _absent_rows(index: pd.Index) -> pd.Index:
    if not isinstance(index, pd.DatetimeIndex):
        return pd.RangeIndex(index[0], index[-1]).difference(index)
    if counts_in_months(index) and not (steps := np.diff(month_numbers(index))).all():
        date = index[1:][steps == 0][0]
        raise InputError(f"the month {date:%Y-%m} is repeated, in data that are otherwise monthly or slower")
    return absent_dates(index)


def close_gaps(frame: pd.DataFrame, policy: GapPolicy, notes: list[str]) -> pd.DataFrame:
    """Trim missing values at the ends, skip holidays, and apply the policy to whatever is left."""
    complete = np.flatnonzero(frame.notna().all(axis=1))
    if not complete.size:
        empty = [name for name in frame if frame[name].isna().all()]
        raise InputError(
            f"column '{empty[0]}' has no values in the sample" if empty else "no row has a value for every series"
        )
    if trimmed := len(frame) - (complete[-1] - complete[0] + 1):
        span = f"{row_label(frame.index, complete[0])} to {row_label(frame.index, complete[-1])}"
        notes.append(f"Trimmed {trimmed} row(s) with missing values at the ends; the sample is {span}.")
        frame = frame.iloc[complete[0] : complete[-1] + 1]
    if typical_days(frame.index) < 1:
        notes.append("The rows are less than a day apart, and were not checked for skipped periods.")
    blank = frame.isna().all(axis=1)
    if typical_days(frame.index) < 5 and blank.any():
        notes.append(f"Skipped {blank.sum()} holiday(s), on which every series is blank.")
        # A seven-day calendar may itself be blank on holidays, which must not count as absent rows.
        absent = absent_dates(frame.index).union(absent_dates(frame.index[~blank & (frame.index.day_of_week < 5)]))
        frame = frame[~blank]
    else:
        absent = _absent_rows(frame.index)
    frame = frame.reindex(frame.index.union(absent)) if len(absent) else frame
    rows, columns = np.nonzero(frame.isna().to_numpy())
    if not rows.size:
        return frame
    where = row_label(frame.index, rows[0])
    if policy == "error" and frame.index[rows[0]] in absent:
        labels = "the dates skip" if isinstance(frame.index, pd.DatetimeIndex) else "the row counter skips"
        raise InputError(f"{labels} {where} ({len(absent)} missing period(s) in all); {_POLICIES}")
    if policy == "error":
        raise InputError(f"column '{frame.columns[columns[0]]}' has a missing value at {where}; {_POLICIES}")
    names = ", ".join(frame.columns[np.unique(columns)])
    notes.append(f"{_DONE[policy]} {len(set(rows))} period(s) with missing values of {names}, the first at {where}.")
    return frame.dropna() if policy == "drop" else frame.ffill() if policy == "carry" else frame.interpolate()
