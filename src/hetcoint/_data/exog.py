"""Exogenous regressors, given by name or by value, on the rows of the sample."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.frame import as_frame
from hetcoint._data.sample import as_numbers, match_names, select_rows, select_sample
from hetcoint._errors import InputError


def _aligned(exog: Any, index: pd.Index) -> pd.DataFrame:
    """Regressors are matched to the data by date where both have dates, and otherwise by position."""
    labelled = isinstance(exog, pd.DataFrame | pd.Series | dict)
    regressors = as_frame(exog if labelled else np.atleast_2d(np.transpose(exog)).T)
    regressors = regressors if labelled else regressors.rename(columns=lambda name: f"exog{name[1:]}")
    if isinstance(index, pd.DatetimeIndex) and isinstance(regressors.index, pd.DatetimeIndex):
        if regressors.index.has_duplicates:
            raise InputError("exog has a repeated date; remove it")
        return regressors.reindex(index)
    if len(regressors) != len(index):
        raise InputError(f"exog has {len(regressors)} rows and the data have {len(index)}; they must agree")
    return regressors.set_axis(index)


def _names_columns(exog: Any, frame: pd.DataFrame) -> bool:
    """Whether `exog` holds names, which may be numbers such as maturities, rather than values."""
    if not isinstance(exog, Sequence):
        return isinstance(exog, int)
    return all(isinstance(each, str) or (isinstance(each, int) and len(exog) < frame.shape[1]) for each in exog)


def sample_and_exog(
    data: Any, exog: Any, columns: str | Sequence[str] | None, log: bool, start: Any, end: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    whole = as_frame(data)
    if exog is None:
        frame = select_sample(whole, columns=columns, log=log, start=start, end=end)
        return frame, pd.DataFrame(index=frame.index)
    if _names_columns(exog, whole):
        regressors = whole[match_names(exog, list(whole.columns))]
        whole = whole.drop(columns=regressors.columns)
    else:
        regressors = _aligned(exog, whole.index)
    frame = select_sample(whole, columns=columns, log=log, start=start, end=end)
    regressors = select_rows(regressors, start, end)
    # The first row is only an initial value, so a differenced regressor may lack it.
    return frame, as_numbers(pd.concat([regressors[:2].bfill(), regressors[2:]]))
