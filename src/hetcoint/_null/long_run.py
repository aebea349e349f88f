"""Prewhitened kernel estimates of the long-run matrices (J05 sections 4 and 5.2)."""

from typing import NamedTuple

import numpy as np
from numpy import fft

from hetcoint._options import Array
from hetcoint._volatility.smoother import fast_length

ROOT_CAP = 0.97


class LongRun(NamedTuple):
    """sigma = E u_t u_t', gamma = sum_{j >= 1} E u_{t+j} u_t', and omega = sigma + gamma + gamma'.
    `persistence` is the prewhitening VAR's largest root, before it is capped."""

    sigma: Array
    gamma: Array
    omega: Array
    bandwidth: float
    persistence: float


def quadratic_spectral(lags: Array, bandwidth: float) -> Array:
    angle = 6 * np.pi * lags / (5 * bandwidth)
    return 3 * (np.sin(angle) / angle - np.cos(angle)) / angle**2


def plug_in_bandwidth(errors: Array) -> float:
    """Andrews' (1991) rule for the quadratic spectral kernel, from an AR(1) for each column."""
    past, present = errors[:-1], errors[1:]
    slopes = np.clip((past * present).sum(axis=0) / (past**2).sum(axis=0), -ROOT_CAP, ROOT_CAP)
    weights = ((present - slopes * past) ** 2).mean(axis=0) ** 2 / (1 - slopes) ** 4
    curvature = (4 * slopes**2 * weights / (1 - slopes) ** 4).sum() / weights.sum()
    return max(float(1.3221 * (curvature * len(errors)) ** 0.2), 1e-3)


def one_sided_sum(errors: Array, bandwidth: float) -> Array:
    """sum_{j >= 1} k(j / bandwidth) T^-1 sum_t e_{t+j} e_t', with the weighted past found by convolution."""
    nobs = len(errors)
    length = fast_length(2 * nobs)
    weights = np.concatenate([[0.0], quadratic_spectral(np.arange(1, nobs), bandwidth)])
    past = fft.irfft(fft.rfft(errors, length, axis=0) * fft.rfft(weights, length)[:, None], length, axis=0)
    return errors.T @ past[:nobs] / nobs


def long_run(errors: Array) -> LongRun:
    """Fit u_t = A u_{t-1} + e_t, apply the kernel to e_t, and undo the filter. `errors` is (T, m)."""
    past, present = errors[:-1], errors[1:]
    slope = np.linalg.solve(past.T @ past, past.T @ present).T
    roots, vectors = np.linalg.eig(slope)
    persistence = float(np.abs(roots).max())
    if persistence > ROOT_CAP:
        capped = roots * ROOT_CAP / np.maximum(np.abs(roots), ROOT_CAP)
        slope = np.linalg.solve(vectors.T, (vectors * capped).T).T.real
    whitened = present - past @ slope.T
    bandwidth = plug_in_bandwidth(whitened)
    sigma, one_sided = errors.T @ errors / len(errors), one_sided_sum(whitened, bandwidth)
    at_one = np.eye(len(slope)) - slope

    def recoloured(matrix: Array) -> Array:
        return np.linalg.solve(at_one, np.linalg.solve(at_one, matrix).T).T

    # Least squares makes this zero, unless the cap has moved A.
    leftover = whitened.T @ past / len(whitened)
    gamma = recoloured(one_sided - leftover @ slope.T) + np.linalg.solve(at_one, slope @ sigma)
    omega = recoloured(whitened.T @ whitened / len(whitened) + one_sided + one_sided.T)
    return LongRun(sigma, gamma, omega, bandwidth, persistence)
