"""The one gate for frames, exog and files: from tables to the chosen series, side by side and in time order."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._data.dates import SPELLINGS
from hetcoint._data.gaps import RepeatPolicy, in_time_order
from hetcoint._data.join import Piece, joined
from hetcoint._data.numbers import customary_mark, evident_mark, is_missing, parse_numbers
from hetcoint._data.sample import match_names, name_list, rows_between
from hetcoint._data.sheet import take
from hetcoint._data.source import Source
from hetcoint._errors import InputError, naming
from hetcoint._options import Array


class Reading(NamedTuple):
    """`repeats=None` says that there is no such option to advise."""

    start: Any = None
    end: Any = None
    repeats: RepeatPolicy | None = None
    decimal: str | None = None


def _numbers(source: Source, name: str, rows: Array, decimal: str | None) -> Any:
    if name in source.repeated:
        raise InputError(f"two columns are named '{name}'; the duplicated name must be changed")
    sheet, column = source.sheet, source.series[name].column
    if isinstance(column.cells, np.ndarray):
        return column.cells[rows]
    if sheet.strict or not isinstance(column.cells, list):  # these are checked once the sample is known
        return np.asarray(take(column.cells, rows) if column.original is None else column.original[rows], dtype=object)
    cells = take(column.cells, rows)

    def where(position: int) -> str:
        return f"row {sheet.numbers[rows[position]]} of column '{column.name if source.keys else name}'"

    others = dict.fromkeys([column, *(source.series[other].column for other in source.usual)])
    mark = decimal or next(filter(None, (evident_mark(other.cells) for other in others)), None)
    if mark is None:
        mark = customary_mark(cells, sheet.separator, where)
        if sheet.separator == ";" and any(mark in str(cell) for cell in cells):
            sheet.notes.append(f"Took '{mark}' for the decimal mark of column '{name}' (--decimal).")
    return parse_numbers(cells, mark, where)


def _finest_spelling(source: Source, names: Sequence[str]) -> Array | None:
    """Where years, quarters and months are stacked: whether each row has the finest frequency of all these series."""
    spelled = source.timeline.stamps.spelled if source.timeline.stamps else None
    if spelled is None:
        return None
    found = {}
    for name in names:
        column, rows, _ = source.series[name]
        rows = np.arange(len(spelled)) if rows is None else rows
        present = [not (is_missing(cell) or pd.isna(cell)) for cell in take(column.cells, rows)]
        found[name] = set(spelled[rows][present].tolist()) or set(spelled.tolist())
    if not (common := set.intersection(*found.values())):
        listing = ", ".join(f"{name} is {SPELLINGS[max(each)]}" for name, each in found.items())
        raise InputError(
            f"the series have different frequencies: {listing}; choose those of one with columns (--columns)"
        )
    left_out = " and ".join(SPELLINGS[each] for each in sorted(set(spelled.tolist()) - {max(common)}))
    source.sheet.notes.append(
        f"The table stacks frequencies. Took the {SPELLINGS[max(common)]} rows, not the {left_out} ones."
    )
    return np.asarray(spelled == max(common))


def _piece(source: Source, own: dict[str, str], rows: Array, reading: Reading) -> Piece:
    """The series `own`, by the names that they will have, on the given rows."""
    sheet, timeline = source.sheet, source.timeline
    labels = timeline.labels if len(rows) == len(timeline.labels) else timeline.labels[rows]
    if reading.start is not None or reading.end is not None:
        keep = rows_between(labels, reading.start, reading.end)
        labels, rows = labels[keep], rows[keep]
    if timeline.ordered:
        order = in_time_order(labels, lambda row: sheet.numbers[rows[row]], reading.repeats, sheet.notes)
        labels, rows = (labels, rows) if order is None else (labels[order], rows[order])
    frame = pd.DataFrame({label: _numbers(source, name, rows, reading.decimal) for label, name in own.items()}, labels)
    dates, utc = (None if each is None else each[rows] for each in (timeline.stamps or (None, None))[:2])
    return Piece(frame, dates, utc, None if source.keys else rows, timeline.ordered)


def _extract(source: Source, own: dict[str, str], reading: Reading) -> Piece:
    wanted = _finest_spelling(source, list(own.values()))
    if not source.keys:
        return _piece(
            source, own, np.arange(len(source.sheet.numbers)) if wanted is None else np.flatnonzero(wanted), reading
        )
    pieces = []
    if source.timeline.labels.is_unique and not set(own.values()) & set(source.usual):
        source.sheet.notes.append(f"As you named whole columns, they run on where {source.keys[0].title} changes.")
    for label, name in own.items():
        rows = source.series[name].rows
        assert rows is not None
        with naming(f"series '{label}'"):
            pieces.append(_piece(source, {label: name}, rows if wanted is None else rows[wanted[rows]], reading))
    return joined(pieces, source.sheet.notes, keep_stamps=True)


class Catalogue:
    """The series of one or more tables. A name that several share is followed by its table's label."""

    def __init__(self, sources: Sequence[Source]) -> None:
        counts = Counter(name for source in sources for name in source.series)
        self.sources, self.notes = sources, list[str]()
        self._owners = {
            name if counts[name] == 1 else f"{name} {source.label}": (source, name)
            for source in sources
            for name in source.series
        }

    def match(self, names: str | Sequence[str]) -> list[str]:
        """An alias, such as a series' code, selects it under that name."""
        wanted = [names] if isinstance(names, str) and names in self._owners else name_list(names)
        if missing := {name.casefold() for name in wanted} - {name.casefold() for name in self._owners}:
            for source, name in list(self._owners.values()):
                for alias in (each for each in source.series[name].aliases if each.casefold() in missing):
                    self._owners.setdefault(alias, (source, name))
        return match_names(wanted, list(self._owners))

    def usual(self) -> list[str]:
        for source in self.sources:
            if source.unclear:
                raise InputError(source.unclear)
        usual = {(id(source), name) for source in self.sources for name in source.usual}
        labels = {(id(source), name): label for label, (source, name) in reversed(self._owners.items())}
        return [
            labels[key]
            for key in dict.fromkeys((id(each), name) for each, name in self._owners.values())
            if key in usual
        ]

    def extract(self, chosen: Sequence[str], reading: Reading, titles: Sequence[object] = ()) -> Piece:
        """`titles` are the tables' names for messages, if they have any."""
        pieces, several = [], len(self.sources) > 1
        for position, source in enumerate(self.sources):
            own = {label: self._owners[label][1] for label in chosen if self._owners[label][0] is source}
            title = titles[position] if titles else None
            with naming(title):
                pieces += [_extract(source, own, reading)] if own else []
            prefix = f"{getattr(title, 'name', source.label)}: " * several
            self.notes += [prefix + note for note in dict.fromkeys(source.sheet.notes)]
        with naming(", ".join(map(str, titles)) or None):
            whole = joined(pieces, self.notes, keep_stamps=not titles)
        return whole if list(whole.frame.columns) == list(chosen) else whole._replace(frame=whole.frame[list(chosen)])
