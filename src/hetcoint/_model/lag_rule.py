"""The rule behind lags="auto": enough lags for the rank test to hold its size.

Information criteria aim at the fit. They miss a mild autocorrelation that all series share, and cut off the tail of
a moving average, whose place the VAR then fills with error correction that is not there.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from hetcoint._model.criteria import best_lag, information_criteria
from hetcoint._model.model import Model
from hetcoint._model.regression import Regression
from hetcoint._model.score import net_of
from hetcoint._options import Array
from hetcoint._quantiles import chi_square_tail

# Critical t-ratios for the slope that all series share, at the first lagged difference and at later ones.
FIRST_LAG, LATER_LAG = 2.0, 2.3
JOINT_LEVEL = 0.01
# First-order autocorrelation of the differences that suggests a moving average.
MOVING_AVERAGE = -0.2
# A moving average's coefficient on a lag that is left out must be smaller than this.
NEGLIGIBLE_TAIL = 0.09
# Error correction and a mild autoregression imitate a moving average with a root up to about this.
MILD_ROOT = 0.36
ROOTS = np.linspace(0, 0.9, 91)


class Slopes(NamedTuple):
    """On one further lagged difference: a slope common to all series, then each series' own. `joint` is the
    chi-squared statistic for all p^2 coefficients."""

    values: Array
    errors: Array
    joint: float

    @property
    def ratios(self) -> Array:
        return self.values / self.errors

    @property
    def joint_pvalue(self) -> float:
        return chi_square_tail((len(self.values) - 1) ** 2, self.joint)


def further_lag(regression: Regression, lags: int, levels: bool = True) -> Slopes:
    """The evidence for adding a lag to the VAR of order `lags`; without `levels`, to the VAR in differences."""
    (series, terms, short, long), nobs = regression.layout, regression.nobs
    used = terms + series * (lags - 1)
    regressors = regression.columns[np.r_[:used, short : short + long * levels]]
    net = net_of(np.vstack([regression.changes, regression.columns[used : used + series]]), regressors)
    residuals, lagged = net[:series], net[series:]
    weighted_lags = np.linalg.solve(residuals @ residuals.T, lagged)
    scores, squares = (np.vstack([(each * weighted_lags).sum(axis=0), each * lagged]) for each in (residuals, lagged))
    inflation, information = nobs / (nobs - len(regressors)), squares.sum(axis=1)
    left, right = (np.linalg.qr(each.T)[0] for each in (residuals, lagged))
    joint = ((left.T @ right) ** 2 / ((left**2).T @ right**2 + 1e-300)).sum() / inflation
    errors = np.sqrt(inflation * (scores**2).sum(axis=1)) / information + 1e-300
    return Slopes(scores.sum(axis=1) / information, errors, float(joint))


def has_moving_average(regression: Regression) -> bool:
    """Whether some series' changes fit an MA(1) better than an AR(1), and with a root that is more than mild.

    The first autocorrelation cannot tell the two apart. The innovations of dx_t = e_t - root e_{t-1} are
    sum_j root^j dx_{t-j}, here over the regression's lags.
    """
    series, terms, short, _ = regression.layout
    changes = net_of(np.vstack([regression.changes, regression.columns[terms:short]]), regression.columns[:terms])
    by_series = changes.reshape(-1, series, regression.nobs).swapaxes(0, 1)
    moments, filters = by_series @ by_series.mT, ROOTS[:, None] ** np.arange(regression.layout.lags)
    squares = (filters @ moments * filters).sum(axis=-1)
    autoregressive = moments[:, 0, 0] - moments[:, 0, 1] ** 2 / moments[:, 1, 1]
    return bool(((ROOTS[squares.argmin(axis=1)] > MILD_ROOT) & (squares.min(axis=1) < autoregressive)).any())


def choose_lags(longest: Model) -> tuple[int, str]:
    """The order, and the reason for it."""
    regression, series, most = longest.weighted, longest.layout.series, longest.layout.lags
    lags = start = best_lag(information_criteria(regression)["bic"])
    if most == 1:
        return 1, "Only one lag could be tried."
    critical = np.r_[FIRST_LAG, [-NormalDist().inv_cdf(0.01 / series)] * series]

    # Error correction hides autocorrelation when it is spurious, so the differences are heard as well.
    first, differences = further_lag(regression, 1), further_lag(regression, 1, levels=False)
    correlations, cause = differences.values, "the changes are autocorrelated"
    reverting = (differences.ratios < -critical.max()) & (correlations < MOVING_AVERAGE) & (first.values < 0)
    reverting |= first.ratios < -critical
    if reverting.any() or differences.ratios[0] > FIRST_LAG:
        lags = max(lags, 2)
    sizes = np.clip(-correlations, 0, 0.495) * reverting * (reverting.any() and has_moving_average(regression))
    roots = 2 * sizes / (1 + np.sqrt(1 - 4 * sizes**2))  # of the MA(1) with that autocorrelation

    while lags < most:
        slopes, tail = first if lags == 1 else further_lag(regression, lags), roots**lags
        partial = tail * (1 - roots**2) / (1 - (tail * roots) ** 2)  # a moving average's partial autocorrelation
        bounds = critical + (LATER_LAG - FIRST_LAG) * (lags > 1)
        # The more harm the tail would do, the more standard errors it takes to rule it out.
        if ((tail > NEGLIGIBLE_TAIL) & (slopes.values + partial < (2 + 2 * tail) * slopes.errors)).any():
            cause = "changes are often reversed, and more lags tell a moving average from error correction"
        elif not ((slopes.ratios < -bounds).any() or slopes.ratios[0] > bounds[0] or slopes.joint_pvalue < JOINT_LEVEL):
            break
        lags += 1
    if lags == start:
        return lags, f"BIC, weighted by volatility, chose {lags} lag{'s' * (lags > 1)}, and nothing called for more."
    return lags, f"The lags were raised from {start}, the choice of BIC weighted by volatility, to {lags}: {cause}."
