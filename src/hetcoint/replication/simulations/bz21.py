"""BZ21 section 5: size and power of five tests of no cointegration."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hetcoint._bootstrap import innovations
from hetcoint._model.criteria import best_lag, information_criteria
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import Regression, build_regression
from hetcoint._options import Array
from hetcoint._rank.statistics import likelihood_ratios
from hetcoint._volatility.cross_validation import best_of, frobenius_path
from hetcoint._volatility.path import VolatilityPath, widened_path
from hetcoint._volatility.smoother import Shape
from hetcoint._volatility.weighting import weighting
from hetcoint.replication.simulations import errors
from hetcoint.replication.simulations.experiment import Experiment, Record, Replication, first_lane, simulate_levels

MAX_LAGS = 5
BANDWIDTHS = 101
SAMPLE_SIZES = (500, 1000)
ALTERNATIVES = (-15, -30)
# name: (case, its break date or its volatility of volatility)
VOLATILITIES = {
    "case1": (1, 0.0),
    "case2": (2, 0.8),
    "case3": (3, 0.8),
    "case4": (4, 1.0),
    "break0.2": (2, 0.2),
    "break0.5": (2, 0.5),
    "zeta0.5": (4, 0.5),
    "zeta2": (4, 2.0),
}


@dataclass(frozen=True)
class Design:
    """The paper has two series, rank 0 and no GARCH. With more, the first `rank` series are stationary and
    the next has the local root 1 + a / n."""

    volatility: str
    nobs: int
    a: int = 0
    series: int = 2
    rank: int = 0
    garch: bool = False
    known_lags: bool = False

    @cached_property
    def variances(self) -> Array:
        case, parameter = VOLATILITIES[self.volatility]
        factor = (errors.stochastic_factor if case == 4 else errors.late_rise)(self.nobs, parameter)
        return errors.variance_path(case, factor, self.series)

    @cached_property
    def roots(self) -> Array:
        return errors.symmetric_roots(self.variances)

    def levels(self, generator: np.random.Generator) -> Array:
        gamma = np.zeros((self.series, self.series))
        gamma[-1, -2:] = 0.5  # the transpose of the printed Psi_1: see docs/misprints.md
        adjustment = np.zeros(self.series)
        adjustment[: self.rank + 1] = [-0.2] * self.rank + [self.a / self.nobs]
        return simulate_levels(gamma, np.diag(adjustment), errors.draw_errors(generator, self.roots, self.garch))

    def regression(self, generator: np.random.Generator) -> Regression:
        levels = self.levels(generator)
        criteria = information_criteria(build_regression(levels, MAX_LAGS, "restricted-constant"))
        return build_regression(levels, 2 if self.known_lags else best_lag(criteria["bic"]), "restricted-constant")


def replicate(design: Design, replication: Replication) -> list[Record]:
    regression = design.regression(replication.generator())
    layout, samples = regression.layout, regression.as_samples()
    residuals = regression.least_squares_residuals()
    width = best_of(frobenius_path(residuals), Shape(), np.linspace(1, design.nobs / 6, BANDWIDTHS).tolist())
    path = widened_path(residuals, Shape(), width, "cv")
    known = VolatilityPath(design.variances[-regression.nobs :])
    null = estimate(regression, PseudoLikelihood(layout, samples), ParameterSpace.of_rank(layout, 0))

    feasible = likelihood_ratios(layout, 0, weighting(None), weighting(path))
    infeasible = likelihood_ratios(layout, 0, weighting(known))
    observed = first_lane(feasible(samples))
    return [
        *replication.bootstrap(0, null, innovations.gaussian(path.roots()), feasible, observed),
        *replication.bootstrap(1, null, innovations.wild(residuals), feasible, observed),
        *replication.bootstrap(
            2, null, innovations.gaussian(known.roots()), infeasible, first_lane(infeasible(samples))
        ),
    ]


NULLS = {f"{name}/n{nobs}": Design(name, nobs) for name in VOLATILITIES for nobs in SAMPLE_SIZES}
EXPERIMENT = Experiment(
    "bz21",
    {f"{key}/a{a}": replace(null, a=a) for key, null in NULLS.items() for a in (0, *ALTERNATIVES)},
    ("PLR-VBS", "ALR-VBS", "PLR-WBS", "ALR-WBS", "LR-VBS"),
    replicate,
    {f"{key}/a{a}": f"{key}/a0" for key in NULLS for a in ALTERNATIVES},
)
