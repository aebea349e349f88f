"""The sequence of rank tests."""

import math
from collections.abc import Sequence
from typing import Any

from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace
from hetcoint._model.model import build_model
from hetcoint._model.options import ModelOptions
from hetcoint._options import (
    BandwidthRule,
    BootstrapVolatility,
    Criterion,
    Deterministic,
    Kernel,
    Multiplier,
    RankBootstrap,
    RankStatistic,
    Residuals,
    check_choice,
)
from hetcoint._rank.asymptotic import asymptotic_pvalue, table_replications
from hetcoint._rank.limit import simulate_limit
from hetcoint._rank.result import RankResult, RankTest
from hetcoint._rank.statistics import likelihood_ratios, maximum_eigenvalue
from hetcoint._volatility.path import PathOptions


def _test_rank(setup: Setup, method: RankStatistic, rank: int) -> tuple[RankTest, list[str]]:
    model, layout = setup.model, setup.model.layout
    null = estimate(model.regression, setup.likelihood, ParameterSpace.of_rank(layout, rank))
    problems = null.problems(f"the model of rank {rank}")
    if method == "max-eigenvalue":
        statistic = maximum_eigenvalue(layout, rank)
        observed = float(statistic(model.regression.as_samples())[0][0, 0])
    else:
        statistic, observed = likelihood_ratios(layout, rank, setup.draw_weighting), null.distance

    trends, tabulated = layout.series - rank, None
    if method != "alr" and model.exog.empty:
        tabulated = asymptotic_pvalue(observed, trends, model.deterministic, trace=method == "plr")
    if setup.plan.scheme == "none":
        assert tabulated is not None
        pvalue, error, failed = (tabulated, math.sqrt(tabulated * (1 - tabulated) / table_replications(trends)), 0)
    else:
        if setup.plan.scheme == "limit":
            assert setup.path is not None
            draws = simulate_limit(null, model.deterministic, method, setup.path, setup.plan)
        else:
            draws = setup.run(null, statistic, key=(rank,))
        pvalue, error, failed = draws.pvalue(observed)
        problems += draws.problems(f"rank {rank}")
    fit = null.iterations, null.converged, null.largest_root
    return RankTest(rank, observed, pvalue, error, tabulated, failed, *fit), problems


@documented(
    "hetcoint.rank_test(data, seed=1).rank",
    "1",
    statistic='Johansen\'s trace ("plr"), its first term ("max-eigenvalue"), or the adaptive ratio ("alr"), which has '
    "more power when volatility changes.",
    bootstrap='Samples of rank r with "wild", "iid" or "volatility" innovations; "limit" simulates the limit given '
    'the volatility path (BZ07); "none" is Johansen\'s table, or "limit" for the adaptive test, which has no table.',
)
def rank_test(
    data: Any,
    *,
    lags: int | Criterion = "bic",
    deterministic: Deterministic = "restricted-constant",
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
    volatility: Any = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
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
    scheme = "limit" if (statistic, bootstrap) == ("alr", "none") else bootstrap
    multiplier = multiplier or default_multiplier(statistic, bootstrap_volatility)
    plan = Plan.checked(scheme, draws, seed, level, multiplier, threads)
    smoothing = PathOptions(bandwidth, kernel, window, volatility)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, columns, log, start, end)
    model = build_model(data, options)
    if scheme in ("none", "limit") and not model.exog.empty:
        raise InputError(
            "asymptotic p-values are not valid with exogenous regressors, which change the limit distribution; "
            "use the wild, iid or volatility bootstrap"
        )
    setup = Setup.build(model, plan, statistic == "alr", bootstrap_volatility, residuals, smoothing)
    tests, problems = zip(*(_test_rank(setup, statistic, r) for r in range(model.layout.series)), strict=True)
    return RankResult(
        **setup.describe(),
        method=statistic,
        rank=next((test.r for test in tests if not test.pvalue <= plan.level), len(tests)),
        tests=tests,
        warnings=issue_warnings([*setup.problems(), *(each for found in problems for each in found)]),
    )
