"""From an array, a dict or any DataFrame to a frame whose names are text and whose index holds the dates."""

from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import DATE_NAMES, dates_from_numbers, is_written_date, parse_written_dates
from hetcoint._errors import InputError
from hetcoint._options import Array


def _from_array(data: Any) -> pd.DataFrame:
    try:
        array: Array = np.ma.filled(np.ma.asarray(data, dtype=float), np.nan)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim != 2:
        raise InputError("data must be a DataFrame, or a two-dimensional array of numbers with one column a series")
    return pd.DataFrame(np.asarray(array), columns=[f"x{position + 1}" for position in range(array.shape[1])])


def _name(label: Any) -> str:
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)


def _is_typed_as_dates(values: pd.Series | pd.Index) -> bool:
    return bool(pd.api.types.is_datetime64_any_dtype(values) or isinstance(values.dtype, pd.PeriodDtype))


def _written_dates(values: pd.Series | pd.Index, place: str) -> pd.DatetimeIndex | None:
    """The dates in text or `datetime.date` objects, if that is what the first values are."""
    if pd.api.types.is_numeric_dtype(values) or not any(is_written_date(str(each)) for each in values.array[:2]):
        return None
    cells = ["" if pd.isna(each) else str(each).strip() for each in values]
    remedy = "convert the dates with pandas.to_datetime"
    return parse_written_dates(cells, None, lambda row: f"row {row + 1} of {place}", remedy)


def _is_whole(column: pd.Series) -> bool:
    return bool(pd.api.types.is_numeric_dtype(column) and not (column % 1).any())


def _date_column(frame: pd.DataFrame) -> tuple[Any, list[str]]:
    """What labels the rows, if any columns do, and those columns."""
    for name, column in sorted(frame.items(), key=lambda item: item[0].lower() not in DATE_NAMES):
        dates = column if _is_typed_as_dates(column) else _written_dates(column, f"column '{name}'")
        if dates is not None:
            return dates, [name]
    named = {name.lower(): name for name in frame if name.lower() in DATE_NAMES}
    parts = [named[part] for part in ("year", "quarter", "month", "day") if part in named]
    if "year" in named and len(parts) > 1 and all(_is_whole(frame[name]) for name in parts):
        fields = {name.lower(): frame[name] for name in parts}
        month = fields.get("month", 3 * fields.get("quarter", 1) - 2)
        calendar = pd.DataFrame({"year": fields["year"], "month": month, "day": fields.get("day", 1)})
        return pd.to_datetime(calendar, errors="coerce"), parts
    for name in named.values():
        column = frame[name]
        numbers = pd.to_numeric(column, errors="coerce").astype(float)
        # A series may be called month or year, as a maturity is.
        if _is_whole(numbers) or numbers.is_monotonic_increasing or numbers.is_monotonic_decreasing:
            dates = dates_from_numbers(numbers.to_numpy(), True) if len(numbers) else None
            return column if dates is None else dates, [name]
    return None, []


def _dated(frame: pd.DataFrame) -> pd.DataFrame:
    if not _is_typed_as_dates(frame.index):
        labels, used = _date_column(frame)
        if labels is None and frame.index.nlevels == 1:
            labels = _written_dates(frame.index, "the index")
        frame = frame if labels is None else frame.drop(columns=used).set_axis(pd.Index(labels))
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.set_axis(frame.index.to_timestamp())
    if isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_axis(frame.index.tz_localize(None))
    further_dates = [name for name, column in frame.items() if _is_typed_as_dates(column)]
    return frame.drop(columns=further_dates) if further_dates else frame


def as_frame(data: Any) -> pd.DataFrame:
    """A frame with text column names and any date column as its index."""
    labelled = data if isinstance(data, pd.DataFrame | pd.Series | dict) else _from_array(data)
    try:
        frame = pd.DataFrame(labelled)
    except ValueError:
        raise InputError("data must hold series of one length") from None
    frame = frame.set_axis([_name(label) for label in frame.columns], axis=1)
    if frame.columns.has_duplicates:
        name = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"two columns are named '{name}'; the duplicated name must be changed or dropped")
    return _dated(frame)
