"""Ways to draw innovations. Each returns a function (generator, groups) -> (groups, n, p, WIDTH)."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.recursion import box_muller, load_noise, pick_rows
from hetcoint._options import Array, Multiplier

Innovations: TypeAlias = Callable[[Generator, int], Array]


def standard_normals(generator: Generator, shape: tuple[int, ...]) -> Array:
    """Several times faster than the generator's own, which would take a third of a draw's time."""
    count = math.prod(shape)
    words = generator.bit_generator.random_raw(-(-count // (2 * WIDTH)) * WIDTH)
    return box_muller(words.view(np.uint32))[:count].reshape(shape)


_GOLDEN = (np.sqrt(5) + 1) / 2
MULTIPLIERS: dict[Multiplier, Callable[[Generator, tuple[int, ...]], Array]] = {
    "gaussian": standard_normals,
    "rademacher": lambda generator, shape: np.copysign(1.0, generator.random(shape) - 0.5),
    "mammen": lambda generator, shape: _GOLDEN - np.sqrt(5) * (generator.random(shape) < _GOLDEN / np.sqrt(5)),
}


def _centred_rows(residuals: Array) -> Array:
    return np.ascontiguousarray((residuals - residuals.mean(axis=1, keepdims=True)).T)


def _loaded(loadings: Array, multiplier: Multiplier) -> Innovations:
    nobs, _, factors = loadings.shape
    draw = MULTIPLIERS[multiplier]
    return lambda generator, groups: load_noise(loadings, draw(generator, (groups, nobs, factors, WIDTH)))


def wild(residuals: Array, multiplier: Multiplier = "gaussian") -> Innovations:
    """Each recentred residual vector times one scalar (BCRT Algorithm 1). `residuals` is (p, n)."""
    return _loaded(_centred_rows(residuals).reshape(-1, len(residuals), 1), multiplier)


def gaussian(roots: Array) -> Innovations:
    """N(0, Sigma_t) from square roots (n, p, p): the volatility bootstrap of BZ21 section 4.2."""
    return _loaded(np.ascontiguousarray(roots), "gaussian")


def rescaled(residuals: Array, roots: Array) -> Innovations:
    """Standardised residuals drawn with replacement, each then given the volatility of its new date."""
    draw, loadings = iid(np.linalg.solve(roots, residuals.T[:, :, None])[:, :, 0].T), np.ascontiguousarray(roots)
    return lambda generator, groups: load_noise(loadings, draw(generator, groups))


def iid(residuals: Array) -> Innovations:
    """Recentred residual vectors drawn with replacement."""
    rows = _centred_rows(residuals)
    nobs = len(rows)
    return lambda generator, groups: pick_rows(rows, generator.integers(nobs, size=(groups, nobs, WIDTH)))
