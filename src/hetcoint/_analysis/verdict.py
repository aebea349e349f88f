"""Which rank test decides, and whether its answer can be given."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from hetcoint._analysis.cures import with_break, with_more_lags
from hetcoint._bootstrap.loop import progress_hidden
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._bootstrap.workers import side_by_side
from hetcoint._checks.autocorrelation import AutocorrelationResult, residual_autocorrelation
from hetcoint._checks.battery import QUICK, run_checks
from hetcoint._checks.check import Check, keyword
from hetcoint._checks.check_model import CheckResult, report_checks
from hetcoint._checks.terms import MATERIAL_CORRELATION, bend_behind
from hetcoint._errors import InputError
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import RankStatistic
from hetcoint._present.result import percent
from hetcoint._present.sensitivity import NAMES
from hetcoint._rank.procedure import rank_sequence
from hetcoint._rank.result import RankResult
from hetcoint._volatility.options import PathOptions

# With fewer observations for each series, the volatility estimate is too noisy to weight by.
ROWS_A_SERIES = 40
# Such a series makes the rank mean less, but does not make it wrong.
NO_BAR = "stationary series"


class Verdict(NamedTuple):
    """`rank` is None if it is withheld; `test` is the deciding test all the same."""

    rank: int | None
    conclusion: str
    model: Model
    checks: Sequence[Check]
    lm_tests: tuple[AutocorrelationResult, ...]
    test: RankResult

    @property
    def warnings(self) -> list[str]:
        return [*(check.warning for check in self.checks if check.verdict == "failed"), *self.test.warnings]

    def checks_in_full(self) -> CheckResult:
        """The same checks, with the p-values that a quick run leaves out."""
        return report_checks(self.model, QUICK, known=[check for check in self.checks if check.verdict == "failed"])


def rank_by(method: RankStatistic, model: Model, plan: Plan, smoothing: PathOptions, early: bool = False) -> RankResult:
    """The test as `rank_test` runs it by default."""
    plan = replace(plan, multiplier=default_multiplier(method, "refit"))
    return rank_sequence(Setup.build(model, plan, method == "alr", "refit", None, smoothing), method, early=early)


def changes_variance(checks: Sequence[Check]) -> bool:
    return any(check.name == "changing variance" and check.verdict == "caution" for check in checks)


def stationary_series(checks: Sequence[Check]) -> tuple[str, ...]:
    return next((check._cure for check in checks if check.name == NO_BAR and check.verdict == "failed"), ())


def _deciding_test(model: Model, checks: Sequence[Check], plan: Plan, smoothing: PathOptions) -> RankResult:
    """The choice is made before any p-value is seen: the smaller of two would not be a test of the stated level."""
    if changes_variance(checks) and model.regression.nobs >= ROWS_A_SERIES * model.layout.series:
        try:
            return rank_by("alr", model, plan, smoothing)
        except InputError:  # no volatility path can be had
            pass
    return rank_by("plr", model, plan, smoothing)


def _conclude(model: Model, checks: Sequence[Check], test: RankResult, plan: Plan) -> tuple[int | None, str]:
    rank, withheld = None, "No verdict on the rank is given, because"
    if failed := [check.warning for check in checks if check.verdict == "failed" and check.name != NO_BAR]:
        conclusion = f"{withheld} the model fails its checks. {' '.join(failed)}"
    elif plan.problems() or any(each.failed_draws == plan.draws for each in test.tests[: test.rank + 1]):
        conclusion = f"{withheld} too few draws succeeded to reject one. Use more draws."
    else:
        rank, conclusion, alone = test.rank, test.conclusion, stationary_series(checks)
        if alone and 0 < rank < model.layout.series:
            rest = "no evidence ties the series together" if rank <= len(alone) else f"that leaves {rank - len(alone)}"
            conclusion = (
                f"At the {percent(plan.level)} level the rank is {rank}, but each stationary series adds one by "
                f"itself, as {', '.join(alone)} seem{'s' * (len(alone) == 1)} to do: {rest}."
            )
        conclusion += f" This is the {NAMES[test.method]} test's answer."
    return rank, conclusion


def _lm_tests(model: Model, plan: Plan) -> tuple[AutocorrelationResult, ...]:
    found = []
    with progress_hidden(), suppress(InputError):  # the sample is too short for that order
        for order in (1, 2):
            found.append(residual_autocorrelation(model, plan, order))
    return tuple(found)


def is_material(test: AutocorrelationResult) -> bool:
    return test.statistic * test.df[0] >= MATERIAL_CORRELATION**2 * test.nobs * test.order


def _with_lm_tests(check: Check, tests: Sequence[AutocorrelationResult]) -> Check:
    """The analysis shows these tests, so it must not give a verdict from a model that they reject."""
    against = next((test for test in tests if test.rejected and is_material(test)), None)
    if check.verdict == "failed" or against is None:
        return check
    finding = (
        f"The LM test finds the residuals autocorrelated up to order {against.order}, which distorts the p-values."
    )
    remedy = f"Use more lags, as with {keyword('lags', against.lags + 1)}."
    return Check(check.name, "failed", against.statistic, against.pvalue, finding, remedy, against.lags + 1)


def reach_verdict(model: Model, options: ModelOptions, plan: Plan, smoothing: PathOptions) -> Verdict:
    """From the model of `cured_model`, which autocorrelation, or a bend behind the relations, may still change."""
    by_name = {check.name: check for check in run_checks(model)}
    lags = by_name["autocorrelation"]
    if lags.verdict == "failed" and (cured := with_more_lags(model, lags, options)):
        return reach_verdict(cured, options, plan, smoothing)
    # The LM tests seldom change the model, so the rank test does not wait for them.
    jobs: list[Callable[[], Any]] = [
        partial(_deciding_test, model, list(by_name.values()), plan, smoothing),
        partial(_lm_tests, model, plan),
    ]
    test, lm_tests = side_by_side(jobs, plan.threads)
    judged = by_name["autocorrelation"] = _with_lm_tests(lags, lm_tests)
    if judged is not lags and (cured := with_more_lags(model, judged, options)):
        return reach_verdict(cured, options, plan, smoothing)
    bend = bend_behind(model, test.rank)
    if bend and (cured := with_break(model, bend, options)):
        return reach_verdict(cured, options, plan, smoothing)
    checks = list((by_name | ({bend.name: bend} if bend else {})).values())
    return Verdict(*_conclude(model, checks, test, plan), model, checks, lm_tests, test)
