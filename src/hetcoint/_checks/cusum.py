"""The statistic for changing variance: how far the variance profiles stray from the diagonal."""

from dataclasses import replace

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._bootstrap.summed import OfResiduals
from hetcoint._kernels.residuals import variance_gaps
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.model import Model

ROUGH = Plan("iid", 99, 0, 0.05, "gaussian", threads=1)
# Rows times series squared, beyond which even that would take longer than the test that it serves.
MOST_DRAWN = 500_000


def _largest_gap(model: Model) -> tuple[float, int]:
    gap, date = OfResiduals(variance_gaps).of_data(model.regression)
    return gap, int(date)


def cusum_of_squares(model: Model, plan: Plan, meanwhile: Meanwhile = lambda: None) -> tuple[float, int, Draws]:
    """The statistic, the observation at which it peaks, and its draws."""
    null, peaks = unrestricted_var(model.regression), OfResiduals(lambda *sample: variance_gaps(*sample)[:1])
    return *_largest_gap(model), plan.run(null, peaks, meanwhile, residuals=null.residuals)


def variance_evidence(model: Model, plan: Plan) -> tuple[float, float]:
    """The statistic and its p-value. In a large sample the rough one is an upper bound, that of one Brownian bridge."""
    if plan is ROUGH and model.regression.nobs * model.layout.series**2 > MOST_DRAWN:
        statistic = _largest_gap(model)[0]
        return statistic, min(2 * float(np.exp(-2 * statistic)), 1.0)
    statistic, _, draws = cusum_of_squares(model, replace(plan, scheme="iid"))
    return statistic, draws.pvalue(statistic).pvalue


def variance_changes(model: Model) -> bool:
    """A rough verdict, the same on every run."""
    return variance_evidence(model, ROUGH)[1] <= ROUGH.level
