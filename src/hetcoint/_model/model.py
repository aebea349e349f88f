"""A user's model: the regression on centred and scaled series, with the way back to the user's units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.events import bridged, row_labels
from hetcoint._data.sample import remarks_on, row_label, sample_warnings
from hetcoint._errors import InputError
from hetcoint._model.regression import TIME_POWERS, Layout, Regression, build_regression
from hetcoint._model.terms import Terms, scaled_columns
from hetcoint._model.weights import weighted
from hetcoint._options import MAX_CELLS, MAX_REGRESSORS, Array, Deterministic

SPARE_OBSERVATIONS = 5
# Observations, after its initial values, that a regime needs for its own constant and trend.
SHORTEST_REGIME = 3
# A column whose part outside the span of the others is a smaller share than this leaves no reliable digits.
COLLINEAR = 1e-6


@dataclass(frozen=True)
class Model:
    """Scaled columns are `to_scaled @ (columns in the user's units)`; differences are divided by `scale`.
    `choices` says, for each keyword that was left to the data, what was chosen and why."""

    frame: pd.DataFrame
    terms: Terms
    regression: Regression
    scale: Array
    to_scaled: Array
    regressor_names: list[str]
    lag_criterion: str | None = None
    choices: dict[str, str] = field(default_factory=dict)

    @property
    def deterministic(self) -> Deterministic:
        return self.terms.deterministic

    @cached_property
    def dummied(self) -> Array:
        """Whether an impulse dummy fits each observation exactly."""
        lags = self.layout.lags
        return np.isin(np.arange(lags, len(self.frame)), self.terms.impulse_rows(lags))

    @cached_property
    def weighted(self) -> Regression:
        return weighted(self.regression, self.dummied)

    @cached_property
    def with_constant(self) -> "Model":
        """The nearest model with an unrestricted constant and nothing restricted, in which drift is tested."""
        if self.deterministic in ("constant", "trend"):
            return self
        return assemble(self.frame, self.layout.lags, replace(self.terms, deterministic="constant"))

    @property
    def layout(self) -> Layout:
        return self.regression.layout

    @property
    def names(self) -> list[str]:
        return list(self.frame.columns)

    @property
    def long_names(self) -> list[str]:
        return self.regressor_names[self.layout.short :]

    @property
    def long_to_scaled(self) -> Array:
        return self.to_scaled[self.layout.short :, self.layout.short :]

    @property
    def index(self) -> pd.Index:
        return self.frame.index[self.layout.lags :]

    def residual_frame(self, residuals: Array) -> pd.DataFrame:
        return pd.DataFrame(residuals.T * self.scale, index=self.index, columns=self.names)

    def problems(self) -> list[str]:
        return sample_warnings(self.frame)

    def describe(self) -> dict[str, Any]:
        """The fields that every result of a VECM carries."""
        return {
            "columns": tuple(self.names),
            "nobs": self.regression.nobs,
            "notes": (*remarks_on(self.frame).notes, *self.terms.notes),
            "start": row_label(self.frame.index, self.layout.lags),
            "end": row_label(self.frame.index, -1),
            "lags": self.layout.lags,
            "lag_criterion": self.lag_criterion,
            "deterministic": self.deterministic,
            "seasons": self.terms.seasons,
            "exog": tuple(self.terms.exog.columns),
            "breaks": row_labels(self.frame.index, self.terms.breaks),
            "outliers": row_labels(self.frame.index, self.terms.outliers),
            "choices": dict(self.choices),
        }


def _check_size(rows: int, series: int, lags: int, terms: int) -> None:
    regressors, needed = series * lags + terms, needed_rows(series, lags, terms)
    if rows < needed:
        raise InputError(
            f"the sample is too short: {rows} observations, where {series} series and {lags} lag(s) need at "
            f"least {needed}; use a longer sample, fewer lags or fewer series"
        )
    if regressors > MAX_REGRESSORS:
        raise InputError(
            f"the model has {regressors} regressors an equation, above the limit of {MAX_REGRESSORS}; "
            "use fewer lags or series"
        )
    if rows * (regressors + series) > MAX_CELLS:
        raise InputError(
            f"{rows:,} rows times {regressors + series} regression columns is above the limit of "
            f"{MAX_CELLS:,}; use fewer rows, lags or series"
        )


def check_independent(columns: Array, names: Sequence[str]) -> None:
    """Refuse a column (a row of `columns`) that the earlier ones determine, and name those."""
    lengths = np.linalg.norm(columns, axis=1)
    triangle: Any = np.linalg.qr(columns.T / np.where(lengths > 0, lengths, 1), mode="r")
    weak = np.flatnonzero(np.abs(np.diag(triangle)) < COLLINEAR)
    if weak.size:
        culprit = int(weak[0])
        weights = np.abs(np.linalg.solve(triangle[:culprit, :culprit], triangle[:culprit, culprit]))
        others = ", ".join(names[position] for position in np.flatnonzero(weights > 1e-4).tolist())
        cause = f"is a linear combination of {others} (collinear)" if others else "is zero throughout"
        raise InputError(f"{names[culprit]} {cause}; leave out the series or term that adds nothing")


def needed_rows(series: int, lags: int, terms: int) -> int:
    return lags + series * lags + terms + series + SPARE_OBSERVATIONS


def shortest_regime(lags: int, terms: Terms) -> tuple[int, int]:
    """The fewest observations that a regime has beyond its initial values and impulse dummies, and its first row."""
    spent, edges = {*range(lags), *terms.impulse_rows(lags)}, pairwise((0, *terms.breaks, len(terms.exog)))
    return min((stop - first - sum(first <= row < stop for row in spent), first) for first, stop in edges)


def check_regimes(lags: int, terms: Terms) -> None:
    usable, first = shortest_regime(lags, terms)
    if terms.breaks and usable < SHORTEST_REGIME:
        raise InputError(
            f"with {lags} lag(s), breaks leaves {usable} usable row(s) in the regime from "
            f"{row_label(terms.exog.index, first)}, and each regime needs {SHORTEST_REGIME}; drop that break, or name "
            "so short a spell in outliers"
        )


def assemble(frame: pd.DataFrame, lags: int, terms: Terms) -> Model:
    """The dummies make an outlier's value irrelevant, so it is replaced: a code such as 99999 would cost digits."""
    terms = terms.in_effect(lags)
    _check_size(len(frame), frame.shape[1], lags, terms.count(lags))
    check_regimes(lags, terms)
    deterministic, values = terms.deterministic, bridged(frame.to_numpy(), terms.outliers)
    unrestricted, restricted = TIME_POWERS[deterministic]
    changes = np.delete(np.diff(values, axis=0), [row - 1 for row in terms.impulse_rows(1)], axis=0)
    scale = np.abs(changes).mean(axis=0)
    if not scale.all():
        raise InputError(
            f"column '{frame.columns[scale.argmin()]}' moves only at the breaks and outliers; leave it out"
        )
    origin = values.mean(axis=0) * (deterministic != "none")
    free, inside = terms.unrestricted(lags), terms.restricted()
    extra = (scaled_columns(columns, len(frame)) for columns in (free, inside))
    regression = build_regression((values - origin) / scale, lags, deterministic, *extra)
    regression = replace(regression, dummied=tuple(row - lags for row in terms.added_impulses(lags)))

    nobs, names = regression.nobs, list(frame.columns)
    labels = [name if name not in names else f"({name})" for name in ("const", "trend")]
    time = [(labels[0], 0.0, 1.0), (labels[1], (nobs + 1) / 2, float(nobs))]
    regressors = [  # name, origin, scale
        *(time[power] for power in unrestricted),
        *((column.name, column.origin, column.scale) for column in free),
        *((f"Δ{name}(-{lag})", 0.0, scale[i]) for lag in range(1, lags) for i, name in enumerate(names)),
        *zip(names, origin, scale, strict=True),
        *(time[power] for power in restricted),
        *((column.name, column.origin, column.scale) for column in inside),
    ]
    regressor_names, origins, scales = (list(part) for part in zip(*regressors, strict=True))
    check_independent(regression.columns, [*regressor_names, *(f"Δ{name}" for name in names)])
    to_scaled = np.eye(len(regressors))
    if deterministic != "none":
        to_scaled[:, 0 if unrestricted else -1 - len(inside)] -= origins
    to_scaled /= np.array(scales)[:, None]
    return Model(frame, terms, regression, scale, to_scaled, regressor_names)
