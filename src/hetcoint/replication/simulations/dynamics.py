"""Coverage of the forecasts and responses, and size of the tests of causality and constancy, beside the textbook's."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from hetcoint._bootstrap.plan import Plan
from hetcoint._causality.procedure import causality_test
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._options import Array
from hetcoint._vecm.draws import by_draw, normalised_relations
from hetcoint._vecm.dynamics.stability import constancy_test
from hetcoint._vecm.dynamics.system import Fitted, levels_form, moving_average, user_variances
from hetcoint._vecm.dynamics.trends import half_lives
from hetcoint._vecm.dynamics.uncertainty import coefficients_of, percentiles
from hetcoint._vecm.fit import VECMResult, fit_vecm
from hetcoint.replication.simulations.events import LEVEL, Outcomes, event_experiment
from hetcoint.replication.simulations.processes import Process
from hetcoint.replication.simulations.verdict_designs import Design

HORIZON = 12
FEWEST_DRAWS = 39
# name: (horizon, response, shock), where -1 is the series that the others follow
CELLS = {"impact": (0, 0, 0), "own": (4, 0, 0), "cross": (4, 0, -1), "long": (HORIZON, 0, -1)}
STEPS = {"forecast1": 0, f"forecast{HORIZON}": HORIZON - 1}


class Sample(NamedTuple):
    """`variances` are those of each date's shocks, given the past."""

    past: pd.DataFrame
    future: Array
    variances: Array


