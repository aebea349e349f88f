"""Simulate the null limits of the point optimal and Shin statistics into src/hetcoint/_null/quantiles.json.

Takes about five minutes on one core.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtr

from hetcoint._null.design import POWERS
from hetcoint._null.distributions import JANSSON_LAMBDAS, PROBITS
from hetcoint._null.limits import half_power_points, simulate_limits
from hetcoint._options import MAX_NULL_REGRESSORS, Array, NullDeterministic

SEED = 2005
DRAWS, SOLVING_DRAWS = 100_000, 20_000
TARGET = Path(__file__).parents[2] / "src" / "hetcoint" / "_null" / "quantiles.json"


def rounded_quantiles(draws: Array) -> list[list[float]]:
    return [[float(f"{value:.5g}") for value in row] for row in np.quantile(draws, ndtr(PROBITS), axis=0).T]


def table(case: NullDeterministic) -> dict[str, Any]:
    grid = np.arange(16.0, 35.0, 2)
    envelope = simulate_limits(POWERS[case], MAX_NULL_REGRESSORS, grid.tolist(), SOLVING_DRAWS, SEED + 1)
    solved = np.round(2 * half_power_points(envelope.point_optimal, grid)) / 2
    lambdas = [*JANSSON_LAMBDAS[case], *solved[len(JANSSON_LAMBDAS[case]) :].tolist()]
    limits = simulate_limits(POWERS[case], MAX_NULL_REGRESSORS, lambdas, DRAWS, SEED, shin_up_to=MAX_NULL_REGRESSORS)
    return {
        "lambda_bar": lambdas,
        "point-optimal": rounded_quantiles(np.diagonal(limits.point_optimal[:, 0], axis1=1, axis2=2)),
        "shin": rounded_quantiles(limits.shin[:, 0]),
    }


def main() -> None:
    content = {"seed": SEED, "draws": DRAWS, "constant": table("constant"), "trend": table("trend")}
    TARGET.write_text(json.dumps(content, separators=(",", ":")).replace("],", "],\n") + "\n")


if __name__ == "__main__":
    main()
