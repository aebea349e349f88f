"""Setting series side by side by time, where one source dates a period by its first day and another by its last."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from hetcoint._data.frequency import common_frequency
from hetcoint._errors import InputError

_PERIODS = {"daily": "D", "weekly": "W", "monthly": "M", "quarterly": "Q", "half-yearly": "Q", "yearly": "Y"}


class Piece(NamedTuple):
    """Series on common rows, in time order. `dates` and `utc` are the rows' times, where known; `positions` are the
    rows' places in a wide table. `ordered` says that the index is time, even if it holds no dates."""

    frame: pd.DataFrame
    dates: Any = None
    utc: Any = None
    positions: Any = None
    ordered: bool = False


def common_times(pieces: Sequence[Piece], names: Sequence[str]) -> list[pd.Index]:
    """For each dated piece, labels that are equal where the pieces' rows are the same period."""
    dates = [piece.dates for piece in pieces]
    frequency = common_frequency(dates, names)
    if all(piece.utc is not None for piece in pieces):
        # Midnight in one zone may be the day before in another.
        elsewhere = [each for each in pieces[1:] if each.dates[0] - each.utc[0] != dates[0][0] - pieces[0].utc[0]]
        if frequency == "intraday" or any(len(each.utc.intersection(pieces[0].utc)) for each in elsewhere):
            return [piece.utc for piece in pieces]
    if frequency == "intraday":
        return dates
    periods = [each.to_period(_PERIODS[frequency]).to_timestamp() for each in dates]
    exact = frequency == "weekly" and all(len(dates[0].intersection(each)) for each in dates)
    if exact or any(each.has_duplicates for each in periods):
        if exact or frequency == "daily" or all(each.equals(dates[0]) for each in dates):
            return dates
        raise InputError(f"a period is repeated, in data that are otherwise {frequency}")
    return periods


def joined(pieces: Sequence[Piece], notes: list[str], keep_stamps: bool = False) -> Piece:
    """With `keep_stamps`, pieces that have the same rows keep their labels."""
    first, frames = pieces[0], [piece.frame for piece in pieces]
    if len(pieces) == 1:
        return first
    same_utc = all(piece.utc is None or first.utc is None or piece.utc.equals(first.utc) for piece in pieces)
    if keep_stamps and same_utc and all(frame.index.equals(first.frame.index) for frame in frames):
        return first._replace(frame=pd.concat(frames, axis=1))
    if all(piece.dates is not None for piece in pieces):
        times = common_times(pieces, [frame.columns[0] for frame in frames])
        frame = pd.concat([frame.set_axis(each) for frame, each in zip(frames, times, strict=True)], axis=1, sort=True)
        in_utc = times[0] is first.utc and first.utc is not first.dates
        notes += ["The series have time zones, and were joined in UTC."] * in_utc
        return Piece(frame, frame.index, frame.index if times[0] is first.utc else None, ordered=True)
    if keep_stamps and all(piece.dates is None and piece.frame.index.is_unique for piece in pieces):
        return Piece(pd.concat(frames, axis=1, sort=first.ordered), ordered=first.ordered)
    raise InputError("several files or series are joined by date, so each needs its dates")
