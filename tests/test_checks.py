"""The checks of the model, the automatic choices, and the unit root test."""

import re

import numpy as np
import pytest
from samples import assert_size, cointegrated, walks
from scipy.signal import lfilter
from statsmodels.datasets import macrodata
from statsmodels.tsa.stattools import adfuller

import hetcoint
from hetcoint._model.drift import TRIMMED, _supremum_pvalue
from hetcoint.replication.simulations.processes import Process

RUN = {"draws": 39, "seed": 1}
TIME = np.arange(200)[:, None]


def sample(seed=0, **process):
    return Process(**process).sample(np.random.default_rng(seed))


def failed(data, **options):
    checks = hetcoint.check_model(data, draws=399, seed=1, **options).checks
    return {check.name: check for check in checks if check.verdict == "failed"}


def pasted(remedy):
    """The keywords that a remedy names, as Python reads them."""
    return eval(f"dict({', '.join(re.findall(r'([a-z_]+=[^(]+) [(]--', remedy))})")


def yearly_autoregression():
    shocks = np.random.default_rng(0).standard_normal((400, 2))
    return 0 * walks(nobs=400, freq="MS") + lfilter([1], [1, *[0] * 11, 0.4], shocks, axis=0).cumsum(axis=0)


FAULTS = {
    "drift": ("drift", lambda: walks() + 0.5 * TIME, {"deterministic": "restricted-constant"}),
    "bend": ("drift change", lambda: walks() + np.minimum(TIME, 100), {}),
    "typo": ("outliers", lambda: walks() + (TIME == 60) * [12, 0], {}),
    "seasons": ("seasons", lambda: walks() + 1.5 * (TIME % 4 == 1), {}),
    "lags": ("autocorrelation", lambda: sample(ar=0.5), {"lags": 1}),
    "yearly lag": ("autocorrelation", yearly_autoregression, {}),
    "noise": ("stationary series", lambda: walks(series=3).assign(c=walks(1).diff().fillna(0)["a"]), {}),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_and_the_remedy_cures_it(fault):
    name, make, options = FAULTS[fault]
    data = make()
    check = failed(data, **options)[name]
    assert check.warning in hetcoint.rank_test(data, **options, **RUN).warnings
    assert name not in failed(data, **options | pasted(check.remedy))


@pytest.mark.parametrize(
    "call",
    [
        hetcoint.fit_vecm,
        hetcoint.null_test,
        hetcoint.fit_nonlinear,
        lambda data: hetcoint.rank_test(data, **RUN).fit(),
        lambda data: hetcoint.restriction_test(data, "beta[b,1] = 0", **RUN),
        lambda data: hetcoint.linearity_test(data, draws=1),
        lambda data: hetcoint.nonlinear_test(data, "beta[b,1] = 0", draws=1),
        lambda data: hetcoint.variance_test(data, **RUN),
        lambda data: hetcoint.autocorrelation_test(data, **RUN),
        lambda data: hetcoint.unit_root_test(data, **RUN),
    ],
)
def test_every_test_and_fit_names_an_outlier_by_series_and_date(frame, call):
    frame.loc["1975-11", "b"] += 25
    with pytest.warns(hetcoint.HetcointWarning, match=r'b at 1975-11 .* outliers=\["1975-11"\]'):
        call(frame)


def test_outliers_are_judged_by_their_neighbourhood_and_must_be_undone():
    steps = walks().diff().fillna(0)
    assert "outliers" not in failed((steps * np.where(TIME > 100, 8, 1)).cumsum())
    assert "outliers" not in failed(walks() + (TIME >= 60) * [15, 0])
    twins = sample(correlation=0.98) + (TIME == 60) * [0, 2.5]
    assert "x2 at 1965-01" in failed(twins)["outliers"].finding
    crash = walks() + np.select([TIME == 60, TIME == 61, TIME == 62], [-20, -9, -5])
    assert hetcoint.rank_test(crash, outliers="auto", **RUN).outliers[:2] == ("1985-01", "1985-04")


def test_twice_integrated_series_and_few_rows():
    assert "a looks I(2)" in failed(walks().assign(a=walks()["a"].cumsum()))["I(2) series"].finding
    short = walks(nobs=60, series=4)
    assert "Asymptotic p-values are too small" in " ".join(hetcoint.rank_test(short, bootstrap="none").warnings)
    assert not hetcoint.rank_test(short, **RUN).warnings


def test_tabulated_pvalues_warn_of_changing_variance(frame):
    for call in (hetcoint.null_test, hetcoint.rank_test):
        assert "The variance changes" in " ".join(call(frame, bootstrap="none").warnings)
        assert "The variance changes" not in " ".join(call(frame, bootstrap="wild", **RUN).warnings)


def test_a_long_sample_is_checked_for_changing_variance_without_draws():
    for variance, expected in (("constant", False), ("rise", True)):
        steps = (
            np.random.default_rng(0).standard_normal((6000, 10))
            * np.where(np.arange(6000) > 4000, 1 + expected, 1)[:, None]
        )
        result = hetcoint.rank_test(steps.cumsum(axis=0), lags=1, bootstrap="none")
        assert ("The variance changes" in " ".join(result.warnings)) == expected, variance


def test_sound_samples_seldom_draw_a_warning_and_never_one_of_an_explosive_root():
    samples = [walks(seed) for seed in range(50)] + [cointegrated(seed) for seed in range(50)]
    warnings = [hetcoint.rank_test(data, **RUN).warnings for data in samples]
    assert np.mean([bool(each) for each in warnings]) <= 0.1
    assert not [each for each in warnings if "explosive root" in " ".join(each)]


@pytest.mark.parametrize(
    "process", [{"drift": 0.3}, {"ma": -0.5}, {"nobs": 80, "series": 4, "ar": 0.3, "variance": "rise"}], ids=str
)
def test_the_defaults_hold_their_size_where_the_textbook_model_does_not(process):
    def pvalues(**options):
        results = (hetcoint.rank_test(sample(seed, **process), draws=39, seed=seed, **options) for seed in range(150))
        return np.array([result.tests[0].pvalue for result in results])

    assert_size(pvalues())
    assert np.mean(pvalues(lags="bic", deterministic="restricted-constant") <= 0.05) > 0.12


def test_growth_does_not_tie_gdp_to_government_spending():
    data = np.log(macrodata.load_pandas().data[["realgdp", "realgovt"]])
    textbook = hetcoint.rank_test(data, lags="bic", deterministic="restricted-constant", seed=1)
    assert textbook.rank == 1
    assert "The series drift" in " ".join(textbook.warnings)
    default = hetcoint.rank_test(data, seed=1)
    assert (default.rank, default.deterministic, set(default.choices)) == (0, "constant", {"lags", "deterministic"})


def test_a_fit_keeps_its_default_shape_and_accepts_auto(frame):
    drifting = frame + TIME
    assert "const" in hetcoint.fit_vecm(drifting).beta.index
    assert hetcoint.fit_vecm(drifting, deterministic="auto", lags="auto").deterministic == "constant"


@pytest.mark.parametrize(("statistic", "method"), [("plr", "pml"), ("alr", "adaptive")])
def test_the_fit_after_a_rank_test_is_of_the_tested_model(frame, statistic, method):
    data, options = frame + TIME, {"seasons": 4, "outliers": "1975-11", "bandwidth": 0.1}
    ranks = hetcoint.rank_test(data, statistic=statistic, **options, **RUN)
    model = {"rank": ranks.rank, "lags": ranks.lags, "deterministic": ranks.deterministic, "method": method}
    assert (
        ranks.fit(normalize="c")
        .to_frame()
        .equals(hetcoint.fit_vecm(data, normalize="c", **model, **options).to_frame())
    )
    with pytest.raises(hetcoint.InputError, match=r"chose rank 0.*fit\(rank=1\)"):
        hetcoint.rank_test(walks(), **RUN).fit()


def test_a_volatility_path_from_another_lag_order_serves_the_automatic_model(frame):
    for lags in (1, 4):
        path = hetcoint.estimate_volatility(frame, lags=lags).variances
        assert hetcoint.rank_test(frame, statistic="alr", volatility=path, **RUN).kernel == "known"


@pytest.mark.parametrize("df", [1, 3])
def test_the_tail_of_the_largest_break_statistic_equals_a_simulated_one(df):
    sums = np.random.default_rng(df).standard_normal((4000, df, 1000)).cumsum(axis=2) / np.sqrt(1000)
    share = np.arange(1, 1001) / 1000
    central = (share >= TRIMMED) & (share <= 1 - TRIMMED)
    squares = ((sums - share * sums[..., -1:]) ** 2).sum(axis=1)[:, central] / (share * (1 - share))[central]
    assert _supremum_pvalue(np.quantile(squares.max(axis=1), 0.95), df) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize(("deterministic", "theirs"), [("constant", "c"), ("trend", "ct")])
def test_the_unit_root_statistic_equals_statsmodels(frame, deterministic, theirs):
    ours = hetcoint.unit_root_test(frame, lags=3, deterministic=deterministic, draws=1).to_frame()["statistic"]
    assert ours["b", "levels"] == pytest.approx(adfuller(frame["b"], 2, theirs, autolag=None)[0])
    assert ours["b", "differences"] == pytest.approx(adfuller(frame["b"].diff()[1:], 2, "c", autolag=None)[0])


def test_the_unit_root_test_holds_its_size_after_a_fall_in_variance_and_finds_the_orders():
    data = [sample(seed, series=4, variance="fall", drift=0.05 * (seed % 3), ar=0.2) for seed in range(40)]
    frames = [hetcoint.unit_root_test(each, draws=39, seed=seed).to_frame() for seed, each in enumerate(data)]
    assert_size(np.concatenate([each["pvalue"][:, "levels"] for each in frames]))
    one = walks()["a"]
    mixed = {"steps": one.diff()[1:], "walk": one[1:], "sum": walks(1)["a"].cumsum()[1:]}
    assert hetcoint.unit_root_test(mixed, **RUN).orders == {"steps": 0, "walk": 1, "sum": 2}


def test_the_unit_root_tests_remedies_are_its_own_keywords():
    data = walks() + np.minimum(TIME, 100)
    warning = hetcoint.unit_root_test(data, columns="a", **RUN).warnings[0]
    assert not hetcoint.unit_root_test(data, columns="a", **pasted(warning), **RUN).warnings


def test_a_negative_autoregression_is_not_taken_for_a_moving_average():
    def chosen(**process):
        samples = (sample(seed, nobs=150, **process) for seed in range(60))
        return np.array([hetcoint.rank_test(each, bootstrap="none").lags for each in samples])

    assert np.mean(chosen(rank=1, adjustment=-0.2, ar=-0.25) == 2) > 0.65
    assert np.mean(chosen(ma=-0.5) > 2) > 0.9
