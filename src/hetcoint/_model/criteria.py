"""Information criteria for the lag order, all on the sample that the longest lag leaves."""

from typing import Any

import numpy as np

from hetcoint._model.regression import Regression
from hetcoint._options import Array, Criterion


def information_criteria(longest: Regression) -> dict[Criterion, Array]:
    """log |Omega(k)| + penalty * coefficients / n of the unrestricted VAR, for k = 1, ..., longest's order."""
    series, terms, short, long = longest.layout
    nobs, regressors = longest.nobs, longest.layout.regressors
    nested = np.r_[:terms, short:regressors, terms:short, regressors : regressors + series]
    triangle: Any = np.linalg.qr(longest.columns[nested].T, mode="r")
    counts = terms + long + series * np.arange(longest.layout.lags)
    unexplained = [triangle[count:, regressors:] for count in counts]
    fit = np.linalg.slogdet(np.array([rest.T @ rest for rest in unexplained]) / nobs)[1]
    penalties: dict[Criterion, float] = {"bic": np.log(nobs), "hq": 2 * np.log(np.log(nobs)), "aic": 2.0}
    return {name: fit + penalty * series * counts / nobs for name, penalty in penalties.items()}


def best_lag(values: Array) -> int:
    return int(np.argmin(values)) + 1