@dataclass(frozen=True)
class WithFuture:
    """In the second half of the sample, the first series follows the last with a slope that is `shift` higher."""

    process: Process
    shift: float = 0.0

    def sample(self, generator: np.random.Generator) -> Sample:
        nobs = self.process.nobs
        frame, variances = self.process.simulate(generator, beyond=HORIZON)
        later = frame.iloc[nobs // 2 :, -1]
        frame.iloc[nobs // 2 :, 0] += self.shift * (later - later.iloc[0])
        return Sample(frame[:nobs], frame[nobs:].to_numpy(), variances[:nobs])


def _textbook_bands(fitted: Fitted, plan: Plan) -> Array:
    """Percentiles of the i.i.d. residual bootstrap, as in R's vars."""
    model, structure, series = fitted.model, fitted.specification.structure, fitted.model.layout.series

    def responses(samples: Array) -> list[Array]:
        pseudo = PseudoLikelihood(model.layout, samples)
        coefficients = coefficients_of(pseudo, *normalised_relations(pseudo.maximise(structure.space), structure))
        residuals = by_draw(samples[:, -series:]) - coefficients @ by_draw(samples[:, :-series])
        roots = np.linalg.cholesky(user_variances(model, residuals @ residuals.mT / pseudo.nobs))
        values = moving_average(levels_form(model, coefficients), roots, HORIZON)
        return [values[(..., *cell)] for cell in CELLS.values()]

    return percentiles(plan.run(fitted.estimate, responses, residuals=fitted.estimate.residuals).values, 1 - LEVEL).T


def _forecasts(fit: VECMResult, data: Sample, run: dict[str, Any]) -> Outcomes:
    ours, actual = fit.forecast(HORIZON, **run), data.future[:, 0]
    inside = (ours.lower.iloc[:, 0] <= actual) & (actual <= ours.upper.iloc[:, 0])
    spread = np.sqrt(np.cumsum((fit.impulse_responses(HORIZON - 1, bands="none").values[:, 0] ** 2).sum(axis=1)))
    textbook = np.abs(actual - ours.mean.iloc[:, 0]) <= ndtri(1 - LEVEL / 2) * spread
    covered = {"": inside, "-textbook": textbook}
    return {name + suffix: bool(each.iloc[step]) for suffix, each in covered.items() for name, step in STEPS.items()}


def _responses(fit: VECMResult, process: Process, data: Sample, run: dict[str, Any], iid: Plan) -> Outcomes:
    gamma, impact = process.coefficients()
    slopes, variances = np.hstack([np.eye(process.series) + impact + gamma, -gamma]), data.variances[fit.lags :]
    truth, now = (
        moving_average(slopes, np.linalg.cholesky(each), HORIZON) for each in (variances.mean(0), variances[-1])
    )

    def covered(values: Array, **options: Any) -> Array:
        result = fit.impulse_responses(HORIZON, **options, **run)
        assert result.lower is not None and result.upper is not None
        return (result.lower - 1e-9 <= values) & (values <= result.upper + 1e-9)

    pointwise, outcomes = covered(truth), dict[str, Any]()
    for (name, cell), (lower, upper) in zip(CELLS.items(), _textbook_bands(fit._as_fitted, iid), strict=True):
        outcomes |= {name: pointwise[cell], f"{name}-textbook": lower <= truth[cell] <= upper}
    outcomes["joint"] = covered(truth, bands="joint")[:, 0, -1].all()
    outcomes["current"] = covered(now, volatility="current")[CELLS["impact"]]
    life = half_lives(slopes[None], impact[None, :1].mT, variances.mean(axis=0)[None])[0, 0]
    _, lower, upper = fit.common_trends(**run).half_lives.iloc[0]
    return outcomes | {"half-life": lower <= life <= upper}


def _tests(fit: VECMResult, data: Sample, run: dict[str, Any], iid: Plan, cause: int) -> Outcomes:
    causal = causality_test(data.past, cause=fit.columns[cause], effect=fit.columns[-1 - cause], **run)
    outcomes = {"causality": causal.rejected, "causality-textbook": causal.conventional_pvalue <= LEVEL}
    for name, plan in (("constancy", replace(iid, scheme="wild")), ("constancy-textbook", iid)):
        path, drawn = constancy_test(fit._as_fitted, plan)
        outcomes[name] = drawn.pvalue(path.max()).pvalue <= LEVEL
    return outcomes


def _outcomes(design: Design, data: Sample, run: dict[str, Any]) -> Outcomes:
    process, run = design.process.process, run | {"draws": max(run["draws"], FEWEST_DRAWS)}
    fit = fit_vecm(data.past, rank=process.rank, lags=2, **dict(design.options))
    iid = Plan("iid", run["draws"], run["seed"], LEVEL, "rademacher", threads=1)
    if design.question == "power":
        return _tests(fit, data, run, iid, cause=-1)
    return _forecasts(fit, data, run) | _responses(fit, process, data, run, iid) | _tests(fit, data, run, iid, cause=0)


def _design(question: str, label: str, process: Process, shift: float = 0.0, **options: Any) -> tuple[str, Design]:
    design = Design(question, WithFuture(process, shift), options=tuple(options.items()))
    return f"{question}/{label}/n{process.nobs}/{process.variance}", design


_PAIR = Process(rank=1, adjustment=-0.2, ar=0.3, correlation=0.5)
_THREE = replace(_PAIR, series=3, rank=2, errors="t3", variance="fall", ar=(0.5, -0.3))
DESIGNS = dict(
    [
        *(
            _design("size", label, replace(process, nobs=nobs))
            for label, process in (
                ("gaussian", _PAIR),
                ("gaussian", replace(_PAIR, variance="rise")),
                ("garch", replace(_PAIR, errors="garch")),
            )
            for nobs in (200, 500)
        ),
        _design("size", "three series, t3, adaptive *", _THREE, method="adaptive", bandwidth="scaled-cv"),
        _design(
            "size", "drift, strong garch *", replace(_PAIR, drift=0.3, errors="strong-garch"), deterministic="constant"
        ),
        _design("size", "slow adjustment", replace(_PAIR, adjustment=-0.06, nobs=300, variance="late")),
        _design("power", "slope rises by 0.3", _PAIR, shift=0.3),
    ]
)
_COMPARED = (*STEPS, *CELLS, "causality", "constancy")
OUTCOMES = (*_COMPARED, *(f"{name}-textbook" for name in _COMPARED), "joint", "current", "half-life")
EXPERIMENT = event_experiment("dynamics", DESIGNS, {"size": _outcomes, "power": _outcomes}, OUTCOMES)
