"""The point optimal statistic (J05 eq. 7) and Shin's, on Park's corrected regression."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtbtrs

from hetcoint._null.design import POWERS, Design
from hetcoint._null.long_run import LongRun, long_run
from hetcoint._options import Array, NullDeterministic, NullForm


def _residuals(target: Array, regressors: Array) -> Array:
    return target - regressors @ np.linalg.lstsq(regressors, target)[0]


def quasi_difference(columns: Array, theta: float) -> Array:
    """Psi_theta^(-1/2) @ columns, which is the recursion f_t = dx_t + theta f_{t-1} from zero."""
    bands = np.array([np.ones(len(columns)), np.full(len(columns), -theta)])
    return dtbtrs(bands, np.diff(columns, axis=0, prepend=0), uplo="L")[0]


@dataclass(frozen=True)
class CorrectedRegression:
    """R+ is `regressors`, and Y+_theta is `response - theta * endogenous`. `omega` and `gamma` are the
    long-run variance and one-sided covariance of the error, given the regressors' innovations. `errors` are the
    residuals of the uncorrected regression."""

    regressors: Array
    response: Array
    endogenous: Array
    omega: float
    gamma: float
    estimates: LongRun
    errors: Array
    form: NullForm

    def residuals(self) -> Array:
        """v+, the residuals of Y+_1 on R+."""
        return _residuals(self.response - self.endogenous, self.regressors)

    def _criterion(self, theta: float) -> float:
        """L+_T(theta): the last pivot of the QR factor is the root of the GLS sum of squares."""
        columns = np.column_stack([self.regressors, self.response - theta * self.endogenous])
        pivots = np.abs(np.diag(np.linalg.qr(quasi_difference(columns, theta), mode="r")))
        return float(2 * np.log(pivots[:-1]).sum() + pivots[-1] ** 2 / self.omega)

    def point_optimal(self, lambda_bar: float) -> float:
        nobs = len(self.response)
        gain = self._criterion(1.0) - self._criterion(1 - lambda_bar / nobs)
        # Y+ moves by (lambda_bar / T) * endogenous between the two criteria. Eq. 7 leaves in the cross product
        # of that move with the error, which does not vanish (docs/misprints.md).
        cross = 0.0 if self.form == "printed" else float(self.endogenous @ self.residuals()) / nobs
        return gain - 2 * lambda_bar * (self.gamma - cross) / self.omega

    def shin(self) -> float:
        sums = np.cumsum(self.residuals())
        return float(sums @ sums / (len(sums) ** 2 * self.omega))

    def slopes(self) -> Array:
        """The efficient estimates of the coefficients on the deterministic terms and on x."""
        return np.linalg.lstsq(self.regressors, self.response - self.endogenous)[0]


def corrected_regression(
    levels: Array, deterministic: NullDeterministic, form: NullForm, design: Design | None = None
) -> CorrectedRegression:
    """From levels (T, 1 + k), with y first. The printed form takes x_0 = 0; the invariant form spends the
    first observation on a difference, and demeans and standardises the errors. A `design` brings breaks and
    outliers."""
    printed, design = form == "printed", design or Design.of(len(levels), POWERS[deterministic], form)
    y, x, terms = levels[design.rows, 0], levels[design.rows, 1:], design.terms()
    detrended = _residuals(np.column_stack([y, x]), terms)
    beta = np.linalg.lstsq(detrended[:, 1:], detrended[:, 0])[0]
    if printed:
        changes, innovations = np.diff(x, axis=0, prepend=0), np.diff(detrended[:, 1:], axis=0, prepend=0)
    else:
        changes = innovations = design.changes(levels[:, 1:])
    errors = np.column_stack([detrended[:, 0] - detrended[:, 1:] @ beta, innovations])
    spreads = np.ones(errors.shape[1]) if printed else errors.std(axis=0)
    estimates = long_run(errors / spreads)
    sigma, gamma, omega = (matrix * np.outer(spreads, spreads) for matrix in estimates[:3])

    loadings = np.linalg.solve(omega[1:, 1:], omega[1:, 0])
    kappa = np.concatenate([[1.0], -loadings])
    correction = errors @ np.linalg.solve(sigma, gamma[1:].T)
    return CorrectedRegression(
        regressors=np.column_stack([terms, x + correction]),
        response=y + correction @ beta,
        endogenous=changes @ loadings,
        omega=float(kappa @ omega @ kappa),
        gamma=float(kappa @ gamma @ kappa),
        estimates=estimates,
        errors=errors[:, 0],
        form=form,
    )
