"""The one reader, for the commands and the workflow."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from hetcoint._data.dates import DateOrder
from hetcoint._data.gaps import RepeatPolicy, close_gaps
from hetcoint._data.gate import Catalogue, Reading
from hetcoint._data.source import identify
from hetcoint._errors import InputError, naming
from hetcoint._options import GapPolicy, check_choice
from hetcoint.files._containers import label_of, read_sheet

DecimalMark = Literal[".", ","]
PathLike = str | os.PathLike[str]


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
    sources, stems = [], [label_of(path) for path in paths]
    labels = stems if len(set(stems)) == len(stems) else list(map(str, paths))
    if len(set(labels)) < len(labels):
        raise InputError("one file is given twice; remove the duplicate")
    for path, label in zip(paths, labels, strict=True):
        with naming(path):
            table = read_sheet(path, sheet, encoding, separator)
            sources.append(identify(label, table, date_column, date_order, alone=len(paths) == 1))
    catalogue = Catalogue(sources)
    with naming(", ".join(map(str, paths))):
        chosen = catalogue.usual() if columns is None else catalogue.match(columns)
        if not chosen:
            raise InputError("no column of numbers was found besides the dates; check the separator (--separator)")
    frame = catalogue.extract(chosen, Reading(start, end, repeats, decimal), paths).frame
    return frame.rename_axis(None), catalogue.notes


def read_series(
    path: PathLike | Sequence[PathLike],
    *,
    columns: str | Sequence[str] | None = None,
    start: Any = None,
    end: Any = None,
    gaps: GapPolicy = "error",
    repeats: RepeatPolicy = "error",
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: DecimalMark | None = None,
    date_column: str | None = None,
    date_order: DateOrder | None = None,
) -> pd.DataFrame:
    """Read series from a text, Excel, Stata or Parquet file, packed or not, or from several joined by date.

    The table may be wide, long or transposed. Its layout is detected; where a file is ambiguous, an `InputError` names
    the option that settles it. What was done is listed in `frame.attrs["notes"]`.

    Parameters
    ----------
    columns, start, end
        The series, in this order, and the first and last dates.
    gaps
        Missing values at the ends are trimmed and holidays skipped. Any other gap is an "error", or the policy is to
        "drop" its row, "interpolate" or "carry" the last value.
    repeats
        A repeated date is an "error", or its "first" or "last" row is kept.
    sheet
        The workbook's sheet, or the archive's file.
    encoding, separator, decimal
        Of a text file, such as "cp1250", ";" and ",".
    date_column, date_order
        The column of dates, and whether 01/02/1970 is "dmy" or "mdy".
    """
    check_choice("gaps", gaps, GapPolicy)
    paths = [Path(path)] if isinstance(path, str | os.PathLike) else [Path(each) for each in path]
    frame, notes = read_unchecked(
        paths,
        columns=columns,
        start=start,
        end=end,
        repeats=repeats,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        date_column=date_column,
        date_order=date_order,
    )
    with naming(", ".join(map(str, paths))):
        frame = close_gaps(frame, gaps, notes)
    frame.attrs["notes"] = notes
    return frame
