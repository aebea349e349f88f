"""The Wald statistic of Toda and Yamamoto (1995), in a VAR with one lag more than is tested."""

import numpy as np

from hetcoint._kernels.exclusion import exclusion_wald
from hetcoint._model.regression import Layout, Regression, in_every_lane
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
        others = np.linalg.qr(np.delete(regressors, tested, axis=0).T)[0]
        columns = np.vstack([regressors[tested], var.changes[effects]])
        layout = Layout(len(effects), len(tested), len(tested), 0)
        self.regression = Regression(layout, columns - columns @ others @ others.T)
        self._basis = np.ascontiguousarray(np.hstack([np.linalg.qr(self.regression.regressors.T)[0], others]).T)
        self.df = len(tested) * len(effects)

    def wald(self, effects: Array) -> list[Array]:
        """For effects (groups, n, p, WIDTH). The regressors stay fixed, since a VAR with the exclusion imposed can
        explode if the exclusion is false."""
        return [exclusion_wald(effects, self._basis, self.regression.layout.regressors)]

    def observed(self) -> float:
        return float(self.wald(in_every_lane(self.regression.changes.T))[0][0, 0])

    def conventional(self) -> float:
        """The Wald statistic for a constant variance."""
        residuals = self.regression.least_squares_residuals()
        explained = self.regression.changes - residuals
        return float(self.regression.nobs * np.trace(np.linalg.solve(residuals @ residuals.T, explained @ explained.T)))
