"""The augmented Dickey-Fuller t-ratio of one series, with a wild bootstrap p-value (Cavaliere and Taylor 2009)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hetcoint._bootstrap.plan import Plan
from hetcoint._kernels.moments import cross_moments
from hetcoint._kernels.reduced_rank import factorise
from hetcoint._model.build import choose_model
from hetcoint._model.drift import choose_deterministic
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import Layout
from hetcoint._model.terms import Terms
from hetcoint._options import Array
from hetcoint._volatility.weighting import data_likelihood


@dataclass(frozen=True)
class UnitRootTest:
    """The test of a unit root in one series' "levels" or "differences". Small statistics reject it."""

    series: str
    form: str
    deterministic: str
    lags: int
    statistic: float
    pvalue: float
    pvalue_se: float


def _negated_ratio(layout: Layout, samples: Array) -> Array:
    """With the level as the last regressor, the last row of the Cholesky factor holds its t-ratio."""
    order = np.r_[: layout.short, layout.short + 1 : layout.regressors, layout.short, layout.regressors]
    factors = factorise(cross_moments(np.take(samples, order, axis=1)))
    return -factors[:, -1, -2] / factors[:, -1, -1] * np.sqrt(samples.shape[2] - layout.regressors)


def in_differences(frame: pd.DataFrame, terms: Terms) -> tuple[pd.DataFrame, Terms]:
    """A shift of level is an outlier in the differences, and a change of drift a shift of their level."""
    outliers = tuple(row - 1 for row in terms.impulse_rows(1))
    breaks = tuple(row - 1 for row in terms.breaks)
    return frame.diff()[1:], replace(terms, exog=terms.exog[1:], breaks=breaks, outliers=outliers)


def _model_of(series: pd.DataFrame, terms: Terms, options: ModelOptions) -> Model:
    """The regression with a constant is Johansen's restricted-constant case, and that with a trend his next but one."""
    case = options.deterministic
    if case == "auto":
        drifting = choose_model(series, replace(terms, deterministic="constant"), options._replace(deterministic=None))
        case = "constant" if choose_deterministic(drifting)[0] == "restricted-constant" else "trend"
    terms = replace(terms, deterministic="restricted-trend" if case == "trend" else "restricted-constant")
    return choose_model(series, terms, options._replace(deterministic=None))


def dickey_fuller(series: pd.DataFrame, terms: Terms, options: ModelOptions, plan: Plan, form: str) -> UnitRootTest:
    """`options` gives the lags, and the deterministic terms in levels: "constant", "trend" or "auto"."""
    if form == "differences":
        (series, terms), options = in_differences(series, terms), options._replace(deterministic="constant")
    model = _model_of(series, terms, options)
    layout = model.layout
    null = estimate(model.regression, data_likelihood(model, None), ParameterSpace.of_rank(layout, 0))
    observed = float(_negated_ratio(layout, model.regression.as_samples())[0, 0])
    draws = plan.run(null, lambda samples: [_negated_ratio(layout, samples)], residuals=null.adjusted_residuals)
    case = model.deterministic.removeprefix("restricted-")
    return UnitRootTest(model.names[0], form, case, layout.lags, -observed, *draws.pvalue(observed)[:2])
