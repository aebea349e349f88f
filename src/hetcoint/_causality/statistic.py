"""The Wald statistic of Toda and Yamamoto (1995), in a VAR with one lag more than is tested."""

from dataclasses import replace

import numpy as np

from hetcoint._kernels.moments import cross_moments, outer_products, partial_out, weighted_moments
from hetcoint._kernels.reduced_rank import concentrate_weighted, factorise
from hetcoint._model.estimate import Estimate, unrestricted_var
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array


class Exclusion:
    """The first k lags of the `causes` are absent from the equations of the `effects`, in a VAR of order k + 1.

    With a cause's last level as its regressor in place of its first, the tested coefficients are those of its
    lagged differences, which are stationary whatever the rank.
    """

    def __init__(self, layout: Layout, causes: list[int], effects: list[int]) -> None:
        series, terms, short, _ = self._layout = layout
        self._lagged = {short + cause: list(range(terms + cause, short, series)) for cause in causes}
        tested = [column for columns in self._lagged.values() for column in columns]
        others = [column for column in range(layout.regressors) if column not in tested]
        self._order = [*others, *tested, *(layout.regressors + effect for effect in effects)]
        self._others, self._tested, self._effects = len(others), len(tested), effects
        self.df = len(tested) * len(effects)

    def _arranged(self, samples: Array) -> Array:
        arranged = np.take(samples, self._order, axis=1)
        for level, differences in self._lagged.items():
            arranged[:, self._order.index(level)] -= samples[:, differences].sum(axis=1)
        return arranged

    def _net(self, samples: Array) -> tuple[Array, Array, Array]:
        """The tested regressors and the effects net of the others, their moments, and the residuals."""
        arranged = self._arranged(samples)
        net = partial_out(arranged, cross_moments(arranged), self._others)
        moments = cross_moments(net)
        return net, moments, partial_out(net, moments, self._tested)

    def wald(self, samples: Array) -> list[Array]:
        """With the sandwich variance: s' (sum x_t x_t' (x) e_t e_t')^-1 s, where s = sum x_t (x) y_t."""
        net, moments, residuals = self._net(samples)
        outer = weighted_moments(net, outer_products(residuals), len(self._effects))[0]
        scores = np.ascontiguousarray(moments[:, : self._tested, self._tested :]).reshape(len(net), self.df, -1)
        return [concentrate_weighted(factorise(outer), scores, 0)[2]]

    def conventional(self, regression: Regression) -> float:
        """The Wald statistic for a constant variance."""
        net, _, residuals = (part[0, ..., 0] for part in self._net(regression.as_samples()))
        explained = net[self._tested :] - residuals
        return float(regression.nobs * np.trace(np.linalg.solve(residuals @ residuals.T, explained @ explained.T)))

    def null(self, regression: Regression) -> Estimate:
        """Least squares, with the exclusion imposed."""
        fit, size = unrestricted_var(regression), len(regression.columns)
        kept, effects = np.split(self._arranged(regression.columns[None])[0], [self._others, -len(self._effects)])[::2]
        combinations = self._arranged(np.eye(size)[None])[0, : self._others, : self._layout.regressors]
        coefficients = fit.coefficients.copy()
        coefficients[self._effects] = np.linalg.lstsq(kept.T, effects.T)[0].T @ combinations
        return replace(fit, coefficients=coefficients)
