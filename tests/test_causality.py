"""Granger causality. JMulTi's statistics are compared in test_dynamics.py."""

import numpy as np
import pytest
from samples import assert_size, cointegrated, walks

import hetcoint
from hetcoint.files import read_series


def test_the_statistic_is_a_plain_sandwich_in_levels():
    data = cointegrated(series=4)
    levels = data.to_numpy()
    regressors = np.hstack([*(levels[3 - lag : -lag] for lag in (1, 2, 3)), np.ones((len(data) - 3, 1))])
    effects, inverse = levels[3:, [0, 2]], np.linalg.pinv(regressors)
    residuals, tested = effects - regressors @ inverse @ effects, inverse[[1, 3, 5, 7]]
    estimates, influence = (tested @ effects).ravel(), (tested[:, None] * residuals.T).reshape(8, -1)
    result = hetcoint.causality_test(data, cause="b,d", lags=2, deterministic="constant", draws=1)
    assert result.statistic == pytest.approx(estimates @ np.linalg.solve(influence @ influence.T, estimates))
    assert (result.effect, result.df, result.nobs) == (("a", "c"), 8, 197)


@pytest.mark.parametrize("rank", [0, 1])
def test_the_size_holds_whatever_the_rank_under_a_variance_break(rank):
    samples = (cointegrated(seed, nobs=120, series=2, rank=rank, jump=3) for seed in range(120))
    options = {"cause": "a", "lags": 2, "deterministic": "constant", "draws": 39}
    assert_size([hetcoint.causality_test(data, seed=seed, **options).pvalue for seed, data in enumerate(samples)])


def test_it_finds_the_series_that_leads_with_every_kind_of_term(frame):
    terms = {
        "seasons": 4,
        "breaks": "1978-01",
        "outliers": "1980-03",
        "exog": walks(series=1).diff().fillna(0).to_numpy(),
    }
    assert hetcoint.causality_test(frame, cause="c", effect="a", draws=99, seed=1, **terms).rejected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cause": "z"}, "no series named 'z'"),
        ({"cause": "a", "effect": "a,b"}, "'a' is in both"),
        ({"cause": "a,b,c"}, "each need a series"),
        ({"cause": "a", "lags": 40}, "restrictions, and this sample allows"),
        ({"cause": "a", "lags": 47}, "with the one lag that the test adds: the sample is too short"),
    ],
)
def test_bad_input_is_named(frame, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.causality_test(frame, **options)


def test_no_draw_fails_where_the_restricted_var_would_explode(mirror):
    yields = read_series(mirror / "UnsmFB_70-09.txt", columns="3,12,36,60,120")
    tests = [hetcoint.causality_test(yields, cause=name, lags=2, draws=39, seed=1) for name in yields]
    assert [test.failed_draws for test in tests] == [0] * 5
