"""A rough weighting by volatility, for choosing a model before any volatility path is estimated."""

import numpy as np

from hetcoint._model.regression import Regression
from hetcoint._model.score import net_of
from hetcoint._options import Array

# In observations: the standard deviation of the Gaussian window that gives each row its weight.
WEIGHT_WINDOW = 8


def weighted(regression: Regression, dummied: Array) -> Regression:
    """Each row divided by the size of the shocks around it, or a volatile spell would decide alone."""
    series, terms, short, _ = regression.layout
    residuals = net_of(regression.changes, regression.columns[: min(terms + series, short)])
    squares = (np.linalg.qr(residuals.T)[0] ** 2).sum(axis=1)
    reach = 4 * WEIGHT_WINDOW
    window = np.exp(-((np.arange(-reach, reach + 1) / WEIGHT_WINDOW) ** 2) / 2)
    total, count = (np.convolve(each, window)[reach:-reach] for each in (squares, 1.0 * ~dummied))
    variance = total / np.maximum(count, 1e-9)
    return Regression(regression.layout, regression.columns / np.sqrt(np.maximum(variance / variance.mean(), 0.01)))
