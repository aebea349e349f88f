"""A path of variance matrices in scaled units, estimated or known, and the weights that follow from it."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from hetcoint._data.sample import row_label
from hetcoint._errors import InputError
from hetcoint._kernels.moments import outer_products, partial_out, weights_from_variances
from hetcoint._model.likelihood import AdaptiveLikelihood, PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._model.regression import in_every_lane
from hetcoint._options import (
    MAX_CELLS,
    MAX_COEFFICIENTS,
    MAX_LAGS,
    Array,
    BandwidthRule,
    Kernel,
    check_choice,
    check_integer,
)
from hetcoint._volatility.cross_validation import best_of, cross_validate
from hetcoint._volatility.smoother import WINDOWED, smooth

# Some combination of the series has less than this share of its average variance.
SINGULAR = 1e-8
WIDENING = 1.25
# Residual scales this far apart leave the smaller series no say in the unscaled criterion.
LOPSIDED = 10
NARROW = 2  # observations


class PathOptions(NamedTuple):
    """The keywords of every function that can use a volatility path."""

    bandwidth: Any = "cv"
    kernel: Kernel = "gaussian"
    window: Any = None
    volatility: Any = None


@dataclass(frozen=True)
class VolatilityPath:
    """`variances` is (n, p, p). An estimated path has a `kernel`, and a `width` in observations. It passes over
    the `dummied` observations, whose residuals are zero by construction."""

    variances: Array
    kernel: Kernel | None = None
    width: float | None = None
    rule: BandwidthRule | None = None
    problems: tuple[str, ...] = ()
    dummied: Array | None = None

    @classmethod
    def constant(cls, residuals: Array) -> "VolatilityPath":
        series, nobs = residuals.shape
        return cls(np.broadcast_to(residuals @ residuals.T / nobs, (nobs, series, series)))

    def roots(self) -> Array:
        return np.linalg.cholesky(self.variances)

    def order_free_roots(self) -> Array:
        """Roots with which a seed gives the same draws in any column order: the series are factored in an
        order that the data decide, that of how much their variances move."""
        diagonal = np.diagonal(self.variances, axis1=1, axis2=2)
        order = np.argsort(diagonal.std(axis=0) / diagonal.mean(axis=0), kind="stable")
        return np.linalg.cholesky(self.variances[:, order][:, :, order])[:, np.argsort(order)]

    def weights(self) -> Array:
        series = self.variances.shape[1]
        rows, columns = np.tril_indices(series)
        return weights_from_variances(in_every_lane(self.variances[:, rows, columns].T), series)

    def refitted(self, pseudo: PseudoLikelihood) -> AdaptiveLikelihood:
        """The likelihood of draws, each weighted by its own estimate from this path's kernel and width."""
        assert self.kernel is not None and self.width is not None
        residuals = partial_out(pseudo.samples, pseudo.moments, pseudo.layout.regressors)
        variances = smooth(outer_products(residuals), self.kernel, self.width, self.dummied)
        return AdaptiveLikelihood(pseudo, weights_from_variances(variances, pseudo.layout.series))

    def describe(self) -> dict[str, Any]:
        return {
            "kernel": self.kernel or "known",
            "bandwidth": self.width and self.width / len(self.variances),
            "window": int(self.width or 0) if self.kernel in WINDOWED else None,
            "bandwidth_rule": self.rule,
        }


def kernel_variances(residuals: Array, kernel: Kernel, width: float, dummied: Array | None = None) -> Array:
    """Sigma_t, as (n, p, p), from residuals (p, n)."""
    series, nobs = residuals.shape
    rows, columns = np.tril_indices(series)
    smoothed = smooth((residuals[rows] * residuals[columns])[None, :, :, None], kernel, width, dummied)[0, :, :, 0]
    variances = np.empty((nobs, series, series))
    variances[:, rows, columns] = variances[:, columns, rows] = smoothed.T
    return variances


def _first_singular(variances: Array) -> int | None:
    shifted = variances - SINGULAR * variances.mean(axis=0)
    try:
        np.linalg.cholesky(shifted)
    except np.linalg.LinAlgError:
        smallest = np.linalg.eigvalsh(shifted)[:, 0]
        return int(np.argmax(smallest <= max(smallest.min(), 0)))
    return None


def widened_path(
    residuals: Array, kernel: Kernel, width: float, rule: BandwidthRule, dummied: Array | None = None
) -> VolatilityPath:
    """The estimate at `width`, or at the first wider window at which it is nowhere singular."""
    nobs, tried = residuals.shape[1], width
    while _first_singular(variances := kernel_variances(residuals, kernel, tried, dummied)) is not None:
        tried = float(np.ceil(tried * WIDENING)) if kernel in WINDOWED else tried * WIDENING
        if tried >= nobs:
            raise InputError(
                "the volatility estimate is singular at every window width, as when a series is constant for "
                "much of the sample; use the plr statistic with the wild bootstrap, or another sample"
            )
    problem = (
        f"The cross-validated window of {width:.3g} observations gave a singular volatility estimate, and "
        f"was widened to {tried:.3g}."
    )
    return VolatilityPath(variances, kernel, tried, rule, (problem,) if tried != width else (), dummied)


