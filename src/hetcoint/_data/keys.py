"""The columns that say which series a row belongs to, in a long table or a panel."""

import re
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.gaps import MANY_REPEATS
from hetcoint._data.sheet import Column, as_text, codes_of, kind_of
from hetcoint._data.timeline import Timeline
from hetcoint._errors import InputError
from hetcoint._options import Array

# These name a unit or a series, even where no two rows share a date.
_UNIT = re.compile(
    r"((country|ref|reference|series|firm|company|entity|unit|region|state|item|indicator)[ _.]?)?"
    r"(id|code|name|area|key)|country|geo|location|series|variable|indicator|ticker|symbol|entity|firm|company|region|iso\d?c?|permno|gvkey"
    r"|land|pays|país",
    re.IGNORECASE,
)
_FLAG = re.compile(r"(^|[\W_])(flags?|(obs|conf)\W?_?(status|conf)|(foot)?notes?|comments?|remarks?)\b|^status$", re.I)


def is_unit_name(name: str) -> bool:
    return bool(_UNIT.fullmatch(name))


def combined(codes: list[Array]) -> Array:
    total = np.zeros(len(codes[0]), dtype=np.int64)
    for each in codes:
        total = pd.factorize(total * (each.max() + 1) + each)[0]
    return total


def _repeated_share(codes: list[Array]) -> float:
    return float(1 - (combined(codes).max() + 1) / len(codes[0]))


def _names_units(column: Column, codes: Array) -> bool:
    """Each unit has a block of rows, or a good many."""
    # An index of numbers that starts again and again is the row numbers that pandas.concat leaves.
    level = column.level and (kind_of(column.cells) == "text" or _in_blocks(codes))
    return (level or is_unit_name(column.name)) and 2 <= codes.max() + 1 <= len(codes) / 3


def _in_blocks(codes: Array) -> bool:
    return bool(np.count_nonzero(np.diff(codes)) == codes.max())


def _without_spares(keys: dict[Column, Array], time: list[Array]) -> list[Column]:
    """Of keys that say the same, the first stays, and a name rather than a code. A unit's name goes only if the others
    determine it."""
    for column in sorted(keys, key=lambda each: "code" in each.name.lower())[::-1]:
        rest = [codes for each, codes in keys.items() if each is not column]
        fixed = [] if _names_units(column, keys[column]) else time
        if rest and _repeated_share(fixed + rest) == _repeated_share([*fixed, *rest, keys[column]]):
            del keys[column]
    return list(keys)


def find_keys(columns: list[Column], timeline: Timeline) -> list[Column]:
    """No keys mean a wide table."""
    labels = [each for each in columns if each.level or _UNIT.fullmatch(each.name) or kind_of(each.cells) == "text"]
    if not labels and (timeline.labels.is_unique or not timeline.ordered):
        return []
    varying = {column: codes for column in labels if (codes := codes_of(column.cells)).any()}
    units = {column: codes for column, codes in varying.items() if _names_units(column, codes)}
    if not timeline.ordered:
        for column in units:
            if column.level or kind_of(column.cells) == "text" or _in_blocks(units[column]):
                raise InputError(
                    f"{describe_key(column)}, and there are no dates to set those side by side; add a column of "
                    "dates, or keep one of them"
                )
        return []
    spelled = timeline.stamps.spelled if timeline.stamps else None
    time = [timeline.labels.factorize()[0], *([] if spelled is None else [spelled])]
    repeated = _repeated_share(time)
    if repeated < MANY_REPEATS:  # units that hardly overlap must still not be joined end to end
        apart = {
            key: codes
            for key, codes in units.items()
            if key.level or _in_blocks(codes) or _repeated_share([*time, codes]) < repeated
        }
        if not apart and repeated * len(time[0]) > 2:  # or one unit is much shorter than the other
            apart = {
                key: codes
                for key, codes in varying.items()
                if codes.max() < 10 and not _repeated_share([*time, codes]) and not _FLAG.search(key.name)
            }
        return _without_spares(apart, time)
    keys = {key: codes for key, codes in varying.items() if not _FLAG.search(key.name) and codes.max() < len(codes) / 3}
    # A number, such as a maturity, can be a key too.
    for column in (each for each in columns if each not in labels and kind_of(each.cells) in ("number", "date")):
        if (left := _repeated_share([*time, *keys.values()])) < MANY_REPEATS:
            break
        codes = codes_of(column.cells)
        if codes.max() < 2 * np.bincount(time[0]).max() and _repeated_share([*time, *keys.values(), codes]) < left:
            keys[column] = codes
    if not keys or _repeated_share([*time, *keys.values()]) == repeated:
        return []
    return _without_spares(keys, time)


def key_text(cell: Any) -> str:
    return str(cell) if isinstance(cell, pd.Timestamp) else as_text(cell) or "blank"


def describe_key(column: Column) -> str:
    values = list(map(key_text, dict.fromkeys(column.cells)))
    return f"{column.title} holds {', '.join(values[:8])}{f' and {len(values) - 8} more' if values[8:] else ''}"
