"""From the user's keywords to a volatility path."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from hetcoint._data.sample import row_label
from hetcoint._errors import InputError
from hetcoint._model.model import Model
from hetcoint._options import (
    MAX_CELLS,
    MAX_COEFFICIENTS,
    MAX_LAGS,
    Array,
    BandwidthRule,
    Kernel,
    Smoothing,
    check_choice,
    check_integer,
)
from hetcoint._volatility.cross_validation import best_of, cross_validate, frobenius_path
from hetcoint._volatility.entries import entry_smoother
from hetcoint._volatility.path import VolatilityPath, first_singular, kernel_variances, smoothed, widened_path
from hetcoint._volatility.smoother import DECAY, WINDOWED, Shape

# Residual scales this far apart leave the smaller series no say in the unscaled criterion.
LOPSIDED = 10
NARROW = 2  # observations
# Beyond it, the weights at a window's far end are lost in rounding.
STEEPEST_DECAY = 30


class PathOptions(NamedTuple):
    """The keywords of every function that can use a volatility path."""

    bandwidth: Any = "cv"
    kernel: Kernel = "gaussian"
    window: Any = None
    volatility: Any = None
    smoothing: Smoothing = "matrix"
    bandwidth_range: Any = None
    decay: Any = None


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
    date = int(np.argmin(valid)) if not valid.all() else first_singular(variances)
    if date is not None:
        raise InputError(f"volatility is not symmetric and positive definite at {row_label(model.index, date)}")
    return VolatilityPath(variances)


def _given_width(nobs: int, options: PathOptions) -> float | None:
    bandwidth, kernel, window = options[:3]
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


def _shape(options: PathOptions) -> Shape:
    check_choice("kernel", options.kernel, Kernel)
    check_choice("smoothing", options.smoothing, Smoothing)
    if options.decay is None:
        return Shape(options.kernel, DECAY)
    if options.kernel not in WINDOWED:
        raise InputError(f"decay goes with the kernels {' and '.join(WINDOWED)}; leave it out with {options.kernel}")
    if not isinstance(options.decay, Real) or not 0 <= float(options.decay) <= STEEPEST_DECAY:
        raise InputError(f"decay must be a number from 0 to {STEEPEST_DECAY}; got {options.decay!r}")
    return Shape(options.kernel, float(options.decay))


def _width_range(nobs: int, options: PathOptions) -> tuple[float, float] | None:
    if options.bandwidth_range is None:
        return None
    try:
        low, high = map(float, options.bandwidth_range)
    except (TypeError, ValueError):
        low = high = np.nan
    if not 0 < low < high <= 1:
        raise InputError(
            "bandwidth_range must be two shares of the sample, the smaller first, such as (0.05, 0.3); "
            f"got {options.bandwidth_range!r}"
        )
    if not isinstance(options.bandwidth, str) or options.kernel in WINDOWED:
        raise InputError(
            "bandwidth_range bounds the search of bandwidth cv or scaled-cv; an exponential kernel takes the lengths "
            "to choose among as window"
        )
    if low * nobs < 1 - 1e-9:
        raise InputError(f"bandwidth_range starts below one observation, which is a share of {1 / nobs:.3g} here")
    return low * nobs, high * nobs


def _search(nobs: int, shape: Shape, window: Any, bounds: tuple[float, float] | None) -> Callable[[Array], float]:
    """The cross-validated width of a path (entries, n)."""
    if window is None:
        return partial(cross_validate, shape=shape, bounds=bounds)
    if not len(window):
        raise InputError("window is empty; give one length, or several to choose among")
    return partial(best_of, shape=shape, widths=[check_integer("window", each, 1, (nobs - 1) // 2) for each in window])


def _checked(model: Model, path: VolatilityPath, remedy: str) -> VolatilityPath:
    date = first_singular(path.variances) if np.isfinite(path.variances).all() else 0
    if date is not None:
        raise InputError(
            f"the volatility estimate is singular at {row_label(model.index, date)} with a window of "
            f"{path.width:.3g} observations; {remedy}"
        )
    return path


def _narrow(width: float) -> list[str]:
    problem = (
        f"Cross-validation chose a bandwidth of {width:.1f} observations, as it does when a few bursts dominate. "
        "The volatility estimate is then noisy and adaptive tests lose power; try a larger bandwidth too."
    )
    return [problem] * (width < NARROW)


def volatility_path(model: Model, options: PathOptions) -> VolatilityPath:
    """The path that the user's options ask for."""
    nobs, series, rule = model.regression.nobs, model.layout.series, options.bandwidth
    if nobs * series**2 > MAX_CELLS:
        raise InputError(
            f"a volatility path of {nobs:,} matrices of order {series} is above the limit of {MAX_CELLS:,} "
            "entries; use fewer rows or series, or the plr statistic with the wild bootstrap"
        )
    if options.volatility is not None:
        return _known_path(model, options.volatility)
    shape, width, bounds = _shape(options), _given_width(nobs, options), _width_range(nobs, options)
    residuals = model.regression.least_squares_residuals()
    dummied = model.dummied if model.dummied.any() else None

    def choose(path: Array) -> float:
        return width or _search(nobs, shape, options.window, bounds)(path if dummied is None else path[:, ~dummied])

    if options.smoothing != "matrix":
        smoother = entry_smoother(residuals, options.smoothing, shape, choose, dummied)
        with np.errstate(all="ignore"):
            variances, typical = smoothed(residuals, smoother), float(np.median(smoother.widths))
        notes = () if width else tuple(_narrow(float(smoother.widths.min())))
        path = VolatilityPath(variances, shape, typical, None if width else rule, notes, dummied, smoother)
        return _checked(model, path, 'choose a larger bandwidth or bandwidth_range, or smoothing="matrix"')
    if width:
        path = VolatilityPath(kernel_variances(residuals, shape, width, dummied), shape, width, dummied=dummied)
        return _checked(model, path, "choose a larger bandwidth, or cv")
    spreads = residuals.std(axis=1)
    units = model.scale / model.scale.max() if rule == "cv" else 1 / spreads
    chosen = choose(frobenius_path(residuals * units[:, None]))
    path = widened_path(residuals, shape, chosen, rule, dummied)
    problems = list(path.problems)
    if (spreads * units).max() >= LOPSIDED * (spreads * units).min():
        problems.append(
            f"The cv bandwidth reflects mainly {model.names[np.argmax(spreads * units)]}, whose residuals are "
            f"over {LOPSIDED} times those of another series; scaled-cv does not depend on units."
        )
    return replace(path, problems=(*problems, *_narrow(chosen)))


def path_if_needed(model: Model, needed: bool, options: PathOptions) -> VolatilityPath | None:
    """Where no path is needed, a wrong option is still a mistake, and a supplied path a misunderstanding."""
    if needed:
        return volatility_path(model, options)
    if options.volatility is not None:
        raise InputError(
            'volatility would not be used; choose statistic="alr", method="adaptive" or bootstrap="volatility"'
        )
    _shape(options)
    _given_width(model.regression.nobs, options)
    _width_range(model.regression.nobs, options)
    return None


def check_coefficient_count(model: Model) -> None:
    coefficients = model.layout.series * model.layout.regressors
    if coefficients > MAX_COEFFICIENTS:
        raise InputError(
            f"the model has {coefficients:,} coefficients, above this method's limit of {MAX_COEFFICIENTS:,}; "
            "use fewer series or lags"
        )
