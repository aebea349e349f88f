"""Gaussian smoothing at a cost that does not depend on the width.

A Gaussian is the convolution of two narrower ones, and the first one's output is so smooth that a few values for each
width hold all of it. The result equals the plain weighted sum to about 1e-13.
"""

import math

import numpy as np

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes
from hetcoint._kernels.moments import START
from hetcoint._options import Array

# Each sets its error near 1e-13: the values kept for each width, and the widths at which the weights are cut off.
SAMPLING, REACH = 2.5, 5.5
NARROWEST = SAMPLING


@helper
def _convolve(
    rows: LaneArray, out: LaneArray, steps: tuple[int, int], shift: int, weights: Array, scales: Array
) -> None:
    """rows[:, k] stands at date k * steps[0], and out[:, j] at j * steps[1] + shift."""
    (entries, count), reach, last = rows.shape, len(weights) // 2, len(rows) - 1
    for quarter in range((entries + 3) // 4):
        a = 4 * quarter
        b, c, d = np.uint64(min(a + 1, last)), np.uint64(min(a + 2, last)), np.uint64(min(a + 3, last))
        for j in range(out.shape[1]):
            date = j * steps[1] + shift
            first = max((date - reach + steps[0] - 1) // steps[0], 0)
            place = first * steps[0] - date + reach
            sa, sb, sc, sd = 0.0, 0.0, 0.0, 0.0
            for k in range(min((date + reach) // steps[0] + 1, count) - first):
                weight, t = weights[np.uint64(place + k * steps[0])], first + k
                sa, sb = sa + weight * rows[a, t], sb + weight * rows[b, t]
                sc, sd = sc + weight * rows[c, t], sd + weight * rows[d, t]
            scale = scales[min(j, len(scales) - 1)]
            out[a, j], out[b, j], out[c, j], out[d, j] = scale * sa, scale * sb, scale * sc, scale * sd


@kernel
def gaussian_sums(paths: Array, width: float, scales: Array) -> Array:
    """scales[t] times the sum over s of exp(-((t - s) / width)^2 / 2) paths[..., s], for a width from NARROWEST."""
    source = lanes(paths)
    groups, entries, nobs = source.shape
    step, reach = int(width / SAMPLING), int(REACH * width) + 1
    weights, density = np.empty(2 * reach + 1), np.empty(1)
    for lag in range(len(weights)):
        weights[lag] = math.exp(-(((lag - reach) / width) ** 2))
    density[0] = step / (width * math.sqrt(math.pi / 2))
    coarse, smoothed = empty((entries, (nobs + 2 * reach) // step + 1)), empty((groups, entries, nobs))
    for g in range(groups):
        _convolve(source[g], coarse, (START + 1, step), -reach, weights, density)
        _convolve(coarse, smoothed[g], (step, START + 1), reach, weights, scales)
    return floats(smoothed)
