"""The size of the tests that the papers describe without simulating them."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from hetcoint._checks.arch import arch_test
from hetcoint._nonlinear.hypotheses import nonlinear_test
from hetcoint._null.procedure import null_test
from hetcoint._options import Array
from hetcoint._rank.procedure import rank_test
from hetcoint._restrict.procedure import restriction_test
from hetcoint.replication.simulations.events import Outcomes, Question, event_experiment
from hetcoint.replication.simulations.processes import Process
from hetcoint.replication.simulations.verdict_designs import Design, Regression, crossed

MODEL: dict[str, Any] = {"lags": 1, "deterministic": "restricted-constant"}
RANK_KEYWORDS: dict[str, dict[str, Any]] = {
    "matrix": {},
    "elements": {"smoothing": "elements"},
    "correlations": {"smoothing": "correlations"},
    "range": {"bandwidth_range": (0.05, 0.3)},
    "residuals": {"residuals": "adaptive"},
}
HYPOTHESES: dict[str, tuple[str, dict[str, Any]]] = {
    "omega-lr": ("omega[1,1] = 0.3", {}),
    "omega-lm": ("omega[1,1] = 0.3", {"statistic": "lm"}),
    "linked-lr": ("alpha[x1,1] + delta[x1,1] = 0.4", {}),
    "regime-lr": ("regime[2] = 0", {"regimes": 2}),
    "regime-lm": ("regime[2] = 0", {"regimes": 2, "statistic": "lm"}),
}


@dataclass(frozen=True)
class SmoothTransition:
    """x1 - x2 adjusts with alpha = (-0.5, 0.1), delta = (0.9, 0), omega = 0.3 and A = 0.5."""

    nobs: int

    def sample(self, generator: np.random.Generator) -> pd.DataFrame:
        levels = generator.standard_normal((self.nobs, 2))
        for last, row in pairwise(levels):
            z = last[0] - last[1]
            row += last + z * np.array([0.9 * expit(-0.5 * (z - 0.3) ** 2) - 0.5, 0.1])
        return pd.DataFrame(levels, columns=["x1", "x2"])


def _rank(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    tests = {name: rank_test(data, statistic="alr", **MODEL, **own, **run) for name, own in RANK_KEYWORDS.items()}
    return {name: test.rank > 0 for name, test in tests.items()}


def _restriction(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    options: dict[str, Any] = MODEL | run | {"draw_from": "unrestricted"}
    return {
        each: restriction_test(data, "beta[x2,1] = -1", statistic=each, **options).rejected for each in ("plr", "wald")
    }


def _arch(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    return {"arch": arch_test(data, **MODEL, **run).rejected}


def _null(design: Design, data: Array, run: dict[str, Any]) -> Outcomes:
    curved = data + 50 * np.linspace(0, 1, len(data))[:, None] ** 2 * [1, -1]
    # One seed for the limit, which is then simulated once.
    options: dict[str, Any] = {"seed": 0} if design.process.variance == "constant" else run | {"bootstrap": "wild"}
    return {
        each: null_test(curved, statistic=each, deterministic="trend", degree=2, **options).rejected
        for each in ("point-optimal", "shin")
    }


def _nonlinear(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    options: dict[str, Any] = run | {"lags": 1, "deterministic": "none"}
    return {name: nonlinear_test(data, text, **own, **options).rejected for name, (text, own) in HYPOTHESES.items()}


_WALKS = Process(correlation=0.5)
DESIGNS = {
    **crossed({"walks": Design("rank", _WALKS)}, (200,)),
    **crossed({"relation": Design("restriction", replace(_WALKS, rank=1, adjustment=-0.2))}, (100, 400)),
    **crossed({"walks": Design("arch", _WALKS)}, (200,)),
    **crossed({"three series, t3": Design("arch", replace(_WALKS, series=3, errors="t3"))}, (300,), "fall"),
    **crossed({"garch": Design("arch", replace(_WALKS, errors="strong-garch"))}, (500,)),
    **crossed({"root 0.3": Design("null", Regression(300, (0.3,), 0.5))}, ()),
    "nonlinear/one regime/n300/constant": Design("nonlinear", SmoothTransition(300)),
}
QUESTIONS: dict[str, Question] = {
    "rank": _rank,
    "restriction": _restriction,
    "arch": _arch,
    "null": _null,
    "nonlinear": _nonlinear,
}
OUTCOMES = (*RANK_KEYWORDS, "plr", "wald", "arch", "point-optimal", "shin", *HYPOTHESES)
EXPERIMENT = event_experiment("variants", DESIGNS, QUESTIONS, OUTCOMES)
