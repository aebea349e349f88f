"""The designs on which the defaults are judged. The rules were chosen on `CHOSEN_ON`, and not on `HELD_OUT`."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.signal import lfilter

from hetcoint._options import Array
from hetcoint.replication.simulations.processes import VARIANCE_BREAKS, Process

SIZES = (100, 300)
CRASH = (-12.0, -4.0, -2.0, -1.0)


@dataclass(frozen=True)
class Design:
    """`cause` is a word that a warning must hold to name what is wrong, and `options` are the user's keywords."""

    question: str
    process: Any
    cause: str | None = None
    options: tuple[tuple[str, Any], ...] = ()


@dataclass(frozen=True)
class Regression:
    """y = sum(x) + v. The error u is an AR whose innovation is correlated with the first x's change, and
    v = u + (distance / T) times u's past sum, as in J05 eq. 4."""

    nobs: int
    roots: tuple[float, ...]
    correlation: float
    regressors: int = 1
    distance: float = 0.0
    variance: str = "constant"

    def sample(self, generator: np.random.Generator) -> Array:
        date, factor = VARIANCE_BREAKS[self.variance]
        noise = generator.standard_normal((self.nobs, 1 + self.regressors))
        noise *= np.where(np.arange(self.nobs) >= date * self.nobs, factor, 1)[:, None]
        shocks = self.correlation * noise[:, 1] + np.sqrt(1 - self.correlation**2) * noise[:, 0]
        errors, x = lfilter([1], [1, *np.negative(self.roots)], shocks), noise[:, 1:].cumsum(axis=0)
        return np.column_stack([x.sum(axis=1) + errors + self.distance / self.nobs * (errors.cumsum() - errors), x])


def crossed(designs: dict[str, Design], sizes: tuple[int, ...], variance: str = "rise") -> dict[str, Design]:
    """Each design with and without a variance break, at each of `sizes` or else at its own."""
    found = {}
    for name, design in designs.items():
        for nobs in sizes or (design.process.nobs,):
            process = replace(design.process, nobs=nobs)
            if design.question == "power":  # a local alternative, which keeps the power away from one
                process = replace(process, adjustment=process.adjustment * SIZES[0] / nobs)
            for each in ("constant", variance):
                found[f"{design.question}/{name}/n{nobs}/{each}"] = replace(
                    design, process=replace(process, variance=each)
                )
    return found


def _size(cause: str | None = None, **process: Any) -> Design:
    return Design("size", Process(**process), cause)


def _power(adjustment: float = -0.2, **process: Any) -> Design:
    return Design("power", Process(rank=1, adjustment=adjustment, **process))


_RANK = {
    "walks": _size(),
    "relation": _size(rank=1, adjustment=-0.5),
    "garch": _size(errors="garch"),
    "t3": _size(errors="t3"),
    "small drift": _size(drift=0.13),
    "large drift": _size(drift=0.5),
    "relation with drift": _size(rank=1, adjustment=-0.5, drift=0.2),
    "moving average": _size(ma=-0.5),
    "slowdown": _size("drift changes", drift=1.2, later_drift=0.2),
    "typo": _size("Outliers", episode=(10.0,)),
    "crash": _size("Outliers", episode=CRASH, struck=2),
    "seasons": _size("seasonal", seasonal=1.0),
}
_HARDER = {
    "strong moving average": _size(nobs=200, ma=-0.7, correlation=0.3),
    "strong garch": _size(nobs=400, series=3, rank=2, errors="strong-garch", correlation=0.5),
    "mild slowdown": _size("drift changes", nobs=200, drift=0.5, later_drift=0.2, slowdown=0.35),
    "negative lags": _power(nobs=150, adjustment=-0.3, ar=-0.25),
}
CHOSEN_ON = {
    **crossed(_RANK, SIZES),
    **crossed({"four series": _size(series=4, ar=0.3)}, (80, 160)),
    **crossed({"clean": _power(), "garch": _power(errors="garch"), "drift": _power(drift=0.3)}, SIZES),
    **crossed(_HARDER, (), "fall"),
}
_OTHERS = {
    "three series with drift": _size(nobs=150, series=3, rank=1, adjustment=-0.5, drift=0.1, correlation=0.5),
    "mixed moving averages": _size(nobs=150, series=3, ma=(-0.5, 0.4), drift=0.3),
    "ARMA": _size(nobs=160, ar=(0.3,), ma=-0.6, drift=0.1),
    "five series": _size(nobs=90, series=5, ar=(0.4, 0.2, 0.3, 0.0, 0.3), correlation=0.3),
    "small typo": _size("Outliers", nobs=150, correlation=0.9, episode=(4.0,)),
    "slow rebound": _size("Outliers", nobs=240, series=3, struck=3, episode=(-5, -15, -11, -7, -5, -3, -2), ar=0.2),
    "monthly seasons": _size("seasonal", nobs=180, seasonal=0.6, period=12, drift=0.2),
    "late acceleration": _size("drift changes", nobs=160, series=3, drift=0.2, later_drift=0.6, slowdown=0.7, ar=0.2),
    "I(2)": _size("I(2)", nobs=200, ar=(1.0,)),
    "mild moving averages": _size(nobs=130, series=3, ma=(-0.4, -0.3, -0.45), drift=0.1, correlation=0.2),
    "mixed negative lags": _power(nobs=200, series=3, adjustment=-0.35, ar=(-0.3, -0.15, 0.2), correlation=0.2),
    "three series": _power(nobs=200, series=3, adjustment=-0.25, ar=0.4, correlation=0.4),
}
HELD_OUT = crossed({f"{name} *": design for name, design in _OTHERS.items()}, (), "fall")

_TREND = ("deterministic", "trend")
_NULL = {
    "root 0": Design("null", Regression(200, (0.0,), 0.5)),
    "root 0.3": Design("null", Regression(200, (0.3,), 0.5)),
    "root 0.8, three regressors": Design("null", Regression(200, (0.8,), 0.5, 3), options=(_TREND,)),
    "two roots": Design("null", Regression(300, (0.3, 0.2), 0.5)),
    "no cointegration": Design("null", Regression(500, (0.0,), 0.5, distance=12)),
}
_RELATION = Process(rank=1, adjustment=-0.25, ar=0.3, correlation=0.4)
_OTHER_QUESTIONS = {
    **crossed(_NULL, ()),
    "null/root 0.5/n5000/constant": Design("null", Regression(5000, (0.5,), -0.55)),
    "null/root 0.5, three regressors/n5000/constant": Design(
        "null", Regression(5000, (0.5,), -0.55, 3), None, (_TREND,)
    ),
    **crossed({"V-shaped outlier": Design("linearity", replace(_RELATION, episode=(20.0, 10.0)), "Outliers")}, SIZES),
    **crossed({"known break": Design("linearity", _RELATION, options=(("breaks", "1975"),))}, (200,)),
    **crossed({"two series": Design("restriction", _RELATION)}, SIZES),
    **crossed({"four series": Design("restriction", replace(_RELATION, series=4, errors="garch"))}, (200,)),
    **crossed({"two series": Design("intervals", _RELATION)}, (200, 500)),
    **crossed({"garch": Design("intervals", replace(_RELATION, errors="garch"))}, (200,)),
    **crossed({"four series": Design("intervals", replace(_RELATION, series=4))}, (200,)),
}
DESIGNS = CHOSEN_ON | HELD_OUT | _OTHER_QUESTIONS
