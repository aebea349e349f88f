"""From what Python holds (any DataFrame, Series, a dict or list of them, an array) to tables of cells."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.sheet import Column, Sheet
from hetcoint._errors import InputError
from hetcoint._options import Array

_LABELLED = pd.DataFrame | pd.Series


def _name(label: Any) -> str:
    if isinstance(label, tuple):
        return " ".join(map(_name, label)).strip()
    return str(label.to_timestamp() if isinstance(label, pd.Period) else label)


def _cells(values: pd.Series | pd.Index) -> Any:
    kind = values.dtype
    if isinstance(kind, pd.CategoricalDtype):
        return _cells(pd.Index(np.asarray(values, dtype=object)).infer_objects())
    if isinstance(kind, pd.PeriodDtype):
        return pd.PeriodIndex(values).to_timestamp()
    if pd.api.types.is_datetime64_any_dtype(kind):
        return pd.DatetimeIndex(values)
    if pd.api.types.is_timedelta64_dtype(kind):
        return np.asarray(pd.TimedeltaIndex(values).total_seconds())
    if pd.api.types.is_numeric_dtype(kind) and not pd.api.types.is_complex_dtype(kind):
        return values.to_numpy(dtype=float, na_value=np.nan)
    return ["" if absent else str(each).strip() for each, absent in zip(values, pd.isna(values), strict=True)]


def sheet_of(frame: pd.DataFrame, strict: bool = True) -> Sheet:
    """Each level of the index becomes a column, since time may be in either."""
    index = frame.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    if not strict and isinstance(index, pd.RangeIndex) and index.name is None:
        levels = []
    columns = [
        Column(
            "time" if each.dtype.kind == "m" else "" if each.name is None else str(each.name),
            _cells(each),
            level=True,
            original=each,
        )
        for each in levels
    ]
    columns += [Column(_name(label), _cells(values), original=values.array) for label, values in frame.items()]
    if frame.columns.nlevels == 2:  # fields and tickers, in either order
        words = [{str(each).lower() for each in frame.columns.get_level_values(level)} for level in (0, 1)]
        for level in (each for each in (0, 1) if {"close", "high", "low"} <= words[1 - each]):
            for column, ticker in zip(columns[len(levels) :], frame.columns.get_level_values(level), strict=True):
                column.ticker = str(ticker)
    names = pd.Index([column.name for column in columns if not column.level], dtype=object)
    if strict and names.has_duplicates:
        raise InputError(
            f"two columns are named '{names[names.duplicated()][0]}'; the duplicated name must be changed or dropped"
        )
    if not len(frame):
        raise InputError("the sample is too short: it has 0 observations")
    return Sheet(columns, range(1, len(frame) + 1), strict=strict)


def _from_other_library(data: Any) -> Any:
    """A frame or series of polars, pyarrow and the like, as pandas. Anything else is returned as it is."""
    if type(data).__module__.split(".")[0] in ("builtins", "numpy", "pandas"):
        return data
    import narwhals  # only these users wait for it

    table: Any = narwhals.from_native(data, pass_through=True, allow_series=True)
    table = table.collect() if isinstance(table, narwhals.LazyFrame) else table
    table = table.to_frame() if isinstance(table, narwhals.Series) else table
    if not isinstance(table, narwhals.DataFrame):
        return data
    columns = {}
    for name, kind in table.schema.items():
        values = pd.Series(table[name].to_numpy())
        zone = getattr(kind, "time_zone", None)
        columns[name] = values.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else values
    return pd.DataFrame(columns)


def _from_array(data: Any, prefix: str) -> tuple[pd.DataFrame, list[str]]:
    if isinstance(data, np.ndarray) and data.dtype.names:
        return pd.DataFrame(data), []
    try:
        array: Array = np.asarray(np.ma.filled(np.ma.asarray(data, dtype=float), np.nan))
    except (TypeError, ValueError):
        array = np.empty((0, 0, 0))
    array = array[:, None] if array.ndim == 1 and (prefix != "x" or isinstance(data, np.ndarray)) else array
    if array.ndim != 2:
        raise InputError("data must be a DataFrame, or a two-dimensional array of numbers with one column a series")
    # No model fits fewer rows than columns, so those rows are the series.
    sideways = array.shape[0] < min(array.shape[1], 1 + array.shape[1] // 4)
    array = array.T if sideways else array
    frame = pd.DataFrame(array, columns=[f"{prefix}{position + 1}" for position in range(array.shape[1])])
    return frame, ["The array has more columns than rows, so each row was taken for a series."] * sideways


def sheets_of(data: Any, prefix: str = "x") -> list[Sheet]:
    """One table, or one for each of several that have their own rows. Unnamed series are numbered after `prefix`."""
    data = _from_other_library(data)
    parts = list(data.values()) if isinstance(data, Mapping) else data if isinstance(data, list | tuple) else []
    parts = [_from_other_library(part) for part in parts] if parts and not np.isscalar(parts[0]) else []
    if parts and all(isinstance(part, _LABELLED) for part in parts):
        names = data if isinstance(data, Mapping) else [getattr(part, "name", None) for part in parts]
        return [
            sheet_of(
                part if isinstance(part, pd.DataFrame) else part.to_frame(f"{prefix}{number}" if name is None else name)
            )
            for number, (name, part) in enumerate(zip(names, parts, strict=True), start=1)
        ]
    if not isinstance(data, _LABELLED | Mapping):
        frame, notes = _from_array(data, prefix)
        sheet = sheet_of(frame)
        sheet.notes += notes
        return [sheet]
    try:
        return [sheet_of(data if isinstance(data, pd.DataFrame) else pd.DataFrame(data))]
    except ValueError as error:
        raise error if isinstance(error, InputError) else InputError("data must hold series of one length") from None
