"""Tables with time across the top, turned into long ones."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import is_written_date
from hetcoint._data.numeric_dates import dates_from_numbers
from hetcoint._data.sheet import Column, Sheet, is_date_name, kind_of, take

FEWEST_PERIODS = 8
# As R, Stata and the World Bank's DataBank dress a year.
_YEAR = re.compile(r"(?:[xy_]|yr)?((?:1[5-9]|20)\d\d)(?: ?\[yr\d{4}\])?", re.IGNORECASE)
_NUMERIC = re.compile(r"[xXy_]?(-?\d{6,}|(?:19|20)\d\d(?:\.\d+)?)")


def periods_in(names: Sequence[str]) -> dict[int, str]:
    """The names that are periods, by position, if there are enough of them to be a run through time."""
    years = {position: match[1] for position, name in enumerate(names) if (match := _YEAR.fullmatch(name))}
    dates = {position: name for position, name in enumerate(names) if is_written_date(name)}
    if len(set(dates.values())) >= FEWEST_PERIODS:
        return dict(sorted((years | dates).items()))
    steps = [abs(int(a) - int(b)) for a, b in pairwise(years.values())]
    if len(years) >= FEWEST_PERIODS and steps.count(1) > 0.8 * len(steps):
        return years
    numbers = {position: match[1] for position, name in enumerate(names) if (match := _NUMERIC.fullmatch(name))}
    values = np.array(list(numbers.values()), dtype=float)
    calendar = (
        len(set(numbers.values())) >= FEWEST_PERIODS and dates_from_numbers(values, False, any_order=True) is not None
    )
    return numbers if calendar else {}


def _dates_rows(column: Column) -> bool:
    return kind_of(column.cells) == "date" or (is_date_name(column.name) and kind_of(column.cells) == "number")


def lengthened(sheet: Sheet) -> Sheet:
    """The sheet with a row for each series and period, if its columns are periods; otherwise as it is."""
    periods = periods_in([column.name for column in sheet.columns]) if len(sheet.columns) >= FEWEST_PERIODS else {}
    labels, rows = (
        [column for position, column in enumerate(sheet.columns) if position not in periods],
        len(sheet.numbers),
    )
    described = any(kind_of(column.cells) == "text" for column in labels)
    # Columns may be vintages or cohorts, over rows that are time.
    if not periods or (not described and (rows >= len(periods) or any(map(_dates_rows, labels)))):
        return sheet
    if any(_dates_rows(column) and len(set(column.cells)) > len(periods) / 2 for column in labels):
        return sheet
    each_row, values = np.tile(np.arange(rows), len(periods)), [sheet.columns[position].cells for position in periods]
    keys = [column for column in labels if kind_of(column.cells) == "text"] or [
        Column("row", [f"x{row + 1}" for row in range(rows)])
    ]
    if all(isinstance(cells, np.ndarray) for cells in values):
        cells: Any = np.concatenate(values)
    else:
        cells = [cell if isinstance(cell, str) or not pd.isna(cell) else "" for column in values for cell in column]
    columns = [
        Column("period", [period for period in periods.values() for _ in range(rows)]),
        *(Column("series" if is_date_name(key.name) else key.name, take(key.cells, each_row)) for key in keys),
        Column("value", cells),
    ]
    sheet.notes.append("The dates run across the top, so each row was taken for a series.")
    return replace(sheet, columns=columns, numbers=np.asarray(sheet.numbers)[each_row])
