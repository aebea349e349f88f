"""Rank tests, lag selection and volatility, against plain versions and statsmodels."""

import pickle

import numpy as np
import pandas as pd
import plain
import pytest
from samples import CASES, assert_size, cointegrated, walks
from scipy import stats
from statsmodels.tsa.api import VAR
from statsmodels.tsa.coint_tables import c_sja, c_sjt
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import hetcoint
from hetcoint._rank.asymptotic import asymptotic_pvalue

KERNELS = ("gaussian", "epanechnikov", "bartlett", "biweight", "exponential", "exponential-one-sided")


def statistics(data, **options):
    return (
        hetcoint.rank_test(data, **{"draws": 1, "seed": 1, "deterministic": "restricted-constant", **options})
        .to_frame()["statistic"]
        .to_numpy()
    )


def var_residuals(frame, lags=2):
    z0, z1, z2 = plain.design(frame, lags)
    return plain.residuals(z0, np.hstack([z1, z2]))


@pytest.mark.parametrize("lags", [1, 3])
@pytest.mark.parametrize("deterministic", CASES)
def test_statistics_equal_the_plain_ones(frame, deterministic, lags):
    z0, z1, z2 = plain.design(frame, lags, deterministic)
    options = {"lags": lags, "deterministic": deterministic}
    trace = plain.trace(z0, z1, z2)
    assert statistics(frame, **options) == pytest.approx(trace)
    assert statistics(frame, statistic="max-eigenvalue", **options) == pytest.approx(-np.diff(trace, append=0))
    variances = plain.smooth(plain.residuals(z0, np.hstack([z1, z2])), 0.1 * len(z0))
    adaptive = [plain.adaptive_lr(z0, z1, z2, variances, rank) for rank in range(3)]
    assert statistics(frame, statistic="alr", bandwidth=0.1, **options) == pytest.approx(adaptive, abs=1e-6)
    assert statistics(frame, statistic="alr", volatility=variances, **options) == pytest.approx(adaptive, abs=1e-6)


@pytest.mark.parametrize(("deterministic", "order"), [("none", -1), ("constant", 0)])
def test_statistics_equal_statsmodels(frame, deterministic, order):
    theirs, options = coint_johansen(frame, order, 2), {"lags": 3, "deterministic": deterministic}
    assert statistics(frame, **options) == pytest.approx(theirs.lr1)
    assert statistics(frame, statistic="max-eigenvalue", **options) == pytest.approx(theirs.lr2)


def test_seasonal_dummies_and_exogenous_regressors(frame):
    other = np.random.default_rng(5).standard_normal(len(frame)) + 3
    extra = np.column_stack([np.eye(4)[np.arange(len(frame)) % 4, 1:] - 0.25, other])
    expected = plain.trace(*plain.design(frame, 2, "restricted-constant", extra))
    assert statistics(frame, lags=2, seasons=4, exog=other) == pytest.approx(expected)
    assert statistics(frame.assign(w=other), lags=2, seasons=4, exog="w") == pytest.approx(expected)
    dated = pd.DataFrame({"w": other}, frame.index)
    for exog in (dated[::-1], dated.reset_index(), dated[1:]):
        assert statistics(frame, lags=2, seasons=4, exog=exog) == pytest.approx(expected)
    with pytest.raises(hetcoint.InputError, match="'w' has a missing value at 1970-01"):
        statistics(frame, exog=dated.shift(60, freq="MS"))
    assert hetcoint.rank_test(frame, exog=other, draws=19).tests[0].asymptotic_pvalue is None
    for scheme in ("none", "limit"):
        with pytest.raises(hetcoint.InputError, match="not valid with exogenous"):
            hetcoint.rank_test(frame, exog=other, bootstrap=scheme)


