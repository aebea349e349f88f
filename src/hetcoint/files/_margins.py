"""What lies around a table: cells beside it, and a publisher's description of each column above it."""

import re
from dataclasses import replace

from hetcoint._data.sheet import SNIFFED_ROWS, as_text, kind_of
from hetcoint._options import Cell
from hetcoint.files._cells import Grid, is_value, is_word

# The labels of such rows at FRED-MD and FRED-QD, the ONS, the Bundesbank and the Federal Reserve.
_DESCRIPTION = re.compile(
    r"(transform|factors|cdid|source dataset id|(pre)?units?( multiplier)?|multiplier|base( year)?|currency|frequency"
    r"|source|category|decimals|time format code|last update|(next )?release( date)?|important notes|comment.*"
    r"|unique identifier|einheit|dimension|stand vom|dezimalstellen|format der zeitangabe|kategorie|quelle|bemerkung.*)"
    r"( ?\(in \w+\))?:?",
    re.IGNORECASE,
)
_IDENTIFIERS = ("cdid", "unique identifier")
# A block with more numbers than this in a column, and no words, is series that start late.
FEW_CELLS = 10


def _without_rows(grid: Grid, rows: list[list[Cell]], note: str) -> Grid:
    kept = [position for position, row in enumerate(rows) if row]
    numbers = [grid.numbers[position] for position in kept]
    return replace(grid, rows=[rows[position] for position in kept], numbers=numbers, notes=[*grid.notes, note])


def _stripped(row: list[Cell]) -> list[Cell]:
    return row[: max((position + 1 for position, cell in enumerate(row) if cell != ""), default=0)]


def without_side_cells(grid: Grid) -> Grid:
    """Summaries to the right of a table are parted from it by an empty column, or start with a word."""
    width = sorted(map(len, grid.rows))[len(grid.rows) // 2]
    longer = [row for row in grid.rows if len(row) > width]
    if not longer or width < 2:
        return grid
    beside = [
        [row[position] for row in longer if row[position:] and row[position] != ""]
        for position in range(width, max(map(len, longer)))
    ]
    # The top cell of a column may be its name.
    worded = [kind_of(cells[1:] or cells) == "text" for cells in beside]
    with_data = any(is_value(cell) for row in longer for cell in row[:width])
    headed = any(is_word(row[width]) and not any(map(is_value, row[:width])) for row in longer)
    parted = not beside[0] and (any(worded) or max(map(len, beside)) <= FEW_CELLS)
    if not with_data or not (parted or (worded[0] and not headed and len(beside) > 1)):
        return grid
    rows = [row if len(row) <= width else _stripped(row[:width]) for row in grid.rows]
    return _without_rows(grid, rows, f"Skipped the cells beside the table, in {len(longer)} row(s).")


def without_descriptions(grid: Grid) -> tuple[Grid, list[Cell]]:
    """The grid, and the row of the series' codes if it has one. The labels stand above the dates."""
    top = grid.rows[:SNIFFED_ROWS]
    above = top[: next((position for position, row in enumerate(top) if is_value(row[0])), 0)]
    described = [len(row) > 0 and bool(_DESCRIPTION.fullmatch(as_text(row[0]))) for row in above]
    names = (row for row, each in zip(above, described, strict=True) if not each and any(map(is_word, row[1:])))
    if not any(described) or next(names, None) is None:
        return grid, []
    codes = next((row for row in above if as_text(row[0]).lower().rstrip(": ") in _IDENTIFIERS), [])
    rows = [[] if each else row for row, each in zip(above, described, strict=True)] + grid.rows[len(above) :]
    return _without_rows(grid, rows, f"Skipped {sum(described)} row(s) that describe the series."), codes
