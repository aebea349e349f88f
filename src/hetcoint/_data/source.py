"""Naming a table's series, and telling which of them are meant when the user names none."""

import csv
import io
import re
import shlex
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hetcoint._data.dates import DateOrder
from hetcoint._data.keys import combined, describe_key, find_keys, is_unit_name, key_text
from hetcoint._data.quotes import find_quotes
from hetcoint._data.sheet import Column, Sheet, codes_of, is_date_name, kind_of
from hetcoint._data.time_columns import find_time
from hetcoint._data.timeline import Timeline, counts_rows, whole_numbers
from hetcoint._data.transposed import lengthened
from hetcoint._errors import InputError
from hetcoint._options import Array

_VALUE_NAMES = ("obs_value", "obs_value:observation value", "obsvalue", "value", "wert", "valeur")
_EXPORTED_INDEX = re.compile(r"Unnamed: 0(\.\d)?|\.\.\.1|__index_level_\d__")
_YEARS_PARTS = re.compile(
    r"q[1-4]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t?ember|ober)?", re.I
)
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
    if column.level or (sheet.regressors and kind != "text"):
        return not column.level and kind != "date"
    if counts_rows(column) or _EXPORTED_INDEX.fullmatch(column.name):
        return False
    if is_unit_name(column.name) and not codes_of(column.cells).any():
        return False
    if not sheet.strict:
        return kind == "number" and not is_date_name(column.name)
    if kind == "text":  # a label for the whole frame; other text may be numbers gone wrong, and is refused later
        return len(set(column.cells)) > 1
    return kind != "date" and not (is_date_name(column.name, exactly=True) and whole_numbers(column) is not None)


def _usual_columns(label: str, columns: list[Column], sheet: Sheet, alone: bool) -> list[Column]:
    """In a table of quotes the series is the close, named in a file after its ticker or the file."""
    closes, fields = find_quotes([column for column in columns if not column.level and not sheet.regressors])
    if (len(closes) > 1 or not alone) and not sheet.strict:
        for column in (each for each in closes + fields if each.ticker or len(closes) == 1):
            owner = column.ticker or label
            column.name = owner if column in closes else f"{column.name} {owner}"
    if closes and not alone:
        return closes
    coded = [column for column in columns if column.name.lower() in _VALUE_NAMES[:3]]
    return coded or [column for column in columns if column not in fields and _is_series(column, sheet)]


def _typed(names: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return shlex.quote(line.getvalue())


def _note_unused(sheet: Sheet, names: list[str]) -> None:
    if names:
        sheet.notes.append(f"Did not take these for series, unless named with the option columns: {', '.join(names)}.")


def _common_to_units(columns: list[Column], timeline: Timeline) -> dict[str, Series]:
    """The columns with one value for each date, such as a world price. They are series only if they are named."""
    dates = timeline.labels.factorize()[0]
    rows = np.unique(dates, return_index=True)[1]
    return {
        each.name: Series(each, rows)
        for each in columns
        if combined([dates, codes_of(each.cells)]).max() == dates.max()
    }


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
        unit, aliases = (
            tuple(key_text(each.cells[rows[len(rows) // 2]]) for each in part) for part in (keys, synonyms)
        )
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
            f"columns={example} (--columns {_typed(example)})"
        )
    sheet.notes.append(f"Made a series of each value of {' and '.join(key.title for key in keys)}.")
    if others := [column.name for column in numeric if column not in values and not describes_groups(column)]:
        sheet.notes.append(f"Took the values from column '{values[0].name}', and not from {', '.join(others)}.")
    return Source(
        label, sheet, timeline, _common_to_units(numeric, timeline) | series, list(series), unclear=unclear, keys=keys
    )


def _with_repeated_years(sheet: Sheet, timeline: Timeline) -> Timeline:
    """A frame of quarters or months may be labelled by its years alone."""
    labels, numeric = timeline.labels, all(isinstance(each.cells, np.ndarray) for each in timeline.columns)
    if not (sheet.strict and timeline.ordered and numeric and not labels.is_unique and labels.is_monotonic_increasing):
        return timeline
    if np.median(np.unique(labels, return_counts=True)[1]) not in (4, 12):
        return timeline
    sheet.doubts.append(f"Several rows share each label of {timeline.columns[0].title}, and were taken in their order.")
    return replace(timeline, stamps=None, ordered=False)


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
    _note_unused(sheet, [column.name for column in columns if column not in usual])
    timeline, unclear = _with_repeated_years(sheet, timeline), ""
    if len(usual) >= 4 and all(_YEARS_PARTS.fullmatch(column.name) for column in usual[:4]):
        unclear = "its columns are the months or quarters of one series; give each period a row of its own"
    names = [column.name for column in columns]
    series = {column.name: Series(column, None, column.aliases) for column in columns}
    repeated = frozenset(name for name in series if names.count(name) > 1) if len(series) < len(names) else frozenset()
    return Source(label, sheet, timeline, series, [column.name for column in usual], repeated, unclear)