@pytest.mark.parametrize(("deterministic", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
def test_asymptotic_table_agrees_with_mackinnon_haug_michelis(deterministic, order):
    for trends in range(1, 13):
        for trace, critical_values in ((True, c_sjt), (False, c_sja)):
            pvalues = [
                asymptotic_pvalue(value, trends, deterministic, trace) for value in critical_values(trends, order)
            ]
            assert pvalues == pytest.approx([0.1, 0.05, 0.01], rel=0.1)


def test_asymptotic_pvalue_in_the_chi_squared_case_and_its_tails():
    for value in (0.01, 1, 6):
        assert asymptotic_pvalue(value, 1, "constant") == pytest.approx(stats.chi2.sf(value, 1), abs=0.003)
    assert 0 <= asymptotic_pvalue(500, 2, "none") < 1e-10
    assert asymptotic_pvalue(0, 5, "none") > 0.9999


def test_forty_independent_walks_have_ordinary_asymptotic_pvalues():
    walks = np.random.default_rng(6).standard_normal((20_000, 40)).cumsum(axis=0)
    result = hetcoint.rank_test(walks, lags=1, bootstrap="none")
    assert len(result.tests) == 40
    assert 0.001 < result.tests[0].pvalue < 0.999


@pytest.mark.parametrize("deterministic", CASES)
def test_the_limit_under_constant_variance_is_johansens(deterministic):
    frame = cointegrated(seed=3, nobs=600, jump=1)
    constant = np.tile(np.cov(var_residuals(frame).T), (len(frame), 1, 1))
    for method in ("plr", "max-eigenvalue", "alr"):
        options = {"lags": 2, "deterministic": deterministic, "statistic": method, "volatility": constant}
        for test in hetcoint.rank_test(frame, bootstrap="limit", draws=1999, seed=1, **options).tests:
            table = asymptotic_pvalue(test.statistic, 3 - test.r, deterministic, method != "max-eigenvalue")
            assert test.pvalue == pytest.approx(table, abs=0.045)


@pytest.mark.parametrize(
    ("statistic", "bootstrap"), [("plr", "wild"), ("alr", "wild"), ("alr", "volatility"), ("alr", "iid")]
)
def test_the_bootstrap_tests_hold_their_size(statistic, bootstrap):
    options = {"lags": 2, "statistic": statistic, "bootstrap": bootstrap, "draws": 39, "bandwidth": 0.08}
    results = [hetcoint.rank_test(cointegrated(seed, series=2), seed=seed, **options) for seed in range(120)]
    assert_size([result.tests[1].pvalue for result in results])
    assert np.mean([result.rank == 1 for result in results]) > 0.85


@pytest.mark.parametrize("statistic", ["plr", "alr"])
@pytest.mark.parametrize("bootstrap", ["wild", "iid"])
def test_order_units_origin_and_threads_do_not_matter(frame, statistic, bootstrap):
    def run(data, **more):
        options = {"statistic": statistic, "bootstrap": bootstrap, "bandwidth": "scaled-cv", "draws": 199, "seed": 1}
        result = hetcoint.rank_test(data, **options, **more)
        return [result.lags, result.bandwidth or 0, *result.to_frame()[["statistic", "pvalue"]].to_numpy().ravel()]

    expected = run(frame, threads=1)
    assert run(frame, threads=3) == expected
    assert run(frame[["c", "a", "b"]]) == pytest.approx(expected, rel=1e-5)
    assert run(frame * [1e12, 1, -1e-12]) == pytest.approx(expected, rel=1e-5)
    for deterministic in CASES[1:]:
        shifted = run(frame + np.array([1e7, -300, 0]), deterministic=deterministic)
        assert shifted == pytest.approx(run(frame, deterministic=deterministic), rel=1e-5)


@pytest.mark.parametrize("bootstrap", ["volatility", "limit"])
def test_gaussian_draws_do_not_depend_on_order_or_units(frame, bootstrap):
    options = {"lags": 2, "statistic": "alr", "bootstrap": bootstrap, "bandwidth": "scaled-cv", "draws": 199, "seed": 1}
    expected = hetcoint.rank_test(frame, **options).to_frame()["pvalue"].to_numpy()
    for changed in (frame[["c", "a", "b"]], frame * [1e12, 1, 1e-6]):
        assert hetcoint.rank_test(changed, **options).to_frame()["pvalue"].to_numpy() == pytest.approx(expected)


def test_the_reported_seed_repeats_the_run(frame):
    first = hetcoint.rank_test(frame, draws=99)
    assert hetcoint.rank_test(frame, draws=99, seed=first.seed).to_dict() == first.to_dict()


def test_a_pvalue_equal_to_the_level_rejects(frame):
    result = hetcoint.rank_test(frame, lags=2, draws=19, seed=1)
    assert (result.tests[0].pvalue, result.rank) == (0.05, 1)


def test_stationary_series_have_full_rank():
    result = hetcoint.rank_test(np.random.default_rng(0).standard_normal((200, 2)), lags=1, draws=99, seed=1)
    assert result.rank == 2
    assert "stationary" in result.conclusion


def test_an_explosive_null_model_warns(frame):
    bubble = frame.assign(a=frame["a"] + 1.04 ** np.arange(len(frame)))
    with pytest.warns(hetcoint.HetcointWarning, match="explosive root"):
        result = hetcoint.rank_test(bubble, lags=1, draws=19, seed=1)
    assert "explosive" in result.summary()


def test_lag_criteria_equal_statsmodels(frame):
    ours, theirs = (hetcoint.select_lags(frame, max_lags=5, deterministic="constant"), VAR(frame).select_order(5))
    for name, their_name in (("bic", "bic"), ("hq", "hqic"), ("aic", "aic")):
        assert ours.criteria[name].to_numpy() == pytest.approx(theirs.ics[their_name][1:])
        chosen = hetcoint.rank_test(frame, lags=name, max_lags=5, deterministic="constant", bootstrap="none")
        assert (chosen.lags, chosen.nobs) == (ours.selected[name], len(frame) - ours.selected[name])


@pytest.mark.parametrize("kernel", KERNELS)
def test_volatility_equals_the_plain_smoother(frame, kernel):
    result = hetcoint.estimate_volatility(frame, lags=2, kernel=kernel, bandwidth=20 / 198)
    np.testing.assert_allclose(result.variances, plain.smooth(var_residuals(frame), 20, kernel), rtol=1e-8)
    assert result.variance_profiles.iloc[-1].tolist() == pytest.approx([1, 1, 1])


@pytest.mark.parametrize("kernel", KERNELS)
def test_cross_validation_finds_the_plain_minimum(frame, kernel):
    residuals = var_residuals(frame)
    if kernel.startswith("exponential"):
        dates = slice(45, None if "one" in kernel else -45)
        best = min(range(10, 46), key=lambda width: plain.cross_validation(residuals, width, kernel, dates))
        assert hetcoint.estimate_volatility(frame, lags=2, kernel=kernel, window=range(10, 46)).window == best
    else:
        width = hetcoint.estimate_volatility(frame, lags=2, kernel=kernel).bandwidth * len(residuals)
        others = [plain.cross_validation(residuals, other, kernel) for other in np.geomspace(2, 198, 60)]
        assert plain.cross_validation(residuals, width, kernel) <= min(others) * (1 + 1e-4)


def test_a_singular_estimate_is_widened_or_refused():
    frame = cointegrated(series=8)
    with pytest.raises(hetcoint.InputError, match=r"singular at 1970-03.*larger bandwidth"):
        hetcoint.estimate_volatility(frame, lags=2, bandwidth=0.002)
    with pytest.warns(hetcoint.HetcointWarning, match="was widened"):
        result = hetcoint.estimate_volatility(frame, lags=2, kernel="exponential", window=[2, 3])
    assert result.window >= 7
    assert np.linalg.eigvalsh(result.variances).min() > 0


def test_a_date_column_and_the_sample_options(frame):
    positive = np.exp(frame / 50)
    expected = statistics(frame.loc["1972-04":"1980-12", ["c", "a"]], lags=2)
    options = {"columns": "C,a", "log": True, "start": "1972Q2", "end": 1980, "lags": 2}
    assert statistics(positive.reset_index(), **options) == pytest.approx(expected)
    assert statistics(positive.to_period("M"), **options) == pytest.approx(expected)
    as_text = positive.reset_index().assign(date=lambda table: table["date"].dt.strftime("%Y-%m"))
    assert statistics(as_text, **options) == pytest.approx(expected)


BAD_DATA = {
    "'b' has a missing value at 1970-11": lambda f: f.assign(b=f["b"].mask(f.index == "1970-11-01")),
    "'b' is constant": lambda f: f.assign(b=4.0),
    "'c' is a duplicate of column 'a'": lambda f: f.assign(c=f["a"]),
    r"c.* is a linear combination of .*a.*b": lambda f: f.assign(c=f["a"] - 2 * f["b"]),
    "too short: 9 observations": lambda f: f[:9],
    "'a' holds 'inf' at 1970-01": lambda f: f.assign(a=np.inf),
    "'name' holds 'x'": lambda f: f.assign(name=["x", "y"] * 100),
    "two columns are named 'a'": lambda f: pd.concat([f, f["a"] + 1], axis=1),
    "1970-03-01 is repeated": lambda f: pd.concat([f[:3], f[2:]]),
    "two-dimensional": lambda f: [1, 2, 3],
    "41 series": lambda f: np.ones((100, 41)),
}


@pytest.mark.parametrize("message", BAD_DATA)
@pytest.mark.parametrize("function", ["rank_test", "fit_vecm", "null_test", "linearity_test"])
def test_bad_data_gets_its_cause(frame, message, function):
    with pytest.raises(hetcoint.InputError, match=message):
        getattr(hetcoint, function)(BAD_DATA[message](frame))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lags": 0}, "order of the VAR in levels"),
        ({"lags": 61}, "from 1 to 60"),
        ({"lags": "sic"}, "bic, hq, aic"),
        ({"draws": 10**9}, "1,000,000"),
        ({"seed": -1}, "seed"),
        ({"level": 5}, "between 0 and 1"),
        ({"deterministic": "c"}, "restricted-constant"),
        ({"statistic": "alr", "bandwidth": -1}, "positive share"),
        ({"statistic": "alr", "window": 20}, "window goes with"),
        ({"statistic": "alr", "volatility": np.ones((5, 3, 3))}, "one variance matrix for each row"),
        ({"statistic": "alr", "volatility": np.ones((200, 3, 3))}, "positive definite"),
        ({"volatility": np.ones((200, 3, 3))}, "would not be used"),
        ({"columns": 2}, "no column named '2'"),
        ({"columns": "a,bb"}, "did you mean 'b'"),
        ({"log": True}, "log needs positive"),
        ({"start": "2050"}, "data run from 1970-01 to 1986-08"),
        ({"end": "soon"}, "end must be a date"),
    ],
)
def test_bad_options_get_their_cause(frame, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.rank_test(frame, **options)


def test_a_bandwidth_that_follows_one_burst_draws_a_warning():
    shocks = np.random.default_rng(0).standard_normal((300, 2))
    shocks[150:154] = [[30, 25], [30, 28], [-30, -26], [28, 30]]
    with pytest.warns(hetcoint.HetcointWarning, match="bandwidth of 1.. observations"):
        hetcoint.estimate_volatility(shocks.cumsum(axis=0), lags=1)


def test_the_pickle_of_an_adaptive_result_grows_with_the_rows_and_no_faster():
    def size(nobs):
        result = hetcoint.rank_test(walks(nobs=nobs, freq="D"), lags=1, statistic="alr", bandwidth=10 / nobs, draws=8)
        return len(pickle.dumps(result))

    assert size(3000) < 11 * size(300)
