"""Tables of quotes, whose series is the close, whatever the vendor calls it."""

import re

import numpy as np

from hetcoint._data.numbers import numbers_or_none
from hetcoint._data.sheet import SNIFFED_ROWS, Column, kind_of

# The first field whose words a name holds. The rest of the name, if any, is its ticker.
_FIELDS = {
    "other": r"adj(usted)?\W*(close|open|high|low|volume)?|prev(ious)?\W*close|vol(ume|umen)?|open\W*int(erest)?"
    r"|(%\W*)?(change|chg|var)(\W*%)?|dividends?|(stock\W*)?splits?|capital\W*gains|turnover|vwap|trades|market\W*cap",
    "open": r"open|eröffnung|erster|ouv(erture)?|apertura|abertura",
    "high": r"high|hoch|(plus\W*)?haut|m[aá]xim[oa]|massimo",
    "low": r"low|tief|(plus\W*)?bas|m[ií]nim[oa]",
    "close": r"close\W*last|clos(e|ing)|schluss(kurs)?|clôture|cierre|chiusura|fechamento",
}
_PATTERNS = {field: re.compile(rf"(?<![^\W\d])(?:{words})(?![^\W\d])", re.I) for field, words in _FIELDS.items()}
_FILLER = re.compile(r"\b(price|px|kurs)\b|^\d\.|[\W_]", re.I)


def _field(column: Column) -> tuple[str | None, str]:
    name = column.name.removesuffix(f" {column.ticker}") if column.ticker else column.name
    name = (name.removeprefix(f"{column.ticker} ") if column.ticker else name).replace("_", " ")
    for field, pattern in _PATTERNS.items():
        if pattern.search(name):
            return field, column.ticker or _FILLER.sub("", pattern.sub("", name))
    return None, column.ticker


def _lies_between(column: Column, low: Column, high: Column) -> bool:
    values, below, above = (numbers_or_none(each.cells[:SNIFFED_ROWS]) for each in (column, low, high))
    if values is None or below is None or above is None:
        return False
    return bool(np.mean((below <= values) & (values <= above)) > 0.9)


def find_quotes(columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """The closes, and the other fields of their quotes. A close of unknown name lies between the low and the high."""
    found = {column: _field(column) for column in columns}
    closes, others = [], []
    for owner in dict.fromkeys(owner for field, owner in found.values() if field):
        own = {column: field for column, (field, each) in found.items() if each == owner}
        first = {field: column for column, field in reversed(own.items())}
        close, ranged = first.get("close"), "high" in first and "low" in first
        # A low and a high alone may be two of several income groups.
        if close is None and ranged and {"open", "other"} & set(first):
            unknown = sorted((each for each in own if own[each] in (None, "other")), key=lambda each: bool(own[each]))
            numeric = (each for each in unknown if kind_of(each.cells) == "number")
            close = next((each for each in numeric if _lies_between(each, first["low"], first["high"])), None)
        if close is not None and (close.ticker or ranged):
            closes.append(close)
            others += [column for column, field in own.items() if field and column is not close]
    return closes, others
