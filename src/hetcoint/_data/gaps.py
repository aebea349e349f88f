"""Order, repeated dates, holidays and gaps."""

from collections.abc import Callable
from typing import Literal

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._data.frequency import absent_dates, common_frequency, counts_in_months, typical_days
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError
from hetcoint._options import Array, GapPolicy

RepeatPolicy = Literal["error", "first", "last"]
# With a smaller share of rows that repeat a date, those are mistakes rather than further series.
MANY_REPEATS = 0.2
_POLICIES = "choose a policy with the option gaps (--gaps drop, interpolate or carry), or set start and end"
_DONE = {"drop": "Dropped", "interpolate": "Interpolated linearly over", "carry": "Carried the last value over"}


def in_time_order(
    labels: pd.Index, number: Callable[[int], int], repeats: RepeatPolicy | None, notes: list[str]
) -> Array | None:
    """The positions to take, or None if the rows are in order. `number` gives a row's number in its table."""
    if labels.is_monotonic_increasing and labels.is_unique:
        return None
    order = np.argsort(labels.to_numpy(), kind="stable")
    if not labels.is_monotonic_increasing:
        how = "ran from newest to oldest" if labels.is_monotonic_decreasing else "were not in date order"
        notes.append(f"The rows {how}, and were sorted.")
    repeated = labels[order].duplicated()
    if not repeated.any():
        return order
    position = int(repeated.argmax())
    date = labels[order[position]]
    date = f"date {date:%Y-%m-%d}" if isinstance(date, pd.Timestamp) else f"period {date}"
    if repeats in ("first", "last"):
        notes.append(f"Kept the {repeats} row of {repeated.sum()} repeated date(s), from {date.split()[1]}.")
        return np.asarray(order[~labels[order].duplicated(keep=repeats)])
    found = f"the {date} is repeated, in rows {number(order[position - 1])} and {number(order[position])}"
    if repeated.mean() >= MANY_REPEATS and repeated.sum() > 2:  # keeping one row of each would discard a series
        raise InputError(
            f"{found}, as are {repeated.sum() - 1:,} more. That looks like several units, and no column tells them "
            "apart; add one that does, or give each series a column of its own"
        )
    option = ", or say which to keep with the option repeats (--repeats first or last)" * (repeats is not None)
    raise InputError(f"{found}; delete one{option}")


def _absent_rows(index: pd.Index) -> pd.Index:
    if not isinstance(index, pd.DatetimeIndex):
        return pd.RangeIndex(index[0], index[-1]).difference(index)
    if counts_in_months(index) and not (steps := np.diff(month_numbers(index))).all():
        date = index[1:][steps == 0][0]
        raise InputError(f"the month {date:%Y-%m} is repeated, in data that are otherwise monthly or slower")
    return absent_dates(index)


def trimmed(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """From the first row that has every series to the last."""
    complete = np.flatnonzero(frame.notna().all(axis=1))
    if not complete.size:
        fewest = frame.count().idxmin()
        if not (dates := frame[fewest].dropna().index).size:
            raise InputError(f"column '{fewest}' has no values in the sample")
        span = " to ".join(dict.fromkeys(row_label(frame.index, frame.index.get_loc(dates[end])) for end in (0, -1)))
        raise InputError(
            f"no row has a value for every series, as their dates do not overlap; '{fewest}' has the fewest, {span}. "
            "Correct its name if that is mistyped, or choose series with columns (--columns)"
        )
    if count := len(frame) - (complete[-1] - complete[0] + 1):
        span = f"{row_label(frame.index, complete[0])} to {row_label(frame.index, complete[-1])}"
        notes.append(f"Trimmed {count} row(s) with missing values at the ends; the sample is {span}.")
    return frame.iloc[complete[0] : complete[-1] + 1]


def close_gaps(frame: pd.DataFrame, policy: GapPolicy, notes: list[str]) -> pd.DataFrame:
    """Trim missing values at the ends, skip holidays, and apply the policy to whatever is left."""
    frame = trimmed(frame, notes)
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
    if policy == "error" and isinstance(frame.index, pd.DatetimeIndex):
        common_frequency([column.dropna().index for _, column in frame.items()], list(frame.columns))
    if policy == "error" and frame.index[rows[0]] in absent:
        labels = "the dates skip" if isinstance(frame.index, pd.DatetimeIndex) else "the row counter skips"
        raise InputError(f"{labels} {where} ({len(absent)} missing period(s) in all); {_POLICIES}")
    if policy == "error":
        raise InputError(f"column '{frame.columns[columns[0]]}' has a missing value at {where}; {_POLICIES}")
    names = ", ".join(frame.columns[np.unique(columns)])
    notes.append(f"{_DONE[policy]} {len(set(rows))} period(s) with missing values of {names}, the first at {where}.")
    return frame.dropna() if policy == "drop" else frame.ffill() if policy == "carry" else frame.interpolate()
