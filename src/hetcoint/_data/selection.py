"""A function's sample: the series that the user means, with any exogenous regressors on the same rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.frame import sheets_of
from hetcoint._data.gaps import trimmed
from hetcoint._data.gate import Catalogue, Reading
from hetcoint._data.join import Piece, common_times
from hetcoint._data.sample import REMARKS, Remarks, as_numbers, checked_sample, in_zone, rows_between
from hetcoint._data.source import identify
from hetcoint._errors import InputError, naming
from hetcoint._options import MAX_SERIES


def _catalogue(data: Any, prefix: str = "x") -> Catalogue:
    sheets = [replace(sheet, regressors=prefix == "exog") for sheet in sheets_of(data, prefix)]
    return Catalogue(
        [identify(str(number), sheet, alone=len(sheets) == 1) for number, sheet in enumerate(sheets, start=1)]
    )


def _names_columns(exog: Any, catalogue: Catalogue) -> bool:
    """Whether `exog` holds names, which may be numbers such as maturities, rather than values."""
    if not isinstance(exog, Sequence):
        return isinstance(exog, int)
    count = sum(len(source.series) for source in catalogue.sources)
    return all(isinstance(each, str) or (isinstance(each, int) and len(exog) < count) for each in exog)


def _row_labels(catalogue: Catalogue) -> pd.Index:
    return pd.Index(
        catalogue.sources[0].sheet.columns[0].original if catalogue.sources[0].sheet.columns[0].level else []
    )


def regressors_of(exog: Any) -> Piece:
    catalogue = _catalogue(exog, "exog")
    return catalogue.extract(catalogue.usual(), Reading())


def _aligned(exog: Any, data: Piece, catalogue: Catalogue, doubts: list[str]) -> pd.DataFrame:
    """By time where both have it, and otherwise by position among the rows as the user gave them."""
    index = data.frame.index
    with naming("exog"):
        regressors = _catalogue(exog, "exog")
        if not (names := regressors.usual()):
            return pd.DataFrame(index=index)
        own = regressors.extract(names, Reading())
        catalogue.notes += [f"In exog: {note}" for note in regressors.notes]
        if own.dates is not None and data.dates is not None:
            times = common_times([data, own], ["the data", "exog"])
            return own.frame.set_axis(times[1]).reindex(times[0]).set_axis(index)
    if own.ordered and data.ordered and own.dates is None and data.dates is None:
        return own.frame.reindex(index)
    if len(own.frame) != len(index):
        raise InputError(f"exog has {len(own.frame)} rows and the data have {len(index)}; they must agree")
    theirs, ours = _row_labels(regressors), _row_labels(catalogue)
    if data.positions is None and any("were sorted" in note for note in catalogue.notes):
        doubts.append("exog has no dates, and was taken as oldest first, although the data were not.")
    elif isinstance(exog, pd.Series | pd.DataFrame) and not theirs.equals(ours) and set(theirs) == set(ours):
        doubts.append("exog has the data's row labels in another order, and was matched by position, not by label.")
    given = [np.arange(len(index)) if piece.positions is None else piece.positions for piece in (own, data)]
    return own.frame.iloc[np.argsort(given[0])].iloc[np.argsort(np.argsort(given[1]))].set_axis(index)


def sample_and_exog(
    data: Any, exog: Any, columns: str | Sequence[str] | None, log: bool, start: Any, end: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sample's `attrs` hold what was done to it, and what is in doubt."""
    catalogue = _catalogue(data)
    named = catalogue.match(exog) if exog is not None and _names_columns(exog, catalogue) else None
    series = catalogue.usual() if columns is None else catalogue.match(columns)
    if columns is not None and (both := [name for name in series if name in (named or ())]):
        raise InputError(f"'{both[0]}' is in both columns and exog; keep it in one of the two")
    series = [name for name in series if name not in (named or ())]
    if not 1 <= len(series) <= MAX_SERIES:
        short = len(catalogue.sources[0].sheet.numbers) < len(series)
        hint = ", or if the columns are dates, write them as 1970-01-30" * short
        raise InputError(f"{len(series)} series were given; choose from 1 to {MAX_SERIES} with columns{hint}")
    whole = catalogue.extract(series + (named or []), Reading())
    doubts = [doubt for source in catalogue.sources for doubt in source.sheet.doubts]
    regressors = (
        None if exog is None else _aligned(exog, whole, catalogue, doubts) if named is None else whole.frame[named]
    )

    stamps = catalogue.sources[0].timeline.stamps
    zone = (
        stamps
        and stamps.zone
        and ("UTC" if whole.utc is not None and whole.frame.index.equals(whole.utc) else stamps.zone)
    )
    frame = whole.frame[series] if named else whole.frame
    if start is not None or end is not None:
        keep = rows_between(frame.index, in_zone(start, zone), in_zone(end, zone))
        frame, regressors = frame[keep], None if regressors is None else regressors[keep]
    if whole.positions is None or len(catalogue.sources) > 1:  # series that were joined need not start together
        frame = trimmed(frame, catalogue.notes)
    frame = checked_sample(frame, log)
    if catalogue.notes or doubts or zone or log:
        frame.attrs[REMARKS] = Remarks(tuple(catalogue.notes), tuple(doubts), zone, bool(log))
    if regressors is None:
        return frame, pd.DataFrame(index=frame.index)
    regressors = regressors if len(regressors) == len(frame) else regressors.loc[frame.index]
    # The first row is only an initial value, so a differenced regressor may lack it.
    return frame, as_numbers(pd.concat([regressors[:2].bfill(), regressors[2:]]))


def select_sample(
    data: Any, *, columns: str | Sequence[str] | None = None, log: bool = False, start: Any = None, end: Any = None
) -> pd.DataFrame:
    """The series to analyse: finite, varying, distinct and in time order."""
    return sample_and_exog(data, None, columns, log, start, end)[0]
