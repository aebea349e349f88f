"""From the replications' records to rejection rates, with their simulation errors."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from hetcoint._options import Array
from hetcoint.replication.simulations.experiment import FAILED_DRAWS, FIRST_DRAW, PVALUE, STATISTIC, Experiment

RESAMPLES = 100


def pvalues(records: Array, warp_speed: bool) -> Array:
    """Warp speed (Giacomini, Politis and White) judges each statistic by the draws of all replications. Here and
    below, the records may have a leading axis of resamples."""
    if not warp_speed:
        return records[..., PVALUE]
    pools, statistics = np.atleast_2d(np.sort(records[..., FIRST_DRAW]), records[..., STATISTIC])
    below, count = np.reshape(list(map(np.searchsorted, pools, statistics)), records.shape[:-1]), pools.shape[1]
    return (1 + count - below) / (1 + count)


def size_corrected(under_null: Array, under_alternative: Array, level: float, warp_speed: bool) -> Array:
    """Power at the cut-off that gives the exact size. Equal p-values are ordered by their statistics, or a test
    whose smallest p-value is too frequent under the null would have its power capped."""
    null, alternative = (
        pvalues(records, warp_speed) + 1e-7 / (1 + np.abs(records[..., STATISTIC]))
        for records in (under_null, under_alternative)
    )
    return np.mean(alternative <= np.quantile(null, level, axis=-1, keepdims=True), axis=-1)


@lru_cache(maxsize=4)
def _resamples(*lengths: int) -> list[Array]:
    generator = np.random.default_rng(0)
    rounds = [[generator.integers(length, size=length) for length in lengths] for _ in range(RESAMPLES)]
    return [np.array(rows) for rows in zip(*rounds, strict=True)]


def _resampling_error(rate: Callable[..., Array], samples: list[Array]) -> float:
    resampled = (part.take(rows, axis=0) for part, rows in zip(samples, _resamples(*map(len, samples)), strict=True))
    return float(np.std(rate(*resampled), ddof=1))


def rejection_rate(records: Array, null_records: Array | None, level: float, draws: int) -> dict[str, Any]:
    """For one design and test. With `null_records`, the rate is size-corrected."""
    warp_speed = draws == 1 and bool(np.isfinite(records[:, FIRST_DRAW]).any())
    samples = [part[np.isfinite(part[:, PVALUE])] for part in (records, null_records) if part is not None]

    def rate(own: Array, null: Array | None = None) -> Array:
        if null is None:
            return np.mean(pvalues(own, warp_speed) <= level, axis=-1)
        return size_corrected(null, own, level, warp_speed)

    value, count = float(rate(*samples)), len(samples[0])
    smoothed = (value * count + 1) / (count + 2)
    error = float(np.sqrt(smoothed * (1 - smoothed) / count))
    if warp_speed or null_records is not None:  # an estimated critical value adds to the binomial error
        error = max(error, _resampling_error(rate, samples))
    return {
        "value": value,
        "se": error,
        "replications": count,
        "binomial": null_records is None,
        "discarded": len(records) - count,
        "failed_draws": int(records[:, FAILED_DRAWS].sum()),
    }


def summarise(experiment: Experiment, records: Array, draws: int) -> dict[str, Any]:
    """`records` is (designs, replications, tests, 4); the result is keyed by design, test and level."""
    by_design = dict(zip(experiment.designs, records, strict=True))
    cells: dict[str, Any] = {}
    for key, own in by_design.items():
        null = by_design.get(experiment.null_of.get(key, ""))
        for column, test in enumerate(experiment.tests):
            if (own[:, column, FAILED_DRAWS] < 0).all():  # the design does not have this test
                continue
            for level in experiment.levels:
                name = f"{key}/{test}" + (f"/{level}" if len(experiment.levels) > 1 else "")
                cells[name] = rejection_rate(own[:, column], None if null is None else null[:, column], level, draws)
    return cells
