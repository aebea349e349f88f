"""The statistic for changing variance: how far the variance profiles stray from the diagonal."""

from dataclasses import replace

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.residuals import of_whole_samples, residual_factors, residuals_of
from hetcoint._kernels.cusum import variance_gaps
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._options import Array

ROUGH = Plan("iid", 99, 0, 0.05, "gaussian", threads=1)
# Rows times series squared, beyond which even that would take longer than the test that it serves.
MOST_DRAWN = 500_000


def _gaps(pseudo: PseudoLikelihood) -> Array:
    return variance_gaps(residuals_of(pseudo), residual_factors(pseudo))


def _observed_gaps(model: Model) -> Array:
    return _gaps(PseudoLikelihood(model.layout, model.regression.as_samples()))[0, :, 0]


def cusum_of_squares(model: Model, plan: Plan) -> tuple[Array, Draws]:
    null = unrestricted_var(model.regression)
    peaks = of_whole_samples(model.layout, lambda pseudo: _gaps(pseudo).max(axis=1))
    return _observed_gaps(model), plan.run(null, peaks, residuals=null.residuals)


def variance_evidence(model: Model, plan: Plan) -> tuple[float, float]:
    """The statistic and its p-value. In a large sample the rough one is an upper bound, that of one Brownian bridge."""
    if plan is ROUGH and model.regression.nobs * model.layout.series**2 > MOST_DRAWN:
        statistic = float(_observed_gaps(model).max())
        return statistic, min(2 * float(np.exp(-2 * statistic)), 1.0)
    gaps, draws = cusum_of_squares(model, replace(plan, scheme="iid"))
    return float(gaps.max()), draws.pvalue(gaps.max()).pvalue


def variance_changes(model: Model) -> bool:
    """A rough verdict, the same on every run."""
    return variance_evidence(model, ROUGH)[1] <= ROUGH.level
