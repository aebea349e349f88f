"""The nonlinear test statistics of a block of samples."""

import numpy as np

from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import Regression
from hetcoint._nonlinear.constrained import likelihood_of
from hetcoint._nonlinear.estimate import TransitionEstimate, transition_estimate
from hetcoint._nonlinear.likelihood import Optimum, TransitionLikelihood, likelihood_ratio, nested_optima
from hetcoint._nonlinear.regimes import added_regime_lm, optima_by_regimes, vanished_regimes_lm
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Array


def sup_lr(model: TransitionModel, samples: Array) -> list[Array]:
    likelihood = TransitionLikelihood(model, PseudoLikelihood(model.layout, samples))
    return [likelihood.sup_lr(likelihood.maximise())]


def sup_lm(model: TransitionModel, samples: Array) -> list[Array]:
    return [TransitionLikelihood(model, PseudoLikelihood(model.layout, samples)).sup_lm()]


def optima(null: TransitionModel, alternative: TransitionModel, samples: Array) -> tuple[Optimum, Optimum]:
    pseudo = PseudoLikelihood(null.layout, samples)
    search = optima_by_regimes if null.form.regimes < alternative.form.regimes else nested_optima
    return search(likelihood_of(null, pseudo), likelihood_of(alternative, pseudo))


def lr(null: TransitionModel, alternative: TransitionModel, samples: Array) -> list[Array]:
    return [likelihood_ratio(*optima(null, alternative, samples))]


def lm_of(fit: TransitionEstimate, alternative: TransitionModel) -> float:
    if fit.model.form.regimes < alternative.form.regimes:
        return added_regime_lm(fit)
    return vanished_regimes_lm(fit, alternative) if fit.model.vanished else fit.lm_statistic(alternative)


def lm(null: TransitionModel, alternative: TransitionModel, samples: Array) -> list[Array]:
    optimum = likelihood_of(null, PseudoLikelihood(null.layout, samples)).maximise()
    statistics = np.full_like(optimum.value[:, 0], np.nan)
    for group, lane in np.argwhere(np.isfinite(optimum.value[:, 0])):
        regression = Regression(null.layout, samples[group, :, :, lane])
        statistics[group, lane] = lm_of(transition_estimate(null, regression, optimum, group, lane), alternative)
    return [statistics]
