"""The wild bootstrap with the regressors held fixed (Cavaliere and Taylor 2006), for both statistics."""

import numpy as np

from hetcoint._bootstrap.loop import Draws, FixedDesign
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._kernels.local_to_unity import residual_sums
from hetcoint._null.long_run import ROOT_CAP
from hetcoint._null.statistics import CorrectedRegression, quasi_difference
from hetcoint._options import Array


def _root(squares: Array, products: Array) -> Array:
    return np.clip(products / squares, -ROOT_CAP, ROOT_CAP)


def wild_draws(fit: CorrectedRegression, lambda_bar: float | None, plan: Plan, meanwhile: Meanwhile) -> Draws:
    """The point optimal statistic's draws, or Shin's if there is no `lambda_bar`.

    The errors are v*_t = root v*_{t-1} + shock_t. The limit needs no root; with it, the draws share the data's error
    in estimating omega, which gains power. Being AR(1) by construction, they need no kernel for omega and gamma.
    They are independent of dx, so they get no correction for it. The data's own would vanish in the limit, but makes
    the test reject too often in short samples.
    """
    residuals = fit.residuals()
    nobs, root = len(residuals), float(_root(residuals @ residuals, residuals[1:] @ residuals[:-1]))
    theta = 1 - (lambda_bar or 0) / nobs
    plain, differenced = (np.linalg.qr(each) for each in (fit.regressors, quasi_difference(fit.regressors, theta)))
    determinants = 2 * np.log(np.abs(np.diag(plain.R) / np.diag(differenced.R))).sum()
    basis, differenced_basis = (np.ascontiguousarray(each.Q.T) for each in (plain, differenced))

    def statistic(shocks: Array) -> list[Array]:
        squares, products, totals, unexplained = residual_sums(shocks, root, basis, theta, differenced_basis)
        own = _root(squares, products)
        omega, gamma = (squares / nobs * each / (1 - own) for each in (1 + own, own))
        if lambda_bar is None:
            return [totals / (nobs**2 * omega)]
        return [determinants + (squares - unexplained - 2 * lambda_bar * gamma) / omega]

    innovations = (residuals - root * np.r_[0, residuals[:-1]])[None]
    return plan.run(FixedDesign.of(innovations), statistic, meanwhile, residuals=innovations)
