"""P-values from a table of simulated quantiles, and from the two laws that every command needs. SciPy has those too,
but importing it would take a sixth of a command's time."""

import math

import numpy as np

from hetcoint._options import Array


def normal_tail(value: float) -> float:
    return math.erfc(value / math.sqrt(2)) / 2


def chi_square_tail(df: int, value: float) -> float:
    """Abramowitz and Stegun's 26.4.4 and 26.4.5, for whole degrees of freedom."""
    if not 0 < value < math.inf or df < 1:
        return math.nan if math.isnan(value) else float(value <= 0)
    half, powers = value / 2, (df / 2 - step for step in range(1, df // 2 + 1))
    terms = sum(math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    return min(terms + df % 2 * math.erfc(math.sqrt(half)), 1.0)


def upper_tail(value: float, quantiles: Array, probits: Array) -> float:
    """Interpolate the normal score of `value`. Past the table, continue the line through its outer part."""
    if quantiles[0] <= value <= quantiles[-1]:
        return normal_tail(float(np.interp(value, quantiles, probits)))
    outer, inner = (0, 5) if value < quantiles[0] else (-1, -6)
    slope = (probits[outer] - probits[inner]) / (quantiles[outer] - quantiles[inner])
    return normal_tail(probits[outer] + slope * (value - quantiles[outer]))
