"""The estimates on the data itself, in scaled units: what is reported, and what the bootstrap draws from."""

from dataclasses import dataclass

import numpy as np

from hetcoint._errors import InputError
from hetcoint._kernels.recursion import simulate_linear
from hetcoint._kernels.switching import MAX_ITERATIONS
from hetcoint._model.likelihood import Likelihood, ParameterSpace, PseudoLikelihood, short_run
from hetcoint._model.regression import Regression, companion_roots, is_explosive
from hetcoint._options import Array

# A unit root is estimated above one by up to about this much over n.
CHANCE_GROWTH = 5
# Bounds the adjustment of a residual that a dummy has made zero, or nearly.
LEAST_FREEDOM = 0.1


@dataclass(frozen=True)
class Estimate:
    """`coefficients` is (p, regressors), with alpha beta' as its last columns."""

    regression: Regression
    alpha: Array
    beta: Array
    coefficients: Array
    distance: float
    iterations: int
    converged: bool

    @property
    def residuals(self) -> Array:
        return self.regression.changes - self.coefficients @ self.regression.regressors

    @property
    def adjusted_residuals(self) -> Array:
        """Each divided by one less its leverage. A volatile spell in a short sample is fitted too well, and its
        plain residuals understate it."""
        layout, regressors = self.regression.layout, self.regression.regressors
        basis = np.linalg.qr(np.vstack([regressors[: layout.short], self.beta.T @ regressors[layout.short :]]).T)[0]
        return self.residuals / np.maximum(1 - (basis**2).sum(axis=1), LEAST_FREEDOM)

    @property
    def roots(self) -> Array:
        return companion_roots(self.regression.layout, self.coefficients)

    @property
    def largest_root(self) -> float:
        return float(np.abs(self.roots[0]))

    def simulate(self, shocks: Array) -> Array:
        layout = self.regression.layout
        return simulate_linear(self.regression.columns, self.coefficients, layout.terms, layout.short, shocks)

    def problems(self, model: str, growth: float = CHANCE_GROWTH) -> list[str]:
        """Warnings about this fit, which the text calls `model`. A root is explosive above 1 + `growth` / n."""
        found = []
        if not self.converged:
            found.append(f"The switching algorithm did not converge in {MAX_ITERATIONS} iterations for {model}.")
        if is_explosive(self.largest_root) and self.regression.nobs * (self.largest_root - 1) > growth:
            found.append(
                f"There is an explosive root (modulus {self.largest_root:.4f}) in {model}, so the theory behind "
                "its p-values may not apply. If growth is exponential use log=True (--log); if there is a bubble, "
                "leave it out with start or end."
            )
        return found


def estimate(regression: Regression, likelihood: Likelihood, space: ParameterSpace) -> Estimate:
    """Maximise the likelihood of the data. An iteration is run from eight starts, and the best is kept."""
    maximum = likelihood.maximise(space, scatter=True)
    distances = maximum.distance[0]
    if not np.isfinite(distances).any():
        raise InputError(
            "the likelihood cannot be maximised, because a moment matrix is singular; check for series that "
            "are nearly collinear, and for restrictions that leave alpha or beta without full rank"
        )
    # The usual start keeps a tie, so that the reported iterations are its own.
    lane = int(np.flatnonzero(distances <= np.nanmin(distances) + 1e-7)[0])
    alpha, beta = maximum.alpha[0, ..., lane].T, maximum.beta[0, ..., lane].T
    impact = alpha @ beta.T
    coefficients = np.ascontiguousarray(np.hstack([short_run(likelihood, impact), impact]))
    iterations = maximum.iterations[0, lane]
    return Estimate(
        regression,
        alpha,
        beta,
        coefficients,
        distance=max(float(distances[lane]), 0.0),
        iterations=int(min(iterations, MAX_ITERATIONS)),
        converged=bool(np.isfinite(iterations)),
    )


def unrestricted_var(regression: Regression) -> Estimate:
    layout = regression.layout
    likelihood = PseudoLikelihood(layout, regression.as_samples())
    return estimate(regression, likelihood, ParameterSpace.of_rank(layout, layout.series))
