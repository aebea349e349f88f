"""From an Excel workbook, new or old, to the grid of its sheet of data."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from hetcoint._data.sample import match_name
from hetcoint._data.sheet import SNIFFED_ROWS
from hetcoint._errors import InputError
from hetcoint._options import MAX_FILE_BYTES, Cell
from hetcoint.files._cells import Grid, grid_of, table_likeness, tidy

Rows = Iterator[tuple[int, list[Cell]]]


@contextmanager
def reading(kind: str, remedy: str, needs: str = "") -> Iterator[None]:
    """A damaged file can fail in any of the parsers underneath, which also warn of things that are of no concern."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        if needs and isinstance(error, ImportError):
            raise InputError(f"reading this {kind} needs the package {needs}; run: pip install {needs}") from None
        raise InputError(f"it is not a readable {kind} ({error}); {remedy}") from None


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else "" if value is None else tidy(str(value))


def _chosen(sheets: Mapping[str, Callable[[], Rows]], visible: Sequence[str], wanted: str | None) -> Grid:
    if wanted is not None:
        return grid_of(sheets[match_name(str(wanted), list(sheets), "sheet")]())
    heads = {name: [row for _, row in islice(sheets[name](), SNIFFED_ROWS)] for name in visible}
    sizes = {name: table_likeness(rows) * len(rows) for name, rows in heads.items()}
    tables = [name for name, size in sizes.items() if size >= max(sizes.values()) / 4]
    grid = grid_of(sheets[tables[0]]())
    if len(tables) > 1:
        grid.notes.append(f"Read sheet '{tables[0]}'; {', '.join(tables[1:])} also hold data (--sheet).")
    return grid


def _new_rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # some writers state a wrong size
    for number, row in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield number, [_cell(value) for value in row]


def read_workbook(content: bytes, sheet: str | None) -> Grid:
    import openpyxl  # slow to import, and most files are text

    with reading("xlsx workbook", "save it again as xlsx or CSV"):
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_FILE_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB; save it as CSV")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        visible = [each.title for each in book.worksheets if each.sheet_state == "visible"]
        return _chosen({each.title: partial(_new_rows, each) for each in book.worksheets}, visible, sheet)


def read_old_workbook(content: bytes, sheet: str | None) -> Grid:
    with reading("xls workbook", "save it as xlsx or CSV, without a password", needs="xlrd"):
        import xlrd

        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

        def value(cell: Any) -> Any:
            if cell.ctype == xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                return moment.time() if cell.value < 1 else moment
            return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

        def rows(sheet: Any) -> Rows:
            return ((number, [_cell(value(each)) for each in row]) for number, row in enumerate(sheet, start=1))

        visible = [each.name for each in book.sheets() if not each.visibility]
        return _chosen({each.name: partial(rows, each) for each in book.sheets()}, visible, sheet)
