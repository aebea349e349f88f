"""The rows that a user names by date: breaks and outliers."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._data.frequency import counts_in_months, typical_days
from hetcoint._data.sample import date_bounds, in_zone, labels_of, name_list, row_label
from hetcoint._errors import InputError
from hetcoint._options import Array, is_auto


def listed(dates: Any) -> list[Any]:
    """One date, several, or text with commas between them; on the command line, "none" stands for an empty list."""
    if isinstance(dates, str):
        return [date for date in name_list(dates) if date.lower() not in ("", "none")]
    return [] if dates is None else list(dates) if isinstance(dates, Iterable) else [dates]


def _matching_rows(index: pd.Index, date: Any, option: str) -> Array:
    if not isinstance(index, pd.DatetimeIndex):
        labelled = np.flatnonzero(index.astype(str) == str(date).removeprefix("row "))
        if labelled.size:
            return labelled
    if isinstance(date, bool) or is_auto(date):
        searched = 'outliers="auto" searches for them' if option == "outliers" else "analyse searches for them"
        raise InputError(f"{option} takes dates, and got {date!r}; {searched}")
    first, last = date_bounds(index, f"each of {option}", str(date).removeprefix("row "))
    rows = np.flatnonzero((index >= first) & (index <= last))
    if rows.size or not isinstance(index, pd.DatetimeIndex):
        return rows
    if counts_in_months(index):  # the row whose month, quarter or year holds the date
        months = max(round(typical_days(index) / 30.4), 1)
        return np.flatnonzero(month_numbers(index) // months == (first.year * 12 + first.month - 1) // months)
    # A regime that starts on a holiday starts with the next row.
    return np.flatnonzero(index > last) if option == "breaks" and index[0] < first else rows


def row_positions(index: pd.Index, dates: Any, option: str, zone: Any = None) -> tuple[int, ...]:
    """A date that covers several rows, as a year does in monthly data, means its first row for a break and
    all of them for an outlier."""
    positions: set[int] = set()
    for date in listed(dates):
        rows = _matching_rows(index, in_zone(date, zone), option).tolist()
        if not rows:
            raise InputError(
                f"{option} names {date}, and no row has that date; the sample runs from {row_label(index, 0)} to "
                f"{row_label(index, -1)}"
            )
        positions.update(rows[:1] if option == "breaks" else rows)
    return tuple(sorted(positions))


def row_labels(index: pd.Index, positions: Sequence[int]) -> tuple[str, ...]:
    """Labels that `row_positions` reads back."""
    return tuple(label.removeprefix("row ") for label in labels_of(index, positions))


def bridged(values: Array, rows: Sequence[int]) -> Array:
    """`values` (rows, p), with the given rows replaced by straight lines between their neighbours."""
    result, kept = np.array(values, dtype=float), np.delete(np.arange(len(values)), list(rows))
    for column in result.T if len(rows) else ():
        column[list(rows)] = np.interp(rows, kept, column[kept])
    return result
