"""Kernel averages of a path by fast convolution: BZ21 eq. 19 and BZ07 eqs. 33-34."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy import fft

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.smoothing import NARROWEST, GaussianFilter, gaussian_filter, gaussian_sums
from hetcoint._options import Array, Kernel

# The weights on x = lag / width >= 0, and the x beyond which they are zero to machine precision.
_WEIGHTS: dict[Kernel, tuple[Callable[[Array], Array], float]] = {
    "gaussian": (lambda x: np.exp(-(x**2) / 2), 8.5),
    "epanechnikov": (lambda x: 1 - x**2, 1),
    "bartlett": (lambda x: 1 - x, 1),
    "biweight": (lambda x: (1 - x**2) ** 2, 1),
}
# BZ07's c in exp(-c |x|).
DECAY = 5.0
# About as many numbers as stay in the processor's cache while they are transformed.
CACHED_VALUES = 20_000
ONE_SIDED = "exponential-one-sided"
WINDOWED = ("exponential", ONE_SIDED)


class Shape(NamedTuple):
    kernel: Kernel = "gaussian"
    decay: float = DECAY


@lru_cache(maxsize=1024)
def fast_length(least: int) -> int:
    """The next number with no prime factor above 5. SciPy knows it too, but is slow to import."""
    odd = (3**threes * 5**fives for threes in range(8) for fives in range(6))
    return min(each << (-(-least // each) - 1).bit_length() for each in odd)


@lru_cache(maxsize=16)
def _filters(shape: Shape, widths: tuple[float, ...], nobs: int, leave_out: bool) -> tuple[int, Array, Array]:
    """The transform's length, and for each width the weights' transform and their sum at each date."""
    kernel = shape.kernel
    weight, support = _WEIGHTS.get(kernel, (lambda x: np.exp(-shape.decay * x), 1))
    reach = min(int(support * max(widths)), nobs - 1)
    length = fast_length(nobs + reach)
    scaled_lags = np.arange(reach + 1) / np.array(widths)[:, None]
    weights = np.zeros((len(widths), length))
    weights[:, : reach + 1] = np.where(scaled_lags <= support, weight(scaled_lags), 0)
    if kernel != ONE_SIDED and reach:
        weights[:, -reach:] = weights[:, reach:0:-1]
    if leave_out or kernel == ONE_SIDED:
        weights[:, 0] = 0
    spectra = fft.rfft(weights)
    totals = fft.irfft(spectra * fft.rfft(np.ones(nobs), length), length)[:, :nobs]
    if kernel == ONE_SIDED:
        totals[:, 0] = 1  # the first date has no past; it is filled in afterwards
    return length, spectra, 1 / totals


def _share_present(shape: Shape, width: float, absent: Array) -> Array:
    return np.maximum(smooth(1.0 * ~absent[None, None, :, None], shape, width).ravel(), 1e-6)


def fast_filter(shape: Shape, width: float, nobs: int, absent: Array | None) -> GaussianFilter | None:
    if shape.kernel != "gaussian" or not NARROWEST <= width <= nobs:
        return None
    scales = _filters(shape, (width,), nobs, False)[2][0]
    return gaussian_filter(width, scales if absent is None else scales / _share_present(shape, width, absent))


def smooth(path: Array, shape: Shape, width: float, absent: Array | None = None) -> Array:
    """Smooth a path (groups, entries, n, lanes) with a window of `width` observations. Dates that are `absent`
    must hold zeros, and get no weight."""
    nobs = path.shape[2]
    if path.shape[3] == WIDTH and (gaussian := fast_filter(shape, width, nobs, absent)):
        return gaussian_sums(np.ascontiguousarray(path), gaussian.band())
    length, spectra, scales = _filters(shape, (width,), nobs, False)
    spectrum = fft.rfft(path, length, axis=2)
    spectrum *= spectra.T
    smoothed = fft.irfft(spectrum, length, axis=2)[:, :, :nobs] * scales.T
    if shape.kernel == ONE_SIDED:
        smoothed[:, :, : int(width)] = smoothed[:, :, int(width), None]
    if absent is not None:
        smoothed /= _share_present(shape, width, absent)[:, None]
    return np.ascontiguousarray(smoothed)


def prediction_errors(path: Array, shape: Shape, widths: tuple[float, ...], dates: slice) -> Array:
    """For each width, the squared leave-one-out errors of a path (entries, n), summed over `dates`."""
    nobs = path.shape[1]
    at_once = max(1, 200_000 // nobs)
    errors = np.zeros(len(widths))
    # A grid recurs from sample to sample; the single widths of a line search would only evict it.
    filters = _filters if len(widths) > 1 and at_once >= len(widths) else _filters.__wrapped__
    for first in range(0, len(widths), at_once):
        length, spectra, scales = filters(shape, widths[first : first + at_once], nobs, True)
        together = max(1, CACHED_VALUES // scales.size)
        for entries in (path[row : row + together, None] for row in range(0, len(path), together)):
            gaps = fft.irfft(spectra * fft.rfft(entries, length), length)[..., :nobs] * scales
            gaps -= entries
            errors[first : first + at_once] += np.einsum("ewt,ewt->w", gaps[..., dates], gaps[..., dates])
    return errors
