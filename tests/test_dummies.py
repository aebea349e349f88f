"""Breaks and outliers."""

import json

import numpy as np
import pandas as pd
import plain
import pytest
from conftest import ROOT
from samples import CASES, assert_size, cointegrated, walks

import hetcoint

ORACLES = ROOT / "tests" / "oracles"
RUN = {"draws": 19, "seed": 1}
PARITY = "beta[c,1] = -1"
CALLS = {
    "pseudo-LR": lambda data, **o: [t.statistic for t in hetcoint.rank_test(data, **o, **RUN).tests],
    "adaptive": lambda data, **o: [
        t.statistic for t in hetcoint.rank_test(data, statistic="alr", bandwidth="scaled-cv", **o, **RUN).tests
    ],
    "fit": lambda data, **o: hetcoint.fit_vecm(data, **o).alpha_se.to_numpy(),
    "adaptive fit": lambda data, **o: hetcoint.fit_vecm(data, method="adaptive", **o).beta[:3].to_numpy(),
    "wald": lambda data, **o: hetcoint.restriction_test(data, PARITY, statistic="wald", **o, **RUN).statistic,
    "restriction": lambda data, **o: hetcoint.restriction_test(data, PARITY, statistic="alr", **o, **RUN).statistic,
    "volatility": lambda data, **o: hetcoint.estimate_volatility(data, **o).variances,
    "autocorrelation": lambda data, **o: hetcoint.autocorrelation_test(data, **o, **RUN).statistic,
    "variance": lambda data, **o: hetcoint.variance_test(data, **o, **RUN).statistic,
    "lags": lambda data, **o: hetcoint.select_lags(data, **o).criteria.to_numpy(),
    "unit root": lambda data, **o: hetcoint.unit_root_test(data, **o, **RUN).to_frame()["statistic"].to_numpy(),
}


def shifted(frame, sizes, power=0, row=120):
    since = np.arange(len(frame)) - row
    return frame + np.outer((since >= 0) * np.maximum(since, 0) ** power, sizes)


def mistyped(frame, size, row=70):
    return frame + size * np.outer(np.arange(len(frame)) == row, np.eye(frame.shape[1])[0])


@pytest.mark.parametrize("name", CALLS)
def test_the_size_of_a_shift_or_an_outlier_does_not_matter(frame, name):
    options = {"breaks": "1980-01", "outliers": ["1975-11"]}
    changed = mistyped(shifted(frame, [40, -7, 300]), 99999)
    np.testing.assert_allclose(CALLS[name](changed, **options), CALLS[name](frame, **options), rtol=1e-4)


@pytest.mark.parametrize("deterministic", CASES)
def test_every_case_absorbs_a_shift_and_those_with_trends_a_change_of_drift(frame, deterministic):
    options = {"breaks": "1980-01", "lags": 3, "deterministic": deterministic}
    changed = shifted(shifted(frame, [40, -7, 3]), np.array([1, -2, 0.5]) * ("trend" in deterministic), power=1)
    assert CALLS["pseudo-LR"](changed, **options) == pytest.approx(CALLS["pseudo-LR"](frame, **options))


def test_the_nonlinear_tests_do_not_see_an_outlier_or_a_shift(frame):
    options = {"lags": 2, "outliers": "1975-11", "breaks": "1980-01", "deterministic": "constant", **RUN}
    clean, changed = (
        hetcoint.linearity_test(data, **options) for data in (frame, mistyped(shifted(frame, [9, 0, -4]), 50))
    )
    assert changed.statistic == pytest.approx(clean.statistic, abs=0.01)


@pytest.mark.parametrize("deterministic", ["restricted-constant", "restricted-trend", "constant"])
def test_statistics_with_a_break_equal_gretls_and_urcas(deterministic):
    theirs = json.loads((ORACLES / "answers.json").read_text())["break"][deterministic]
    ours = CALLS["pseudo-LR"](pd.read_csv(ORACLES / "sample.csv"), lags=3, deterministic=deterministic, breaks=80)
    assert ours == pytest.approx(theirs, rel=1e-6)


def test_an_outlier_is_the_same_as_dropping_its_equations(frame):
    kept = [np.delete(part, [68, 69, 70], axis=0) for part in plain.design(frame, 2)]
    ours = CALLS["pseudo-LR"](frame, lags=2, deterministic="restricted-constant", outliers="1975-11")
    assert ours == pytest.approx(plain.trace(*kept) * 198 / 195)


