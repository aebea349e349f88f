"""Simulated data for the tests."""

import numpy as np
import pandas as pd

CASES = ("none", "restricted-constant", "constant", "restricted-trend", "trend")


def assert_size(pvalues, level=0.05):
    """The rejection rate is the level, within three standard errors. So that a test which never rejects fails too, the
    same must hold at one half, where those errors leave room below."""
    for each in (level, 0.5):
        rate, error = np.mean(np.asarray(pvalues) <= each), np.sqrt(each * (1 - each) / len(pvalues))
        assert abs(rate - each) <= 3 * error, f"{rate:.1%} rejections at the level {each:.0%}"


def walks(seed=0, nobs=200, series=2, freq="QS"):
    """Independent random walks a, b, ..."""
    steps = np.random.default_rng(seed).standard_normal((nobs, series))
    dates = pd.date_range("1970-01-01", periods=nobs, freq=freq)
    return pd.DataFrame(steps.cumsum(axis=0), dates, [chr(97 + i) for i in range(series)])


def cointegrated(seed=0, nobs=200, series=3, rank=1, jump=2.5):
    """Monthly series a, b, ...; the first `rank` follow the last, and the volatility rises by `jump`."""
    generator = np.random.default_rng(seed)
    shocks = generator.standard_normal((nobs, series)) @ (np.eye(series) + 0.3)
    shocks[2 * nobs // 3 :, ::2] *= jump
    levels = np.zeros((nobs, series))
    for t in range(2, nobs):
        change = 0.25 * (levels[t - 1] - levels[t - 2]) + shocks[t]
        change[:rank] -= 0.3 * (levels[t - 1, :rank] - levels[t - 1, -1])
        levels[t] = levels[t - 1] + change
    dates = pd.date_range("1970-01-01", periods=nobs, freq="MS", name="date")
    return pd.DataFrame(levels + np.arange(series), index=dates, columns=[chr(97 + i) for i in range(series)])


def smooth_transition(seed=0, nobs=500, symmetric=True, delta=0.9):
    """a - b adjusts with alpha = (-0.5, 0.1), delta = (delta, 0), omega = 0.3, and A = 0.5 or a = 2."""
    shocks = np.random.default_rng(seed).standard_normal((nobs, 2))
    levels = np.zeros((nobs, 2))
    for t in range(1, nobs):
        z = levels[t - 1, 0] - levels[t - 1, 1]
        exponent = 0.5 * (z - 0.3) ** 2 if symmetric else 2 * (z - 0.3)
        levels[t] = levels[t - 1] + [-0.5 * z + delta * z / (1 + np.exp(exponent)), 0.1 * z] + shocks[t]
    return pd.DataFrame(levels, columns=["a", "b"])
