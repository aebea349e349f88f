"""Score tests for leaving a regressor out, valid under changing variance. Arrays are (columns, n)."""

import numpy as np

from hetcoint._options import Array


def net_of(columns: Array, regressors: Array) -> Array:
    """Least-squares residuals. The regressors may be collinear."""
    if not len(regressors):
        return columns
    regressors = regressors / (np.sqrt(np.einsum("it,it->i", regressors, regressors))[:, None] + 1e-300)
    slopes = np.linalg.lstsq(regressors @ regressors.T, regressors @ columns.T, rcond=1e-13)[0]
    return columns - slopes.T @ regressors


def robust_score(residuals: Array, added: Array) -> float:
    """S' V^-1 S, with S the sum of the scores added_t (x) residuals_t, and V that of their outer products. Both
    arguments are net of the model's regressors. The limit is chi-squared with a degree of freedom for each score."""
    scores = (added[:, None] * residuals).reshape(-1, residuals.shape[1])
    total = scores.sum(axis=1)
    return float(total @ np.linalg.lstsq(scores @ scores.T, total, rcond=1e-13)[0])
