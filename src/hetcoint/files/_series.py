"""Naming a table's series, and telling which of them are meant when the user names none."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from hetcoint._data.dates import DateOrder
from hetcoint.files._calendar import counted_periods, counts_rows, find_dates
from hetcoint.files._header import Column, Sheet, is_date_name, kind_of

_PRICES = frozenset({"open", "high", "low", "close"})
_QUOTE_FIELDS = _PRICES | {"adj close", "volume", "vol", "openint"}


@dataclass
class Source:
    """One file's series, by name; `usual` are those used when the user names none."""

    path: Path
    label: str
    sheet: Sheet
    index: pd.Index
    series: dict[str, Column]
    usual: list[str]
    repeated: frozenset[str]


def _name_prices(label: str, columns: list[Column], alone: bool) -> list[Column]:
    """In a table of quotes the series is the close, named after its ticker or file. Returns the other fields."""
    fields = [column for column in columns if column.name.lower() in _QUOTE_FIELDS]
    closes = [column for column in fields if column.name.lower() == "close"]
    if not closes or not (closes[0].ticker or {column.name.lower() for column in fields} >= _PRICES):
        return []
    if len(closes) > 1 or not alone:
        for column in fields:
            owner = column.ticker or label
            column.name = owner if column in closes else f"{column.name} {owner}"
    return [column for column in fields if column not in closes]


def identify(
    path: Path, label: str, sheet: Sheet, date_column: str | None, order: DateOrder | None, alone: bool
) -> Source:
    dates, dating = find_dates(sheet, date_column, order)
    index = counted_periods(sheet) if dates is None else dates
    columns = [column for column in sheet.columns if column not in dating and (column.name or not counts_rows(column))]
    for position, column in enumerate(columns, start=1):
        column.name = column.name or f"x{position}"
    other_fields = _name_prices(label, columns, alone)
    unused = [
        column
        for column in columns
        if kind_of(column.cells) != "number" or counts_rows(column) or is_date_name(column.name)
    ]
    if unused:
        left_out = ", ".join(column.name for column in unused)
        sheet.notes.append(f"Did not take these for series, unless named with the option columns: {left_out}.")
    usual = [column.name for column in columns if column not in unused + other_fields]
    names = pd.Index([column.name for column in columns])
    return Source(
        path, label, sheet, index, dict(zip(names, columns, strict=True)), usual, frozenset(names[names.duplicated()])
    )
