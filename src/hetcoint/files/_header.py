"""Finding the table in a grid: the header, with titles above it and notes below the data."""

import re
from collections.abc import Collection
from itertools import pairwise, zip_longest

import numpy as np

from hetcoint._data.dates import is_written_date
from hetcoint._data.numbers import is_missing, is_number, numbers_or_none
from hetcoint._data.sheet import SNIFFED_ROWS, Column, Kind, Sheet, as_text, is_date_name, kind_of
from hetcoint._data.transposed import periods_in
from hetcoint._errors import InputError
from hetcoint._options import Cell
from hetcoint.files._cells import Grid, is_value, is_word
from hetcoint.files._margins import without_descriptions, without_side_cells

# The header of a transposed table lies within so many rows of the top.
_TOP_ROWS = 30
_SUMMARIES = frozenset(
    {"total", "totals", "sum", "mean", "average", "grand total", "median", "min", "max", "minimum", "maximum"}
    | {"std", "sd", "stdev", "std. dev.", "count"}
)
_DESCRIPTIONS = frozenset({"unit", "units", "multiplier", "base", "currency", "frequency", "source"})


def _at(row: list[Cell], position: int) -> Cell:
    return row[position] if position < len(row) else ""


def _value_columns(rows: list[list[Cell]]) -> dict[int, Kind]:
    """The positions that hold dates or numbers in the middle of the table."""
    sample = rows[len(rows) // 2 :][:SNIFFED_ROWS]
    kinds = [kind_of([_at(row, position) for row in sample]) for position in range(max(map(len, sample)))]
    values: dict[int, Kind] = {position: kind for position, kind in enumerate(kinds) if kind in ("date", "number")}
    if not values:
        raise InputError("it has no rows of numbers; if it should, check the separator (--separator)")
    return values


def _holds_data(row: list[Cell], values: Collection[int]) -> bool:
    return 2 * sum(is_value(_at(row, position)) for position in values) > len(values)


def _are_maturities(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells]
    plain = len(texts) > 1 and all(re.fullmatch(r"\d+(\.\d+)?", text) for text in texts)
    return plain and all(float(a) < float(b) for a, b in pairwise(texts))


def _starts_with_numbered_names(rows: list[list[Cell]], values: Collection[int]) -> bool:
    """Whether whole numbers stand above columns of fractions, and count them (0, 1, 2) or lie apart (3, 12, 120)."""
    columns = [numbers_or_none([_at(row, position) for row in rows[:SNIFFED_ROWS]]) for position in values]
    table = np.array([column for column in columns if column is not None])
    if len(table) < len(values) or len(rows) < 5 or (table[:, 0] % 1).any() or not (table % 1 > 0).any(axis=1).all():
        return False
    names, steps = table[:, 0], np.nan_to_num(np.abs(np.diff(table)))
    counting = names[0] in (0, 1) and (np.diff(names) == 1).all()
    return len(set(names)) == len(names) and bool(counting or (steps[:, 0] > 2 * steps[:, 1:].max(axis=1)).any())


def _find_header(rows: list[list[Cell]], values: dict[int, Kind]) -> tuple[int | None, int]:
    """The header's position, if there is one, and that of the first row of data."""
    dated = next(iter(values.values())) == "date"

    def names_columns(row: list[Cell]) -> bool:
        first, *others = (_at(row, position) for position in values)
        if is_written_date(first):
            return False
        if is_date_name(as_text(first)):
            return True
        words = sum(map(is_word, [first, *others]))
        # Names that are numbers, such as maturities, show by the cell above the dates.
        above_dates = first == "" or (dated and is_word(first))
        numbered = all(cell == "" or as_text(cell).isdigit() or is_word(cell) for cell in others)
        numbered |= dated and first == "" and _are_maturities(others)
        return 2 * words >= len(values) or (
            above_dates and numbered and sum(cell != "" for cell in row) >= len(others) > 0
        )

    settled = next((i for i, row in enumerate(rows) if _holds_data(row, values) and not names_columns(row)), None)
    if settled is None:
        raise InputError("no rows of numbers were found; check the separator (--separator)")
    candidates = [position for position in range(settled) if names_columns(rows[position])]
    if not candidates and _starts_with_numbered_names(rows[settled:], values):
        return settled, settled + 1
    if not candidates:
        return None, next(i for i, row in enumerate(rows) if any(is_value(_at(row, position)) for position in values))

    def merit(position: int) -> tuple[bool, int, bool, int, int]:
        names = [as_text(_at(rows[position], column)) for column in values]
        describes = as_text(rows[position][0]).lower().rstrip(":") in _DESCRIPTIONS
        distinct = len(set(names) - {""}) * (len(rows[position]) > 1)
        # Titles lie above the names and units below; only units have no cell above the dates.
        return not describes, distinct, is_date_name(names[0]), -("" in names), position if names[0] else -position

    start = candidates[-1] + 1
    while not any(is_value(_at(rows[start], position)) for position in values):
        start += 1
    return max(candidates, key=merit), start


def _is_remark(row: list[Cell]) -> bool:
    first = as_text(row[0] or next(cell for cell in row if cell != ""))
    return first.startswith(("#", "//")) and not is_missing(first) and not first.endswith(("!", "?"))


def _is_footnote(row: list[Cell], first_of_data: list[Cell], values: Collection[int]) -> bool:
    filled = [cell for cell in row if cell != ""]
    summarises = as_text(filled[0]).lower().rstrip(":") in _SUMMARIES and filled[0] not in first_of_data
    mostly_words = 2 * sum(map(is_number, filled)) < len(filled)
    return is_word(filled[0]) and (summarises or (mostly_words and not _holds_data(row, values)))


def _names_and_tickers(rows: list[list[Cell]], header: int | None, start: int) -> tuple[list[str], list[str]]:
    above = {as_text(row[0]).lower(): [*map(as_text, row)] for row in rows[:start]}
    if "price" in above and "ticker" in above:  # yfinance's header of three rows, whose cells a workbook merges
        fields, tickers = ["Date"], [""]
        for field, ticker in zip_longest(above["price"][1:], above["ticker"][1:]):
            fields.append(field or fields[-1])
            tickers.append(ticker or tickers[-1])
        return fields, tickers
    names = [] if header is None else [*map(as_text, rows[header])]
    names = [name.removeprefix("# ") for name in names[:1]] + names[1:]
    return [name[1:-1] if re.fullmatch("<[A-Z]+>", name) else name for name in names], []  # Stooq's <CLOSE>


def _labels_rows(cells: list[Cell]) -> bool:
    """Whether a column holds dates, words or rising whole numbers, rather than a series."""
    texts = [as_text(cell) for cell in cells[:SNIFFED_ROWS]]
    rising = all(text.isdecimal() for text in texts) and all(int(a) < int(b) for a, b in pairwise(texts))
    return rising or kind_of(cells) != "number"


def _transposed_table(grid: Grid) -> Sheet | None:
    """The table under a row of periods, unless its own rows are dated."""
    for position, header in enumerate(grid.rows[:_TOP_ROWS]):
        names = list(map(as_text, header))
        if not (periods := periods_in(names)):
            continue
        kept = [row for row in range(position + 1, len(grid.rows)) if len(grid.rows[row]) > min(periods)]
        kept = [row for row in kept if any(map(is_number, grid.rows[row][min(periods) :]))]
        if position == len(grid.rows) - 1:
            raise InputError("it has a row of dates, and no rows of numbers below it")
        if not kept or (min(periods) and is_value(grid.rows[kept[0]][0]) and not any(map(is_word, grid.rows[kept[0]]))):
            return None
        totals = [row for row in kept[2:] if as_text(grid.rows[row][0]).lower().rstrip(":") in _SUMMARIES]
        kept, notes = (
            [row for row in kept if row not in totals],
            [f"Skipped {len(totals)} row(s) of totals."] * bool(totals),
        )
        columns = [Column(name, [_at(grid.rows[row], column) for row in kept]) for column, name in enumerate(names)]
        if "\\time" in names[0].lower():  # Eurostat's flags follow the values
            for column in columns[min(periods) :]:
                column.cells = [re.sub(r" [@a-z]{1,4}$", "", as_text(cell), flags=re.I) for cell in column.cells]
        return Sheet(columns, [grid.numbers[row] for row in kept], grid.separator, [*grid.notes, *notes])
    return None


def find_table(grid: Grid) -> Sheet:
    if transposed := _transposed_table(grid):
        return transposed
    grid, codes = without_descriptions(without_side_cells(grid))
    values = _value_columns(grid.rows)
    header, start = _find_header(grid.rows, values)
    names, tickers = _names_and_tickers(grid.rows, header, start)
    end = len(grid.rows)
    while end > start + 1 and _is_footnote(grid.rows[end - 1], grid.rows[start], values):
        end -= 1
    kept = [position for position in range(start, end) if not _is_remark(grid.rows[position])]
    body, numbers = [grid.rows[position] for position in kept], [grid.numbers[position] for position in kept]
    width = max(map(len, body))
    cells = [[row[position] if position < len(row) else "" for row in body] for position in range(width)]
    used = [position for position in range(width) if any(cell != "" for cell in cells[position])]
    given, usual_width = [name for name in names if name], len(body[len(body) // 2])
    misaligned = (len(names) > width and not names[0]) or len(names) == width - 1 == usual_width - 1
    if misaligned and len(given) == len(used) - 1 > 0 and not is_date_name(given[0]) and _labels_rows(cells[used[0]]):
        # The header has no cell above the first column, as R and some archives write it.
        names = [dict(zip(used[1:], given, strict=True)).get(position, "") for position in range(width)]

    columns = []
    for position in used:
        name, column = as_text(_at([*names], position)), cells[position]
        if names and position >= len(names) and (position >= usual_width or grid.separator):
            row = next(row for row, cell in enumerate(column) if cell != "")
            if kind_of(column) == "number" and grid.separator:
                raise InputError(
                    f"row {numbers[row]} has more cells than the header; look for a stray separator, or a "
                    "number with an unquoted comma"
                )
            if position >= usual_width:
                continue
        columns.append(Column(name, column, as_text(_at([*tickers], position)), (as_text(_at(codes, position)),)))
    columns += [Column(name, [""] * len(body)) for position, name in enumerate(names) if name and position not in used]
    notes = list(grid.notes)
    if header is None:
        notes.append(f"Found no header, and took row {numbers[0]} for data; if it holds names, put a letter in each.")
    elif all(is_number(name) for name in names if name) and _holds_data(grid.rows[header], values):
        notes.append(f"Took row {grid.numbers[header]} for the series' names; if it is data, put a header above it.")
    skipped = len(grid.rows) - len(kept) - (header is not None) - 2 * bool(tickers)
    if skipped > 0:
        notes.append(f"Skipped {skipped} row(s) of titles or notes.")
    return Sheet(columns, numbers, grid.separator, notes)
