"""How often a series is observed, and which of its periods have no row."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._errors import InputError

# Markets close for up to about this many days; a weekly series may slip by a few.
LONGEST_CLOSURE = 10
# The typical days between rows lie below these.
_FREQUENCIES = {
    "intraday": 0.9,
    "daily": 5,
    "weekly": 27,
    "monthly": 60,
    "quarterly": 150,
    "half-yearly": 300,
    "yearly": np.inf,
}


def typical_days(index: pd.Index) -> float:
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return np.nan
    return float(np.median(np.diff(index.to_numpy()) / np.timedelta64(1, "D")))


def common_frequency(indexes: Sequence[Any], names: Sequence[str] = ()) -> str:
    """The frequency of series that are to be joined."""
    found: dict[str, str] = {}
    for index, name in zip_longest(indexes, names):
        if len(index) > 1:
            found.setdefault(next(each for each, limit in _FREQUENCIES.items() if typical_days(index) < limit), name)
    if len(found) > 1:
        which = f": {', '.join(f'{name} is {frequency}' for frequency, name in found.items())}" if names else ""
        raise InputError(f"the series have different frequencies ({', '.join(found)}){which}; bring them to one first")
    return next(iter(found), "daily")


def counts_in_months(index: pd.Index) -> bool:
    days = typical_days(index)
    return days > 28 or (days >= 27 and len(index) < 4)  # four-weekly data are not monthly


def absent_dates(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The dates that the series' frequency calls for and that have no row."""
    days, stamps = typical_days(dates), dates.to_numpy()
    if counts_in_months(dates):
        months = month_numbers(dates)
        step = np.bincount(np.diff(months), minlength=2)[1:].argmax() + 1
        absent = np.setdiff1d(np.arange(months[0], months[-1], step), months)
        return pd.DatetimeIndex((absent - 1970 * 12).astype("datetime64[M]").astype(stamps.dtype))
    if not days >= 1:
        return dates[:0]
    every_day = days == 1 and (dates.day_of_week >= 5).mean() > 0.25
    longest = 1 if every_day else LONGEST_CLOSURE if days < 5 else 1.5 * days
    frequency = "D" if every_day else "B" if days < 5 else f"{round(days)}D"
    breaks = np.flatnonzero(np.diff(stamps) / np.timedelta64(1, "D") > longest)
    return dates[:0].append(
        [pd.date_range(dates[i], dates[i + 1], freq=frequency, inclusive="neither") for i in breaks]
    )
