"""P-values of Johansen's limit distributions, which scripts/critical_values/johansen.py simulates."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from hetcoint._options import Deterministic
from hetcoint._quantiles import upper_tail


@cache
def _table() -> Any:
    return json.loads(files("hetcoint._rank").joinpath("quantiles.json").read_text(encoding="utf-8"))


def asymptotic_pvalue(statistic: float, trends: int, deterministic: Deterministic, trace: bool = True) -> float:
    """For a null with `trends` = p - r common trends, under constant variance."""
    quantiles = _table()["quantiles"][deterministic]["trace" if trace else "max-eigenvalue"][trends - 1]
    # The distributions are close to gamma, whose cube root is close to normal.
    return upper_tail(np.cbrt(statistic), np.cbrt(quantiles), np.array(_table()["probits"]))


def table_replications(trends: int) -> int:
    return int(_table()["replications"][trends - 1])
