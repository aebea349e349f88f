"""The augmented Dickey-Fuller t-ratio of one series, with a wild bootstrap p-value (Cavaliere and Taylor 2009)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._kernels.reduced_rank import factorise
from hetcoint._model.build import choose_model
from hetcoint._model.drift import choose_deterministic
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.terms import Terms
from hetcoint._options import Array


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


def _negated_ratio(freedom: int, likelihood: PseudoLikelihood) -> list[Array]:
    """With the level as the last regressor, the last row of the Cholesky factor holds its t-ratio."""
    short, regressors = likelihood.layout.short, likelihood.layout.regressors
    order = np.array([*range(short), *range(short + 1, regressors), short, regressors])
    factors = factorise(likelihood.moments.take(order, axis=1).take(order, axis=2))
    return [-factors[:, -1, -2] / factors[:, -1, -1] * np.sqrt(freedom)]


def in_differences(frame: pd.DataFrame, terms: Terms) -> tuple[pd.DataFrame, Terms]:
    """A shift of level is an outlier in the differences, and a change of drift a shift of their level."""
    outliers = tuple(row - 1 for row in terms.impulse_rows(1))
    breaks = tuple(row - 1 for row in terms.breaks)
    return frame.diff()[1:], replace(terms, exog=terms.exog[1:], breaks=breaks, outliers=outliers)


def autoregression(series: pd.DataFrame, terms: Terms, options: ModelOptions, form: str) -> Model:
    """`options` gives the lags, and the deterministic terms in levels: "constant", "trend" or "auto". The regression
    with a constant is Johansen's restricted-constant case, and that with a trend his next but one."""
    if form == "differences":
        (series, terms), options = in_differences(series, terms), options._replace(deterministic="constant")
    case = options.deterministic
    if case == "auto":
        drifting = choose_model(series, replace(terms, deterministic="constant"), options._replace(deterministic=None))
        case = "constant" if choose_deterministic(drifting)[0] == "restricted-constant" else "trend"
    terms = replace(terms, deterministic="restricted-trend" if case == "trend" else "restricted-constant")
    return choose_model(series, terms, options._replace(deterministic=None))


def start_dickey_fuller(model: Model, plan: Plan, form: str) -> Callable[[], UnitRootTest]:
    """In the `autoregression` of that form. The function returned waits for the draws."""
    layout, likelihood = model.layout, PseudoLikelihood(model.layout, model.regression.as_samples())
    null = estimate(model.regression, likelihood, ParameterSpace.of_rank(layout, 0))
    ratio = partial(_negated_ratio, model.regression.nobs - layout.regressors)
    observed, case = float(ratio(likelihood)[0][0, 0]), model.deterministic.removeprefix("restricted-")
    drawing = plan.start(null, OfLikelihood(layout, ratio), residuals=null.adjusted_residuals)
    test = partial(UnitRootTest, model.names[0], form, case, layout.lags, -observed)
    return lambda: test(*drawing().pvalue(observed)[:2])
