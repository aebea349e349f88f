"""Dates at which a series' variance jumps, by binary segmentation. A kernel would blur them."""

import numpy as np

from hetcoint._options import Array

SHORTEST_SPELL = 8
# The squared coefficient of variation of |e| for a Gaussian e.
DISPERSION = np.pi / 2 - 1


def _splits(sizes: Array, penalty: float) -> list[int]:
    count = len(sizes)
    before = np.arange(SHORTEST_SPELL, count - SHORTEST_SPELL + 1)
    if not len(before):
        return []
    sums = np.cumsum(sizes)
    parts = ((before, sums[before - 1]), (count - before, sums[-1] - sums[before - 1]))
    gains = count * np.log(sums[-1] / count) - sum(length * np.log(total / length) for length, total in parts)
    if not 2 * gains.max() / DISPERSION > penalty:
        return []
    split = int(before[gains.argmax()])
    return [*_splits(sizes[:split], penalty), split, *(split + later for later in _splits(sizes[split:], penalty))]


def variance_shifts(residuals: Array) -> list[int]:
    """The first position of each new spell. A split must raise the quasi-likelihood ratio of |e| by 2 log n."""
    sizes = np.abs(residuals)
    return _splits(sizes + 1e-9 * sizes.mean(), 2 * np.log(len(sizes)))
