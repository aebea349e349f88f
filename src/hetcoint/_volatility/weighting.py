"""Which likelihood the data and the draws get."""

from typing import NamedTuple

from hetcoint._model.likelihood import AdaptiveLikelihood, Likelihood, PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._options import Array, BootstrapVolatility
from hetcoint._volatility.path import VolatilityPath


class Weighting(NamedTuple):
    """Fixed `weights`, or a path that is `refitted` to each sample, or neither."""

    weights: Array | None = None
    refitted: VolatilityPath | None = None

    def __call__(self, pseudo: PseudoLikelihood) -> Likelihood:
        if self.refitted:
            return self.refitted.refitted(pseudo)
        return pseudo if self.weights is None else AdaptiveLikelihood(pseudo, self.weights)


def weighting(path: VolatilityPath | None, mode: BootstrapVolatility | None = "fixed") -> Weighting:
    if path is None:
        return Weighting()
    return Weighting(refitted=path) if mode == "refit" else Weighting(path.weights())


def data_likelihood(model: Model, path: VolatilityPath | None) -> Likelihood:
    return weighting(path)(PseudoLikelihood(model.layout, model.regression.as_samples()))
