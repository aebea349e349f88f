"""A fit as the VAR in levels that it implies, in the user's units. Arrays may have a leading axis of draws."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hetcoint._errors import InputError
from hetcoint._model.estimate import Estimate
from hetcoint._model.model import Model
from hetcoint._options import MAX_CELLS, Array
from hetcoint._vecm.normalisation import Specification
from hetcoint._volatility.options import PathOptions, volatility_path
from hetcoint._volatility.path import VolatilityPath

# In observations. A narrower window would leave the standardised residuals no tails.
NARROWEST = 5


@dataclass(frozen=True)
class Fitted:
    """`path` is that of an adaptive fit. `about` holds the fields that a result takes over from the fit's.
    `latest_draws` keeps the last bootstrap by its plan: with one seed, responses, trends and forecasts share it."""

    model: Model
    specification: Specification
    estimate: Estimate
    path: VolatilityPath | None
    about: dict[str, Any]
    latest_draws: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def volatility(self) -> VolatilityPath:
        """The fit's own path, or else one estimated for the purpose."""
        narrowest = min(max(NARROWEST, self.model.layout.series) / self.model.regression.nobs, 0.5)
        return self.path or volatility_path(self.model, PathOptions("scaled-cv", bandwidth_range=(narrowest, 1)))

    def describe(self, problems: tuple[str, ...] = ()) -> dict[str, Any]:
        return self.about | {"warnings": (*self.about["warnings"], *problems)}


def user_coefficients(model: Model, coefficients: Array) -> Array:
    return model.scale[:, None] * coefficients @ model.to_scaled


def user_variances(model: Model, variances: Array) -> Array:
    return variances * np.outer(model.scale, model.scale)


def levels_form(model: Model, coefficients: Array) -> Array:
    """(A_1, ..., A_k) side by side, of X_t = sum_j A_j X_{t-j} + ..., from the scaled VECM's coefficients."""
    series, terms, short, _ = model.layout
    own = user_coefficients(model, coefficients)
    slopes = np.concatenate([np.eye(series) + own[..., short : short + series], -own[..., terms:short]], axis=-1)
    slopes[..., : short - terms] += own[..., terms:short]
    return slopes


def advanced(slopes: Array, state: Array) -> Array:
    """One period on, without shocks. `state` stacks X_t, ..., X_{t-k+1}, and has a column for each path."""
    return np.concatenate([slopes @ state, state[..., : -slopes.shape[-2], :]], axis=-2)


def at_impact(slopes: Array, impact: Array) -> Array:
    state = np.zeros((*slopes.shape[:-2], slopes.shape[-1], impact.shape[-1]))
    state[..., : slopes.shape[-2], :] = impact
    return state


def moving_average(slopes: Array, impact: Array, horizon: int) -> Array:
    """Psi_h @ impact for h = 0, ..., horizon, as (..., horizon + 1, response, shock)."""
    series, state = slopes.shape[-2], at_impact(slopes, impact)
    responses = np.empty((*slopes.shape[:-2], horizon + 1, series, impact.shape[-1]))
    for step in range(horizon + 1):
        responses[..., step, :, :] = state[..., :series, :]
        state = advanced(slopes, state)
    return responses


def check_storage(draws: int, each: int, remedy: str) -> None:
    if draws * each > MAX_CELLS:
        raise InputError(
            f"{draws:,} draws of {each:,} numbers each are above the limit of {MAX_CELLS:,} numbers; use {remedy}"
        )
