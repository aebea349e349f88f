"""Statistics of a linear model's likelihoods, whose sums are taken while the samples are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hetcoint._bootstrap.innovations import Innovations
from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.summed import draw_sums
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import PseudoLikelihood, Sums
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array
from hetcoint._volatility.weighting import Weighting

_NO_WEIGHTS = np.empty((1, 0, 0, WIDTH))


@dataclass(frozen=True)
class OfLikelihood:
    """`function` may apply the `weightings`, of which at most one is fixed. It sees the samples themselves only if
    it `reads_rows` or refits."""

    layout: Layout
    function: Callable[[PseudoLikelihood], Sequence[Array]]
    weightings: Sequence[Weighting] = ()
    reads_rows: bool = False

    def __call__(self, samples: Array) -> Sequence[Array]:
        return self.function(PseudoLikelihood(self.layout, samples))

    @property
    def keeps_rows(self) -> bool:
        return self.reads_rows or any(each.refitted for each in self.weightings)

    @property
    def weights(self) -> Array | None:
        return next((each.weights for each in self.weightings if each.weights is not None), None)

    def cells(self, regression: Regression) -> int:
        """The numbers that one draw holds in memory."""
        order = self.layout.regressors * self.layout.series if self.weights is not None else 0
        return regression.columns.size * self.keeps_rows + len(regression.columns) ** 2 + order**2

    def of_draws(self, null: Estimate, innovations: Innovations, streams: Array, groups: int) -> list[Array]:
        """Each sample's last value, and the statistics, for `groups` groups from each stream."""
        model = null.regression.columns, null.coefficients, self.layout.terms, self.layout.short
        weights, source = self.weights, (innovations.kind, innovations.rows, innovations.loadings)
        last, moments, normal, right, samples = draw_sums(
            streams, groups, source, model, _NO_WEIGHTS if weights is None else weights, self.keeps_rows
        )
        sums = Sums(null.regression.nobs, moments, weights, (normal, right))
        return [last, *self.function(PseudoLikelihood(self.layout, samples, sums))]
