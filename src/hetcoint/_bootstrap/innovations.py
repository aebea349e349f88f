"""Ways to draw innovations, and the random streams that they draw from."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hetcoint._kernels import noise
from hetcoint._kernels.lanes import WIDTH
from hetcoint._options import Array, Multiplier

_KINDS: dict[Multiplier, int] = {"gaussian": noise.GAUSSIAN, "rademacher": noise.RADEMACHER, "mammen": noise.MAMMEN}
_NO_ROWS = np.empty((0, 0))


def random_stream(seed: int, key: Sequence[int]) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=tuple(key))))


def kernel_streams(seed: int, key: Sequence[int], blocks: range) -> Array:
    """For each block, `random_stream(seed, (*key, block))` in the form that the kernels draw from."""
    states = np.zeros((len(blocks), noise.STATE), np.uint64)
    states[:, 3] = 1
    for state, block in zip(states, blocks, strict=True):
        state[:3] = np.random.SeedSequence(seed, spawn_key=(*key, block)).generate_state(3, np.uint64)
    return states


def standard_normals(generator: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Several times faster than the generator's own."""
    count = math.prod(shape)
    words = generator.bit_generator.random_raw(-(-count // (2 * WIDTH)) * WIDTH)
    return noise.box_muller(words.view(np.uint32)).ravel()[:count].reshape(shape)


class Innovations(NamedTuple):
    """A source of `_kernels.noise`."""

    kind: int
    rows: Array
    loadings: Array

    def __call__(self, streams: Array, groups: int) -> Array:
        """`groups` groups from each stream, as (groups in all, n, p, WIDTH)."""
        return noise.draw_shocks(np.atleast_2d(streams), tuple(self), groups)  # type: ignore[arg-type]


def _centred_rows(residuals: Array) -> Array:
    return np.ascontiguousarray((residuals - residuals.mean(axis=1, keepdims=True)).T)


def wild(residuals: Array, multiplier: Multiplier = "gaussian") -> Innovations:
    """Each recentred residual vector times one scalar (BCRT Algorithm 1). `residuals` is (p, n)."""
    return Innovations(_KINDS[multiplier], _NO_ROWS, _centred_rows(residuals).reshape(-1, len(residuals), 1))


def gaussian(roots: Array) -> Innovations:
    """N(0, Sigma_t) from square roots (n, p, p): the volatility bootstrap of BZ21 section 4.2."""
    return Innovations(noise.GAUSSIAN, _NO_ROWS, np.ascontiguousarray(roots))


def rescaled(residuals: Array, roots: Array) -> Innovations:
    """Standardised residuals drawn with replacement, each then given the volatility of its new date."""
    standardised = np.linalg.solve(roots, residuals.T[:, :, None])[:, :, 0].T
    return Innovations(noise.ROWS, _centred_rows(standardised), np.ascontiguousarray(roots))


def iid(residuals: Array) -> Innovations:
    """Recentred residual vectors drawn with replacement."""
    return Innovations(noise.ROWS, _centred_rows(residuals), np.empty((0, len(residuals), len(residuals))))
