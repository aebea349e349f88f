"""A table of cells, from a file or from Python, before anything is known of its time or its series."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal

import numpy as np
import pandas as pd

from hetcoint._data.dates import DATE_NAMES, is_written_date
from hetcoint._data.numbers import is_missing, is_number
from hetcoint._options import Cell

Kind = Literal["date", "number", "text", "empty"]
SNIFFED_ROWS = 300


@dataclass(eq=False)
class Column:
    """`cells` is a list of cells, or else an array of floats or a DatetimeIndex. A frame's column keeps its
    `original` values, and is a `level` if it comes from the index. `aliases` are other names that select it."""

    name: str
    cells: Any
    ticker: str = ""
    aliases: tuple[str, ...] = ()
    level: bool = False
    original: Any = None

    @property
    def title(self) -> str:
        return f"{'index level' if self.level else 'column'} '{self.name}'"


@dataclass
class Sheet:
    """`numbers` are the rows' numbers in the file. A `strict` sheet is a frame in Python: its labels are kept, and a
    column that is no series is an error, where a file's would be passed over. Among `regressors`, a trend or a
    year is one too. `doubts` become warnings."""

    columns: list[Column]
    numbers: Any
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    strict: bool = False
    regressors: bool = False
    doubts: list[str] = field(default_factory=list)


def base_name(name: str) -> str:
    """Without the number that pandas adds to a repeated name."""
    return re.sub(r"\.\d$", "", name.lower())


def is_date_name(name: str, exactly: bool = False) -> bool:
    words = [] if exactly else re.split(r"[\s_(.]", name.lower())
    return base_name(name) in DATE_NAMES or "date" in words or "dates" in words


def kind_of(cells: Any) -> Kind:
    if isinstance(cells, pd.DatetimeIndex):
        return "date"
    if isinstance(cells, np.ndarray):
        return "empty" if np.isnan(cells).all() else "number"
    present = list(islice((cell for cell in cells if not is_missing(cell)), SNIFFED_ROWS))
    if 2 * sum(map(is_written_date, present)) > len(present):
        return "date"
    return "number" if 2 * sum(map(is_number, present)) > len(present) else "text" if present else "empty"


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "" if np.isnan(cell) else f"{cell:.12g}"


def take(cells: Any, rows: Any) -> Any:
    return [cells[row] for row in rows.tolist()] if isinstance(cells, list) else cells[rows]


def codes_of(cells: Any) -> Any:
    """A number for each distinct cell, in order of first appearance. Letter case and width make no difference."""
    if not isinstance(cells, list):
        return pd.factorize(cells, use_na_sentinel=False)[0]
    codes, distinct = pd.factorize(np.array(cells, dtype=object))
    folded = [unicodedata.normalize("NFKC", as_text(cell)).casefold() for cell in distinct]
    return pd.factorize(np.array(folded, dtype=object))[0][codes]
