"""The statistic for changing variance: how far the variance profiles stray from the diagonal."""

from dataclasses import replace

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._kernels.cusum import variance_gaps
from hetcoint._kernels.moments import cross_moments, partial_out
from hetcoint._kernels.reduced_rank import factorise
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.model import Model
from hetcoint._model.regression import Layout
from hetcoint._options import Array

ROUGH = Plan("iid", 99, 0, 0.05, "gaussian", threads=1)
# Rows times series squared, beyond which even that would take longer than the test that it serves.
MOST_DRAWN = 500_000


def _gaps(layout: Layout, samples: Array) -> Array:
    residuals = partial_out(samples, cross_moments(samples), layout.regressors)
    return variance_gaps(residuals, factorise(cross_moments(residuals)))


def cusum_of_squares(model: Model, plan: Plan) -> tuple[Array, Draws]:
    null, layout = unrestricted_var(model.regression), model.layout
    draws = plan.run(null, lambda samples: [_gaps(layout, samples).max(axis=1)], residuals=null.residuals)
    return _gaps(layout, model.regression.as_samples())[0, :, 0], draws


def variance_evidence(model: Model, plan: Plan) -> tuple[float, float]:
    """The statistic and its p-value. In a large sample the rough one is an upper bound, that of one Brownian bridge."""
    if plan is ROUGH and model.regression.nobs * model.layout.series**2 > MOST_DRAWN:
        statistic = float(_gaps(model.layout, model.regression.as_samples())[0, :, 0].max())
        return statistic, min(2 * float(np.exp(-2 * statistic)), 1.0)
    gaps, draws = cusum_of_squares(model, replace(plan, scheme="iid"))
    return float(gaps.max()), draws.pvalue(gaps.max()).pvalue


def variance_changes(model: Model) -> bool:
    """A rough verdict, the same on every run."""
    return variance_evidence(model, ROUGH)[1] <= ROUGH.level
