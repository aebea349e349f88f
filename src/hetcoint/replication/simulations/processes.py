"""Series with the faults of ordinary economic data: drift, moving averages, outliers, seasons and fat tails."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd

from hetcoint._options import Array
from hetcoint.replication.simulations.experiment import simulate_levels

BURN_IN = 50
# name: (where in the sample the standard deviation changes, by what factor)
VARIANCE_BREAKS = {"constant": (0.0, 1.0), "rise": (2 / 3, 3.0), "fall": (1 / 3, 1 / 3), "late": (0.9, 3.0)}
# name: (impact, persistence)
GARCH = {"garch": (0.05, 0.94), "strong-garch": (0.15, 0.8)}


@dataclass(frozen=True)
class Process:
    """dX_t = adjustment (X_t-1 - its last series) + ar dX_t-1 + e_t + ma e_t-1, where only the first `rank` series
    adjust. A tuple of coefficients is for the first series, and leaves the others at zero.

    Every series grows by `drift` a period, or by `later_drift` from `slowdown`, a share of the sample. `episode` is
    added to the first `struck` series at a random date. Sizes are in standard deviations of e_t at that date, or for
    the drift at the start.
    """

    nobs: int = 200
    series: int = 2
    rank: int = 0
    adjustment: float = -0.4
    ar: float | tuple[float, ...] = 0.0
    ma: float | tuple[float, ...] = 0.0
    correlation: float = 0.0
    errors: Literal["gaussian", "t3", "garch", "strong-garch"] = "gaussian"
    variance: Literal["constant", "rise", "fall", "late"] = "constant"
    drift: float = 0.0
    later_drift: float | None = None
    slowdown: float = 0.5
    episode: tuple[float, ...] = ()
    struck: int = 1
    seasonal: float = 0.0
    period: int = 4

    def _by_series(self, coefficient: float | tuple[float, ...]) -> Array:
        if isinstance(coefficient, tuple):
            return np.pad(coefficient, (0, self.series - len(coefficient)))
        return np.full(self.series, coefficient)

    def _noise(self, generator: np.random.Generator, rows: int) -> tuple[Array, Array]:
        """With its variance matrix at each date, given the past."""
        shape = rows, self.series
        noise = generator.standard_t(3, shape) / np.sqrt(3) if self.errors == "t3" else generator.standard_normal(shape)
        variances = np.ones((rows + 1, self.series))
        if self.errors in GARCH:
            impact, persistence = GARCH[self.errors]
            for row, (variance, following) in zip(noise, pairwise(variances), strict=True):
                row *= np.sqrt(variance)
                following[:] = 1 - impact - persistence + impact * row**2 + persistence * variance
        root = np.linalg.cholesky(self.correlation + (1 - self.correlation) * np.eye(self.series))
        return noise @ root.T, (root * variances[:-1, None]) @ root.T

    def coefficients(self) -> tuple[Array, Array]:
        """Gamma and Pi."""
        impact = np.zeros((self.series, self.series))
        impact[range(self.rank), range(self.rank)], impact[: self.rank, -1] = self.adjustment, -self.adjustment
        return np.diag(self._by_series(self.ar)), impact

    def sample(self, generator: np.random.Generator) -> pd.DataFrame:
        return self.simulate(generator)[0]

    def simulate(self, generator: np.random.Generator, beyond: int = 0) -> tuple[pd.DataFrame, Array]:
        """The series, continued `beyond` their sample, and the variance matrices of e_t."""
        rows = self.nobs + beyond
        share = np.arange(-BURN_IN, rows) / self.nobs
        date, factor = VARIANCE_BREAKS[self.variance]
        spread = np.where(share >= date, factor, 1.0)
        noise, variances = self._noise(generator, len(share))
        shocks = noise * spread[:, None]
        shocks[1:] += self._by_series(self.ma) * shocks[:-1]
        levels = simulate_levels(*self.coefficients(), shocks)[-rows:]

        later = self.drift if self.later_drift is None else self.later_drift
        levels += np.cumsum(np.where(share[BURN_IN:] < self.slowdown, self.drift, later))[:, None]
        if self.episode:
            first = generator.integers(self.nobs // 10, 9 * self.nobs // 10)
            episode = spread[BURN_IN + first] * np.array(self.episode)[:, None]
            levels[first : first + len(episode), : self.struck] += episode
        if self.seasonal:
            pattern = generator.standard_normal((self.period, self.series))
            levels += (self.seasonal * pattern / pattern.std(axis=0))[np.arange(rows) % self.period]
        dates = pd.date_range("1950-01-01", periods=rows, freq=f"{12 // self.period}MS")
        frame = pd.DataFrame(levels, dates, [f"x{number + 1}" for number in range(self.series)])
        return frame, (variances * spread[:, None, None] ** 2)[-rows:]
