"""The null distributions of both tests, as scripts/critical_values/null.py simulates them."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from hetcoint._null.design import POWERS
from hetcoint._null.limits import half_power_points, simulate_limits
from hetcoint._options import Array, NullDeterministic, NullStatistic
from hetcoint._quantiles import upper_tail

# For higher trends lambda-bar is solved for. It defines the test, so its seed is not the user's.
SEED, SOLVING_DRAWS, SOLVING_STEPS = 2005, 8192, 500
_CASES = {powers: case for case, powers in POWERS.items()}
PROBITS = np.linspace(-3.25, 3.25, 53)
# These define the recommended test for up to six regressors (J05 section 4); beyond, the script solves for them.
JANSSON_LAMBDAS: dict[NullDeterministic, tuple[float, ...]] = {
    "constant": (9, 10.5, 12.5, 14, 16, 17.5),
    "trend": (13.5, 15.5, 16.5, 18, 20, 21.5),
}


@dataclass(frozen=True)
class Distribution:
    """Quantiles at PROBITS, from `draws` simulated values."""

    quantiles: Array
    draws: int
    seed: int

    def pvalue(self, statistic: float) -> float:
        return upper_tail(statistic, self.quantiles, PROBITS)

    def quantile(self, probability: Any) -> Any:
        return np.interp(ndtri(probability), PROBITS, self.quantiles)


@cache
def _table() -> Any:
    return json.loads(files("hetcoint._null").joinpath("quantiles.json").read_text(encoding="utf-8"))


@cache
def recommended_lambda(powers: int, regressors: int) -> float:
    """The alternative at which the power envelope is one half (J05 section 4), to the nearest half."""
    if powers in _CASES:
        return float(_table()[_CASES[powers]]["lambda_bar"][regressors - 1])
    grid = 1.3 * regressors + 4 * powers + np.arange(-3.0, 10, 2.5)
    envelope = simulate_limits(powers, regressors, grid.tolist(), SOLVING_DRAWS, SEED, SOLVING_STEPS)
    return float(np.round(2 * half_power_points(envelope.point_optimal, grid)[-1]) / 2)


@cache
def tabulated(statistic: NullStatistic, deterministic: NullDeterministic, regressors: int) -> Distribution:
    table = _table()
    return Distribution(np.array(table[deterministic][statistic][regressors - 1]), table["draws"], table["seed"])


@lru_cache(maxsize=8)
def simulated(powers: int, regressors: int, lambda_bar: float | None, draws: int, seed: int) -> Distribution:
    """A distribution that the table does not hold: the point optimal statistic's, or without `lambda_bar` Shin's."""
    if lambda_bar is None:
        values = simulate_limits(powers, regressors, [], draws, seed, shin_up_to=regressors).shin[:, 0, -1]
    else:
        values = simulate_limits(powers, regressors, [lambda_bar], draws, seed).point_optimal[:, 0, -1, 0]
    return Distribution(np.quantile(values, ndtr(PROBITS)), draws, seed)
