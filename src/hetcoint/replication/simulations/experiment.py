"""What all experiments share: one random stream for each replication, and one record for each test."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hetcoint._bootstrap.cutoff import Accepted
from hetcoint._bootstrap.innovations import Innovations, random_stream
from hetcoint._bootstrap.loop import NullModel, bootstrap
from hetcoint._kernels.recursion import simulate_linear
from hetcoint._model.regression import build_regression, in_every_lane
from hetcoint._options import Array

# A test's record in one replication. The first draw serves the warp-speed method.
STATISTIC, FIRST_DRAW, PVALUE, FAILED_DRAWS = range(4)
Record = Sequence[float]
DISCARDED: Record = (np.nan, np.nan, np.nan, 0)


@dataclass(frozen=True)
class Replication:
    """Its numbers depend on the seed, the design and its own number alone, however the work is cut.
    `exact_up_to` is the bound of its bootstraps' cutoff."""

    seed: int
    key: tuple[int, int]
    draws: int
    exact_up_to: float = 1.0

    def generator(self) -> np.random.Generator:
        return random_stream(self.seed, self.key)

    def bootstrap(
        self,
        label: int,
        null: NullModel,
        innovations: Innovations,
        statistic: Callable[[Array], Sequence[Array]],
        observed: Sequence[float],
    ) -> list[Record]:
        key, cutoff = (*self.key, label), Accepted(observed, self.exact_up_to)
        draws = bootstrap(null, innovations, statistic, draws=self.draws, seed=self.seed, key=key, cutoff=cutoff)
        pvalues = [draws.pvalue(value, column) for column, value in enumerate(observed)]
        return [
            (value, first, outcome.pvalue if np.isfinite(value) else np.nan, outcome.failed)
            for value, first, outcome in zip(observed, draws.values[0], pvalues, strict=True)
        ]


def without_bootstrap(statistic: float, pvalue: float) -> Record:
    return statistic, np.nan, pvalue, 0


@dataclass(frozen=True)
class Experiment:
    """`replicate` returns one record for each of `tests`. `null_of` names, for a design whose power is
    size-corrected, the design that supplies the critical value."""

    name: str
    designs: Mapping[str, Any]
    tests: Sequence[str]
    replicate: Callable[[Any, Replication], Sequence[Record]]
    null_of: Mapping[str, str]
    levels: Sequence[float] = (0.05,)

    @property
    def exact_up_to(self) -> float:
        """A size-corrected cut-off lies above the level if the test is conservative."""
        return max(self.levels) * (2 if self.null_of else 1)

    def run_design(self, key: str, replications: range, draws: int, seed: int) -> Array:
        """Records of shape (replications, tests, 4)."""
        stream = zlib.crc32(f"{self.name}/{key}".encode())
        design, exact = self.designs[key], self.exact_up_to
        return np.array([self.replicate(design, Replication(seed, (stream, n), draws, exact)) for n in replications])


def first_lane(statistics: Sequence[Array]) -> list[float]:
    return [float(values[0, 0]) for values in statistics]


def simulate_levels(gammas: Array, impact: Array, shocks: Array) -> Array:
    """X_0 = 0, X_1, ..., X_n of a VECM without deterministic terms, from shocks (n, p)."""
    nobs, series = shocks.shape
    lags = gammas.shape[1] // series + 1
    at_rest = build_regression(np.zeros((nobs + lags, series)), lags, "none")
    coefficients = np.hstack([gammas, impact])
    sample = simulate_linear(at_rest.columns, coefficients, 0, at_rest.layout.short, in_every_lane(shocks))
    return np.vstack([np.zeros(series), sample[0, -series:, :, 0].T.cumsum(axis=0)])
