"""P-values from a table of simulated quantiles."""

import numpy as np
from scipy.special import ndtr

from hetcoint._options import Array


def upper_tail(value: float, quantiles: Array, probits: Array) -> float:
    """Interpolate the normal score of `value`. Past the table, continue the line through its outer part."""
    if quantiles[0] <= value <= quantiles[-1]:
        return float(ndtr(-np.interp(value, quantiles, probits)))
    outer, inner = (0, 5) if value < quantiles[0] else (-1, -6)
    slope = (probits[outer] - probits[inner]) / (quantiles[outer] - quantiles[inner])
    return float(ndtr(-probits[outer] - slope * (value - quantiles[outer])))
