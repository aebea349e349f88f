"""From a file's bytes to a grid of cells: text in any encoding and with any separator, or a workbook."""

import codecs
import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from hetcoint._data.dates import is_written_date
from hetcoint._data.sample import match_name
from hetcoint._errors import InputError
from hetcoint._options import MAX_FILE_BYTES, MAX_FILE_CELLS, MAX_ROWS, Cell
from hetcoint.files._numbers import is_missing, is_number

SEPARATORS = ("\t", ";", "|", ",", " ")
SNIFFED_ROWS = 300
# Room for titles, headers and notes in a file at the row limit.
_MAX_LINES = MAX_ROWS + 1000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a\x00"))


@dataclass
class Grid:
    """The rows that are not empty, each with its number in the file."""

    rows: list[list[Cell]]
    numbers: list[int]
    separator: str = ""
    notes: list[str] = field(default_factory=list)


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_written_date(cell)


def _tidy(text: str) -> str:
    if not text.isascii() or not text.isprintable():
        text = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    text = text.strip()
    if text.startswith(("'", '"', '="')):  # quotes that the separator's rules left, and Excel's text guards
        return re.sub(r"""^=?(["'])(.*)\1$|^'(?=[-\d])""", lambda match: match[2] or "", text).strip()
    return text


def _grid(rows: Iterator[tuple[int, list[Cell]]], separator: str = "") -> Grid:
    grid, cells = Grid([], [], separator), 0
    for number, row in rows:
        while row and row[-1] == "":
            row.pop()
        cells += len(row)
        if cells > MAX_FILE_CELLS or len(grid.rows) > _MAX_LINES:
            raise InputError(f"it is above the limit of {MAX_ROWS:,} rows or {MAX_FILE_CELLS:,} cells; save a part")
        if row:
            grid.rows.append(row)
            grid.numbers.append(number)
    return grid


def _decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    head = content[:2000]
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise InputError(f"'{encoding}' is not an encoding; try utf-8, utf-16 or cp1252") from None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start} is not valid {encoding}; name the encoding (--encoding)") from None
    note = "The file is not UTF-8, and was read as Windows-1252; if names look wrong, set the encoding (--encoding)."
    return content.decode("cp1252", errors="replace"), [note]


def _split(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, [_tidy(cell) for cell in row]
    except csv.Error:
        raise InputError(f"row {reader.line_num} cannot be split into cells; look for an unclosed quote") from None


def _table_likeness(rows: list[list[Cell]]) -> float:
    """The share of rows that are split into several cells, each weighted by its share of values."""
    filled = [[cell for cell in row if cell != ""] for row in rows if len(row) > 1]
    shares = (sum(is_missing(cell) or is_value(cell) for cell in row) / len(row) for row in filled if row)
    return sum(shares) / max(len(rows), 1)


def _read_text(content: bytes, encoding: str | None, separator: str | None) -> Grid:
    text, notes = _decode(content, encoding)
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"it has {text.count(chr(10)):,} rows, above the limit of {MAX_ROWS:,}; save a part")
    if re.match(r"\s*<(!doctype|html|\?xml|head|body)", text[:200], re.IGNORECASE):
        raise InputError("it is a web page, not a table: the download was probably refused. Save it as CSV again")
    if sum(character < "\t" for character in text[:2000]) > 20:
        raise InputError("it is not a text file or an xlsx workbook; save it as CSV")
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = {"tab": "\t", r"\t": "\t", "space": " "}.get(separator or "", separator)
    if separator is None:
        head = text[:100_000]
        separator = max(
            SEPARATORS, key=lambda each: _table_likeness([r for _, r in islice(_split(head, each), SNIFFED_ROWS)])
        )
    elif len(separator) != 1 or separator in '"\n':
        raise InputError(f"separator must be one character, or tab, or space; got '{separator}'")
    grid = _grid(_split(text, separator), separator)
    grid.notes = notes
    return grid


def _workbook_cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else "" if value is None else _tidy(str(value))


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # some writers state a wrong size
    for number, row in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield number, [_workbook_cell(value) for value in row]


def _read_workbook(content: bytes, sheet: str | None) -> Grid:
    import openpyxl  # slow to import, and most files are text

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_FILE_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB; save it as CSV")
        with warnings.catch_warnings(action="ignore"):  # about styles, which are of no concern
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            if sheet is not None:
                return _grid(_sheet_rows(book[match_name(str(sheet), book.sheetnames, "sheet")]))
            visible = [each for each in book.worksheets if each.sheet_state == "visible"]
            heads = {each.title: [row for _, row in islice(_sheet_rows(each), SNIFFED_ROWS)] for each in visible}
            sizes = {name: _table_likeness(rows) * len(rows) for name, rows in heads.items()}
            tables = [name for name, size in sizes.items() if size >= max(sizes.values()) / 4]
            grid = _grid(_sheet_rows(book[tables[0]]))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail in any of the parsers underneath
        raise InputError(f"it is not a readable xlsx workbook ({error}); save it again as xlsx or CSV") from None
    if len(tables) > 1:
        grid.notes.append(f"Read sheet '{tables[0]}'; {', '.join(tables[1:])} also hold data (--sheet).")
    return grid


def read_grid(path: Path, sheet: str | None, encoding: str | None, separator: str | None) -> Grid:
    try:
        with path.open("rb") as file:
            content = b"" if (large := path.stat().st_size > MAX_FILE_BYTES) else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}") from None
    if large or len(content) > MAX_FILE_BYTES:
        raise InputError(f"it is above the limit of {MAX_FILE_BYTES // 10**6} MB; save the columns that you need")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old (.xls) or password-protected workbook; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        grid = _read_workbook(content, sheet)
    else:
        grid = _read_text(content, encoding, separator)
        grid.notes += [] if sheet is None else ["It is a text file, which has no sheets (--sheet)."]
    if not grid.rows:
        raise InputError("it is empty")
    return grid
