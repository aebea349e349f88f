"""The rows after the sample: their dates, and the user's values of the exogenous regressors."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._data.frequency import LONGEST_CLOSURE, counts_in_months, typical_days
from hetcoint._data.join import Piece, common_times
from hetcoint._data.sample import as_numbers, match_names, row_label
from hetcoint._data.selection import regressors_of
from hetcoint._errors import InputError, naming
from hetcoint._options import Array

# A month's last trading day is no earlier than this.
LATE_IN_THE_MONTH = 25


def _later_numbers(index: pd.Index, ahead: Array) -> Any:
    """Labels such as 200912, 20094 and 20091231 roll over as the calendar does."""
    labels = index.to_numpy()
    if pd.api.types.is_integer_dtype(index) and index.is_monotonic_increasing:
        for base, seasons in ((100, 12), (10, 4)):
            years, season = np.divmod(labels, base)
            if years[0] >= 1000 and years[-1] <= 9999 and ((season >= 1) & (season <= seasons)).all():
                periods = years * seasons + season - 1
                years, season = np.divmod(periods[-1] + int(np.median(np.diff(periods))) * ahead, seasons)
                return years * base + season + 1
        if labels[0] >= 10_000_000:
            dates = pd.to_datetime(index.astype(str), format="%Y%m%d", errors="coerce")
            if not dates.hasnans:
                return future_index(dates, len(ahead)).strftime("%Y%m%d").astype(int)
    return labels[-1] + (np.median(np.diff(labels)) if index.is_monotonic_increasing else 1) * ahead


def _twice_a_month(index: pd.DatetimeIndex) -> str | None:
    """pandas does not infer these frequencies."""
    others = index[index.day != 15]
    if abs(2 * len(others) - len(index)) > 1:
        return None
    return "SMS" if (others.day == 1).all() else "SME" if (others.day == others.days_in_month).all() else None


def future_index(index: pd.Index, steps: int) -> pd.Index:
    """The sample's calendar, continued. Daily data keep their days of the week; holidays are not known."""
    ahead = np.arange(1, steps + 1)
    if not isinstance(index, pd.DatetimeIndex):
        if not pd.api.types.is_numeric_dtype(index):
            return pd.Index(len(index) - 1 + ahead)
        return pd.Index(_later_numbers(index, ahead), name=index.name).astype(index.dtype)
    last, days = index[-1], typical_days(index)
    with warnings.catch_warnings(action="ignore"):  # that it will return an offset, which serves as well
        frequency = pd.infer_freq(index) or _twice_a_month(index)
    try:
        if frequency:
            dates = pd.DatetimeIndex(pd.date_range(last, periods=steps + 1, freq=frequency)[1:], freq=None)
        elif counts_in_months(index):
            months = np.bincount(np.diff(month_numbers(index)), minlength=2)[1:].argmax() + 1
            dates = pd.DatetimeIndex([last + pd.DateOffset(months=int(each)) for each in months * ahead])
            at_the_end = LATE_IN_THE_MONTH <= index.day.min() < index.day.max()
            dates += pd.offsets.MonthEnd(0) if at_the_end else pd.Timedelta(0)
        elif days == 1:
            following = last + pd.to_timedelta(np.arange(1, 7 * steps + 1), unit="D")
            dates = following[following.day_of_week.isin(index.day_of_week)][:steps]
        else:
            dates = pd.DatetimeIndex(last + np.sort(np.diff(index))[len(index) // 2 - 1] * ahead)
        return dates.as_unit(index.unit).rename(index.name)
    except (OverflowError, ValueError):
        raise InputError(f"{steps} periods after {row_label(index, -1)} lie beyond the calendar; use fewer") from None


def _on_future_rows(given: Piece, past: pd.Index, future: pd.Index) -> pd.DataFrame | None:
    """None if the values have no time, or the data have none."""
    frame = given.frame
    if given.dates is None or not isinstance(future, pd.DatetimeIndex):
        labelled = all(pd.api.types.is_numeric_dtype(index) for index in (past, frame.index))
        fresh = frame.index.equals(pd.RangeIndex(len(future))) or (not given.ordered and len(frame) == len(future))
        return frame.reindex(future) if labelled and not fresh and frame.index.is_unique else None
    ours, theirs = common_times([Piece(frame, past.append(future)), given._replace(utc=None)], ["the data", "exog"])
    later = frame[theirs > ours[len(past) - 1]][: len(future)]
    if typical_days(past) < 5 and len(later) == len(future) and (later.index[0] - past[-1]).days <= LONGEST_CLOSURE:
        return later  # the user knows the holidays
    return frame.set_axis(theirs).reindex(ours[len(past) :]).set_axis(future)


def future_regressors(exog: Any, names: list[str], past: pd.Index, steps: int) -> pd.DataFrame:
    """On the future rows: by time where both have it, and otherwise the first row is the first future period."""
    future = future_index(past, steps)
    span = f"the {steps} period(s) from {row_label(past[-2:].append(future), 2)}"
    if not names:
        if exog is not None:
            raise InputError("exog holds future values, and the model has no exogenous regressors; leave it out")
        return pd.DataFrame(index=future)
    if exog is None:
        raise InputError(f"a forecast needs the values of {', '.join(names)} for {span}; give them as exog (--future)")
    with naming("exog"):
        if isinstance(exog, np.ndarray) and exog.shape == (steps, len(names)):
            return as_numbers(pd.DataFrame(exog, future, names))
        given = regressors_of(exog)
        frame = given.frame
        unnamed = isinstance(exog, list | tuple | np.ndarray | pd.Series) and frame.shape[1] == len(names)
        frame = frame if unnamed and set(frame) != set(names) else frame[match_names(names, list(frame))]
        timed = _on_future_rows(given._replace(frame=frame), past, future)
        if timed is None and len(frame) != steps:
            raise InputError(f"it has {len(frame)} row(s), and needs one for each of {span}")
        frame = (frame.set_axis(future) if timed is None else timed).set_axis(names, axis=1)
        if (lacking := frame.isna().any(axis=1).to_numpy()).any():
            raise InputError(f"it has no value for {row_label(past[-2:].append(frame.index), 2 + lacking.argmax())}")
        return as_numbers(frame)
