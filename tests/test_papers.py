"""The papers' data. Expected values are the papers' own, or from a separate literal implementation."""

import numpy as np
import pandas as pd
import pytest

import hetcoint
from hetcoint.replication.sources.datasets import BUILT_IN
from hetcoint.replication.sources.fetch import fetch_published, load

NORMALIZED = ["y12", "y36", "y60", "y120"]


@pytest.fixture(scope="module")
def series(mirror, tmp_path_factory):
    def fetched(name):
        outputs = [tmp_path_factory.mktemp(name) / file for file in ("raw.csv", "raw.json")]
        dataset = BUILT_IN[name]
        fetch_published(name, dataset, outputs, [mirror], strict=True)
        raw = load(*outputs).frame
        return pd.DataFrame({key: derive(raw) for key, derive in dataset.derived.items()}) if dataset.derived else raw

    return fetched


@pytest.fixture(scope="module")
def yields(series):
    return series("fama-bliss")


def test_term_structure_lags_and_trace(yields):
    assert [hetcoint.select_lags(yields).selected[name] for name in ("bic", "hq")] == [1, 2]
    table = hetcoint.rank_test(yields, lags=2, draws=4999, seed=1).to_frame()
    assert table["statistic"].round(3).tolist() == [191.633, 105.300, 41.658, 17.439, 2.664]
    assert table["asymptotic_pvalue"].tolist() == pytest.approx([0, 0, 0.009, 0.117, 0.645], abs=0.003)
    assert table["pvalue"].tolist() == pytest.approx([0, 0, 0.087, 0.286, 0.795], abs=0.04)


@pytest.mark.parametrize(
    ("scheme", "published"), [("volatility", [0, 0, 0, 0.038, 0.172]), ("wild", [0, 0, 0.001, 0.011, 0.124])]
)
def test_term_structure_adaptive(yields, scheme, published):
    options = {"statistic": "alr", "bootstrap": scheme, "bootstrap_volatility": "fixed", "draws": 1999, "seed": 1}
    result = hetcoint.rank_test(yields, lags=2, **options)
    table, shares = result.to_frame(), np.maximum(published, 0.001)
    assert (result.nobs, round(result.bandwidth, 6), result.rank) == (478, 0.021712, 4)
    assert table["statistic"].tolist() == pytest.approx([218.424, 113.444, 54.270, 20.806, 6.180], abs=0.001)
    assert (np.abs(table["pvalue"] - published) < 4 * np.sqrt(shares * (1 - shares) * (1 / 999 + 1 / 1999))).all()


def test_term_structure_estimates(yields):
    pml, adaptive = (
        hetcoint.fit_vecm(yields, lags=2, rank=4, normalize=NORMALIZED, method=m) for m in ("pml", "adaptive")
    )
    assert pml.beta.loc["const"].round(2).tolist() == [-0.27, -0.89, -1.42, -2.11]
    assert pml.beta_se.loc["const"].round(2).tolist() == [0.16, 0.43, 0.56, 0.67]
    assert pml.alpha_se.loc["y3"].round(2).tolist() == [0.24, 0.49, 0.48, 0.14]
    assert adaptive.beta.loc["y3"].round(3).tolist() == [-1.092, -1.213, -1.238, -1.227]
    assert adaptive.beta_se.loc["y3"].round(3).tolist() == [0.040, 0.128, 0.173, 0.213]
    assert adaptive.alpha.loc["y120"].round(3).tolist() == [-0.149, -0.114, 0.218, -0.085]
    assert adaptive.alpha_se.loc["y120"].round(3).tolist() == [0.071, 0.134, 0.121, 0.041]


MATURITIES = np.array([3, 12, 36, 60, 120])
NELSON_SIEGEL = (1 - np.exp(-0.0609 * MATURITIES)) / (0.0609 * MATURITIES)


@pytest.mark.parametrize(
    ("hypothesis", "rank", "statistic", "expected", "df"),
    [
        ("beta[y3,*] = -1", 4, "plr", 8.006, 4),
        ("alpha[y3,*] = 0", 4, "plr", 5.333, 4),
        (["beta[y3,*] = -1", "alpha[y3,*] = 0"], 4, "plr", 14.150, 8),
        ("beta[y3,*] = -1", 4, "alr", 14.650, 4),
        (hetcoint.stationary_spreads(), 3, "plr", 4.238, 3),
        (hetcoint.Restriction.from_matrix("beta", [[1] * 5, NELSON_SIEGEL]), 3, "plr", 30.324, 6),
        (hetcoint.Restriction.from_matrix("beta", [[1] * 5, MATURITIES]), 3, "plr", 12.178, 6),
    ],
)
def test_term_structure_restrictions(yields, hypothesis, rank, statistic, expected, df):
    result = hetcoint.restriction_test(yields, hypothesis, rank=rank, lags=2, statistic=statistic, bootstrap="none")
    assert (round(result.statistic, 3), result.df) == (expected, df)


def test_term_structure_autocorrelation(yields):
    pvalues = [hetcoint.autocorrelation_test(yields, order=order, lags=2, bootstrap="none").pvalue for order in (1, 2)]
    assert np.round(pvalues, 3).tolist() == [0.004, 0.005]


def test_stock_indices(series):
    prices = series("stocks")
    model = {"log": True, "start": "1990-12-31", "end": "1998-05-15", "lags": 1, "deterministic": "restricted-trend"}
    trace = hetcoint.rank_test(prices, bootstrap="none", **model)
    assert (trace.nobs, round(trace.tests[0].statistic, 3), round(trace.tests[0].pvalue, 3)) == (1864, 24.430, 0.075)
    for kernel, finest, window, expected in (
        ("exponential-one-sided", 140, 140, 29.969),
        ("exponential", 77, 80, 27.417),
    ):
        assert hetcoint.estimate_volatility(prices, kernel=kernel, **model).window == finest
        result = hetcoint.rank_test(prices, statistic="alr", kernel=kernel, window=range(20, 251, 10), draws=1, **model)
        assert (result.window, round(result.tests[0].statistic, 3)) == (window, expected)
    errors = hetcoint.fit_vecm(prices, **model).beta_se_conventional["ec1"]
    assert [errors["NDX"], 1e4 * errors["trend"]] == pytest.approx([0.079, 0.677], abs=0.001)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ppp-uk", (33.804, 23.582, 0.0165)),
        ("ppp-germany", (30.771, 32.680, 0.0226)),
        ("ppp-japan", (34.444, 25.595, 0.0237)),
    ],
)
def test_purchasing_power_parity(series, name, expected):
    data, model = (
        series(name),
        {"start": "1968-01", "end": "2019-08", "lags": "bic", "deterministic": "restricted-trend", "draws": 1},
    )
    plr, alr = (hetcoint.rank_test(data, statistic=statistic, **model) for statistic in ("plr", "alr"))
    assert (plr.lags, plr.nobs, round(alr.bandwidth, 4)) == (1, 619, expected[2])
    assert [plr.tests[0].statistic, alr.tests[0].statistic] == pytest.approx(expected[:2], abs=0.005)
