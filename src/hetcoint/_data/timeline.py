"""A table's rows in time, and how they are ordered when they have no dates."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hetcoint._data.dates import Stamps
from hetcoint._data.numbers import numbers_or_none
from hetcoint._data.sheet import Column, Sheet, is_date_name, kind_of
from hetcoint._options import MAX_ROWS, Array

TIME_COUNTERS = frozenset({"obs", "obs.", "observation", "t", "wave"})
_ROW_COUNTERS = frozenset(
    {"", "unnamed: 0", "index", "row", "rownames", "x", "n", "id", "no", "#", "__index_level_0__"}
)
PART_NAMES = {
    "year": {"year", "yr", "jahr", "año", "ano", "anno", "année", "fyear", "fyearq"},
    "quarter": {"quarter", "qtr", "q", "quartal", "trimestre", "fqtr"},
    "month": {"month", "mo", "mon", "mth", "monat", "mes", "mese", "mois"},
    "day": {"day", "tag", "día", "dia", "jour"},
}
_CYCLES = PART_NAMES["quarter"] | PART_NAMES["month"] | PART_NAMES["day"] | {"week"}
# Row numbers that fall to no lower than this may as well be a count of periods.
_FIRST_ROWS = 10


@dataclass(frozen=True)
class Timeline:
    """`labels` name the rows, and put them in time order unless the table has no time (`ordered` is False). They are
    the dates, if there are `stamps`, except that a frame's index of numbers stays as it is."""

    labels: pd.Index
    columns: list[Column]
    stamps: Stamps | None = None
    ordered: bool = True


def whole_numbers(column: Column) -> Array | None:
    values = numbers_or_none(column.cells) if kind_of(column.cells) == "number" else None
    return None if values is None or (values % 1).any() else values


def counts_rows(column: Column) -> bool:
    values = whole_numbers(column) if column.name.lower() in TIME_COUNTERS | _ROW_COUNTERS else None
    if values is None or not values.min() < 1500:
        return False
    steps = np.diff(values)
    return not steps.size or any((sign * steps > 0).all() and np.median(sign * steps) == 1 for sign in (1, -1))


def _balanced(values: Array) -> bool:
    return not np.ptp(np.unique(values, return_counts=True)[1])


def counted(sheet: Sheet, column: Column) -> Timeline | None:
    """Time as a count of periods, which shows their order and their gaps."""
    values = numbers_or_none(column.cells) if kind_of(column.cells) == "number" else None
    if values is None or not np.isfinite(values).all():
        return None
    distinct, whole, steps = np.unique(values), not (values % 1).any(), np.diff(values)
    if column.name.lower() in _CYCLES and len(distinct) < len(values):
        return None
    counts = whole and np.median(np.diff(distinct) if len(distinct) > 1 else 1) == 1 and np.ptp(values) < MAX_ROWS
    if sheet.strict and is_date_name(
        column.name, exactly=True
    ):  # a series may be called month or year, as a maturity is
        counts = whole or (steps >= 0).all() or (steps <= 0).all()
    elif is_date_name(column.name):
        counts &= distinct[-1] < 1200 or np.ptp(distinct) == len(distinct) - 1
    else:  # a series of counts may be called obs or t
        counts &= distinct[0] < 1500 and (counts_rows(column) or np.mean(np.abs(steps) <= 1) > 0.9 or _balanced(values))
    if not counts:
        return None
    if sheet.strict:
        return Timeline(pd.Index(column.original, name=column.name), [column])
    sheet.notes.append(f"Found no dates, so the rows are ordered by column '{column.name}'.")
    return Timeline(pd.Index((values - distinct[0] + 1).astype(int)), [column] * is_date_name(column.name))


def in_file_order(sheet: Sheet) -> Timeline:
    sheet.notes.append("Found no dates, so the rows are taken to run from oldest to newest without a gap.")
    if (breaks := np.flatnonzero(np.diff(sheet.numbers) > 1)).size:
        sheet.notes.append(
            f"Joined the data across {breaks.size} run(s) of empty rows or remarks, the first after row "
            f"{sheet.numbers[breaks[0]]}. If those stand for missing periods, write NA in their cells."
        )
    return Timeline(pd.RangeIndex(1, len(sheet.numbers) + 1), [], ordered=False)


def in_frame_order(sheet: Sheet) -> Timeline:
    """Row numbers that fall, as frame[::-1] leaves them, are the user's own order."""
    levels = [column for column in sheet.columns if column.level]
    if len(levels) != 1:
        return Timeline(pd.RangeIndex(len(sheet.numbers)), [], ordered=False)
    labels = pd.Index(levels[0].original, name=levels[0].name or None)
    if len(labels) > 1 and labels.is_monotonic_decreasing and labels.is_unique:
        values = whole_numbers(levels[0])
        if (values is None and re.search(r"\d", str(labels[0]))) or (values is not None and values.min() > _FIRST_ROWS):
            sheet.doubts.append(
                f"The index falls from {labels[0]} to {labels[-1]}, and may be time or row numbers. The rows were kept "
                "in their order, as oldest first. If the index is time, call sort_index(); if not, call "
                "reset_index(drop=True)."
            )
    return Timeline(labels, levels * labels.is_unique, ordered=False)
