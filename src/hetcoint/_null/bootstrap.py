"""The wild bootstrap with the regressors held fixed (Cavaliere and Taylor 2006), for both statistics."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._kernels.local_to_unity import filtered
from hetcoint._model.regression import Layout, Regression
from hetcoint._null.long_run import ROOT_CAP
from hetcoint._null.statistics import CorrectedRegression, quasi_difference
from hetcoint._options import Array


def _products(first: Array, second: Array) -> Array:
    """Sums over time, for arrays (groups, T, WIDTH)."""
    return np.einsum("gtw,gtw->gw", first, second)


def _autoregression(errors: Array) -> tuple[Array, Array]:
    """Each draw's variance and AR(1) root."""
    squares = _products(errors, errors)
    return squares / errors.shape[1], np.clip(_products(errors[:, 1:], errors[:, :-1]) / squares, -ROOT_CAP, ROOT_CAP)


def _long_run(errors: Array) -> tuple[Array, Array]:
    """omega and gamma of each draw. The draws are AR(1) by construction, so no kernel is needed."""
    variance, root = _autoregression(errors)
    return variance * (1 + root) / (1 - root), variance * root / (1 - root)


@dataclass(frozen=True)
class FixedRegressors:
    """Draws v*_t = root v*_{t-1} + shock_t, and returns its residuals on R+, of which `basis` is orthonormal.

    The limit needs no `root`. With it, the draws share the data's error in estimating omega, which gains power.
    """

    regression: Regression
    basis: Array
    root: float

    def simulate(self, shocks: Array) -> Array:
        errors = filtered(shocks[:, :, 0], self.root, 0.0)
        return (errors - self.basis @ (self.basis.T @ errors))[:, None]


def shin_of_draws(residuals: Array) -> Array:
    sums = np.cumsum(residuals, axis=1)
    return _products(sums, sums) / (residuals.shape[1] ** 2 * _long_run(residuals)[0])


def point_optimal_of_draws(fit: CorrectedRegression, lambda_bar: float) -> Callable[[Array], Array]:
    """P_T as a function of residuals (groups, T, WIDTH). What depends only on R+ is computed once.

    The draws are independent of dx, so they get no correction for it. The data's own would vanish in the limit,
    but makes the test reject too often in short samples.
    """
    step = lambda_bar / len(fit.response)
    basis, triangle = np.linalg.qr(quasi_difference(fit.regressors, 1 - step))
    determinants = 2 * np.log(np.abs(np.diag(np.linalg.qr(fit.regressors, mode="r")) / np.diag(triangle))).sum()

    def statistic(residuals: Array) -> Array:
        differenced = filtered(residuals, 1 - step, -1.0)
        explained = basis.T @ differenced
        gain = _products(residuals, residuals) - _products(differenced, differenced) + _products(explained, explained)
        omega, gamma = _long_run(residuals)
        return determinants + (gain - 2 * lambda_bar * gamma) / omega

    return statistic


def wild_draws(
    fit: CorrectedRegression, lambda_bar: float | None, plan: Plan, meanwhile: Meanwhile = lambda: None
) -> Draws:
    """The point optimal statistic's draws, or Shin's if there is no `lambda_bar`."""
    residuals = fit.residuals()
    root = float(_autoregression(residuals[None, :, None])[1][0, 0])
    regression = Regression(Layout(series=1, terms=0, short=0, long=0), residuals[None])
    null = FixedRegressors(regression, np.linalg.qr(fit.regressors)[0], root)
    statistic = shin_of_draws if lambda_bar is None else point_optimal_of_draws(fit, lambda_bar)
    innovations = residuals - root * np.r_[0, residuals[:-1]]
    return plan.run(null, lambda samples: [statistic(samples[:, 0])], meanwhile, residuals=innovations[None])
