"""From a file's bytes to a grid of cells, for text in any encoding and with any separator."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from hetcoint._data.dates import is_written_date
from hetcoint._data.numbers import is_missing, is_number
from hetcoint._data.sheet import SNIFFED_ROWS
from hetcoint._errors import InputError
from hetcoint._options import MAX_FILE_CELLS, MAX_ROWS, Cell

SEPARATORS = ("\t", ";", "|", ",", " ")
TOO_MANY_CELLS = f"it is above the limit of {MAX_ROWS:,} rows or {MAX_FILE_CELLS:,} cells; save a part"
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


def is_word(cell: Cell) -> bool:
    return not is_missing(cell) and not is_value(cell)


def tidy(text: str) -> str:
    if not text.isascii() or not text.isprintable():
        text = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    text = text.strip()
    if text.startswith(("'", '"', '="')):  # quotes that the separator's rules left, and Excel's text guards
        return re.sub(r"""^=?(["'])(.*)\1$|^'(?=[-\d])""", lambda match: match[2] or "", text).strip()
    return text


def grid_of(rows: Iterator[tuple[int, list[Cell]]], separator: str = "") -> Grid:
    grid, cells = Grid([], [], separator), 0
    for number, row in rows:
        while row and row[-1] == "":
            row.pop()
        cells += len(row)
        if cells > MAX_FILE_CELLS or len(grid.rows) > _MAX_LINES:
            raise InputError(TOO_MANY_CELLS)
        if row:
            grid.rows.append(row)
            grid.numbers.append(number)
    if not grid.rows:
        raise InputError("it is empty")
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
    # A long table repeats its keys in every row, which then share one string.
    tidied = lru_cache(maxsize=4096)(tidy)
    try:
        for row in reader:
            yield reader.line_num, list(map(tidied, row))
    except csv.Error:
        raise InputError(f"row {reader.line_num} cannot be split into cells; look for an unclosed quote") from None


def table_likeness(rows: list[list[Cell]]) -> float:
    """The share of rows that are split into several cells, each weighted by its share of values."""
    filled = [[cell for cell in row if cell != ""] for row in rows if len(row) > 1]
    shares = (sum(is_missing(cell) or is_value(cell) for cell in row) / len(row) for row in filled if row)
    return sum(shares) / max(len(rows), 1)


def read_text(content: bytes, encoding: str | None, separator: str | None) -> Grid:
    text, notes = _decode(content, encoding)
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"it has {text.count(chr(10)):,} rows, above the limit of {MAX_ROWS:,}; save a part")
    if re.match(r"\s*<(!doctype|html|\?xml|head|body)", text[:200], re.IGNORECASE):
        raise InputError("it is a web page, not a table: the download was probably refused. Save it as CSV again")
    if sum(character < "\t" for character in text[:2000]) > 20:
        raise InputError("it is not a text file, nor an Excel, Stata or Parquet one; save it as CSV")
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = {"tab": "\t", r"\t": "\t", "space": " "}.get(separator or "", separator)
    if separator is None:
        head = text[:100_000]
        separator = max(
            SEPARATORS, key=lambda each: table_likeness([r for _, r in islice(_split(head, each), SNIFFED_ROWS)])
        )
    elif len(separator) != 1 or separator in '"\n':
        raise InputError(f"separator must be one character, or tab, or space; got '{separator}'")
    grid = grid_of(_split(text, separator), separator)
    grid.notes = notes
    return grid
