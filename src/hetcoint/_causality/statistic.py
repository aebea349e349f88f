"""The Wald statistic of Toda and Yamamoto (1995), in a VAR with one lag more than is tested."""

import numpy as np

from hetcoint._kernels.moments import cross_moments, outer_products, partial_out
from hetcoint._kernels.reduced_rank import concentrate_weighted, factorise
from hetcoint._kernels.weighted import weighted_moments
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array


class Exclusion:
    """The first k lags of the `causes` are absent from the equations of the `effects`, in a VAR of order k + 1.

    With a cause's last level as its regressor in place of its first, the tested coefficients are those of its lagged
    differences, which are stationary whatever the rank. `regression` holds those and the effects, net of the rest.
    """

    def __init__(self, var: Regression, causes: list[int], effects: list[int]) -> None:
        (series, terms, short, _), regressors, tested = var.layout, var.regressors.copy(), list[int]()
        for cause in causes:
            regressors[short + cause] -= regressors[terms + cause : short : series].sum(axis=0)
            tested += range(terms + cause, short, series)
        self._others = np.linalg.qr(np.delete(regressors, tested, axis=0).T)[0]
        columns = np.vstack([regressors[tested], var.changes[effects]])
        layout = Layout(len(effects), len(tested), len(tested), 0)
        self.regression = Regression(layout, columns - columns @ self._others @ self._others.T)
        self._tested = self.regression.as_samples()[:, : len(tested)]
        self.df = len(tested) * len(effects)

    def simulate(self, shocks: Array) -> Array:
        """The regressors stay fixed. A VAR with the exclusion imposed can explode if the exclusion is false."""
        tested, flat = self.regression.layout.regressors, shocks.reshape(*shocks.shape[:2], -1)
        net = flat - self._others @ (self._others.T @ flat)
        samples = np.empty((len(shocks), *self.regression.columns.shape, shocks.shape[-1]))
        samples[:, :tested], samples[:, tested:] = self._tested, net.reshape(shocks.shape).swapaxes(1, 2)
        return samples

    def wald(self, samples: Array) -> list[Array]:
        """With the sandwich variance: s' (sum x_t x_t' (x) e_t e_t')^-1 s, where s = sum x_t (x) y_t."""
        (effects, tested, _, _), moments = self.regression.layout, cross_moments(samples)
        outer = weighted_moments(samples, outer_products(partial_out(samples, moments, tested)), effects)[0]
        scores = np.ascontiguousarray(moments[:, :tested, tested:]).reshape(len(samples), self.df, -1)
        return [concentrate_weighted(factorise(outer), scores, 0)[2]]

    def conventional(self) -> float:
        """The Wald statistic for a constant variance."""
        residuals = self.regression.least_squares_residuals()
        explained = self.regression.changes - residuals
        return float(self.regression.nobs * np.trace(np.linalg.solve(residuals @ residuals.T, explained @ explained.T)))
