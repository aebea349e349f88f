"""Statistics of a linear model's likelihoods, whose sums are taken while the samples are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hetcoint._bootstrap.innovations import Innovations
from hetcoint._kernels.summed import draw_sums
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import PseudoLikelihood, Sums
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array
from hetcoint._volatility.weighting import Weighting


@dataclass(frozen=True)
class OfLikelihood:
    """`function` may apply the `weightings`. It sees the samples themselves only if it `reads_rows`. Unless it
    `reads_impulses`, its draws have a layout without those dummies, and zeros at their dates."""

    layout: Layout
    function: Callable[[PseudoLikelihood], Sequence[Array]]
    weightings: Sequence[Weighting] = ()
    reads_rows: bool = False
    reads_impulses: bool = False

    def __call__(self, samples: Array) -> Sequence[Array]:
        return self.function(PseudoLikelihood(self.layout, samples))

    def _drawn(self, regression: Regression) -> Regression:
        return regression if self.reads_impulses or not regression.dummied else regression.without_impulses

    def kept(self, regression: Regression) -> int:
        """How many of each sample's last columns are kept."""
        layout = self._drawn(regression).layout
        if self.reads_rows:
            return layout.regressors + layout.series
        return max((each.columns_read(layout) for each in self.weightings), default=0)

    def cells(self, regression: Regression) -> int:
        """The numbers that one draw holds in memory."""
        layout = self._drawn(regression).layout
        order = layout.regressors * layout.series * any(each.columns_read(layout) for each in self.weightings)
        return self.kept(regression) * regression.nobs + (layout.regressors + layout.series) ** 2 + order**2

    def of_draws(self, null: Estimate, innovations: Innovations, streams: Array, groups: int) -> list[Array]:
        """Each sample's last value, and the statistics, for `groups` groups from each stream."""
        whole, drawn = null.regression, self._drawn(null.regression)
        dates, dropped = ((), slice(0)) if drawn is whole else (whole.dummied, whole.impulse_columns)
        impulses = np.array(dates, dtype=np.int64), null.coefficients[:, dropped].copy()
        coefficients = np.ascontiguousarray(np.delete(null.coefficients, dropped, axis=1))
        model = drawn.columns, coefficients, drawn.layout.terms, drawn.layout.short
        source = innovations.kind, innovations.rows, innovations.loadings
        last, moments, samples = draw_sums(streams, groups, source, model, impulses, self.kept(whole))
        sums = Sums(moments, drawn.columns, impulses[0])
        return [last, *self.function(PseudoLikelihood(drawn.layout, samples, sums))]
