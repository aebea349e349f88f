"""Warnings for errors whose autocorrelation the long-run estimates cannot follow."""

import numpy as np
from scipy.linalg import solve_toeplitz

from hetcoint._null.long_run import ROOT_CAP
from hetcoint._null.statistics import CorrectedRegression
from hetcoint._options import Array

# Between J05's a = 0.5, where size holds at T = 200, and a = 0.8, where it does not.
PERSISTENT_ROOT = 0.7
RELIABLE_SPAN = 100
LONGEST_ORDER = 12
# A long-run variance understated by this factor more than doubles the size of Shin's test.
UNDERSTATED = 1.5


def autoregressive_variance(errors: Array) -> tuple[int, float]:
    """The order that BIC picks for an autoregression, and the long-run variance that it implies."""
    nobs = len(errors)
    orders = range(1, min(LONGEST_ORDER, nobs // 10) + 1)
    moments = np.array([errors[lag:] @ errors[: nobs - lag] for lag in (0, *orders)]) / nobs
    slopes = [solve_toeplitz(moments[:order], moments[1 : order + 1]) for order in orders]
    variances = np.array([moments[0] - each @ moments[1 : len(each) + 1] for each in slopes])
    # Changing variance makes every sample autocorrelation noisier by this factor, so the penalty grows with it.
    squares = (errors[1:] - slopes[0] * errors[:-1]) ** 2
    noise = max(1.0, np.mean(squares[1:] * squares[:-1]) / np.mean(squares) ** 2)
    best = int(np.argmin(nobs * np.log(variances) + noise * np.log(nobs) * np.array(orders)))
    return orders[best], float(variances[best] / (1 - slopes[best].sum()) ** 2)


def persistence_problems(fit: CorrectedRegression) -> list[str]:
    """Judged on the relation's own errors: persistent or alternating dx does the tests no such harm."""
    errors, nobs = fit.errors, len(fit.errors)
    root = errors[1:] @ errors[:-1] / (errors[:-1] @ errors[:-1])
    if root > ROOT_CAP or (root > PERSISTENT_ROOT and nobs * (1 - root) < RELIABLE_SPAN):
        return [
            f"The errors are very persistent (autocorrelation {root:.2f} over {nobs} observations), as they are when "
            "there is no cointegration. This test then has unreliable size and little power: a non-rejection is no "
            "evidence of cointegration. Decide with rank_test (hetcoint rank), whose null is no cointegration. If "
            "the relation shifted at a known date, name it in breaks."
        ]
    order, variance = autoregressive_variance(errors)
    ratio = variance / (fit.estimates.omega[0, 0] / fit.estimates.sigma[0, 0] * np.mean(errors**2))
    if order > 1 and ratio > UNDERSTATED:
        return [
            f"The errors are autocorrelated beyond the first lag: an AR({order}) puts their long-run variance at "
            f"{ratio:.1f} times the estimate used here. A lack of cointegration does that, but so do richer "
            "dynamics, under which this test rejects too often. Confirm a rejection with rank_test (hetcoint rank), "
            "which models the lags."
        ]
    return []
