"""All the checks in one run, and the warnings that every test and fit takes from them."""

from collections.abc import Callable, Collection
from functools import partial

from hetcoint._bootstrap.plan import Plan
from hetcoint._checks import terms
from hetcoint._checks.check import Check, keyword
from hetcoint._checks.cusum import ROUGH, variance_evidence
from hetcoint._checks.integration import check_stationary, check_twice_integrated
from hetcoint._errors import InputError
from hetcoint._model.model import Model

# The share of sound samples that may fail a check. That on drift gets more, since a small one already misleads.
LEVEL, DRIFT_LEVEL, VARIANCE_LEVEL = 0.01, 0.03, 0.05
# Inside another test the checks draw the same samples on every run.
QUICK = Plan("wild", 399, 0, LEVEL, "gaussian", threads=1)
FEWEST_ROWS = 50
CAUTIONS = ("changing variance", "few rows")
_USE_WILD = f"Use {keyword('bootstrap', 'wild')}."


def check_variance(model: Model, level: float, plan: Plan) -> Check:
    statistic, pvalue = variance_evidence(model, plan)
    if pvalue > level:
        return Check("changing variance", "passed", statistic, pvalue)
    finding = "The variance changes over time, and tabulated and i.i.d. bootstrap p-values assume that it does not."
    return Check("changing variance", "caution", statistic, pvalue, finding, _USE_WILD)


def check_rows(model: Model) -> Check:
    """The trace statistic is too large by a share of about p k / n, which must be small beside its spread.
    The check's statistic is the rows as a multiple of those needed."""
    nobs, series = model.regression.nobs, model.layout.series
    needed = max(5 * series**2 * model.layout.lags, FEWEST_ROWS)
    if nobs >= needed:
        return Check("few rows", "passed", nobs / needed)
    finding = f"Asymptotic p-values are too small with {nobs} observations; this model needs about {needed} for them."
    return Check("few rows", "caution", nobs / needed, None, finding, _USE_WILD)


def run_checks(
    model: Model, skip: Collection[str] = (), level: float | None = None, plan: Plan | None = None
) -> list[Check]:
    """With a `plan`, every p-value is computed; without, only those that could fail a check."""
    usual, on_drift, draws, thorough = level or LEVEL, level or DRIFT_LEVEL, plan or QUICK, plan is not None
    checks: dict[str, Callable[[Model], Check]] = {
        "outliers": terms.check_outliers,
        "seasons": partial(terms.check_seasons, level=usual),
        "drift": partial(terms.check_drift, level=on_drift),
        "drift change": partial(terms.check_drift_change, level=usual),
        "autocorrelation": partial(terms.check_autocorrelation, level=usual),
        "stationary series": partial(check_stationary, level=usual, plan=draws, thorough=thorough),
        "I(2) series": partial(check_twice_integrated, plan=draws, thorough=thorough),
        "changing variance": partial(
            check_variance, level=level or VARIANCE_LEVEL, plan=ROUGH if draws is QUICK else draws
        ),
        "few rows": check_rows,
    }

    done: list[Check] = []

    def run(name: str) -> Check:
        if name == "stationary series" and any("drift" in each.name and each.verdict == "failed" for each in done):
            return Check(name, "not checked", finding="A series whose drift is left out can look stationary.")
        try:
            return checks[name](model)
        except InputError as error:  # a check's model is a little larger than the user's
            return Check(name, "not checked", finding=f"The check's own model failed: {error}.")

    for name in checks:
        done += [] if name in skip else [run(name)]
    return done


def model_warnings(model: Model, skip: Collection[str] = CAUTIONS) -> list[str]:
    """A test whose p-values heed the cautions leaves them out of `skip`."""
    # With one series, whether it is stationary is the very question.
    skip = {*skip, *["stationary series"] * (model.layout.series == 1)}
    failed = [check.warning for check in run_checks(model, skip) if check.verdict in ("failed", "caution")]
    return [*model.problems(), *failed, *terms.step_dummy_warnings(model)]
