"""Finding the column, or the columns, that date a table's rows."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from hetcoint._data.dates import DateOrder, dates_from_numbers, parse_written_dates
from hetcoint._data.sample import match_name
from hetcoint._errors import InputError
from hetcoint._options import MAX_ROWS, Cell
from hetcoint.files._header import Column, Sheet, as_text, is_date_name, kind_of
from hetcoint.files._numbers import numbers_or_none

_TIME_COUNTERS = frozenset({"obs", "obs.", "observation", "t"})
_COUNTER_NAMES = _TIME_COUNTERS | {"", "unnamed: 0", "index", "row", "rownames", "x", "n", "id", "no", "#"}
_PART_NAMES = {
    "year": {"year", "yr", "jahr", "año", "ano", "anno", "année"},
    "quarter": {"quarter", "qtr", "q", "quartal", "trimestre"},
    "month": {"month", "mo", "mon", "monat", "mes", "mese", "mois"},
    "day": {"day", "tag", "día", "dia", "jour"},
}
_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d.*")

Dates = tuple[pd.DatetimeIndex | None, list[Column]]


def counts_rows(column: Column) -> bool:
    if column.name.lower() not in _COUNTER_NAMES:
        return False
    values = numbers_or_none(column.cells)
    if values is None or not values.min() < 1500 or (values % 1).any():
        return False
    steps = np.diff(values)
    return not steps.size or any((sign * steps > 0).all() and np.median(sign * steps) == 1 for sign in (1, -1))


def counted_periods(sheet: Sheet) -> pd.Index:
    """Period numbers from 1 for a table without dates: by a counter of time if it has one, or else in file order."""
    for column in sheet.columns:
        values = (
            numbers_or_none(column.cells) if column.name.lower() in _TIME_COUNTERS and counts_rows(column) else None
        )
        if values is not None and np.ptp(values) < MAX_ROWS:
            sheet.notes.append(f"Found no dates, so the rows are ordered by column '{column.name}'.")
            return pd.Index((values - values.min() + 1).astype(int))
    sheet.notes.append("Found no dates, so the rows are taken to run from oldest to newest without a gap.")
    if (breaks := np.flatnonzero(np.diff(sheet.numbers) > 1)).size:
        sheet.notes.append(
            f"Joined the data across {breaks.size} run(s) of empty rows or remarks, the first after row "
            f"{sheet.numbers[breaks[0]]}. If those stand for missing periods, write NA in their cells."
        )
    return pd.RangeIndex(1, len(sheet.numbers) + 1)


def _parse(sheet: Sheet, cells: Sequence[Cell], columns: list[Column], order: DateOrder | None) -> Dates:
    names = " and ".join(f"column '{column.name}'" if column.name else "the date column" for column in columns)
    return parse_written_dates(cells, order, lambda row: f"row {sheet.numbers[row]} of {names}"), columns


def _written(sheet: Sheet, candidates: list[Column], order: DateOrder | None) -> Dates:
    # Where several columns hold dates (a vintage, say), the observations' dates are the ones that vary.
    variety = [len(set(each.cells[:500])) for each in candidates]
    column = candidates[int(np.argmax(variety))]
    for other, distinct in zip(candidates, variety, strict=True):
        left, right = sorted(sheet.columns.index(each) for each in (column, other))
        has_own_series = all(
            any(kind_of(each.cells) == "number" for each in side)
            for side in (sheet.columns[left:right], sheet.columns[right:])
        )
        if has_own_series and 2 * distinct > max(variety) and other.cells != column.cells:
            raise InputError(
                f"columns '{column.name}' and '{other.name}' hold different dates; save each table as a file of its "
                "own and give them all, or name the column that dates every series (--date-column)"
            )
    times = [each for each in sheet.columns if all(_TIME_OF_DAY.fullmatch(as_text(cell)) for cell in each.cells)]
    if not times:
        return _parse(sheet, column.cells, [column], order)
    days = (as_text(cell).removesuffix("T00:00:00") for cell in column.cells)
    cells = [f"{day} {time}" for day, time in zip(days, times[0].cells, strict=True)]
    return _parse(sheet, cells, [column, times[0]], order)


def _has_fractions(column: Column) -> bool:
    values = numbers_or_none(column.cells)
    return values is not None and bool((values % 1 > 0).any())


def _in_parts(sheet: Sheet) -> Dates | None:
    """Dates spread over a column of years and others of quarters, months or days."""
    parts = {
        part: column
        for part, names in _PART_NAMES.items()
        for column in sheet.columns
        if column.name.lower() in names and not _has_fractions(column)
    }
    if "year" not in parts or not {"month", "quarter"} & set(parts):
        return None
    texts = {part: pd.Series([as_text(cell) for cell in column.cells]) for part, column in parts.items()}
    years = texts["year"].mask(texts["year"] == "").ffill().fillna("")  # often written only where the year changes
    if "month" in parts:
        cells = years + "-" + texts["month"]
        if "day" in parts and kind_of(parts["day"].cells) == "number":
            cells += "-" + texts["day"]
    else:
        cells = years + "Q" + texts["quarter"].str.lstrip("qQ")
    return _parse(sheet, cells.tolist(), list(parts.values()), None)


def _first_odd(cells: Sequence[Cell]) -> int:
    """Where a column stops being a run of numeric dates, found by halving."""
    good, bad = 0, len(cells)
    while bad - good > 1:
        middle = (good + bad) // 2
        values = numbers_or_none(cells[:middle])
        readable = values is not None and dates_from_numbers(values, True) is not None
        good, bad = (middle, bad) if readable else (good, middle)
    return good


def _numeric(sheet: Sheet, named: list[Column]) -> Dates:
    for column in named or [column for column in sheet.columns if not counts_rows(column)][:1]:
        values = numbers_or_none(column.cells)
        if values is not None and (dates := dates_from_numbers(values, bool(named))) is not None:
            if not named:
                sheet.notes.append(f"Read the first column as dates, from {dates.min():%Y-%m-%d}.")
            return dates, [column]
    if not named:
        return None, []
    column, values = named[0], numbers_or_none(named[0].cells)
    if values is not None and not (values % 1).any() and set(np.diff(values)) == {1}:
        return None, [column]
    row = _first_odd(column.cells)
    raise InputError(
        f"the dates in column '{column.name}' cannot be read (row {sheet.numbers[row]} holds "
        f"'{as_text(column.cells[row])}'); write them as 1970-01 or 1970-01-30, or rename the column if it is a series"
    )


def find_dates(sheet: Sheet, wanted: str | None, order: DateOrder | None) -> Dates:
    """The rows' dates, if there are any, and the columns that are taken up by them."""
    columns = sheet.columns
    if wanted is not None:
        names = [column.name for column in columns]
        columns = [columns[names.index(match_name(wanted, names))]]
    if written := [column for column in columns if kind_of(column.cells) == "date"]:
        return _written(sheet, written, order)
    if wanted is None and (dates := _in_parts(sheet)):
        return dates
    return _numeric(sheet, [column for column in columns if wanted or is_date_name(column.name)])
