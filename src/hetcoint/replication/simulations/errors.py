"""The error processes of BZ21 section 5 and BCRT section 5."""

import numpy as np

from hetcoint._options import Array

CORRELATION = 0.4
GARCH_IMPACT, GARCH_PERSISTENCE = 0.05, 0.94
# BZ21's one stochastic volatility path is unpublished. This seed draws ours, on a grid that all n divide.
PATH_SEED, PATH_STEPS = 0, 1000


def variance_path(case: int, factor: Array, series: int) -> Array:
    """Sigma_t, as (n, p, p). Case 3 moves the variances alone; the others scale the whole matrix."""
    constant = CORRELATION + (1 - CORRELATION) * np.eye(series)
    if case == 3:
        return constant + (factor[:, None, None] - 1) * np.eye(series)
    return constant * (np.ones_like(factor) if case == 1 else factor)[:, None, None]


def late_rise(nobs: int, break_date: float) -> Array:
    """BZ21 eq. 22."""
    return 0.5 + 2.5 * (np.arange(1, nobs + 1) / nobs >= break_date)


def early_fall(nobs: int) -> Array:
    """BCRT's v_t."""
    return np.where(np.arange(1, nobs + 1) / nobs < 1 / 3, 2.0, 0.5)


def stochastic_factor(nobs: int, zeta: float) -> Array:
    """BZ21 eq. 23: exp(2 H), for one path of dH = -H du + zeta dB."""
    steps = np.random.default_rng(PATH_SEED).standard_normal(PATH_STEPS) / np.sqrt(PATH_STEPS)
    decay = (1 - 1 / PATH_STEPS) ** np.arange(PATH_STEPS)
    path = zeta * decay * np.cumsum(steps / decay)
    return np.exp(2 * path[np.arange(1, nobs + 1) * PATH_STEPS // nobs - 1])


def draw_errors(generator: np.random.Generator, roots: Array, garch: bool = False) -> Array:
    """sigma_t z_t, with z_t standard normal or independent GARCH(1, 1) of unit variance."""
    noise = generator.standard_normal(roots.shape[:2])
    if garch:
        # h_t = floor + growth_{t-1} h_{t-1} from h_1 = 1, solved by cumulative products.
        floor = 1 - GARCH_IMPACT - GARCH_PERSISTENCE
        growth = np.cumprod(GARCH_IMPACT * noise[:-1] ** 2 + GARCH_PERSISTENCE, axis=0)
        noise[1:] *= np.sqrt(growth * (1 + floor * np.cumsum(1 / growth, axis=0)))
    return np.einsum("tij,tj->ti", roots, noise)


def symmetric_roots(variances: Array) -> Array:
    values, vectors = np.linalg.eigh(variances)
    return (vectors * np.sqrt(values)[:, None]) @ vectors.mT
