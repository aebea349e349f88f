"""The bootstrap loop. Tests differ only in the null model, the innovations and the statistic they pass."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from hetcoint._bootstrap.cutoff import Cutoff
from hetcoint._bootstrap.innovations import Innovations, kernel_streams
from hetcoint._bootstrap.summed import OfLikelihood, OfResiduals
from hetcoint._bootstrap.workers import Workers, hired
from hetcoint._kernels.lanes import WIDTH
from hetcoint._model.estimate import Estimate
from hetcoint._model.regression import Layout, Regression
from hetcoint._options import Array

# Draws that share a random stream. Changing it changes what every seed gives.
BLOCK = 64
GROUPS = BLOCK // WIDTH
# A block is worked through in passes whose samples take about this many bytes, to stay in cache.
PASS_BYTES = 4_000_000
# Where a block is light work, one task draws blocks of about this many numbers in all, to pass the lock less often.
TASK_CELLS = 8_000_000

Statistic = Callable[[Array], Sequence[Array]] | OfResiduals

# Called with (draws done, draws in all) after each block, by whoever wants to show progress.
on_progress: ContextVar[Callable[[int, int], None] | None] = ContextVar("on_progress", default=None)


@contextmanager
def progress_hidden() -> Iterator[Callable[[int, int], None] | None]:
    """For bootstraps that are only a part of what the user waits for. Yields the function that they would call."""
    report, token = on_progress.get(), on_progress.set(None)
    try:
        yield report
    finally:
        on_progress.reset(token)


@cache
def _keep_freed_memory() -> None:
    """glibc returns freed arrays of a few megabytes to the system, and every pass would fault them in again.
    Freeing one larger array, which is never touched, raises that threshold."""
    np.empty(30_000_000, dtype=np.uint8)


class NullModel(Protocol):
    @property
    def regression(self) -> Regression: ...

    def simulate(self, shocks: Array) -> Array:
        """Samples laid out as `regression`; one that exploded ends in a value that is not finite."""


class FixedDesign(NamedTuple):
    """A null model without a recursion: a sample is its innovations, as (groups, n, p, WIDTH)."""

    regression: Regression

    @classmethod
    def of(cls, residuals: Array) -> "FixedDesign":
        return cls(Regression(Layout(len(residuals), 0, 0, 0), residuals))

    def simulate(self, shocks: Array) -> Array:
        return shocks


class PValue(NamedTuple):
    pvalue: float
    standard_error: float
    failed: int


@dataclass(frozen=True)
class Draws:
    """`values` is (draws, statistics), and NaN where a draw failed; `explosive` of those blew up."""

    values: Array
    explosive: int

    def pvalue(self, observed: float, column: int = 0) -> PValue:
        """(1 + draws at least as large) / (1 + draws), among the draws that succeeded."""
        values = self.values[:, column]
        valid = values[np.isfinite(values)]
        failed = len(values) - len(valid)
        if not len(valid) or np.isnan(observed):
            return PValue(np.nan, np.nan, failed)
        pvalue = (1 + np.count_nonzero(valid >= observed)) / (1 + len(valid))
        return PValue(float(pvalue), float(np.sqrt(pvalue * (1 - pvalue) / len(valid))), failed)

    def problems(self, test: str) -> list[str]:
        failed = np.count_nonzero(~np.isfinite(self.values).all(axis=1))
        if not failed:
            return []
        return [
            f"{failed} of {len(self.values)} draws failed for {test} ({self.explosive} explosive, "
            f"{failed - self.explosive} singular or not converged). The p-value rests on the others."
        ]


def _joined(finished: list[Array], draws: int | None = None) -> Draws:
    """From tables whose first column is each sample's last value."""
    table = np.concatenate(finished)[:draws]
    exploded = ~np.isfinite(table[:, 0])
    table[exploded] = np.nan
    return Draws(table[:, 1:], int(exploded.sum()))


def start_bootstrap(
    null: NullModel,
    innovations: Innovations,
    statistic: Statistic,
    workers: Workers,
    *,
    draws: int,
    seed: int,
    key: Sequence[int] = (),
    cutoff: Cutoff | None = None,
) -> Callable[[], Draws]:
    """Set the workers to draw statistics under `null`; the function returned waits for them. `statistic` maps
    samples to arrays (groups, WIDTH), one a statistic.

    Block b uses the stream (seed, *key, b), and a `cutoff` is tried after each block, so the result does not depend
    on the number of threads.
    """
    _keep_freed_memory()
    summed = statistic if isinstance(statistic, OfLikelihood | OfResiduals) else None
    size, blocks = null.regression.columns.size, -(-draws // BLOCK)
    per_pass = max(1, PASS_BYTES // (8 * WIDTH * (summed.cells(null.regression) if summed else size)))
    light = summed.is_light(null.regression) if summed else isinstance(null, FixedDesign)
    share = -(-blocks // workers.threads)
    per_task = max(1, min(per_pass // GROUPS, TASK_CELLS // (BLOCK * size), share)) if light and not cutoff else 1

    # Two threads share a block that may be the last, so that neither draws in vain.
    task_draws = BLOCK // 2 if cutoff and workers.threads > 1 else per_task * BLOCK

    def run_pass(streams: Array, groups: int) -> Sequence[Array]:
        if summed:
            assert isinstance(null, Estimate)
            return summed.of_draws(null, innovations, streams, groups)
        assert callable(statistic)
        samples = null.simulate(innovations(streams, groups))
        return [samples[:, -1, -1], *statistic(samples)]

    def run_task(first: int) -> Array:
        block, skipped = divmod(first, BLOCK)
        streams = kernel_streams(seed, key, range(block, min(block + per_task, blocks)))
        for _ in range(skipped // WIDTH):
            innovations(streams, 1)
        groups = -(-min(BLOCK, task_draws, draws - first) // WIDTH)
        with np.errstate(all="ignore"):  # a failed draw is a NaN, and is counted
            passes = [np.array(run_pass(streams, min(per_pass, groups - done))) for done in range(0, groups, per_pass)]
        return np.concatenate(passes, axis=1).reshape(len(passes[0]), -1).T

    tasks = (workers.in_rounds if cutoff else workers.map)(run_task, range(0, draws, task_draws))

    def collect() -> Draws:
        finished, report = [], on_progress.get()
        for values in tasks:
            finished.append(values)
            done = min(len(finished) * task_draws, draws)
            if cutoff and done < draws and not done % BLOCK and cutoff.is_reached(_joined(finished).values, draws):
                done = draws
            if report:
                report(done, draws)
            if done == draws:
                break
        return _joined(finished, draws)

    return collect


def bootstrap(
    null: NullModel,
    innovations: Innovations,
    statistic: Statistic,
    *,
    draws: int,
    seed: int,
    key: Sequence[int] = (),
    threads: int = 1,
    cutoff: Cutoff | None = None,
) -> Draws:
    """`start_bootstrap` on threads of its own, and its outcome."""
    with hired(threads if draws > BLOCK else 1) as workers:
        wait = start_bootstrap(null, innovations, statistic, workers, draws=draws, seed=seed, key=key, cutoff=cutoff)
        return wait()
