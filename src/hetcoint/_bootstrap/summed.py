"""Statistics of a linear model, whose sums are taken while the samples are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hetcoint._bootstrap.innovations import Innovations
from hetcoint._kernels.replayed import Template
from hetcoint._kernels.summed import draw_sums
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import PseudoLikelihood, Sums
from hetcoint._model.regression import Layout, Regression, in_every_lane
from hetcoint._options import Array
from hetcoint._volatility.weighting import Weighting


def _draw(
    null: Estimate, drawn: Regression, innovations: Innovations, streams: Array, groups: int, kept: int
) -> tuple[Array, Array, Sums]:
    """`draw_sums`, for samples laid out as `drawn`: the null model's regression, with or without its impulses."""
    whole = null.regression
    dates, dropped = ((), slice(0)) if drawn is whole else (whole.dummied, whole.impulse_columns)
    impulses = np.array(dates, dtype=np.int64), null.coefficients[:, dropped].copy()
    coefficients = np.ascontiguousarray(np.delete(null.coefficients, dropped, axis=1))
    model = drawn.columns, coefficients, drawn.layout.terms, drawn.layout.short
    source = innovations.kind, innovations.rows, innovations.loadings
    last, moments, samples = draw_sums(streams, groups, source, model, impulses, kept)
    return last, samples, Sums(moments, drawn.columns, impulses[0])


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

    def is_light(self, regression: Regression) -> bool:
        return not self.kept(regression)

    def of_draws(self, null: Estimate, innovations: Innovations, streams: Array, groups: int) -> list[Array]:
        """Each sample's last value, and the statistics, for `groups` groups from each stream."""
        drawn = self._drawn(null.regression)
        last, samples, sums = _draw(null, drawn, innovations, streams, groups, self.kept(null.regression))
        return [last, *self.function(PseudoLikelihood(drawn.layout, samples, sums))]


@dataclass(frozen=True)
class OfResiduals:
    """`function` passes its arguments, a sample's changes, template and moments, to one of `_kernels.residuals`."""

    function: Callable[[Array, Template, Array], Sequence[Array]]

    def cells(self, regression: Regression) -> int:
        return regression.changes.size + len(regression.without_impulses.columns) ** 2

    def is_light(self, regression: Regression) -> bool:
        return True

    def of_data(self, regression: Regression) -> list[float]:
        plain, absent = regression.without_impulses, np.array(regression.dummied, dtype=np.int64)
        present = np.delete(plain.columns, absent, axis=1)
        sums = Sums(in_every_lane(present @ present.T), plain.columns, absent)
        found = self.function(in_every_lane(plain.changes), sums.template(plain.layout), sums.moments)
        return [float(each[0, 0]) for each in found]

    def of_draws(self, null: Estimate, innovations: Innovations, streams: Array, groups: int) -> list[Array]:
        drawn = null.regression.without_impulses
        last, changes, sums = _draw(null, drawn, innovations, streams, groups, drawn.layout.series)
        return [last, *self.function(changes, sums.template(drawn.layout), sums.moments)]
