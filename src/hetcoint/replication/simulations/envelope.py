"""J05 Table 1 and Figures 1-2, from one set of draws of the limits."""

from typing import Any

import numpy as np

from hetcoint._null.design import POWERS
from hetcoint._null.distributions import JANSSON_LAMBDAS
from hetcoint._null.limits import half_power_points, local_power, simulate_limits
from hetcoint._options import Array, NullDeterministic

PERCENTILES = (90, 95, 97.5, 99)
FURTHEST = 30
RESAMPLES = 40


def limit_results(case: NullDeterministic, draws: int, steps: int, seed: int) -> dict[str, Any]:
    recommended = JANSSON_LAMBDAS[case]
    grid = np.union1d(np.arange(1.0, FURTHEST + 1), recommended)
    limits = simulate_limits(POWERS[case], len(recommended), grid.tolist(), draws, seed, steps, shin_up_to=1)
    own = np.searchsorted(grid, recommended)
    under_null = limits.point_optimal[:, 0, range(len(own)), own]

    def table(rows: Array | slice) -> Array:
        solved = half_power_points(limits.point_optimal[rows], grid)
        return np.vstack([solved, np.percentile(under_null[rows], PERCENTILES, axis=0)])

    generator = np.random.default_rng(0)
    errors = np.std([table(generator.integers(draws, size=draws)) for _ in range(RESAMPLES)], axis=0, ddof=1)
    cells = {
        f"{row}/k{k}": {"value": value, "se": error, "replications": draws, "binomial": False}
        for row, values, row_errors in zip(("lambda", *PERCENTILES), table(slice(None)), errors, strict=True)
        for k, (value, error) in enumerate(zip(values, row_errors, strict=True), start=1)
    }
    one_regressor = {"point-optimal": limits.point_optimal[:, :, 0, own[0]], "shin": limits.shin[:, :, 0]}
    power = {name: [local_power(values, distance) for distance in (0, *grid)] for name, values in one_regressor.items()}
    power["envelope"] = [power["shin"][0], *local_power(limits.point_optimal[:, :, 0], grid)]
    about = {"draws": draws, "steps": steps, "seed": seed, "recommended": recommended}
    return about | {"cells": cells, "distances": [0, *grid], "power": power}
