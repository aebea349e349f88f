"""The sequence of rank tests."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, islice
from typing import Any

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.cutoff import Settled
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._checks.battery import CAUTIONS, model_warnings
from hetcoint._checks.check import keyword
from hetcoint._checks.cusum import variance_changes
from hetcoint._checks.terms import bend_behind
from hetcoint._data.events import listed
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace
from hetcoint._model.options import ModelOptions
from hetcoint._options import (
    Auto,
    BandwidthRule,
    BootstrapVolatility,
    Deterministic,
    Kernel,
    LagRule,
    Multiplier,
    RankBootstrap,
    RankStatistic,
    Residuals,
    Smoothing,
    check_choice,
)
from hetcoint._rank.asymptotic import asymptotic_pvalue, table_replications
from hetcoint._rank.limit import check_limit_applies, simulate_limit
from hetcoint._rank.result import RankResult, RankTest
from hetcoint._rank.statistics import likelihood_ratios, maximum_eigenvalue
from hetcoint._volatility.options import PathOptions

# With fewer observations for each lagged difference, leverage shrinks the residuals enough to matter.
ROWS_A_REGRESSOR = 25
# Tests start together, so that no thread waits: this many, if their residuals hold no more numbers than that.
TESTS_AHEAD, CELLS_AHEAD = 8, 2_000_000


def _start_test(
    setup: Setup, method: RankStatistic, rank: int, early: bool
) -> Callable[[], tuple[RankTest, list[str]]]:
    model, layout, scheme = setup.model, setup.model.layout, setup.plan.scheme
    null = estimate(model.regression, setup.likelihood, ParameterSpace.of_rank(layout, rank))
    if method == "max-eigenvalue":
        statistic = maximum_eigenvalue(layout, rank)
        observed = float(statistic(model.regression.as_samples())[0][0, 0])
    else:
        statistic, observed = likelihood_ratios(layout, rank, setup.draw_weighting), null.distance
    cutoff = Settled(observed, setup.plan.level) if early else None
    drawing = None if scheme in ("none", "limit") else setup.start(null, statistic, (rank,), cutoff)

    def finish() -> tuple[RankTest, list[str]]:
        trends, tabulated, problems = layout.series - rank, None, null.problems(f"the model of rank {rank}")
        if method != "alr" and model.terms.exog.empty and not model.terms.breaks:
            tabulated = asymptotic_pvalue(observed, trends, model.deterministic, trace=method == "plr")
        if scheme == "none":
            assert tabulated is not None
            pvalue, error, failed = (tabulated, math.sqrt(tabulated * (1 - tabulated) / table_replications(trends)), 0)
        else:
            if drawing:
                draws = drawing()
            else:
                assert setup.path is not None
                draws = simulate_limit(null, model.terms, method, setup.path, setup.plan)
            pvalue, error, failed = draws.pvalue(observed)
            problems += draws.problems(f"rank {rank}")
        fit = null.iterations, null.converged, null.largest_root
        return RankTest(rank, observed, pvalue, error, tabulated, failed, *fit), problems

    return finish


def rank_sequence(
    setup: Setup, method: RankStatistic, meanwhile: Meanwhile = lambda: None, early: bool = False
) -> RankResult:
    """The tests alone, without the checks of the model. This thread runs `meanwhile` while the workers draw.
    With `early`, each test's draws end once its decision is settled."""
    with setup.plan.staffed() as plan:
        started = (_start_test(replace(setup, plan=plan), method, r, early) for r in range(setup.model.layout.series))
        ahead = list(islice(started, min(TESTS_AHEAD, CELLS_AHEAD // setup.model.regression.changes.size)))
        meanwhile()
        tests, problems = zip(*(finish() for finish in chain(ahead, started)), strict=True)
    rank = next((test.r for test in tests if not test.pvalue <= setup.plan.level), len(tests))
    # The models past the chosen rank are overfitted, and have no part in the verdict.
    relevant = [*setup.problems(), *(each for found in problems[: rank + 1] for each in found)]
    tested = setup.model, setup.path if method == "alr" else None
    return RankResult(
        **setup.describe(), method=method, rank=rank, tests=tests, warnings=tuple(relevant), _tested=tested
    )


def _checked(setup: Setup, method: RankStatistic) -> list[str]:
    scheme = setup.plan.scheme
    constant_variance = scheme == "none" or (scheme == "iid" and method != "alr")
    heeded = {"changing variance": constant_variance, "few rows": scheme in ("none", "limit")}
    return model_warnings(setup.model, [name for name in CAUTIONS if not heeded[name]])


def _given_rank(setup: Setup, rank: int, found: list[str]) -> list[str]:
    """The warnings of the checks, and those that only rank tests give."""
    model, scheme = setup.model, setup.plan.scheme
    if (bend := bend_behind(model, rank)) and not any(bend.remedy in each for each in found):
        found.append(bend.warning)
    crowded = model.regression.nobs < ROWS_A_REGRESSOR * (model.layout.short - model.layout.terms)
    if (scheme, setup.residuals) == ("wild", "restricted") and crowded and variance_changes(model):
        found.append(
            "With so few rows for these lags and a changing variance, the wild bootstrap rejects too often. "
            f"Use {keyword('residuals', 'adjusted')}."
        )
    return found


@documented(
    "hetcoint.rank_test(data, seed=1).rank",
    "1",
    statistic='Johansen\'s trace ("plr"), its first term ("max-eigenvalue"), or the adaptive ratio ("alr"), which has '
    "more power when volatility changes.",
    bootstrap='Samples of rank r with "wild", "iid" or "volatility" innovations; "limit" simulates the limit given '
    'the volatility path (BZ07); "none" is Johansen\'s table, or "limit" for the adaptive test, which has no table.',
)
@serial_blas
def rank_test(
    data: Any,
    *,
    lags: int | LagRule = "auto",
    deterministic: Deterministic | Auto = "auto",
    statistic: RankStatistic = "plr",
    bootstrap: RankBootstrap = "wild",
    bootstrap_volatility: BootstrapVolatility = "refit",
    multiplier: Multiplier | None = None,
    residuals: Residuals | None = None,
    draws: int = 999,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    bandwidth: float | BandwidthRule = "cv",
    kernel: Kernel = "gaussian",
    window: int | Sequence[int] | None = None,
    smoothing: Smoothing = "matrix",
    bandwidth_range: tuple[float, float] | None = None,
    decay: float | None = None,
    volatility: Any = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> RankResult:
    """Test rank(Pi) <= r for r = 0, ..., p - 1 in dX_t = Pi X_{t-1} + sum_j Gamma_j dX_{t-j} + e_t.

    The trace statistic is -n sum_{i>r} log(1 - lambda_i). The adaptive one is
    sum_t (e~_t' Sigma_t^-1 e~_t - e^_t' Sigma_t^-1 e^_t), from fits of rank r and of full rank (BZ21 eq. 13).
    """
    check_choice("statistic", statistic, RankStatistic)
    check_choice("bootstrap", bootstrap, RankBootstrap)
    # Neither the adaptive test nor a model with breaks has a table.
    scheme = "limit" if bootstrap == "none" and (statistic == "alr" or listed(breaks)) else bootstrap
    multiplier = multiplier or default_multiplier(statistic, bootstrap_volatility)
    plan = Plan.checked(scheme, draws, seed, level, multiplier, threads)
    weights = PathOptions(bandwidth, kernel, window, volatility, smoothing, bandwidth_range, decay)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    if scheme in ("none", "limit"):
        check_limit_applies(model.terms)
    setup = Setup.build(model, plan, statistic == "alr", bootstrap_volatility, residuals, weights)
    checks = cache(partial(_checked, setup, statistic))
    result = rank_sequence(setup, statistic, checks)
    found = _given_rank(setup, result.rank, checks())
    return replace(result, warnings=issue_warnings([*found, *result.warnings]))
