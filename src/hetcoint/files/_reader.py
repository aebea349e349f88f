"""The one reader, for the commands and the workflow."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from hetcoint._data.dates import DateOrder
from hetcoint._data.sample import match_names, select_rows
from hetcoint._errors import InputError
from hetcoint._options import GapPolicy, check_choice
from hetcoint.files._cells import read_grid
from hetcoint.files._gaps import RepeatPolicy, close_gaps, common_frequency, in_time_order
from hetcoint.files._header import find_table
from hetcoint.files._numbers import customary_mark, evident_mark, parse_numbers
from hetcoint.files._series import Source, identify

DecimalMark = Literal[".", ","]
PathLike = str | os.PathLike[str]
_PERIODS = {"monthly": "M", "quarterly": "Q", "yearly": "Y"}


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put the file's name before any complaint about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def _values(source: Source, name: str, rows: Sequence[int], decimal: str | None) -> Any:
    if name in source.repeated:
        raise InputError(f"two columns are named '{name}'; the duplicated name must be changed")
    sheet, cells = source.sheet, [source.series[name].cells[row] for row in rows]

    def where(position: int) -> str:
        return f"row {sheet.numbers[rows[position]]} of column '{name}'"

    evidence = (evident_mark(source.series[other].cells) for other in (name, *source.usual))
    mark = decimal or next(filter(None, evidence), None)
    if mark is None:
        mark = customary_mark(cells, sheet.separator, where)
        if sheet.separator == ";" and any(mark in str(cell) for cell in cells):
            sheet.notes.append(f"Took '{mark}' for the decimal mark of column '{name}' (--decimal).")
    return parse_numbers(cells, mark, where)


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    if len(frames) == 1:
        return frames[0]
    if not all(isinstance(frame.index, pd.DatetimeIndex) for frame in frames):
        raise InputError("several files are joined by date, so each needs a date column")
    frequency = common_frequency([frame.index for frame in frames])
    if frequency in _PERIODS:  # one source dates a period by its first day, another by its last
        frames = [frame.set_axis(frame.index.to_period(_PERIODS[frequency]).to_timestamp()) for frame in frames]
        if any(frame.index.has_duplicates for frame in frames):
            raise InputError(f"a period is repeated, in data that are otherwise {frequency}")
    return pd.concat(frames, axis=1, sort=True)


def read_unchecked(
    paths: Sequence[Path],
    *,
    columns: str | Sequence[str] | None = None,
    start: Any = None,
    end: Any = None,
    repeats: RepeatPolicy = "error",
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: DecimalMark | None = None,
    date_column: str | None = None,
    date_order: DateOrder | None = None,
) -> tuple[pd.DataFrame, list[str]]:
    """The chosen series in time order, with their gaps still in them, and notes on the reading."""
    for option, value, choices in (
        ("repeats", repeats, RepeatPolicy),
        ("decimal", decimal, DecimalMark),
        ("date_order", date_order, DateOrder),
    ):
        if value is not None:
            check_choice(option, value, choices)
    sources, owners = [], {}
    stems = [path.stem for path in paths]
    labels = stems if len(set(stems)) == len(stems) else list(map(str, paths))
    if len(set(labels)) < len(labels):
        raise InputError("one file is given twice; remove the duplicate")
    for path, label in zip(paths, labels, strict=True):
        with naming(path):
            table = find_table(read_grid(path, sheet, encoding, separator))
            sources.append(identify(path, label, table, date_column, date_order, alone=len(paths) == 1))
    every_name = [name for source in sources for name in source.series]
    for source in sources:
        for name in source.series:
            owners[name if every_name.count(name) == 1 else f"{name} {source.label}"] = source, name
    with naming(", ".join(map(str, paths))):
        usual = [label for label, (source, name) in owners.items() if name in source.usual]
        chosen = usual if columns is None else match_names(columns, list(owners))
        if not chosen:
            raise InputError("no column of numbers was found besides the dates; check the separator (--separator)")

    frames, notes = [], []
    for source in sources:
        own = {label: owners[label][1] for label in chosen if owners[label][0] is source}
        with naming(source.path):
            rows = pd.DataFrame({"row": np.arange(len(source.index)), "number": source.sheet.numbers}, source.index)
            rows = in_time_order(select_rows(rows, start, end), repeats, source.sheet.notes)
            values = {label: _values(source, name, rows["row"].tolist(), decimal) for label, name in own.items()}
        frames += [pd.DataFrame(values, index=rows.index)] if own else []
        notes += [note if len(paths) == 1 else f"{source.path.name}: {note}" for note in source.sheet.notes]
    with naming(", ".join(map(str, paths))):
        return _joined(frames)[chosen], notes


def read_series(path: PathLike | Sequence[PathLike], *, gaps: GapPolicy = "error", **options: Any) -> pd.DataFrame:
    """Read series from a CSV, TSV or xlsx file, or from several joined by date.

    The encoding, separator, decimal mark, header and dates are detected; where a file is ambiguous, an
    `InputError` names the option that settles it. Missing values at the ends are trimmed and holidays are
    skipped; `gaps` says what to do with any other gap. What was done is listed in `frame.attrs["notes"]`.

    The options are `columns`, `start`, `end`, `repeats`, `sheet`, `encoding`, `separator`, `decimal`,
    `date_column` and `date_order`; docs/own-data.md explains them.
    """
    check_choice("gaps", gaps, GapPolicy)
    paths = [Path(path)] if isinstance(path, str | os.PathLike) else [Path(each) for each in path]
    frame, notes = read_unchecked(paths, **options)
    with naming(", ".join(map(str, paths))):
        frame = close_gaps(frame, gaps, notes)
    frame.attrs["notes"] = notes
    return frame
