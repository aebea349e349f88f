"""Naming a table's series, and telling which of them are meant when the user names none."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hetcoint._data.dates import DateOrder
from hetcoint._data.keys import combined, describe_key, find_keys, key_text
from hetcoint._data.quotes import find_quotes
from hetcoint._data.sheet import Column, Sheet, codes_of, is_date_name, kind_of
from hetcoint._data.time_columns import find_time
from hetcoint._data.timeline import Timeline, counts_rows, whole_numbers
from hetcoint._data.transposed import lengthened
from hetcoint._errors import InputError
from hetcoint._options import Array

_VALUE_NAMES = ("obs_value", "obs_value:observation value", "obsvalue", "value", "wert", "valeur")
MOST_NAMES = 1_000_000


class Series(NamedTuple):
    """A column, or in a long table some `rows` of one."""

    column: Column
    rows: Array | None = None
    aliases: tuple[str, ...] = ()


@dataclass
class Source:
    """One table's series, by name. `usual` are used when the user names none, unless the choice is `unclear`."""

    label: str
    sheet: Sheet
    timeline: Timeline
    series: dict[str, Series]
    usual: list[str]
    repeated: frozenset[str] = frozenset()
    unclear: str = ""
    keys: list[Column] = field(default_factory=list)


def _is_series(column: Column, sheet: Sheet) -> bool:
    kind = kind_of(column.cells)
    if column.level or counts_rows(column):
        return False
    if not sheet.strict:
        return kind == "number" and not is_date_name(column.name)
    if kind == "text":  # a label for the whole frame; other text may be numbers gone wrong, and is refused later
        return len(set(column.cells)) > 1
    return kind != "date" and not (is_date_name(column.name) and whole_numbers(column) is not None)


def _usual_columns(label: str, columns: list[Column], sheet: Sheet, alone: bool) -> list[Column]:
    """In a table of quotes the series is the close, named in a file after its ticker or the file."""
    closes, fields = find_quotes([column for column in columns if not column.level])
    if (len(closes) > 1 or not alone) and not sheet.strict:
        for column in (each for each in closes + fields if each.ticker or len(closes) == 1):
            owner = column.ticker or label
            column.name = owner if column in closes else f"{column.name} {owner}"
    if closes and sheet.strict:
        sheet.notes.append(f"These are quotes, so the series is the close: {', '.join(each.name for each in closes)}.")
    if closes and not alone:
        return closes
    coded = [column for column in columns if column.name.lower() in _VALUE_NAMES[:3]]
    return coded or [column for column in columns if column not in fields and _is_series(column, sheet)]


def _long_source(label: str, sheet: Sheet, timeline: Timeline, usual: list[Column], keys: list[Column]) -> Source:
    groups = combined([codes_of(key.cells) for key in keys])
    order, sizes = np.argsort(groups, kind="stable"), np.bincount(groups)

    def describes_groups(column: Column) -> bool:
        return bool(combined([groups, codes_of(column.cells)]).max() == groups.max())

    numeric = [column for column in usual if column not in keys and kind_of(column.cells) != "text"]
    values = [column for column in numeric if column.name.lower() in _VALUE_NAMES][:1]
    values = values or [column for column in numeric if not describes_groups(column)]
    if len(values) * len(sizes) > MOST_NAMES:
        raise InputError(
            f"it holds {len(values) * len(sizes):,} series, above the limit of {MOST_NAMES:,}; save a part"
        )
    # A code and a name for the same thing both select it.
    synonyms = [
        column
        for column in (sheet.columns if len(keys) == len(values) == 1 else ())
        if column not in keys and kind_of(column.cells) == "text" and describes_groups(column)
        if codes_of(column.cells).max() == groups.max()
    ]
    series = {}
    for rows in np.split(order, np.cumsum(sizes)[:-1]):
        unit, aliases = (tuple(key_text(each.cells[rows[0]]) for each in part) for part in (keys, synonyms))
        for column in values:
            series[" ".join([column.name] * (len(values) > 1) + list(unit))] = Series(column, rows, aliases)
    unclear = ""
    if len(keys) + (len(values) > 1) > 1:
        example = list(series)[:2]
        listing = [
            *map(describe_key, keys),
            *[f"the values are {', '.join(each.name for each in values[:8])}"] * (len(values) > 1),
        ]
        unclear = (
            f"it is not clear which series are meant: {'; '.join(listing)}. Choose them with the option columns, as in "
            f'columns={example} (--columns "{",".join(example)}")'
        )
    sheet.notes.append(f"Made a series of each value of {' and '.join(key.title for key in keys)}.")
    return Source(label, sheet, timeline, series, list(series), unclear=unclear, keys=keys)


def identify(
    label: str, sheet: Sheet, date_column: str | None = None, order: DateOrder | None = None, alone: bool = True
) -> Source:
    sheet = lengthened(sheet) if date_column is None else sheet
    timeline = find_time(sheet, date_column, order)
    columns = [
        each
        for each in sheet.columns
        if each not in timeline.columns and (each.name or each.level or not counts_rows(each))
    ]
    for position, column in enumerate(columns, start=1):
        column.name = column.name or (str(position - 1) if column.level else f"x{position}")
    keys = find_keys(columns, timeline)
    usual = _usual_columns(label, columns, sheet, alone or bool(keys))
    if keys:
        return _long_source(label, sheet, timeline, usual, keys)
    columns = [column for column in columns if not column.level]
    if unused := [column.name for column in columns if not _is_series(column, sheet)]:
        sheet.notes.append(f"Did not take these for series, unless named with the option columns: {', '.join(unused)}.")
    names = [column.name for column in columns]
    series = {column.name: Series(column, None, column.aliases) for column in columns}
    repeated = frozenset(name for name in series if names.count(name) > 1) if len(series) < len(names) else frozenset()
    return Source(label, sheet, timeline, series, [column.name for column in usual], repeated)
