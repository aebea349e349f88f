"""Which likelihood the data and the draws get."""

from typing import NamedTuple

import numpy as np

from hetcoint._kernels.replayed import fixed_moments, refitted_moments
from hetcoint._model.likelihood import AdaptiveLikelihood, Likelihood, PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._model.regression import Layout
from hetcoint._options import Array, BootstrapVolatility
from hetcoint._volatility.path import VolatilityPath

_NO_PATH = np.empty(0)


class Weighting(NamedTuple):
    """Fixed `weights`, or a path that is `refitted` to each sample, or neither."""

    weights: Array = _NO_PATH
    refitted: VolatilityPath | None = None

    def columns_read(self, layout: Layout) -> int:
        """How many of a drawn sample's last columns must be kept."""
        if self.refitted:
            return layout.series + (0 if self.refitted.gaussian else layout.regressors)
        return layout.series if self.weights.size else 0

    def __call__(self, pseudo: PseudoLikelihood) -> Likelihood:
        layout, samples = pseudo.layout, pseudo.samples
        if not self.columns_read(layout):
            return pseudo
        if samples.shape[1] > layout.series:
            return AdaptiveLikelihood(pseudo, self.refitted.weights_for(pseudo) if self.refitted else self.weights)
        assert pseudo.sums
        template = pseudo.sums.template(layout)
        if self.refitted and (gaussian := self.refitted.gaussian):
            sums = refitted_moments(samples, template, pseudo.moments, gaussian.band())
            return AdaptiveLikelihood(pseudo, _NO_PATH, sums)
        return AdaptiveLikelihood(pseudo, self.weights, fixed_moments(samples, template, self.weights))


def weighting(path: VolatilityPath | None, mode: BootstrapVolatility | None = "fixed") -> Weighting:
    if path is None:
        return Weighting()
    return Weighting(refitted=path) if mode == "refit" else Weighting(path.weights())


def data_likelihood(model: Model, path: VolatilityPath | None) -> Likelihood:
    return weighting(path)(PseudoLikelihood(model.layout, model.regression.as_samples()))
