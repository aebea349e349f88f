"""The nonlinear test statistics of a block of samples."""

import numpy as np

from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import Regression
from hetcoint._nonlinear.estimate import transition_estimate
from hetcoint._nonlinear.likelihood import TransitionLikelihood, likelihood_ratio, nested_optima
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Array


def sup_lr(model: TransitionModel, samples: Array) -> list[Array]:
    likelihood = TransitionLikelihood(model, PseudoLikelihood(model.layout, samples))
    return [likelihood.sup_lr(likelihood.maximise())]


def sup_lm(model: TransitionModel, samples: Array) -> list[Array]:
    return [TransitionLikelihood(model, PseudoLikelihood(model.layout, samples)).sup_lm()]


def lr(null: TransitionModel, alternative: TransitionModel, samples: Array) -> list[Array]:
    pseudo = PseudoLikelihood(null.layout, samples)
    return [likelihood_ratio(*nested_optima(*(TransitionLikelihood(model, pseudo) for model in (null, alternative))))]


def lm(null: TransitionModel, alternative: TransitionModel, samples: Array) -> list[Array]:
    optimum = TransitionLikelihood(null, PseudoLikelihood(null.layout, samples)).maximise()
    statistics = np.full_like(optimum.value[:, 0], np.nan)
    for group, lane in np.argwhere(np.isfinite(optimum.value[:, 0])):
        regression = Regression(null.layout, samples[group, :, :, lane])
        statistics[group, lane] = transition_estimate(null, regression, optimum, group, lane).lm_statistic(alternative)
    return [statistics]
