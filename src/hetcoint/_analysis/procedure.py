"""The order of the analysis, and what follows from each answer."""

from collections.abc import Sequence
from typing import Any

from hetcoint._analysis.cures import CURES, cured_model
from hetcoint._analysis.result import AnalysisResult
from hetcoint._analysis.sensitivity import dissent
from hetcoint._analysis.steps import Steps
from hetcoint._analysis.verdict import Verdict, changes_variance, rank_by, reach_verdict, stationary_series
from hetcoint._blas import serial_blas
from hetcoint._bootstrap.plan import Plan
from hetcoint._data.sample import match_names
from hetcoint._errors import InputError, issue_warnings, warnings_kept
from hetcoint._keywords import documented
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import Auto, BandwidthRule, Deterministic, LagRule, check_integer, nearest_reduced_rank
from hetcoint._present.sensitivity import NAMES
from hetcoint._volatility.options import PathOptions, path_if_needed

DRAWS = 999


def _check_relations(model: Model, rank: int | None, normalize: str | Sequence[str] | None) -> None:
    if rank is not None:
        check_integer("rank", rank, 1, model.layout.series - 1)
    if normalize is not None and len(match_names(normalize, model.names, "series")) != rank:
        raise InputError("normalize names one series for each relation, so give their number as rank (--rank)")


def _rank_tests(steps: Steps, verdict: Verdict, plan: Plan, smoothing: PathOptions) -> dict[str, Any]:
    def run(method: Any) -> Any:
        return verdict.test if method == verdict.test.method else rank_by(method, steps.model, plan, smoothing)

    section = "Rank tests"
    if verdict.rank is None:
        steps.say(
            section, "The verdict is withheld: these tests are shown for the record, and should not be relied on."
        )
    return {"pseudo_lr": steps.run(section, lambda: run("plr")), "adaptive_lr": steps.run(section, lambda: run("alr"))}


def _rank_used(steps: Steps, verdict: Verdict, rank: int | None) -> int:
    found = verdict.test.rank
    used = rank or nearest_reduced_rank(found, steps.model.layout.series)
    if used != verdict.rank:
        given = "No verdict was given" if verdict.rank is None else f"The tests point to rank {found}"
        later = ("Stability", "Common trends", "Responses", "Forecasts") if rank or used == found else ()
        for section in ("Estimates", "Linearity", *later):
            steps.say(section, f"{given}. What follows assumes rank {used}, so read it with care.")
    return used


def _whatever_the_rank(steps: Steps, verdict: Verdict, bandwidth: Any, max_lags: int | None) -> dict[str, Any]:
    checks = steps.run("The model", verdict.checks_in_full)
    results = {"checks": checks, "causality": steps.causality()}
    results |= steps.diagnostics(bandwidth, max_lags, verdict.lm_tests)
    if verdict.test.rank > 1:
        steps.say(
            "The null of cointegration",
            "These tests assume at most one relation, and the rank tests found more; run null_test on pairs.",
        )
    return results | {"null_tests": steps.null_tests(wild=changes_variance(checks.checks))}


def _findings(verdict: Verdict, model: Model, results: dict[str, Any], rank: int | None) -> tuple[str, ...]:
    findings = [verdict.conclusion]
    if verdict.rank is not None:
        for test in filter(None, (results["pseudo_lr"], results["adaptive_lr"])):
            if test.rank != verdict.rank:
                findings.append(f"The {NAMES[test.method]} test finds rank {test.rank}, so the rank is not clear-cut.")
        findings += dissent(results["sensitivity"])
    findings += [model.choices[name] for name in CURES if name in model.choices]
    if rank and rank != verdict.rank:
        findings.append(f"What follows assumes rank {rank}, as you asked.")
    shown = [results["variance"]]
    if rank or (verdict.rank is not None and not 0 < verdict.rank <= len(stationary_series(verdict.checks))):
        # These tests assume at most one relation, and have so little power that only a rejection is news.
        against = [test for test in results["null_tests"][:1] if test.rejected and verdict.test.rank <= 1]
        against += [test for test in [results["stability"]] if test and test.rejected]
        shown = [results["fit"], *shown, *against, results["linearity"]]
    return (*findings, *(result.conclusion for result in shown if result))


@documented(
    "hetcoint.analyse(data, draws=99, seed=1).rank",
    "1",
    seasons='The number of seasons, 1 for none, or "auto".',
    breaks='Dates that start a new regime, [] for none, or "auto" for a regime where the drift changes.',
    outliers='Dates to leave out, [] for none, or "auto" for the shocks that are soon undone.',
    rank="The rank of the estimates and of the test of linearity, in place of the one that the tests find.",
    draws="The number of simulated samples: by default 999, and up to 399 for linearity, whose draws then "
    "end once its p-value must be above 0.1 and twice the level. The draws for neighbouring models end early too.",
)
@serial_blas
def analyse(
    data: Any,
    *,
    lags: int | LagRule = "auto",
    deterministic: Deterministic | Auto = "auto",
    seasons: int | Auto | None = None,
    breaks: Any = None,
    outliers: Any = None,
    rank: int | None = None,
    normalize: str | Sequence[str] | None = None,
    bandwidth: float | BandwidthRule = "scaled-cv",
    draws: int | None = None,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    max_lags: int | None = None,
    exog: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> AnalysisResult:
    """Choose and check a model, test the rank, and estimate and test what follows from it.

    `seasons`, `breaks` and `outliers` default to "auto", unless both `lags` and `deterministic` are named. If the
    model still fails a check, the result's `rank` is None, and its `conclusion` says why.
    """
    plan = Plan.checked("wild", DRAWS if draws is None else draws, seed, level, "gaussian", threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model, smoothing = cured_model(data, options), PathOptions(bandwidth)
    # A mistake in the options must stop the analysis, not appear in it as a step left out.
    path_if_needed(model, False, smoothing)
    _check_relations(model, rank, normalize)

    verdict = reach_verdict(model, options, plan, smoothing)
    model, steps = verdict.model, Steps(verdict.model, plan, draws)
    with warnings_kept():
        results = _rank_tests(steps, verdict, plan, smoothing)
        relations = {"rank": _rank_used(steps, verdict, rank), "normalize": normalize}
        fit = results["fit"] = steps.fit(results["adaptive_lr"] or verdict.test, relations)
        # The page always shows estimates, but a rank that nobody chose gives no result.
        chosen = bool(rank) or relations["rank"] == verdict.test.rank
        results |= steps.together(
            lambda: {"linearity": steps.linearity(relations)},
            lambda: _whatever_the_rank(steps, verdict, bandwidth, max_lags),
            lambda: {"intervals": steps.intervals(fit), **steps.dynamics(fit if chosen else None)},
            lambda: {"sensitivity": steps.sensitivity(verdict.test)},
        )
    results |= {} if chosen else dict.fromkeys(("fit", "intervals", "linearity"))
    return AnalysisResult(
        **model.describe(),
        **results,
        rank=verdict.rank,
        method=verdict.test.method,
        findings=_findings(verdict, model, results, rank),
        seed=plan.seed,
        series=model.frame,
        _steps=tuple(steps.done),
        warnings=issue_warnings([*verdict.warnings, *results["checks"].warnings]),
    )
