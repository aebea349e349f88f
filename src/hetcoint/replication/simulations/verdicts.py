"""Whether the defaults' verdicts hold on ordinary economic data."""

from typing import Any

from scipy.special import ndtri

from hetcoint._analysis.cures import cured_model
from hetcoint._analysis.verdict import rank_by, reach_verdict
from hetcoint._bootstrap.plan import Plan
from hetcoint._model.build import build_model
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear.linearity import linearity_test
from hetcoint._null.procedure import null_test
from hetcoint._rank.procedure import rank_test
from hetcoint._restrict.procedure import restriction_test
from hetcoint._vecm.fit import fit_vecm
from hetcoint._volatility.options import PathOptions
from hetcoint.replication.simulations.events import FEWEST_DRAWS, LEVEL, Outcomes, Question, event_experiment
from hetcoint.replication.simulations.verdict_designs import DESIGNS, Design

LONGEST_BOOTSTRAPPED = 1000


def _plan(run: dict[str, Any]) -> Plan:
    return Plan("wild", run["draws"], run["seed"], LEVEL, "gaussian", 1)


def analysed_rank(data: Any, plan: Plan) -> tuple[int | None, bool]:
    """The rank of `analyse(data)`, and whether it warns, without the steps that follow the verdict."""
    options = ModelOptions("auto", None, "auto")
    verdict = reach_verdict(cured_model(data, options), options, plan, PathOptions("scaled-cv"))
    return verdict.rank, bool(verdict.warnings)


def _rejects(data: Any, options: ModelOptions, rank: int, run: dict[str, Any]) -> bool:
    return rank_by("plr", build_model(data, options), _plan(run), PathOptions()).tests[rank].pvalue <= LEVEL


def _names_cause(design: Design, warnings: tuple[str, ...]) -> bool:
    return design.cause is not None and any(design.cause in warning for warning in warnings)


def _size(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    truth, result = design.process.rank, rank_test(data, **run)
    rejected, (rank, warned) = result.tests[truth].pvalue <= LEVEL, analysed_rank(data, _plan(run))
    return {
        "textbook": _rejects(data, ModelOptions(), truth, run),
        "default": rejected,
        "unwarned": rejected and not _names_cause(design, result.warnings),
        "warned": bool(result.warnings),
        "analyse": rank not in (truth, None),
        "analyse-withheld": rank is None,
        "analyse-warned": warned or rank is None,
    }


def _power(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    process, result = design.process, rank_test(data, **run)
    true_model = ModelOptions(1 + bool(process.ar), None, "constant" if process.drift else "restricted-constant")
    rank, warned = analysed_rank(data, _plan(run))
    return {
        "correct": _rejects(data, true_model, 0, run),
        "default": result.rank > 0,
        "warned": bool(result.warnings),
        "analyse": bool(rank),
        "analyse-warned": warned or rank is None,
    }


def _null(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    options = dict(design.options)
    default, shin = (null_test(data, statistic=statistic, **options) for statistic in ("point-optimal", "shin"))
    outcomes = {"default": default.rejected, "unwarned": default.rejected and not default.warnings}
    if len(data) <= LONGEST_BOOTSTRAPPED:
        outcomes["wild"] = null_test(data, bootstrap="wild", **options, **run).rejected
        outcomes["shin-wild"] = null_test(data, statistic="shin", bootstrap="wild", **options, **run).rejected
    return outcomes | {"shin": shin.rejected}


def _linearity(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    options: dict[str, Any] = run | dict(design.options) | {"draws": FEWEST_DRAWS}  # these draws are the dearest
    result = linearity_test(data, **options)
    outcomes = {"default": result.rejected, "unwarned": result.rejected and not _names_cause(design, result.warnings)}
    return outcomes | ({"cured": linearity_test(data, outliers="auto", **options).rejected} if design.cause else {})


def _restriction(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    hypothesis = f"beta[{data.columns[-1]},1] = -1"
    return {each: restriction_test(data, hypothesis, statistic=each, **run).rejected for each in ("plr", "alr")}


def _intervals(design: Design, data: Any, run: dict[str, Any]) -> Outcomes:
    """For the coefficient of the series that is followed, and the adjustment of the one that follows."""
    last, outcomes = data.columns[-1], {}
    for method in ("pml", "adaptive"):
        fit = fit_vecm(data, method=method)
        intervals = fit.conf_int(1 - LEVEL, **run)
        for name, row, truth in (("beta", last, -1), ("alpha", "x1", design.process.adjustment)):
            estimate, lower, upper = intervals.loc[f"{name}[{row},1]"]
            reach = ndtri(1 - LEVEL / 2) * getattr(fit, f"{name}_se").loc[row, "ec1"]
            outcomes[f"{method}-{name}"] = lower <= truth <= upper
            outcomes[f"{method}-{name}-se"] = abs(estimate - truth) <= reach
    return outcomes


QUESTIONS: dict[str, Question] = {
    "size": _size,
    "power": _power,
    "null": _null,
    "linearity": _linearity,
    "restriction": _restriction,
    "intervals": _intervals,
}
OUTCOMES = (
    *("textbook", "correct", "default", "unwarned", "warned", "analyse", "analyse-withheld", "analyse-warned"),
    *("shin", "wild", "shin-wild", "cured", "plr", "alr"),
    *(f"{method}-{name}{se}" for method in ("pml", "adaptive") for name in ("beta", "alpha") for se in ("", "-se")),
)


EXPERIMENT = event_experiment("verdicts", DESIGNS, QUESTIONS, OUTCOMES)
