"""Numbers as they are written: decimal commas, thousands separators, currency and per cent signs."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hetcoint._errors import InputError
from hetcoint._options import Array, Cell

MISSING = frozenset(
    {"", ".", "..", "...", ":", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "null", "none", "nd", "<na>"}
    | {"#n/a", "#nv", "#n/d", r"\n"}
)
_CURRENCY = r"(?:US\$|[$€£¥₹]|USD|EUR|GBP|CHF)"
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])?\s*{_CURRENCY}?\s*(?P<inner_sign>-)?(?P<digits>[\d.,][\d.,'’\s]*?(?:[eEdD][-+]?\d+)?)"
    rf"\s*(?:{_CURRENCY}|%)?(?P<trailing_sign>-)?(?(open)\))"
)
# By decimal mark. Groups of two are the Indian style.
_SHAPES = {
    mark: re.compile(
        rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}'’\s]\d{{2,3}})*[{group}'’\s]\d{{3}}|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eEdD][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SIGNS = str.maketrans("−–－．，＋", "---.,+")
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?")
_NOT_PLAIN = re.compile(r"[^0-9.e-]")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def _value(text: str, mark: str) -> float | None:
    """The number in `text` if its decimal mark is `mark`."""
    if mark == "." and _PLAIN.fullmatch(text):
        return float(text)
    match = _DRESSED.fullmatch(text.translate(_SIGNS)) if len(text) < 100 else None
    if not match or not _SHAPES[mark].fullmatch(match["digits"]):
        return None
    digits = re.sub(rf"[^\d{mark}eEdD+-]", "", match["digits"]).replace(",", ".").lower().replace("d", "e")
    negative = match["open"] or match["sign"] == "-" or match["inner_sign"] or match["trailing_sign"]
    return -float(digits) if negative else float(digits)


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _value(cell, ".") is not None or _value(cell, ",") is not None


def evident_mark(cells: Sequence[Cell] | Array) -> str | None:
    """The decimal mark, going by the first cells that can be read in only one way."""
    votes = {".": 0, ",": 0}
    for cell in cells if isinstance(cells, list) else ():
        if isinstance(cell, str) and ("." in cell or "," in cell):
            readable = [mark for mark in votes if _value(cell, mark) is not None]
            if len(readable) == 1:
                votes[readable[0]] += 1
                if sum(votes.values()) == 25:
                    break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def customary_mark(cells: Sequence[Cell], separator: str, where: Callable[[int], str]) -> str:
    """The mark of a column such as 1.234, 5.678 in a file that offers no evidence."""
    written = [(row, cell) for row, cell in enumerate(cells) if isinstance(cell, str) and is_number(cell)]
    marked = [(row, cell) for row, cell in written if "." in cell or "," in cell]
    if not marked:
        return "."
    (row, example), every_cell = marked[0], len(marked) == len(written)
    # 998 beside 1.002 is a count; 3 beside 2.875 is a number whose zeros were dropped.
    bare = [abs(_value(cell, ".") or 0) for _, cell in written if "." not in cell]
    if "." in example and separator != ";" and not (bare and min(bare) >= 100 > abs(_value(example, ".") or 0)):
        return "."
    if "." in example and every_cell:
        return "."
    if "," in example and separator == ";" and every_cell:
        return ","
    raise InputError(
        f"{where(row)} holds '{example}', whose mark may separate decimals or thousands; say which is the "
        "decimal mark with the option decimal (--decimal . or --decimal ,)"
    )


def _plain_numbers(cells: Sequence[Cell]) -> Array | None:
    """Columns of nothing but digits and points, read without a pattern for each cell."""
    try:
        values = None if _NOT_PLAIN.search("".join(cells)) else np.array([cell or "nan" for cell in cells], dtype=float)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    return None if values is None or np.isinf(values).any() else values


def parse_numbers(cells: Sequence[Cell] | Array, mark: str, where: Callable[[int], str]) -> Array:
    if isinstance(cells, np.ndarray):
        return cells
    if mark == "." and (plain := _plain_numbers(cells)) is not None:
        return plain
    values = np.full(len(cells), np.nan)
    per_cent: set[bool] = set()
    for row, cell in enumerate(cells):
        if is_missing(cell):
            continue
        value = _value(cell, mark) if isinstance(cell, str) else cell
        if value is None or not np.isfinite(value):
            other = f" with '{mark}' as the decimal mark (--decimal)" if value is None and is_number(cell) else ""
            raise InputError(f"{where(row)} holds '{str(cell)[:40]}', which is not a number{other}; correct it")
        per_cent.add(isinstance(cell, str) and "%" in cell)
        if len(per_cent) > 1:
            raise InputError(f"{where(row)} holds '{cell}', but the column mixes numbers with and without '%'")
        values[row] = value
    return values


def numbers_or_none(cells: Any) -> Array | None:
    if not isinstance(cells, list | np.ndarray):
        return None
    try:
        return parse_numbers(cells, evident_mark(cells) or ".", str)
    except InputError:
        return None
