"""Which rank test decides, and whether its answer can be given."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hetcoint._analysis.cures import with_break
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._checks.battery import QUICK, run_checks
from hetcoint._checks.check import Check
from hetcoint._checks.check_model import CheckResult, report_checks
from hetcoint._checks.terms import bend_behind
from hetcoint._errors import InputError
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import RankStatistic
from hetcoint._present.result import percent
from hetcoint._present.sensitivity import NAMES
from hetcoint._rank.procedure import rank_sequence
from hetcoint._rank.result import RankResult
from hetcoint._volatility.path import PathOptions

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
    test: RankResult

    @property
    def warnings(self) -> list[str]:
        return [*(check.warning for check in self.checks if check.verdict == "failed"), *self.test.warnings]

    def checks_in_full(self) -> CheckResult:
        """The same checks, with the p-values that a quick run leaves out."""
        return report_checks(self.model, QUICK, known=[check for check in self.checks if check.verdict == "failed"])


def rank_by(method: RankStatistic, model: Model, plan: Plan, smoothing: PathOptions) -> RankResult:
    """The test as `rank_test` runs it by default."""
    plan = replace(plan, multiplier=default_multiplier(method, "refit"))
    return rank_sequence(Setup.build(model, plan, method == "alr", "refit", None, smoothing), method)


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


def _verdict(model: Model, checks: Sequence[Check], test: RankResult, plan: Plan) -> Verdict:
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
    return Verdict(rank, conclusion, model, checks, test)


def reach_verdict(model: Model, options: ModelOptions, plan: Plan, smoothing: PathOptions) -> Verdict:
    """From the model of `cured_model`, which a bend behind the relations found may still change."""
    checks = run_checks(model)
    test = _deciding_test(model, checks, plan, smoothing)
    bend = bend_behind(model, test.rank)
    if bend and (cured := with_break(model, bend, options)):
        return reach_verdict(cured, options, plan, smoothing)
    checks = [bend if bend and bend.name == check.name else check for check in checks]
    return _verdict(model, checks, test, plan)
