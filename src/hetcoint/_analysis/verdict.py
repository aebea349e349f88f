"""Which rank test decides, and whether its answer can be given."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._checks.check import Check
from hetcoint._errors import InputError
from hetcoint._model.model import Model
from hetcoint._options import RankStatistic
from hetcoint._rank.procedure import rank_sequence
from hetcoint._rank.result import RankResult
from hetcoint._volatility.path import PathOptions

# With fewer observations for each series, the volatility estimate is too noisy to weight by.
ROWS_A_SERIES = 40
# Such a series makes the rank mean less, but does not make it wrong.
NO_BAR = "stationary series"
NAMES = {"plr": "pseudo-LR", "alr": "adaptive"}


class Verdict(NamedTuple):
    """`rank` is None if it is withheld; `test` is the deciding test all the same."""

    rank: int | None
    conclusion: str
    test: RankResult


def rank_by(method: RankStatistic, model: Model, plan: Plan, smoothing: PathOptions) -> RankResult:
    """The test as `rank_test` runs it by default."""
    plan = replace(plan, multiplier=default_multiplier(method, "refit"))
    return rank_sequence(Setup.build(model, plan, method == "alr", "refit", None, smoothing), method)


def changes_variance(checks: Sequence[Check]) -> bool:
    return any(check.name == "changing variance" and check.verdict == "caution" for check in checks)


def _deciding_test(model: Model, checks: Sequence[Check], plan: Plan, smoothing: PathOptions) -> RankResult:
    """The choice is made before any p-value is seen: the smaller of two would not be a test of the stated level."""
    if changes_variance(checks) and model.regression.nobs >= ROWS_A_SERIES * model.layout.series:
        try:
            return rank_by("alr", model, plan, smoothing)
        except InputError:  # no volatility path can be had
            pass
    return rank_by("plr", model, plan, smoothing)


def judge(model: Model, checks: Sequence[Check], plan: Plan, smoothing: PathOptions) -> Verdict:
    test = _deciding_test(model, checks, plan, smoothing)
    failed = [check for check in checks if check.verdict == "failed" and check.name != NO_BAR]
    if failed:
        reasons = " ".join(check.warning for check in failed)
        return Verdict(None, f"No verdict on the rank is given, because the model fails its checks. {reasons}", test)
    if plan.problems() or any(each.failed_draws == plan.draws for each in test.tests[: test.rank + 1]):
        return Verdict(None, "No verdict on the rank is given, because too few draws succeeded to reject one.", test)
    return Verdict(test.rank, f"{test.conclusion} This is the {NAMES[test.method]} test's answer.", test)
