"""A path of variance matrices in scaled units, estimated or known, and the weights that follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from hetcoint._errors import InputError
from hetcoint._kernels.moments import outer_products, partial_out
from hetcoint._kernels.smoothing import GaussianFilter, gaussian_sums
from hetcoint._kernels.weighted import weights_from_variances
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import in_every_lane
from hetcoint._options import Array, BandwidthRule
from hetcoint._volatility.entries import EntrySmoother
from hetcoint._volatility.smoother import WINDOWED, Shape, fast_filter, smooth

# Some combination of the series has less than this share of its average variance.
SINGULAR = 1e-8
WIDENING = 1.25


@dataclass(frozen=True)
class VolatilityPath:
    """`variances` is (n, p, p). An estimated path has a kernel's `shape`, and a `width` in observations: the median
    one, if its `entries` have their own. It passes over the `dummied` observations, whose residuals are zero."""

    variances: Array
    shape: Shape | None = None
    width: float | None = None
    rule: BandwidthRule | None = None
    problems: tuple[str, ...] = ()
    dummied: Array | None = None
    entries: EntrySmoother | None = None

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

    @cached_property
    def gaussian(self) -> GaussianFilter | None:
        """This path's estimator in the kernels' form, if it has one."""
        if self.entries or self.shape is None or self.width is None:
            return None
        return fast_filter(self.shape, self.width, len(self.variances), self.dummied)

    def smoother(self, products: Array) -> Array:
        """This path's estimator, applied to other paths of e_t e_t'."""
        assert self.shape is not None and self.width is not None
        if self.gaussian:
            return gaussian_sums(products, self.gaussian.band())
        return self.entries(products) if self.entries else smooth(products, self.shape, self.width, self.dummied)

    def weights_for(self, pseudo: PseudoLikelihood) -> Array:
        """Each draw's own weights, from this path's kernel and width."""
        path = partial_out(pseudo.samples, pseudo.moments, pseudo.layout.regressors)
        for step in (outer_products, self.smoother):  # one name, so that a long sample's earlier arrays are freed
            path = step(path)
        return weights_from_variances(path, pseudo.layout.series)

    def describe(self) -> dict[str, Any]:
        nobs, windowed = len(self.variances), self.shape and self.shape.kernel in WINDOWED
        return {
            "kernel": self.shape.kernel if self.shape else "known",
            "bandwidth": self.width and self.width / nobs,
            "window": int(self.width or 0) if windowed else None,
            "bandwidth_rule": self.rule,
            "decay": self.shape.decay if self.shape and windowed else None,
            "smoothing": self.entries.smoothing if self.entries else self.shape and "matrix",
            "bandwidths": self.entries and self.entries.widths / nobs,
        }


def smoothed(residuals: Array, smoother: Callable[[Array], Array]) -> Array:
    """Sigma_t, as (n, p, p), from residuals (p, n)."""
    series, nobs = residuals.shape
    rows, columns = np.tril_indices(series)
    packed = smoother((residuals[rows] * residuals[columns])[None, :, :, None])[0, :, :, 0]
    variances = np.empty((nobs, series, series))
    variances[:, rows, columns] = variances[:, columns, rows] = packed.T
    return variances


def kernel_variances(residuals: Array, shape: Shape, width: float, dummied: Array | None = None) -> Array:
    return smoothed(residuals, partial(smooth, shape=shape, width=width, absent=dummied))


def first_singular(variances: Array) -> int | None:
    shifted = variances - SINGULAR * variances.mean(axis=0)
    try:
        np.linalg.cholesky(shifted)
    except np.linalg.LinAlgError:
        smallest = np.linalg.eigvalsh(shifted)[:, 0]
        return int(np.argmax(smallest <= max(smallest.min(), 0)))
    return None


def widened_path(
    residuals: Array, shape: Shape, width: float, rule: BandwidthRule, dummied: Array | None = None
) -> VolatilityPath:
    """The estimate at `width`, or at the first wider window at which it is nowhere singular."""
    nobs, tried = residuals.shape[1], width
    while first_singular(variances := kernel_variances(residuals, shape, tried, dummied)) is not None:
        tried = float(np.ceil(tried * WIDENING)) if shape.kernel in WINDOWED else tried * WIDENING
        if tried >= nobs:
            raise InputError(
                "the volatility estimate is singular at every window width, as when a series is constant for "
                "much of the sample; use the plr statistic with the wild bootstrap, or another sample"
            )
    problem = (
        f"The cross-validated window of {width:.3g} observations gave a singular volatility estimate, and "
        f"was widened to {tried:.3g}."
    )
    return VolatilityPath(variances, shape, tried, rule, (problem,) if tried != width else (), dummied)
