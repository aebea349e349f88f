"""The size of the shocks around each date, so that a volatile decade is judged by its own standard."""

import numpy as np

from hetcoint._options import Array

WINDOW = 30
# Values are capped at this many local standard deviations, lest an outlier hide its neighbours or itself.
CAP = 3.0
# No stretch counts as calmer than this share of the average, as a pegged rate otherwise would.
FLOOR = 0.2
_BORROWED = 3
_MEAN_ABSOLUTE = np.sqrt(2 / np.pi)


def _window_sums(values: Array) -> tuple[Array, Array]:
    """Over the WINDOW entries before each one, and over those after it."""
    nobs = values.shape[-1]
    sums = np.zeros((*values.shape[:-1], nobs + 2 * WINDOW + 1))
    np.cumsum(values, axis=-1, out=sums[..., WINDOW + 1 : -WINDOW])
    sums[..., -WINDOW:] = sums[..., -WINDOW - 1, None]
    windows = sums[..., WINDOW:] - sums[..., :-WINDOW]
    return windows[..., :nobs], windows[..., WINDOW + 1 :]


def local_scale(shocks: Array, usable: Array) -> Array:
    """A robust standard deviation for each entry of `shocks` (series, n), from its `usable` neighbours. It is the
    larger of the one before and the one after, so that the first shocks of a volatile regime look ordinary."""
    sizes = capped = np.abs(shocks) * usable / _MEAN_ABSOLUTE
    counts = _window_sums(usable * 1.0)
    for _ in range(3):
        sums = _window_sums(capped)
        both = sum(sums) / np.maximum(sum(counts), 1)
        # Near an end, the short side borrows from the long one.
        sides = [(total + _BORROWED * both) / (count + _BORROWED) for total, count in zip(sums, counts, strict=True)]
        scale = np.maximum(np.maximum(*sides), FLOOR * capped.sum(axis=-1, keepdims=True) / usable.sum() + 1e-300)
        capped = np.minimum(sizes, CAP * scale)
    return scale