def _known_path(model: Model, supplied: Any) -> VolatilityPath:
    nobs, series = model.regression.nobs, model.layout.series
    try:
        variances = np.asarray(supplied, dtype=float)
    except (TypeError, ValueError):
        variances = np.empty(0)
    if model.lag_criterion == "auto" and variances.ndim == 3 and 0 < len(model.frame) - len(variances) <= MAX_LAGS:
        # A path estimated at another lag order starts a few rows earlier or later.
        variances = np.pad(variances, ((len(model.frame) - len(variances), 0), (0, 0), (0, 0)), mode="edge")
    if variances.shape not in ((nobs, series, series), (len(model.frame), series, series)):
        raise InputError(
            f"volatility must hold one variance matrix for each row, with shape ({len(model.frame)}, {series}, "
            f"{series}) or, without the initial values, ({nobs}, {series}, {series}); got {variances.shape}"
        )
    variances = variances[-nobs:] / np.outer(model.scale, model.scale)
    valid = np.isclose(variances, variances.mT, atol=1e-8 * np.nanmax(np.abs(variances))).all(axis=(1, 2))
    date = int(np.argmin(valid)) if not valid.all() else _first_singular(variances)
    if date is not None:
        raise InputError(f"volatility is not symmetric and positive definite at {row_label(model.index, date)}")
    return VolatilityPath(variances)


def _given_width(nobs: int, kernel: Kernel, bandwidth: Any, window: Any) -> float | None:
    if window is not None and kernel not in WINDOWED:
        raise InputError(f"window goes with the kernels {' and '.join(WINDOWED)}; use bandwidth with {kernel}")
    if isinstance(bandwidth, str):
        check_choice("bandwidth, if not a number,", bandwidth, BandwidthRule)
        return None if window is None or np.ndim(window) else float(check_integer("window", window, 1, nobs - 1))
    if not isinstance(bandwidth, Real) or not 0 < float(bandwidth) < np.inf:
        raise InputError(f"bandwidth must be cv, scaled-cv or a positive share of the sample; got {bandwidth!r}")
    if window is not None:
        raise InputError("give either a number as bandwidth or a window, not both")
    width = float(bandwidth) * nobs
    return float(np.clip(round(width), 1, nobs - 1)) if kernel in WINDOWED else width


def volatility_path(model: Model, options: PathOptions) -> VolatilityPath:
    """The path that the user's options ask for."""
    bandwidth, kernel, window, volatility = options
    nobs, series = model.regression.nobs, model.layout.series
    if nobs * series**2 > MAX_CELLS:
        raise InputError(
            f"a volatility path of {nobs:,} matrices of order {series} is above the limit of {MAX_CELLS:,} "
            "entries; use fewer rows or series, or the plr statistic with the wild bootstrap"
        )
    if volatility is not None:
        return _known_path(model, volatility)
    check_choice("kernel", kernel, Kernel)
    residuals = model.regression.least_squares_residuals()
    dummied = model.dummied if model.dummied.any() else None
    width = _given_width(nobs, kernel, bandwidth, window)
    if width is not None:
        variances = kernel_variances(residuals, kernel, width, dummied)
        date = _first_singular(variances)
        if date is not None:
            raise InputError(
                f"the volatility estimate is singular at {row_label(model.index, date)} with a window of "
                f"{width:.3g} observations; choose a larger bandwidth, or cv"
            )
        return VolatilityPath(variances, kernel, width, dummied=dummied)
    spreads = residuals.std(axis=1)
    units = model.scale / model.scale.max() if bandwidth == "cv" else 1 / spreads
    compared = (residuals if dummied is None else residuals[:, ~dummied]) * units[:, None]
    if window is None:
        width = cross_validate(compared, kernel)
    elif len(window):
        width = best_of(compared, kernel, [check_integer("window", each, 1, (nobs - 1) // 2) for each in window])
    else:
        raise InputError("window is empty; give one length, or several to choose among")
    path = widened_path(residuals, kernel, width, bandwidth, dummied)
    problems = list(path.problems)
    if (spreads * units).max() >= LOPSIDED * (spreads * units).min():
        problems.append(
            f"The cv bandwidth reflects mainly {model.names[np.argmax(spreads * units)]}, whose residuals are "
            f"over {LOPSIDED} times those of another series; scaled-cv does not depend on units."
        )
    if width < NARROW:
        problems.append(
            f"Cross-validation chose a bandwidth of {width:.1f} observations, as it does when a few bursts dominate. "
            "The volatility estimate is then noisy and adaptive tests lose power; try a larger bandwidth too."
        )
    return replace(path, problems=tuple(problems))


def path_if_needed(model: Model, needed: bool, options: PathOptions) -> VolatilityPath | None:
    """Where no path is needed, a wrong option is still a mistake, and a supplied path a misunderstanding."""
    if needed:
        return volatility_path(model, options)
    if options.volatility is not None:
        raise InputError(
            'volatility would not be used; choose statistic="alr", method="adaptive" or bootstrap="volatility"'
        )
    check_choice("kernel", options.kernel, Kernel)
    _given_width(model.regression.nobs, options.kernel, options.bandwidth, options.window)
    return None


def check_coefficient_count(model: Model) -> None:
    coefficients = model.layout.series * model.layout.regressors
    if coefficients > MAX_COEFFICIENTS:
        raise InputError(
            f"the model has {coefficients:,} coefficients, above this method's limit of {MAX_COEFFICIENTS:,}; "
            "use fewer series or lags"
        )
