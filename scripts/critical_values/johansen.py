"""Simulate the limits of the trace and maximum-eigenvalue statistics into src/hetcoint/_rank/quantiles.json.

Each Brownian path is read at 2,000 steps and at 1,000. The error of a quantile is of order 1 / steps, so
twice the first less the second removes it. Takes about ten minutes on one core.
"""

import json
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from hetcoint._options import MAX_SERIES, Array

SEED = 1995
STEPS = 2000
BATCH = 100
# (fewest common trends, most, replications): the small systems that matter most get the most draws.
PLANS = ((1, 12, 200_000), (13, MAX_SERIES, 20_000))
PROBITS = np.linspace(-3.25, 3.25, 27)
# Powers of time (partialled out, among the regressors), and the Brownian motions that a drift replaces.
CASES = {
    "none": ([], [], 0),
    "restricted-constant": ([], [0], 0),
    "constant": ([0], [1], 1),
    "restricted-trend": ([0], [1], 0),
    "trend": ([0, 1], [2], 1),
}
TARGET = Path(__file__).parents[2] / "src" / "hetcoint" / "_rank" / "quantiles.json"


def statistics(noise: Array, trends: range) -> Array:
    """Trace and largest eigenvalue of (int dB F')(int F F')^-1(int F dB'), by case and dimension."""
    batch, steps, width = noise.shape
    powers = np.linspace(-1, 1, steps)[:, None] ** np.arange(3)
    walks = (noise.cumsum(axis=1) - noise) / np.sqrt(steps)
    regressors = np.concatenate([np.broadcast_to(powers, (batch, steps, 3)), walks], axis=2)
    squares, products = regressors.mT @ regressors, regressors.mT @ noise
    out = np.empty((batch, len(CASES), 2, len(trends)))
    for case, (removed, kept, replaced) in enumerate(CASES.values()):
        order = np.array([*removed, *kept, *range(3, 3 + width)])
        factor = np.linalg.cholesky(squares[:, order[:, None], order])
        scores = np.linalg.solve(factor, products[:, order])[:, len(removed) :]
        for position, dimension in enumerate(trends):
            part = scores[:, : len(kept) + dimension - replaced, :dimension]
            eigenvalues = np.linalg.eigvalsh(part.mT @ part)
            out[:, case, :, position] = np.column_stack([eigenvalues.sum(axis=1), eigenvalues[:, -1]])
    return out


def quantiles(fewest: int, most: int, replications: int) -> Array:
    generator = np.random.default_rng([SEED, most])
    trends = range(fewest, most + 1)
    fine, coarse = [], []
    for _ in range(replications // BATCH):
        noise = generator.standard_normal((BATCH, STEPS, most))
        fine.append(statistics(noise, trends))
        coarse.append(statistics((noise[:, ::2] + noise[:, 1::2]) / np.sqrt(2), trends))
    at_fine, at_coarse = (np.quantile(np.concatenate(draws), ndtr(PROBITS), axis=0) for draws in (fine, coarse))
    # The correction is smooth in the probability; a line through it keeps its noise out of the tails.
    ratios = np.log(at_fine / at_coarse).reshape(len(PROBITS), -1)
    line = np.polynomial.polynomial.polyfit(PROBITS, ratios, 1, w=np.exp(-((PROBITS - 0.5) ** 2) / 2))
    correction = np.polynomial.polynomial.polyval(PROBITS, line).T.reshape(at_fine.shape)
    return np.moveaxis(at_fine * np.exp(correction), 0, -1)


def main() -> None:
    table = np.concatenate([quantiles(*plan) for plan in PLANS], axis=2)
    content = {
        "probits": PROBITS.tolist(),
        "replications": [count for fewest, most, count in PLANS for _ in range(fewest, most + 1)],
        "quantiles": {
            case: {
                name: [[float(f"{value:.5g}") for value in row] for row in table[c, s]]
                for s, name in enumerate(("trace", "max-eigenvalue"))
            }
            for c, case in enumerate(CASES)
        },
    }
    TARGET.write_text(json.dumps(content, separators=(",", ":")).replace("],", "],\n") + "\n")


if __name__ == "__main__":
    main()
