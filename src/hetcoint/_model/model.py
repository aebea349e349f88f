"""A user's model: the regression on centred and scaled series, with the way back to the user's units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._data.frame import as_frame
from hetcoint._data.sample import (
    as_numbers,
    match_names,
    row_label,
    select_rows,
    select_sample,
    skipped_periods,
)
from hetcoint._errors import InputError
from hetcoint._model.criteria import best_lag, information_criteria
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import TIME_POWERS, Layout, Regression, build_regression
from hetcoint._options import (
    MAX_CELLS,
    MAX_LAGS,
    MAX_REGRESSORS,
    Array,
    Criterion,
    Deterministic,
    check_choice,
    check_integer,
)

DEFAULT_MAX_LAGS = 8
SPARE_OBSERVATIONS = 5
# A column whose part outside the span of the others is a smaller share than this leaves no reliable digits.
COLLINEAR = 1e-6


@dataclass(frozen=True)
class Model:
    """Scaled columns are `to_scaled @ (columns in the user's units)`; differences are divided by `scale`."""

    frame: pd.DataFrame
    deterministic: Deterministic
    seasons: int | None
    exog: pd.DataFrame
    regression: Regression
    scale: Array
    to_scaled: Array
    regressor_names: list[str]
    lag_criterion: Criterion | None = None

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
        return skipped_periods(self.frame.index)

    def describe(self) -> dict[str, Any]:
        """The fields that every result of a VECM carries."""
        return {
            "columns": tuple(self.names),
            "nobs": self.regression.nobs,
            "start": row_label(self.frame.index, self.layout.lags),
            "end": row_label(self.frame.index, -1),
            "lags": self.layout.lags,
            "lag_criterion": self.lag_criterion,
            "deterministic": self.deterministic,
            "seasons": self.seasons,
            "exog": tuple(self.exog.columns),
        }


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


def _split_exog(data: Any, options: ModelOptions) -> tuple[pd.DataFrame, pd.DataFrame]:
    whole, exog = as_frame(data), options.exog
    if exog is None:
        regressors = whole[[]]
    elif _names_columns(exog, whole):
        regressors = whole[match_names(exog, list(whole.columns))]
        whole = whole.drop(columns=regressors.columns)
    else:
        regressors = _aligned(exog, whole.index)
    frame = select_sample(whole, columns=options.columns, log=options.log, start=options.start, end=options.end)
    regressors = select_rows(regressors, options.start, options.end)
    # The first row is only an initial value, so a differenced regressor may lack it.
    return frame, as_numbers(pd.concat([regressors[:2].bfill(), regressors[2:]]))


def _term_count(deterministic: Deterministic, seasons: int | None, exog: pd.DataFrame) -> int:
    return sum(map(len, TIME_POWERS[deterministic])) + (seasons or 1) - 1 + int(exog.shape[1])


def _check_size(rows: int, series: int, lags: int, terms: int) -> None:
    regressors = series * lags + terms
    needed = lags + regressors + series + SPARE_OBSERVATIONS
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


def _assemble(
    frame: pd.DataFrame, lags: int, deterministic: Deterministic, seasons: int | None, exog: pd.DataFrame
) -> Model:
    _check_size(len(frame), frame.shape[1], lags, _term_count(deterministic, seasons, exog))
    unrestricted, restricted = TIME_POWERS[deterministic]
    values, others = frame.to_numpy(), exog.to_numpy(dtype=float)
    scale = np.abs(np.diff(values, axis=0)).mean(axis=0)
    origin = values.mean(axis=0) * (deterministic != "none")
    exog_origin = others.mean(axis=0) * bool(unrestricted)
    exog_scale = np.abs(others - exog_origin).max(axis=0, initial=np.finfo(float).tiny)
    period = seasons or 1
    dummies = (np.arange(len(frame))[:, None] % period == np.arange(period - 1)) - 1 / period
    extra = np.column_stack([dummies, (others - exog_origin) / exog_scale])
    regression = build_regression((values - origin) / scale, lags, deterministic, extra)

    nobs, names = regression.nobs, list(frame.columns)
    labels = [name if name not in names else f"({name})" for name in ("const", "trend")]
    time = [(labels[0], 0.0, 1.0), (labels[1], (nobs + 1) / 2, float(nobs))]
    regressors = [  # name, origin, scale
        *(time[power] for power in unrestricted),
        *((f"season{number}", 0.0, 1.0) for number in range(1, period)),
        *zip(exog.columns, exog_origin, exog_scale, strict=True),
        *((f"Δ{name}(-{lag})", 0.0, scale[i]) for lag in range(1, lags) for i, name in enumerate(names)),
        *zip(names, origin, scale, strict=True),
        *(time[power] for power in restricted),
    ]
    regressor_names, origins, scales = (list(part) for part in zip(*regressors, strict=True))
    check_independent(regression.columns, [*regressor_names, *(f"Δ{name}" for name in names)])
    to_scaled = np.eye(len(regressors))
    if deterministic != "none":
        to_scaled[:, 0 if unrestricted else -1] -= origins
    to_scaled /= np.array(scales)[:, None]
    return Model(frame, deterministic, seasons, exog, regression, scale, to_scaled, regressor_names)


def build_model(data: Any, options: ModelOptions) -> Model:
    """Check the input and set up the regression."""
    lags, max_lags, deterministic, seasons = options[:4]
    check_choice("deterministic", deterministic, Deterministic)
    if isinstance(lags, str):
        check_choice("lags, if not a number,", lags, Criterion)
    elif lags is not None:
        lags = check_integer("lags (the order of the VAR in levels)", lags, 1, MAX_LAGS)
    if seasons is not None:
        seasons = check_integer("seasons", seasons, 2, 366)
    frame, regressors = _split_exog(data, options)
    if isinstance(lags, int):
        return _assemble(frame, lags, deterministic, seasons, regressors)
    if max_lags is None:
        # Two observations for each regressor: closer to saturation, every criterion picks the longest lag.
        room = len(frame) - frame.shape[1] - 2 * _term_count(deterministic, seasons, regressors)
        max_lags = int(np.clip(room // (2 * frame.shape[1] + 1), 1, DEFAULT_MAX_LAGS))
    max_lags = check_integer("max_lags", max_lags, 1, MAX_LAGS)
    longest = _assemble(frame, max_lags, deterministic, seasons, regressors)
    if lags is None:
        return longest
    chosen = best_lag(information_criteria(longest.regression)[lags])
    return replace(_assemble(frame, chosen, deterministic, seasons, regressors), lag_criterion=lags)
