"""The variance matrix of the shocks on average, now or at a date, and how sure it is. All in scaled units."""

from typing import Any

import numpy as np

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import FixedDesign, bootstrap
from hetcoint._bootstrap.plan import Plan
from hetcoint._data.events import row_positions
from hetcoint._data.sample import remarks_on, row_label
from hetcoint._errors import InputError
from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.moments import cross_moments
from hetcoint._kernels.smoothing import exponential_losses
from hetcoint._options import Array
from hetcoint._vecm.dynamics.system import Fitted
from hetcoint._volatility.path import VolatilityPath, first_singular
from hetcoint._volatility.smoother import ONE_SIDED, smooth

# The fewest observations that the weights of the current variance are worth.
SHORTEST_SPAN = 12
SPANS = 13
# Bounds what leaving a residual out of its own variance can add to it.
LEAST_SHARE = 0.2


def _kernel_weights(path: VolatilityPath, date: int) -> Array:
    assert path.shape and path.width
    nobs, mirrored = len(path.variances), path.shape.kernel == ONE_SIDED
    if mirrored:
        lags = max(date, int(path.width)) - np.arange(nobs)
        weights = np.exp(-path.shape.decay * np.abs(lags) / path.width) * ((lags > 0) & (lags <= path.width))
    else:
        weights = smooth((np.arange(nobs) == date)[None, None, :, None] * 1.0, path.shape, path.width).ravel()
    return np.maximum(weights, 0) / weights.sum()


def _recent_weights(residuals: Array) -> Array:
    """Exponential weights, with the span that best predicts each series' next squared residual (by QLIKE)."""
    series, nobs = residuals.shape
    squares, shortest = np.ascontiguousarray(residuals**2), max(SHORTEST_SPAN, 4 * series)
    spans = np.resize(np.geomspace(shortest, max(2 * nobs, shortest), SPANS), (-(-SPANS // WIDTH), WIDTH))
    floors, first = 1e-4 * squares.mean(axis=1), min(SHORTEST_SPAN, nobs // 2)
    span = spans.flat[exponential_losses(squares, floors, first, (spans - 1) / (spans + 1)).argmin()]
    return ((span - 1) / (span + 1)) ** np.arange(nobs)[::-1]


def _entries_of_moments(shocks: Array) -> list[Array]:
    moments = cross_moments(np.ascontiguousarray(shocks.swapaxes(1, 2)))
    return list(moments.reshape(len(shocks), -1, WIDTH).swapaxes(0, 1))


class ShockVariance:
    """`value` is an average of e_t e_t' with `weights`, which are None if it is known. `label` is "average",
    "current" or a date."""

    def __init__(self, fitted: Fitted, when: Any) -> None:
        model, self._fitted = fitted.model, fitted
        self._residuals, self._used = fitted.estimate.residuals, ~model.dummied
        self.label = when.lower() if isinstance(when, str) else ""
        known = bool(fitted.path and not fitted.path.shape)
        self.weights: Array | None = None
        if self.label == "average" or (self.label == "current" and not known):
            self.weights = 1.0 * self._used
            if self.label == "current":
                self.weights[self._used] = _recent_weights(self._residuals[:, self._used])
            self.weights /= self.weights.sum()
            self.value = (self._residuals * self.weights) @ self._residuals.T
            if first_singular(np.array([self.value, np.cov(self._residuals)])) is not None:
                raise InputError(f'the {self.label} variance matrix is singular; use volatility="average", or a date')
            return
        date = len(self._used) - 1 if self.label == "current" else self._position(when)
        self.label = self.label if self.label == "current" else row_label(model.index, date)
        self.value = fitted.volatility.variances[date]
        self.weights = None if known else _kernel_weights(fitted.volatility, date)

    def _position(self, date: Any) -> int:
        """A year in monthly data means its last month."""
        model, option = self._fitted.model, 'volatility, if not "average" or "current",'
        if date is None or isinstance(date, list | tuple | np.ndarray):
            raise InputError(f"{option} must be one date; got {date!r}")
        try:
            return row_positions(model.index, [date], option, remarks_on(model.frame).zone)[-1]
        except InputError as error:
            raise InputError(str(error).removeprefix("each of ")) from None

    def standardised(self) -> Array:
        """Residuals (p, used dates) with unit variance. Each is left out of its own scale, to keep the tails."""
        path, nobs = self._fitted.volatility, len(self._used)
        values = np.linalg.solve(path.order_free_roots(), self._residuals.T[:, :, None])[self._used, :, 0].T
        own = _kernel_weights(path, nobs // 2)[nobs // 2] if path.shape else 0
        values /= np.sqrt(np.maximum(1 - own * (values**2).sum(axis=0), LEAST_SHARE))
        values -= values.mean(axis=1, keepdims=True)
        return np.linalg.solve(np.linalg.cholesky(values @ values.T / values.shape[1]), values)

    def draws(self, plan: Plan) -> Array:
        """Values (draws, p, p) that the true matrix may have.

        Standardised residuals are resampled and given each date's volatility; wild multipliers would not move
        e_t e_t'. Where the resampled average comes out too low, the truth may be as much above `value`.
        """
        series, layout = len(self.value), self._fitted.model.layout
        if self.weights is None:
            return np.broadcast_to(self.value, (plan.draws, series, series))
        loadings = (self._fitted.volatility.order_free_roots() * np.sqrt(self.weights)[:, None, None])[self._used]
        shocks = innovations.iid(self.standardised())._replace(loadings=np.ascontiguousarray(loadings))
        drawn = bootstrap(
            FixedDesign.of(self._residuals[:, self._used]),
            shocks,
            _entries_of_moments,
            draws=plan.draws,
            seed=plan.seed,
            key=(2,),
            threads=plan.threads,
        ).values.reshape(-1, series, series)
        root = np.linalg.cholesky((loadings @ loadings.mT).sum(axis=0))
        bridge = np.linalg.cholesky(self.value) @ root.T
        # Residuals are smaller than the shocks, by the share of the observations that the coefficients use up.
        spent = layout.short + self._fitted.estimate.alpha.shape[1]
        return bridge @ np.linalg.inv(drawn) @ bridge.T * self._used.sum() / (len(self._used) - spent)
