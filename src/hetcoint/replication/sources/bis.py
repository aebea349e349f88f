"""One monthly series from the BIS: from a reply of its API, or from a bulk file in either layout, zipped or not."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import IO

import pandas as pd

from hetcoint._errors import InputError

# Beside these, a bulk file holds years, quarters (1968-Q1) and days.
_MONTH = re.compile(r"\d{4}-\d\d")


def _code(cell: str) -> str:
    """The flat layout follows each code with its label, as in 'M: Monthly'."""
    return cell.partition(":")[0].strip()


def _observations(lines: Iterable[str], key: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """A row holds one observation, or in the column layout one series."""
    rows = csv.reader(lines)
    header = [_code(cell) for cell in next(rows, [])]
    if "REF_AREA" not in header:
        return
    wanted = [(header.index(field), value) for field, value in key.items() if field in header]
    for row in filter(None, rows):
        if len(row) < len(header) and "TIME_PERIOD" in header:
            raise InputError(f"row {rows.line_num} is cut short")
        if all(_code(row[column]) == value for column, value in wanted if column < len(row)):
            cells = dict(zip(header, row, strict=False))
            yield from [(cells["TIME_PERIOD"], cells.get("OBS_VALUE", ""))] if "TIME_PERIOD" in cells else cells.items()


def _table_in(file: IO[bytes]) -> IO[bytes]:
    zipped = file.read(2) == b"PK"
    file.seek(0)
    if not zipped:
        return file
    archive = zipfile.ZipFile(file)
    tables = [member for member in archive.infolist() if member.filename.lower().endswith(".csv")]
    if not tables:
        raise InputError("the archive holds no CSV file")
    return archive.open(max(tables, key=lambda member: member.file_size))


def read_bis(file: IO[bytes], key: Mapping[str, str]) -> pd.DataFrame:
    name = ".".join(key.values())
    try:
        with io.TextIOWrapper(_table_in(file), encoding="utf-8-sig", errors="replace", newline="") as lines:
            months = [(date, value) for date, value in _observations(lines, key) if _MONTH.fullmatch(date)]
    except (zipfile.BadZipFile, zlib.error, EOFError, csv.Error):
        raise InputError("it is damaged or incomplete; download it again") from None
    if not months:
        raise InputError(f"it holds no series {name}")
    dates, values = zip(*months, strict=True)
    try:
        numbers = [float(value or "nan") for value in values]
        return pd.DataFrame(numbers, pd.to_datetime(dates, format="%Y-%m")).sort_index()
    except ValueError as error:
        raise InputError(f"series {name} cannot be read: {error}") from None
