"""The null distributions of both tests, as scripts/critical_values/null.py simulates them."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from hetcoint._null.design import POWERS
from hetcoint._null.limits import simulate_limits
from hetcoint._options import Array, NullDeterministic, NullStatistic
from hetcoint._quantiles import upper_tail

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


def recommended_lambda(deterministic: NullDeterministic, regressors: int) -> float:
    return float(_table()[deterministic]["lambda_bar"][regressors - 1])


@cache
def tabulated(statistic: NullStatistic, deterministic: NullDeterministic, regressors: int) -> Distribution:
    table = _table()
    return Distribution(np.array(table[deterministic][statistic][regressors - 1]), table["draws"], table["seed"])


def simulated(
    deterministic: NullDeterministic, regressors: int, lambda_bar: float, draws: int, seed: int
) -> Distribution:
    """The point optimal statistic's distribution for a lambda-bar that the table does not hold."""
    limits = simulate_limits(POWERS[deterministic], regressors, [lambda_bar], draws, seed)
    return Distribution(np.quantile(limits.point_optimal[:, 0, -1, 0], ndtr(PROBITS)), draws, seed)
