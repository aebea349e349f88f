"""What a download makes of the series that is already stored."""

import pandas as pd

from hetcoint.replication.sources.network import DownloadError

# Two sources hold one series if, on the dates that they share, half their values differ by less than this share.
SAME_SERIES = 1e-3


def _same_series(new: pd.DataFrame, stored: pd.DataFrame) -> bool:
    gaps = ((new - stored).abs() - SAME_SERIES * stored.abs()).dropna()
    return bool(len(gaps) and (gaps.median() <= 0).all())


def _covers(frame: pd.DataFrame, needed: tuple[str, str]) -> bool:
    return f"{frame.index[0]:%Y-%m}" <= needed[0] and needed[1] <= f"{frame.index[-1]:%Y-%m}"


def merged(
    new: pd.DataFrame, stored: pd.DataFrame | None, needed: tuple[str, str] | None, backup: bool
) -> tuple[pd.DataFrame, bool]:
    """The series to store, which reaches over the months `needed`, and whether it keeps any stored rows.

    The publisher's values replace the stored ones, and rows before its first are kept. A `backup` source only adds
    later dates, so that a day on which the publisher is down does not change past results.
    """
    first, last = (f"{new.index[position]:%Y-%m}" for position in (0, -1))
    joined, kept = new, False
    if stored is not None and _same_series(new, stored):
        old = stored if backup else stored[stored.index < new.index[0]]
        joined, kept = pd.concat([old, new[new.index > old.index[-1]] if backup else new]), len(old) > 0
    elif stored is not None and new.index[0] > stored.index[0] and not (needed and _covers(new, needed)):
        raise DownloadError(
            f"the reply starts in {first}, after the stored data do, and its values differ from theirs; delete "
            "those to accept it"
        )
    if needed and not _covers(joined, needed):
        raise DownloadError(f"the reply runs from {first} to {last}, not over {' to '.join(needed)}")
    if stored is not None and joined.index[-1] < stored.index[-1]:
        raise DownloadError(f"the reply ends in {last}, before the stored data do")
    return joined, kept
