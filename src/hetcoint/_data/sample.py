"""Choosing series and rows, and checking them."""

import csv
import difflib
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._data.frequency import absent_dates
from hetcoint._errors import InputError
from hetcoint._options import MAX_ROWS, Array

# An index of whole numbers without a name holds years only if they are these; a long frame's row numbers can be any.
LIKELY_YEARS = (1800, 2100)
REMARKS = "hetcoint"


class Remarks(NamedTuple):
    """What a sample carries in its `attrs`: what was done to it, what is in doubt, its clock's time zone, and
    whether it is in logarithms."""

    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    zone: Any = None
    logged: bool = False


def name_list(names: str | Sequence[str]) -> list[str]:
    if isinstance(names, str):
        return [name.strip() for name in next(csv.reader([names.replace("\n", " ")], skipinitialspace=True), [""])]
    return list(map(str, names)) if isinstance(names, Iterable) else [str(names)]


def match_name(name: str, available: Sequence[str], kind: str = "column") -> str:
    """The available name that `name` means, in any letter case."""
    if name in available:
        return name
    alike = [each for each in available if each.casefold() == name.casefold()]
    if len(alike) == 1:
        return alike[0]
    close = difflib.get_close_matches(name, available, n=1)
    hint = f" (did you mean '{close[0]}'?)" if close else ""
    shown = ", ".join(available[:20]) + (", ..." if len(available) > 20 else "")
    raise InputError(f"there is no {kind} named '{name}'{hint}; choose from {shown}")


def match_names(names: str | Sequence[str], available: Sequence[str], kind: str = "column") -> list[str]:
    wanted = [names] if isinstance(names, str) and names in available else name_list(names)
    matched = [match_name(name, available, kind) for name in wanted]
    for position, name in enumerate(matched):
        if name in matched[:position]:
            raise InputError(f"{kind} '{name}' is named twice; remove the duplicate")
    return matched


def labels_of(index: pd.Index, positions: Sequence[int]) -> list[str]:
    """Rows as a person would name them: 1970-01, 1991-01-02 or 'row 7'."""
    if not len(positions) or not isinstance(index, pd.DatetimeIndex):
        return [f"row {index[position]}" for position in positions]
    stamps = index.to_numpy()
    head = stamps[:50]
    if (head != head.astype("datetime64[D]")).any():
        return [str(index[position]) for position in positions]
    monthly = 1 < len(head) == len(set(head.astype("datetime64[M]").astype(np.int64).tolist()))
    return np.datetime_as_string(stamps[list(positions)], "M" if monthly else "D").tolist()


def row_label(index: pd.Index, position: int) -> str:
    return labels_of(index, [position])[0]


def date_bounds(index: pd.Index, option: str, value: Any) -> tuple[Any, Any]:
    """The first and last moment of the period that `value` names, or a row number twice."""
    if not isinstance(index, pd.DatetimeIndex):
        if not pd.api.types.is_numeric_dtype(index) or not re.fullmatch(r"-?\d+", str(value)):
            raise InputError(f"the data have no dates, so {option} must be a row number; got '{value}'")
        return int(value), int(value)
    text = str(value).strip()
    if len(set(index.month)) == 4 and len(set(index.quarter)) == 4:  # 1990:2 is then a quarter
        text = re.sub(r"^(\d{4}):0?([1-4])$", r"\1Q\2", text)
    text = re.sub(r"^(\d{4})(?:[Mm:]|(?=\d\d$))(\d{1,2})$", r"\1-\2", text)
    try:
        period = pd.Period(text) if re.fullmatch(r"\d{4}(\d{4}|[-/ Qq].*)?", text) else None
    except ValueError:
        period = None
    if period is None:
        raise InputError(f"{option} must be a date such as 1990, 1990Q1, 1990-01 or 1990-01-31; got '{value}'")
    return period.start_time, period.end_time


def in_zone(date: Any, zone: Any) -> Any:
    """A moment that has a time zone, as the sample's clock shows it."""
    zoned = zone is not None and getattr(date, "tzinfo", None) is not None
    return pd.Timestamp(date).tz_convert(zone).tz_localize(None) if zoned else date


