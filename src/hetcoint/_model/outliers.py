"""Finding shocks that are soon undone: a mistyped cell, or a crash and its rebound.

They pass for fast error correction. A large shock that lasts does not, and is left alone. The search is in the
differences, because a VAR would take a large enough outlier for its own dynamics.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hetcoint._data.events import bridged, row_labels
from hetcoint._model.local_scale import CAP, local_scale
from hetcoint._model.score import net_of
from hetcoint._model.terms import Terms, scaled_columns
from hetcoint._options import Array

# The shock and its reversal must each be this many local standard deviations.
LARGE = 3.0
LONGEST_REVERSAL = 6
SMALLEST_SHARE_UNDONE = 0.5
# The first and last rows show only half of an outlier, which must be this much the clearer.
AT_AN_END = 0.75
# In standard deviations, a gap that counts as closed.
CLOSED = 2.0
MOST_OUTLIERS, MOST_ROWS_SHARE = 20, 0.1


class Outlier(NamedTuple):
    """`size` is in local standard deviations; `score` also counts the reversal."""

    series: int
    rows: range
    size: float
    score: float


def threshold(cells: int) -> float:
    """The largest of that many Gaussian scores, with a margin for the error of the local scale."""
    return float(np.sqrt(2 * np.log(cells))) + 1.2


def _standardised_changes(frame: pd.DataFrame, terms: Terms) -> Array:
    """Each series' changes (p, rows - 1), then the same given the other series' changes."""
    changes = np.diff(bridged(frame.to_numpy(), terms.outliers), axis=0).T
    usable = ~np.isin(np.arange(1, len(frame)), terms.impulse_rows(1))
    others = replace(terms, deterministic="constant").unrestricted(1)
    fixed = np.vstack([np.ones(len(frame)), scaled_columns(others, len(frame)).T])[:, 1:]
    changes = net_of(changes, fixed)
    changes /= np.linalg.norm(changes, axis=1, keepdims=True) + 1e-300
    views = np.vstack([changes, np.linalg.pinv(changes @ changes.T, hermitian=True) @ changes])
    return views / local_scale(views, usable) * usable


def _scores(shocks: Array) -> tuple[Array, Array]:
    """For each shock, the evidence that it is an outlier, and the periods that its reversal takes."""
    nobs, sizes, capped = shocks.shape[1], np.abs(shocks), np.clip(shocks, -CAP, CAP)
    correlation = (capped[:, 1:] * capped[:, :-1]).sum(axis=1) / ((capped**2).sum(axis=1) + 1e-300)
    scores, spans = np.zeros_like(shocks), np.ones(shocks.shape, dtype=int)
    view, date = np.nonzero(sizes >= LARGE)
    periods, size = np.arange(1, LONGEST_REVERSAL + 1), sizes[view, date]
    after = date[:, None] + periods
    undone = -np.sign(shocks[view, date])[:, None] * shocks[view[:, None], after % nobs] * (after < nobs)
    later = undone.cumsum(axis=1)
    evidence = later / np.sqrt(periods) * (later >= SMALLEST_SHARE_UNDONE * size[:, None])
    reversal, span = evidence.max(axis=1), evidence.argmax(axis=1) + 1
    # Where changes are often reversed anyway, a reversal says less.
    strength = (size + reversal) / np.sqrt(2 - 2 * np.minimum(correlation[view], 0))
    scores[view, date], spans[view, date] = strength * (np.minimum(size, reversal) >= LARGE + 0.5 * (span > 1)), span
    scores[:, -1] = AT_AN_END * sizes[:, -1]
    first = AT_AN_END * sizes[:, 0] > scores[:, 0]
    scores[first, 0], spans[first, 0] = AT_AN_END * sizes[first, 0], 0
    return scores, spans


def strongest_outlier(frame: pd.DataFrame, terms: Terms) -> Outlier:
    """The best candidate among the rows that `terms` does not yet cover, however weak."""
    shocks, series = _standardised_changes(frame, terms), frame.shape[1]
    scores, spans = _scores(shocks)
    view, date = (int(each) for each in np.unravel_index(scores.argmax(), scores.shape))
    first, span = date, int(spans[view, date])
    while first > max(date - LONGEST_REVERSAL, 0) and shocks[view, first - 1] * np.sign(shocks[view, date]) > CAP:
        first -= 1
    # The tail of a rebound is too small to show, so the episode runs on until the gap is no more than noise.
    gaps = np.cumsum(shocks[view, first : date + 1 + LONGEST_REVERSAL]) * np.sign(shocks[view, date])
    closed = np.flatnonzero(gaps[date - first + span :] < CLOSED)
    span += int(closed[0]) if span and closed.size else 0
    rows = range(first + 1, min(date + 1 + span, len(frame))) if span else range(1)
    # A wrong cell also stands out in a correlated series given the others; its own changes tell which it is.
    own = np.abs(shocks[:series, date])
    culprit = int(own.argmax()) if own.max() > CAP else view % series
    return Outlier(culprit, rows, float(np.abs(shocks[culprit::series, date]).max()), float(scores[view, date]))


def find_outliers(frame: pd.DataFrame, terms: Terms, first: Outlier | None = None) -> list[Outlier]:
    """The clearest first, each sought with the earlier ones taken out. `first` is the strongest, if it is known."""
    found: list[Outlier] = []
    while len(found) < MOST_OUTLIERS and len(rows := rows_of(found)) < MOST_ROWS_SHARE * len(frame):
        others = replace(terms, outliers=tuple(sorted({*terms.outliers, *rows})))
        outlier = first if first and not found else strongest_outlier(frame, others)
        if not outlier.score > threshold(frame.size):
            break
        found.append(outlier)
    return found


def rows_of(outliers: Sequence[Outlier]) -> tuple[int, ...]:
    return tuple(sorted({row for outlier in outliers for row in outlier.rows}))


def list_outliers(frame: pd.DataFrame, outliers: Sequence[Outlier], most: int = 5) -> str:
    def one(outlier: Outlier) -> str:
        dates = " to ".join(dict.fromkeys(row_labels(frame.index, [outlier.rows[0], outlier.rows[-1]])))
        row = "" if isinstance(frame.index, pd.DatetimeIndex) else "row "
        return f"{frame.columns[outlier.series]} at {row}{dates} ({outlier.size:.0f} standard deviations)"

    return ", ".join(map(one, outliers[:most])) + (f" and {len(outliers) - most} more" if outliers[most:] else "")


def describe_outliers(frame: pd.DataFrame, outliers: Sequence[Outlier]) -> str:
    if not outliers:
        return "No outliers were found."
    return f"Outliers get impulse dummies, as they would pass for error correction: {list_outliers(frame, outliers)}."
