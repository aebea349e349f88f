"""Statistics of a linear model's likelihoods, whose sums are taken while the samples are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hetcoint._bootstrap.innovations import Innovations
from hetcoint._kernels.summed import draw_sums
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import PseudoLikelihood, Sums
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array
from hetcoint._volatility.weighting import Weighting


@dataclass(frozen=True)
class OfLikelihood:
    """`function` may apply the `weightings`. It sees the samples themselves only if it `reads_rows`."""

    layout: Layout
    function: Callable[[PseudoLikelihood], Sequence[Array]]
    weightings: Sequence[Weighting] = ()
    reads_rows: bool = False

    def __call__(self, samples: Array) -> Sequence[Array]:
        return self.function(PseudoLikelihood(self.layout, samples))

    @property
    def kept(self) -> int:
        """How many of each sample's last columns are kept."""
        if self.reads_rows:
            return self.layout.regressors + self.layout.series
        return max((each.columns_read(self.layout) for each in self.weightings), default=0)

    def cells(self, regression: Regression) -> int:
        """The numbers that one draw holds in memory."""
        weighted = any(each.columns_read(self.layout) for each in self.weightings)
        order = self.layout.regressors * self.layout.series * weighted
        return self.kept * regression.nobs + len(regression.columns) ** 2 + order**2

    def of_draws(self, null: Estimate, innovations: Innovations, streams: Array, groups: int) -> list[Array]:
        """Each sample's last value, and the statistics, for `groups` groups from each stream."""
        template, source = null.regression.columns, (innovations.kind, innovations.rows, innovations.loadings)
        model = template, null.coefficients, self.layout.terms, self.layout.short
        last, moments, samples = draw_sums(streams, groups, source, model, self.kept)
        return [last, *self.function(PseudoLikelihood(self.layout, samples, Sums(moments, template)))]