def rows_between(index: pd.Index, start: Any, end: Any) -> Array:
    """Whether each row lies from `start` to `end`, both included; a month or a year counts whole."""
    keep = np.ones(len(index), dtype=bool)
    if start is not None:
        first = date_bounds(index, "start", start)[0]
        keep &= index >= first
    if end is not None:
        last = date_bounds(index, "end", end)[1]
        keep &= index <= last
        if start is not None and first > last:
            raise InputError(f"end, {end}, is before start, {start}")
    if len(index) and not keep.any():
        ordered = index.sort_values()
        span = f"{row_label(ordered, 0)} to {row_label(ordered, -1)}"
        raise InputError(f"no rows lie between start and end; the data run from {span}")
    return keep


def select_rows(frame: pd.DataFrame, start: Any, end: Any) -> pd.DataFrame:
    return frame[rows_between(frame.index, start, end)]


def as_numbers(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame as finite floats, or an error that names the first cell that is not one."""
    if all(kind == np.float64 for kind in frame.dtypes) and np.isfinite(whole := frame.to_numpy()).all():
        return pd.DataFrame(whole.T.copy().T, frame.index, list(frame.columns), copy=False)
    converted = {}
    for name, column in frame.items():
        values = pd.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        bad = np.flatnonzero(~np.isfinite(values))
        if bad.size:
            where, cell = row_label(frame.index, bad[0]), column.iloc[bad[0]]
            if pd.isna(cell):
                raise InputError(
                    f"column '{name}' has a missing value at {where}; fill it, or choose start and end "
                    "so that the sample leaves it out"
                )
            raise InputError(f"column '{name}' holds '{cell}' at {where}, which is not a finite number")
        converted[name] = values
    return pd.DataFrame(converted, index=frame.index)


def _check_variation(frame: pd.DataFrame) -> None:
    seen: dict[bytes, str] = {}
    for name, column in frame.items():
        values = column.to_numpy()
        if values.min() == values.max():
            raise InputError(f"column '{name}' is constant; leave it out")
        twin = seen.setdefault(values.tobytes(), name)
        if twin != name:
            raise InputError(f"column '{name}' is a duplicate of column '{twin}'; leave one of them out")


def checked_sample(frame: pd.DataFrame, log: bool) -> pd.DataFrame:
    """The series as finite numbers, each varying and unlike the others."""
    if not isinstance(log, bool | np.bool_ | int | None):
        raise InputError(f"log is True or False, for all series; got {log!r}. Take the logarithms of some beforehand")
    if len(frame) > MAX_ROWS:
        raise InputError(f"the sample has {len(frame):,} rows, above the limit of {MAX_ROWS:,}")
    if len(frame) < 3:
        raise InputError(f"the sample is too short: it has {len(frame)} observations")
    frame = as_numbers(frame)
    if log:
        rows, positions = np.nonzero(frame.to_numpy() <= 0)
        if rows.size:
            raise InputError(
                f"column '{frame.columns[positions[0]]}' is {frame.iat[rows[0], positions[0]]:g} at "
                f"{row_label(frame.index, rows[0])}, and log needs positive values"
            )
        frame = np.log(frame)
    _check_variation(frame)
    return frame


def remarks_on(frame: pd.DataFrame) -> Remarks:
    return frame.attrs.get(REMARKS) or Remarks()


def sample_warnings(frame: pd.DataFrame) -> list[str]:
    """Doubts about the order of the rows, and gaps in their dates."""
    doubts, index = list(remarks_on(frame).doubts), frame.index
    if (
        index.dtype.kind == "i"
        and index.is_monotonic_increasing
        and index[0] >= LIKELY_YEARS[0]
        and index[-1] <= LIKELY_YEARS[1]
    ):
        index = pd.to_datetime(index.astype(str), format="%Y")
    if not isinstance(index, pd.DatetimeIndex) or not len(absent := absent_dates(index)):
        return doubts
    return [
        *doubts,
        f"The dates skip {len(absent)} period(s), the first at {absent[0]:%Y-%m-%d}. The rows on either side are "
        "treated as one period apart, which also shifts any seasonal dummies.",
    ]


def require_system(series: int) -> None:
    if series < 2:
        raise InputError("cointegration needs at least two series, and one was given; unit_root_test takes one")
