"""Telling a table's dates from its series, and naming the series."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from hetcoint._errors import InputError
from hetcoint._model.sample import match_name
from hetcoint._options import Array
from hetcoint.files._dates import DateOrder, dates_from_numbers, dates_from_year_and_part, parse_written_dates
from hetcoint.files._header import Column, Sheet, is_date_name, kind_of
from hetcoint.files._numbers import evident_mark, parse_numbers

_COUNTER_NAMES = frozenset({"", "unnamed: 0", "obs", "obs.", "observation", "index", "row", "t", "n", "id", "no", "#"})
_PRICES = frozenset({"open", "high", "low", "close"})


@dataclass
class Source:
    """One file's series, by name; `usual` are those used when the user names none."""

    path: Path
    sheet: Sheet
    index: pd.Index
    series: dict[str, Column]
    usual: list[str]
    repeated: frozenset[str]


def _as_numbers(column: Column) -> Array | None:
    try:
        return parse_numbers(column.cells, evident_mark(column.cells) or ".", str)
    except InputError:
        return None


def _counts_rows(column: Column) -> bool:
    if column.name.lower() not in _COUNTER_NAMES:
        return False
    values = _as_numbers(column)
    return values is not None and values.min() < 1500 and bool((np.abs(np.diff(values)) == 1).all())


def _year_and_part(sheet: Sheet) -> pd.DatetimeIndex | None:
    by_name = {column.name.lower(): column for column in sheet.columns}
    for part, months in (("month", 1), ("quarter", 3)):
        if "year" in by_name and part in by_name:
            years, parts = _as_numbers(by_name["year"]), _as_numbers(by_name[part])
            if years is not None and parts is not None:
                return dates_from_year_and_part(years, parts, months)
    return None


def _find_dates(sheet: Sheet, wanted: str | None, order: DateOrder | None) -> tuple[pd.Index | None, Column | None]:
    columns = sheet.columns
    if wanted is not None:
        names = [column.name for column in columns]
        columns = [columns[names.index(match_name(wanted, names))]]
    written = [column for column in columns if kind_of(column.cells) == "date"]
    if written:
        # Where several columns hold dates (a vintage, say), the observations' dates are the ones that vary.
        column = max(written, key=lambda each: len(set(each.cells[:500])))
        label = f"column '{column.name}'" if column.name else "the date column"
        return parse_written_dates(column.cells, order, lambda row: f"row {sheet.numbers[row]} of {label}"), column
    if wanted is None and (dates := _year_and_part(sheet)) is not None:
        return dates, None
    named = [column for column in columns if wanted or is_date_name(column.name)]
    for column in named or [column for column in columns if not _counts_rows(column)][:1]:
        values = _as_numbers(column)
        if values is not None and (dates := dates_from_numbers(values, bool(named))) is not None:
            return dates, column
        if named and (values is None or values.max() > 10_000_000 or np.isnan(values).any()):
            raise InputError(
                f"the dates in column '{column.name}' cannot be read (row {sheet.numbers[_first_odd(column)]} "
                f"holds '{column.cells[_first_odd(column)]}'); write them as 1970-01 or 1970-01-30"
            )
    return None, named[0] if named else None


def _first_odd(column: Column) -> int:
    """The first cell that is not part of a run of numeric dates."""
    for row, cell in enumerate(column.cells):
        value = _as_numbers(Column("", [cell]))
        if value is None or np.isnan(value[0]) or (value[0] > 10_000_000 and dates_from_numbers(value, True) is None):
            return row
    return 0


def _name_prices(path: Path, columns: list[Column], alone: bool) -> list[str] | None:
    """In a table of open, high, low and close, the series is the close; it is named after its ticker or file."""
    if not {column.name.lower() for column in columns} >= _PRICES:
        return None
    closes = [column for column in columns if column.name.lower() == "close"]
    if len(closes) > 1 or not alone:
        for column in columns:
            owner = column.ticker or path.stem
            column.name = owner if any(column is close for close in closes) else f"{column.name} {owner}"
    return [column.name for column in closes]


def identify(path: Path, sheet: Sheet, date_column: str | None, order: DateOrder | None, alone: bool) -> Source:
    index, dates = _find_dates(sheet, date_column, order)
    columns = [column for column in sheet.columns if column is not dates and not _counts_rows(column)]
    columns = [column for column in columns if column.name.lower() not in ("year", "month", "quarter", "day", "date")]
    for position, column in enumerate(columns, start=1):
        column.name = column.name or f"x{position}"
    usual = _name_prices(path, columns, alone)
    if usual is None:
        usual = [column.name for column in columns if kind_of(column.cells) == "number"]
        if unused := [column.name for column in columns if column.name not in usual]:
            sheet.notes.append(f"Left out the column(s) without numbers: {', '.join(unused)}.")
    names = pd.Index([column.name for column in columns])
    index = pd.RangeIndex(1, len(sheet.numbers) + 1) if index is None else index
    return Source(
        path, sheet, index, dict(zip(names, columns, strict=True)), usual, frozenset(names[names.duplicated()])
    )
