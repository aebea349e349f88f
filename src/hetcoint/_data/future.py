"""The rows after the sample: their dates, and the user's values of the exogenous regressors."""

from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.dates import month_numbers
from hetcoint._data.frequency import counts_in_months, typical_days
from hetcoint._data.join import Piece, common_times
from hetcoint._data.sample import as_numbers, match_names, row_label
from hetcoint._data.selection import regressors_of
from hetcoint._errors import InputError, naming

# A month's last trading day is no earlier than this.
LATE_IN_THE_MONTH = 25


def future_index(index: pd.Index, steps: int) -> pd.Index:
    """The sample's calendar, continued. Daily data without weekends get weekdays, as holidays are not known."""
    ahead = np.arange(1, steps + 1)
    if not isinstance(index, pd.DatetimeIndex):
        if not pd.api.types.is_numeric_dtype(index):
            return pd.Index(len(index) - 1 + ahead)
        step = np.median(np.diff(index)) if index.is_monotonic_increasing else 1
        return pd.Index(index[-1] + step * ahead, name=index.name).astype(index.dtype)
    last, days = index[-1], typical_days(index)
    try:
        if counts_in_months(index):
            months = np.bincount(np.diff(month_numbers(index)), minlength=2)[1:].argmax() + 1
            dates = pd.DatetimeIndex([last + pd.DateOffset(months=int(each)) for each in months * ahead])
            dates += pd.offsets.MonthEnd(0) if index.day.min() >= LATE_IN_THE_MONTH else pd.Timedelta(0)
        elif days == 1 and not (index.day_of_week >= 5).any():
            dates = pd.DatetimeIndex(pd.bdate_range(last, periods=steps + 1, normalize=False)[1:], freq=None)
        else:
            dates = pd.DatetimeIndex(last + np.sort(np.diff(index))[len(index) // 2 - 1] * ahead)
        return dates.as_unit(index.unit).rename(index.name)
    except (OverflowError, ValueError):
        raise InputError(f"{steps} periods after {row_label(index, -1)} lie beyond the calendar; use fewer") from None


def future_regressors(exog: Any, names: list[str], past: pd.Index, future: pd.Index) -> pd.DataFrame:
    """By date where both have dates; otherwise the first row is the first future period."""
    span = f"the {len(future)} period(s) from {row_label(past[-2:].append(future), 2)}"
    if not names:
        if exog is not None:
            raise InputError("exog holds future values, and the model has no exogenous regressors; leave it out")
        return pd.DataFrame(index=future)
    if exog is None:
        raise InputError(f"a forecast needs the values of {', '.join(names)} for {span}; give them as exog (--future)")
    with naming("exog"):
        given = regressors_of(exog)
        frame = given.frame
        if list(frame) == [f"exog{number + 1}" for number in range(len(names))]:  # an array has no names
            frame = frame.set_axis(names, axis=1)
        frame = frame[match_names(names, list(frame))].set_axis(names, axis=1)
        if given.dates is not None and isinstance(future, pd.DatetimeIndex):
            whole = past.append(future)
            ours, theirs = common_times([Piece(frame, whole), given._replace(utc=None)], ["the data", "exog"])
            frame = frame.set_axis(theirs).reindex(ours[len(past) :])
        elif len(frame) != len(future):
            raise InputError(f"it has {len(frame)} row(s), and needs one for each of {span}")
        if (lacking := frame.isna().any(axis=1).to_numpy()).any():
            raise InputError(f"it has no value for {row_label(past[-2:].append(future), 2 + lacking.argmax())}")
        return as_numbers(frame.set_axis(future))
