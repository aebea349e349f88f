"""From a file to a table: unpacking it, and telling its format by its first bytes."""

import gzip
import io
import zipfile
from pathlib import Path, PurePosixPath
from typing import IO

import pandas as pd

from hetcoint._data.frame import sheet_of
from hetcoint._data.sheet import Sheet
from hetcoint._errors import InputError
from hetcoint._options import MAX_FILE_BYTES, MAX_FILE_CELLS, MAX_ROWS
from hetcoint.files._cells import TOO_MANY_CELLS, read_text
from hetcoint.files._header import find_table
from hetcoint.files._workbooks import read_old_workbook, read_workbook, reading

MOST_WRAPPERS = 3
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".dta", ".parquet", ".gz", ".zip"}
_SIZE_LIMIT = f"the limit of {MAX_FILE_BYTES // 10**6} MB; save the columns that you need"


def label_of(path: Path) -> str:
    inner = Path(path.stem)
    return (
        inner.stem if path.suffix.lower() in (".gz", ".zip") and inner.suffix.lower() in _TABLE_SUFFIXES else path.stem
    )


def _bounded(file: IO[bytes] | gzip.GzipFile, verb: str) -> bytes:
    content = file.read(MAX_FILE_BYTES + 1)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"it {verb} {_SIZE_LIMIT}")
    return content


def _member(archive: zipfile.ZipFile, sheet: str | None, notes: list[str]) -> zipfile.ZipInfo:
    """The one table in an archive, beside any files that describe it."""
    files = {PurePosixPath(each.filename): each for each in archive.infolist() if not each.is_dir()}
    files = {
        path: each for path, each in files.items() if not path.name.startswith(".") and "__MACOSX" not in path.parts
    }
    tables = [path for path in files if sheet in (path.name, path.stem, str(path))] or [
        path
        for path in files
        if len(files) == 1
        or (
            path.suffix.lower() in _TABLE_SUFFIXES and not path.name.lower().startswith(("metadata", "readme", "licen"))
        )
    ]
    if len(tables) != 1:
        listing = ", ".join(path.name for path in (tables or list(files))[:20]) or "nothing"
        raise InputError(f"the archive holds {listing}; name the file to read with the option sheet (--sheet)")
    notes += [f"Read {tables[0].name} from the archive."] * (len(files) > 1)
    if files[tables[0]].file_size > MAX_FILE_BYTES:
        raise InputError(f"it unpacks to more than {_SIZE_LIMIT}")
    return files[tables[0]]


def _unpacked(content: bytes, sheet: str | None, notes: list[str]) -> tuple[bytes, str | None]:
    """The content within any gzip or zip wrappers, and `sheet` unless that named it."""
    for _ in range(MOST_WRAPPERS + 1):
        if content.startswith(b"\x1f\x8b"):
            with reading("gzip file", "download or compress it again"):
                content = _bounded(gzip.GzipFile(fileobj=io.BytesIO(content)), "unpacks to more than")
        elif content.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(content)):
            with reading("zip archive", "unpack it yourself"), zipfile.ZipFile(io.BytesIO(content)) as archive:
                if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # a workbook
                    return content, sheet
                member = _member(archive, sheet, notes)
                content, name = _bounded(archive.open(member), "unpacks to more than"), member.filename
            sheet = None if sheet in (name, PurePosixPath(name).name, PurePosixPath(name).stem) else sheet
        else:
            return content, sheet
    raise InputError(f"it is packed more than {MOST_WRAPPERS} times over; unpack it yourself")


def _check_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_FILE_CELLS:
        raise InputError(TOO_MANY_CELLS)


def _read_parquet(content: bytes) -> pd.DataFrame:
    with reading("Parquet file", "save it again", needs="pyarrow"):
        import pyarrow.parquet

        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        about = file.metadata
        _check_size(about.num_rows, about.num_columns)
        if sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups)) > MAX_FILE_BYTES:
            raise InputError(f"it unpacks to more than {_SIZE_LIMIT}")
        return file.read().to_pandas()


def _read_stata(content: bytes) -> pd.DataFrame:
    with reading("Stata file", "save it again, or export it as CSV"):
        with pd.read_stata(io.BytesIO(content), iterator=True) as reader:
            columns = len(reader.variable_labels())
            frame = reader.read(min(MAX_ROWS, MAX_FILE_CELLS // max(columns, 1)) + 1)
        _check_size(*frame.shape)
    # A float is Stata's default type; its shortest decimal is the number that was typed.
    return frame.astype(dict.fromkeys(frame.select_dtypes("float32"), str)).astype(
        dict.fromkeys(frame.select_dtypes("float32"), float)
    )


def read_sheet(path: Path, sheet: str | None, encoding: str | None, separator: str | None) -> Sheet:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"it is above {_SIZE_LIMIT}")
        with path.open("rb") as file:
            content = _bounded(file, "is above")
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}") from None
    notes: list[str] = []
    content, sheet = _unpacked(content, sheet, notes)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        table = find_table((read_workbook if content.startswith(b"PK") else read_old_workbook)(content, sheet))
    else:
        notes += [] if sheet is None else ["It is not a workbook, and has no sheets (--sheet)."]
        if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
            table = sheet_of(_read_parquet(content), strict=False)
        elif content.startswith(b"<stata_dta>") or (content[1:3] in (b"\x01\x01", b"\x02\x01") and content[0] > 100):
            table = sheet_of(_read_stata(content), strict=False)
        else:
            table = find_table(read_text(content, encoding, separator))
    table.notes[:0] = notes
    return table
