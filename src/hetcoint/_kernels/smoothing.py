"""Smoothing over time. The Gaussian kind has a cost that does not depend on the width.

A Gaussian is the convolution of two narrower ones, and the first one's output is so smooth that a few values for each
width hold all of it. The result equals the plain weighted sum to about 1e-13.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import LaneArray, empty, floats, lanes, zeros
from hetcoint._kernels.moments import START, TILE
from hetcoint._kernels.products import SIDE, add_product, set_product
from hetcoint._options import Array

# Each sets its error near 1e-13: the values kept for each width, and the widths at which the weights are cut off.
SAMPLING, REACH = 2.5, 5.5
NARROWEST = SAMPLING


class Band(NamedTuple):
    """`ties[j, t]` ties date t to the j-th coarse value, which stands at date j * step - reach."""

    ties: Array
    step: int
    reach: int
    scales: Array


class GaussianFilter(NamedTuple):
    weights: Array
    step: int
    reach: int
    scales: Array

    def band(self) -> Band:
        """A view, which is not kept because a copy or a pickle of it would grow with the square of the sample."""
        return Band(sliding_window_view(self.weights, len(self.scales))[:: -self.step], *self[1:])


def gaussian_filter(width: float, scales: Array) -> GaussianFilter:
    """For scales[t] times the sum over s of exp(-((t - s) / width)^2 / 2) path[s], at a width from NARROWEST."""
    nobs, step, reach = len(scales), int(width / SAMPLING), int(REACH * width) + 1
    last = (nobs + 2 * reach) // step * step
    lags = np.arange(last + nobs) - last + reach
    weights = np.exp(-((np.minimum(np.abs(lags), reach) / width) ** 2)) * (np.abs(lags) <= reach)
    return GaussianFilter(weights, step, reach, scales * step / (width * math.sqrt(math.pi / 2)))


@helper
def gather(path: LaneArray, origin: int, first: int, stop: int, band: Band, coarse: LaneArray) -> None:
    """Add the dates from `first` to `stop` to the coarse values. The path's first column is date `origin`."""
    ties, step, reach, _ = band
    for j in range((first + step - 1) // step, (stop - 1 + 2 * reach) // step + 1, SIDE):
        low, high = max(first, j * step - 2 * reach), min(stop, (j + SIDE - 1) * step + 1)
        add_product(coarse[:, j:], path[:, low - origin : high - origin], ties[j : j + SIDE, low:])


@helper
def spread(coarse: LaneArray, band: Band, origin: int, first: int, stop: int, path: LaneArray) -> None:
    """The reverse of `gather`, once the coarse values are complete."""
    ties, step, reach, scales = band
    for t in range(first, stop, SIDE):
        end = min(t + SIDE, stop)
        low, high = (t + step - 1) // step, (end - 1 + 2 * reach) // step + 1
        set_product(path[:, t - origin :], coarse[:, low:high], ties[low:, t:end].T)
    for entry in range(len(path)):
        for t in range(first, stop):
            path[entry, t - origin] *= scales[t]


@kernel
def gaussian_sums(paths: Array, band: Band) -> Array:
    source = lanes(paths)
    groups, entries, nobs = source.shape
    smoothed = empty((groups, entries, nobs))
    for g in range(groups):
        coarse = zeros((entries, len(band.ties)))
        for first in range(0, nobs, TILE):
            gather(source[g], START, first, min(first + TILE, nobs), band, coarse)
        for first in range(0, nobs, TILE):
            spread(coarse, band, START, first, min(first + TILE, nobs), smoothed[g])
    return floats(smoothed)


@kernel
def exponential_losses(squares: Array, floors: Array, first: int, decays: Array) -> Array:
    """For each of the `decays` (groups, WIDTH): the QLIKE loss, from date `first`, of predicting each row of `squares`
    by its floor plus the exponentially weighted mean of its past."""
    rates = lanes(decays)
    losses = zeros((len(rates),))
    for g in range(len(rates)):
        for i in range(len(squares)):
            total = weight = 0.0 * rates[g]
            for t in range(squares.shape[1]):
                if t >= first:
                    predicted = total / weight + floors[i]
                    losses[g] += math.log(predicted) + squares[i, t] / predicted
                total, weight = rates[g] * total + squares[i, t], rates[g] * weight + 1.0
    return floats(losses)
