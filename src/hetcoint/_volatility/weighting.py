"""Which likelihood the data and the draws get."""

from collections.abc import Callable

from hetcoint._model.likelihood import AdaptiveLikelihood, Likelihood, PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._options import BootstrapVolatility
from hetcoint._volatility.path import VolatilityPath

Weighting = Callable[[PseudoLikelihood], Likelihood]


def weighting(path: VolatilityPath | None, mode: BootstrapVolatility | None = "fixed") -> Weighting:
    """Without a path, the pseudo-likelihood; with one, its weights, held fixed or refitted to each sample."""
    if path is None:
        return lambda pseudo: pseudo
    if mode == "refit":
        return path.refitted
    weights = path.weights()
    return lambda pseudo: AdaptiveLikelihood(pseudo, weights)


def data_likelihood(model: Model, path: VolatilityPath | None) -> Likelihood:
    return weighting(path)(PseudoLikelihood(model.layout, model.regression.as_samples()))