def test_the_volatility_passes_over_the_dummied_rows(frame):
    result = hetcoint.estimate_volatility(frame, lags=2, outliers="1975-11", bandwidth=5 / 198)
    weights = plain.kernel_matrix(198, 5, "gaussian") * ~np.isin(np.arange(198), [68, 69, 70])
    expected = weights @ result.residuals.to_numpy() ** 2 / weights.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(result.volatilities**2, expected, rtol=1e-8)


@pytest.mark.parametrize(("deterministic", "power"), [("restricted-constant", 0), ("restricted-trend", 1)])
def test_a_regimes_row_of_beta_takes_up_the_shift_in_the_relation(frame, deterministic, power):
    options = {"lags": 2, "breaks": "1980-01", "deterministic": deterministic}
    before, after = (hetcoint.fit_vecm(data, **options) for data in (frame, shifted(frame, [5, 0, 0], power)))
    row = f"{'ramp' if power else 'step'}(1980-01)"
    assert after.beta.loc[row, "ec1"] == pytest.approx(before.beta.loc[row, "ec1"] - 5)
    # The unrestricted step takes up the one period by which the ramp leads.
    gap = (after.equilibrium_errors - before.equilibrium_errors)["ec1"].to_numpy()
    np.testing.assert_allclose(gap, -5.0 * power * (np.arange(200) >= 120), atol=1e-7)
    assert hetcoint.restriction_test(frame, f"beta[{row},1] = 0", **options, **RUN).df == 1


@pytest.mark.parametrize(
    "options",
    [
        {"statistic": "alr", "bandwidth": 0.1},
        {"bootstrap": "none", "deterministic": "restricted-trend", "bandwidth": 0.5},
    ],
)
def test_the_rank_tests_hold_their_size_through_a_large_shift(options):
    options = {"lags": 1, "deterministic": "restricted-constant", "draws": 39, "breaks": "2000", **options}
    results = (hetcoint.rank_test(shifted(walks(seed), [20, 20]), seed=seed, **options) for seed in range(120))
    assert_size([result.tests[0].pvalue for result in results])


def test_a_step_dummy_as_exog_makes_a_relation_and_is_pointed_out():
    step, options = np.arange(200) >= 120, {"lags": 1, "statistic": "alr", "bandwidth": 0.1, **RUN}
    results = [hetcoint.rank_test(shifted(walks(seed), [20, 20]), exog=1.0 * step, **options) for seed in range(20)]
    assert sum(result.rank > 0 for result in results) >= 6
    assert "is a step dummy. As exog" in " ".join(results[0].warnings)
    assert 'breaks=["2000-01"]' in " ".join(results[0].warnings)


@pytest.mark.parametrize(
    ("freq", "date", "label"),
    [
        ("QS", "1995Q2", "1995-04"),
        ("QS", "1995-05-20", "1995-04"),
        ("QE", "1995-04", "1995-06"),
        ("QS", 1995, "1995-01"),
        ("QS", pd.Period("1995Q2"), "1995-04"),
        ("MS", pd.Timestamp("1980-03-31"), "1980-03"),
        ("B", "1970-05-02", "1970-05-04"),
    ],
)
def test_a_break_is_matched_to_its_row(freq, date, label):
    assert hetcoint.fit_vecm(walks(freq=freq), breaks=date).breaks == (label,)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"breaks": "2050"}, "breaks names 2050, and no row has that date; the sample runs from 1970-01"),
        ({"breaks": "1970-02", "lags": 2}, "usable row.* in the regime from 1970-01"),
        ({"outliers": "soon"}, "each of outliers must be a date"),
        ({"breaks": "auto"}, "analyse searches for them"),
        ({"breaks": "1980", "bootstrap": "none", "deterministic": "constant"}, "depends on each regime's drift"),
    ],
)
def test_bad_dates_get_their_cause(options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.rank_test(cointegrated(), **options)


def test_automatic_lags_leave_room_in_a_short_regime():
    assert hetcoint.rank_test(walks(), breaks="2018Q1", outliers="2019Q1", **RUN).breaks == ("2018-01",)
