"""The checks on a sample for the tests of the null of cointegration, and its scaling."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hetcoint._data.events import row_labels
from hetcoint._data.sample import require_system
from hetcoint._errors import InputError
from hetcoint._model.model import check_independent
from hetcoint._null.design import Design
from hetcoint._options import MAX_CELLS, MAX_NULL_REGRESSORS, MAX_REGRESSORS, Array, NullForm


def checked_design(
    frame: pd.DataFrame,
    powers: int,
    form: NullForm,
    breaks: Sequence[int],
    outliers: Sequence[int],
) -> Design:
    rows, series = frame.shape
    require_system(series)
    if series > MAX_NULL_REGRESSORS + 1:
        raise InputError(f"the limits are tabulated for up to {MAX_NULL_REGRESSORS} regressors; got {series - 1}")
    needed = 20 + 3 * series
    if rows < needed:
        raise InputError(f"the sample is too short: {rows} observations, where {series} series need at least {needed}")
    if 0 in breaks:
        raise InputError(
            f"breaks names {row_labels(frame.index, [0])[0]}, the first row; a break is the first period of a new "
            "regime, so leave this one out"
        )
    design = Design.of(rows, powers, form, breaks, outliers)
    sizes, added = np.bincount(design.regimes, minlength=len(breaks) + 1), len(breaks) * powers
    shortest = max(powers, 2) + 1  # one more than a regime's own terms would fit exactly
    if breaks and sizes.min() < shortest:
        first = row_labels(frame.index, [(0, *breaks)[sizes.argmin()]])[0]
        raise InputError(
            f"the regime that starts at {first} has {sizes.min()} usable row(s), and needs {shortest} after "
            "its first; remove a break, or name so short an episode in outliers"
        )
    if len(design.rows) - added < needed - 1:
        raise InputError(
            f"breaks and outliers leave {len(design.rows)} usable rows, where this model needs {needed - 1 + added}; "
            "name fewer dates, or use a longer sample"
        )
    if added > min(MAX_REGRESSORS, MAX_CELLS // rows):
        raise InputError(f"{len(breaks)} breaks are too many for a sample of {rows:,} rows; name fewer")
    return design


def scaled_levels(frame: pd.DataFrame, design: Design, form: NullForm) -> tuple[Array, Array]:
    """The series and the scale they were divided by; the printed form takes them as they are."""
    values, names = frame.to_numpy(), list(frame.columns)
    later = design.rows[design.rows > 0]
    changes, terms = values[later] - values[later - 1], design.terms()
    labels = np.repeat(["const", *["trend"] * (design.powers - 1)], design.regimes[-1] + 1).tolist()
    check_independent(np.vstack([terms.T, design.centred(values[design.rows]).T]), [*labels, *names])
    check_independent(np.vstack([np.ones(len(later)), changes.T]), ["const", *(f"Δ{name}" for name in names)])
    if form == "printed":
        return values, np.ones(len(names))
    # Each regime is measured from its own mean, so that a huge shift costs no precision later.
    scale, levels = np.abs(changes).mean(axis=0), np.zeros(values.shape)
    levels[design.rows - 1] = design.centred(values[design.rows]) - changes
    levels[design.rows] = design.centred(values[design.rows])
    return levels / scale, scale
