"""Responses, forecasts, common trends and stability, against other programs and plain calculations."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import plain
import pytest
from samples import CASES, assert_size, cointegrated
from statsmodels.datasets import interest_inflation
from statsmodels.tsa.vector_ar.tests.JMulTi_results.parse_jmulti_vecm_output import load_results_jmulti
from statsmodels.tsa.vector_ar.vecm import VECM

import hetcoint
from hetcoint import InputError
from hetcoint._data.future import future_index
from hetcoint._vecm.dynamics.evaluation import _refitted
from hetcoint._vecm.dynamics.trends import half_lives
from hetcoint._vecm.dynamics.uncertainty import band

FEW = {"draws": 39, "seed": 1}
THEIRS = dict(zip(CASES, ("n", "ci", "co", "coli", "colo"), strict=True))
QUESTIONS = ("impulse_responses", "variance_decomposition", "forecast", "common_trends", "stability")


@pytest.fixture(scope="module")
def fit():
    return hetcoint.fit_vecm(cointegrated(rank=2), rank=2, lags=2)


@pytest.mark.parametrize("seasons", [0, 4])
@pytest.mark.parametrize("case", CASES)
def test_point_estimates_equal_statsmodels(frame, case, seasons):
    exog = np.random.default_rng(0).standard_normal((len(frame) + 6, 1))
    ours = hetcoint.fit_vecm(frame, lags=3, deterministic=case, seasons=seasons or None, exog=exog[:-6])
    theirs = VECM(frame.to_numpy(), exog[:-6], k_ar_diff=2, deterministic=THEIRS[case], seasons=seasons).fit()
    for shocks, expected in (("unit", theirs.ma_rep(10)), ("cholesky", theirs.orth_ma_rep(10))):
        np.testing.assert_allclose(ours.impulse_responses(10, shocks=shocks, bands="none").values, expected, atol=1e-6)
    cumulated = ours.impulse_responses(10, cumulative=True, bands="none").values
    np.testing.assert_allclose(cumulated, theirs.irf(10).orth_cum_effects, atol=1e-6)
    forecast = ours.forecast(6, exog=exog[-6:], **FEW).mean
    np.testing.assert_allclose(forecast, theirs.predict(6, exog_fc=exog[-6:]), atol=1e-6)


@pytest.mark.parametrize("seasons", [0, 4])
@pytest.mark.parametrize(("case", "code"), [("none", "nc"), *list(THEIRS.items())[1:3], ("trend", "colo")])
def test_point_estimates_equal_jmultis_printed_digits(case, code, seasons):
    class Stored:
        variable_names, dt_s_list = ["Dp", "R"], [(code, seasons, 1)]

        def __str__(self):
            return "e6"

    (theirs,) = load_results_jmulti(Stored()).values()
    data, model = interest_inflation.load_pandas().data[["Dp", "R"]], {"lags": 4, "deterministic": case}
    model["seasons"] = seasons or None
    ours, digit = hetcoint.fit_vecm(data, **model), 0.5001e-4
    responses = ours.impulse_responses(20, shocks="unit", bands="none").values
    np.testing.assert_allclose(responses.reshape(21, 4), theirs["ir"], atol=digit)
    np.testing.assert_allclose(ours.forecast(5, **FEW).mean, theirs["fc"]["fc"], atol=digit)
    for (cause, effect), statistic in theirs["granger_caus"]["test_stat"].items():
        test = hetcoint.causality_test(data, cause=cause, effect=effect, draws=1, **model)
        assert test.conventional_statistic == pytest.approx(statistic, abs=digit)
        assert test.conventional_pvalue == pytest.approx(theirs["granger_caus"]["p"][cause, effect], abs=digit)


def test_an_order_is_that_of_the_columns_and_a_generalised_shock_is_the_first(fit):
    data, options = cointegrated(rank=2), {"horizon": 8, "bands": "none"}
    reordered = hetcoint.fit_vecm(data[["c", "a", "b"]], rank=2, lags=2).impulse_responses(**options).values
    ordered = fit.impulse_responses(order="c", **options).values
    np.testing.assert_allclose(ordered, reordered[:, [1, 2, 0]][:, :, [1, 2, 0]], atol=1e-9)
    np.testing.assert_allclose(fit.impulse_responses(shocks="generalised", **options).values[..., 2], ordered[..., 2])


def test_shares_add_up_the_squared_responses(fit):
    responses, unit = (fit.impulse_responses(6, shocks=each, bands="none").values for each in ("cholesky", "unit"))
    mean_squared_error = sum(psi @ fit.omega.to_numpy() @ psi.T for psi in unit[:4])
    shares = fit.variance_decomposition(6, **FEW)
    np.testing.assert_allclose(
        shares.values[3], (responses[:4] ** 2).sum(axis=0) / np.diag(mean_squared_error)[:, None]
    )
    assert 0 <= shares.lower.min() <= shares.upper.max() <= 1


def test_shocks_take_the_volatility_of_their_date():
    data = cointegrated(nobs=600, jump=3)
    fit = hetcoint.fit_vecm(data, lags=2, method="adaptive")
    impact = {
        when: fit.impulse_responses(1, volatility=when, **FEW).values[0] for when in ("1980-05", "average", "current")
    }
    volatilities = hetcoint.estimate_volatility(data, lags=2).volatilities
    np.testing.assert_allclose(np.linalg.norm(impact["1980-05"], axis=1), volatilities.loc["1980-05-01"])
    sizes = [each[0, 0] / np.sqrt(1.3**2 + 0.18) for each in impact.values()]
    assert sizes == pytest.approx([1, np.sqrt(11 / 3), 3], rel=0.2)


def test_a_joint_band_holds_whole_paths():
    paths = np.random.default_rng(0).standard_normal((2, 4000, 10)).cumsum(axis=2)
    bands = (band(paths[0], np.zeros(10), 0.9, joint) for joint in (True, False))
    joint, pointwise = ((lower <= paths[1]) & (paths[1] <= upper) for lower, upper in bands)
    assert [joint.all(axis=1).mean(), pointwise.mean()] == pytest.approx([0.9, 0.9], abs=0.02)


def test_intervals_follow_a_late_rise_in_volatility():
    covered = {"current": [], "average": []}
    for seed in range(100):
        data = cointegrated(seed, nobs=160, series=2, jump=4)
        fit, actual = hetcoint.fit_vecm(data[:130], lags=2), data["a"].iloc[130]
        for when, record in covered.items():
            result = fit.forecast(1, volatility=when, coverage=0.8, draws=64, seed=seed)
            record.append(result.lower.iloc[0, 0] <= actual <= result.upper.iloc[0, 0])
    assert np.mean(covered["average"]) < 0.65 < 0.68 < np.mean(covered["current"]) < 0.92


@pytest.mark.parametrize("method", ["pml", "adaptive"])
@pytest.mark.parametrize(
    "options",
    [
        *({"deterministic": case, "breaks": "1978-01", "seasons": 4} for case in CASES),
        {"lags": 1, "deterministic": "none"},
        {"outliers": ["1975-03", "1985-01"], "hypothesis": "alpha[c,*] = 0"},
        {"hypothesis": "beta[c,1] = -1; alpha[a,2] = 0", "normalize": "a,b"},
    ],
    ids=str,
)
def test_every_model_gives_every_answer_whatever_the_units(options, method):
    data, units = cointegrated(rank=2), np.array([1e-3, 1e3, 1e-3])
    options = {"rank": 2, "lags": 2, "method": method, "bandwidth": 0.1} | options
    fit, scaled = (hetcoint.fit_vecm(each, **options) for each in (data, data * units))
    results = {name: getattr(fit, name)(**FEW) for name in QUESTIONS}
    for result in (*results.values(), fit.evaluate_forecasts(2, origins=2, **FEW)):
        assert json.loads(result.to_json())["conclusion"] in " ".join(result.summary().split())
        assert result.failed_draws == 0
        assert np.isfinite(result.to_frame().to_numpy()[:, 0]).all()
    np.testing.assert_allclose(scaled.forecast(**FEW).upper, results["forecast"].upper * units, rtol=1e-4)
    np.testing.assert_allclose(
        scaled.variance_decomposition(**FEW).lower, results["variance_decomposition"].lower, atol=1e-5
    )
    assert scaled.stability(**FEW).statistic == pytest.approx(results["stability"].statistic, rel=1e-4)
    last = results["stability"].recursive.iloc[-1]
    np.testing.assert_allclose(last, fit.conf_int(**FEW).estimate[last.index], atol=1e-4)
    distant = fit.impulse_responses(400, shocks="unit", bands="none").values[-1]
    np.testing.assert_allclose(results["common_trends"].long_run_impact, distant, atol=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_a_forecast_that_comes_true_leaves_no_residual(frame, case):
    """Appending the forecasts adds residuals of zero, so the same estimates stay optimal."""
    options = {"lags": 2, "deterministic": case, "breaks": "1979-06", "seasons": 12, "outliers": "1973-02"}
    longer = pd.concat([frame, hetcoint.fit_vecm(frame, **options).forecast(5, **FEW).mean])
    np.testing.assert_allclose(hetcoint.fit_vecm(longer, **options).residuals[-5:], 0, atol=1e-8)


def test_an_outlier_in_the_last_rows_is_not_forecast_from(frame):
    spoilt = frame.copy()
    spoilt.iloc[-1, 0] = 999
    ours = hetcoint.fit_vecm(spoilt, lags=2, outliers=spoilt.index[-1]).forecast(3, **FEW)
    assert "The last value, at 1986-08, counts as an outlier" in ours.warnings[-1]
    expected = hetcoint.fit_vecm(frame[:-1], lags=2).forecast(4, **FEW).mean[1:]
    pd.testing.assert_frame_equal(ours.mean, expected)


def test_logs_can_be_undone(frame):
    fit = hetcoint.rank_test(np.exp(frame / 50), log=True, draws=19, seed=1).fit(rank=1)
    logs, own = (fit.forecast(3, original_units=undo, **FEW) for undo in (False, True))
    np.testing.assert_allclose(own.upper, np.exp(logs.upper))
    np.testing.assert_allclose(own.history, np.exp(frame / 50))


@pytest.mark.parametrize("frequency", ["MS", "ME", "QS-FEB", "QE", "YE", "BME", "6MS", "B", "D", "W-FRI", "h", "15min"])
def test_future_dates_continue_the_calendar(frequency):
    dates = pd.DatetimeIndex(pd.date_range("1960-01-01", periods=65, freq=frequency).to_numpy())
    pd.testing.assert_index_equal(future_index(dates[:50], 15), dates[50:])


@pytest.mark.parametrize("frequency", ["SMS", "SME"])
def test_future_dates_come_twice_a_month_if_the_samples_do(frequency):
    dates = pd.DatetimeIndex(pd.date_range("2000-01-01", periods=40, freq=frequency), freq=None)
    pd.testing.assert_index_equal(future_index(dates[:35], 5), dates[35:])


@pytest.mark.parametrize(("frequency", "form"), [("M", "%Y%m"), ("3M", "%Y%m"), ("Q", "%Y%q"), ("D", "%Y%m%d")])
def test_future_dates_written_as_whole_numbers_roll_over(frequency, form):
    labels = pd.period_range("2000-01-01", periods=70, freq=frequency).strftime(form).astype(int)
    pd.testing.assert_index_equal(future_index(labels[:50], 20), labels[50:])


def test_future_years_and_rows_continue_too():
    assert future_index(pd.Index([1990, 1995, 2000]), 2).tolist() == [2005, 2010]
    assert future_index(pd.RangeIndex(5), 2).tolist() == [5, 6]


def test_future_exog_is_matched_by_name_and_date():
    whole = cointegrated(nobs=206)
    whole[["u", "v"]] = np.random.default_rng(0).standard_normal((206, 2))
    fit, future = hetcoint.fit_vecm(whole[:200], lags=2, exog=["u", "v"]), whole[["u", "v"]][200:203]
    expected = fit.forecast(3, exog=future.to_numpy(), **FEW).mean
    month_ends = future.set_axis(future.index + pd.offsets.MonthEnd(0))
    for given in (whole[::-1], future[["v", "u"]], month_ends, {name: list(future[name]) for name in "vu"}):
        pd.testing.assert_frame_equal(fit.forecast(3, exog=given, **FEW).mean, expected)
    for given in (future[:1], future.to_numpy()[:1]):
        pd.testing.assert_frame_equal(fit.forecast(1, exog=given, **FEW).mean, expected[:1])
    for given, message in (
        (None, r"needs the values of u, v for the 3 period\(s\) from 1986-09"),
        (future[:2], "exog: it has no value for 1986-11"),
        (future.to_numpy()[:2], "exog: it has 2 row"),
        (future[["u"]], "exog: there is no column named 'v'"),
    ):
        with pytest.raises(InputError, match=message):
            fit.forecast(3, exog=given, **FEW)


def test_the_comparison_uses_only_the_past(frame):
    result = hetcoint.fit_vecm(frame, lags=2).evaluate_forecasts(3, origins=4, **FEW)
    rows = [frame.index.get_loc(pd.Timestamp(origin)) + 1 for origin in result.origins]
    errors = np.array(
        [frame[n : n + 3] - VECM(frame[:n].to_numpy(), deterministic="ci").fit().predict(3) for n in rows]
    )
    walked = np.array([frame[n : n + 3] - frame.iloc[n - 1] for n in rows])
    np.testing.assert_allclose(result.errors, errors, atol=1e-8)
    np.testing.assert_allclose(result.random_walk_rmse, np.sqrt((walked**2).mean(axis=0)))


def test_the_permanent_part_carries_no_deviation_and_the_shares_are_hasbroucks(fit):
    trends, data = fit.common_trends(**FEW), cointegrated(rank=2)
    np.testing.assert_allclose(trends.permanent + trends.transitory, data)
    np.testing.assert_allclose(trends.permanent.assign(const=1) @ fit.beta, 0, atol=1e-9)
    weights = trends.long_run_impact.iloc[0].to_numpy()
    np.testing.assert_allclose(trends.transitory @ weights, 0, atol=1e-9)
    bounds = []
    for order in ([0, 1, 2], [1, 2, 0]):
        parts = (weights[order] @ np.linalg.cholesky(fit.omega.iloc[order, order])) ** 2
        bounds.append(parts[order.index(0)] / parts.sum())
    assert trends.shares.loc["a"].iloc[1:].tolist() == pytest.approx(sorted(bounds))
    spreads = hetcoint.fit_vecm(data, rank=2, lags=2, hypothesis=hetcoint.stationary_spreads()).common_trends(**FEW)
    weights = spreads.long_run_impact.iloc[0]
    np.testing.assert_allclose(spreads.shares.component, weights / weights.sum())
    assert hetcoint.fit_vecm(data, lags=2).common_trends(**FEW).shares is None


def test_the_half_life_of_an_autoregression():
    roots = np.array([0.2, 0.9, 0.999, 1.0, 1.5])
    slopes = np.array([[[root, 1 - root], [0, 1]] for root in roots])
    lives = half_lives(slopes, np.tile([[1.0], [-1.0]], (5, 1, 1)), np.tile(np.eye(2) + 0.3, (5, 1, 1)))
    assert lives[:, 0] == pytest.approx([*np.log(0.5) / np.log(roots[:3]), np.inf, np.inf])


def test_the_constancy_statistic_and_recursion_equal_plain_ones(frame):
    fit = hetcoint.fit_vecm(frame, lags=2)
    z0, z1, z2 = plain.design(frame.to_numpy(), 2, "restricted-constant", None)
    alpha, omega, result = fit.alpha.to_numpy()[:, 0], fit.omega.to_numpy(), fit.stability(**FEW)
    free = plain.residuals(z1[:, 1:], np.hstack([z2, z1 @ fit.beta.to_numpy()]))
    sums = np.cumsum(free * (fit.residuals.to_numpy() @ np.linalg.solve(omega, alpha))[:, None], axis=0)
    information = alpha @ np.linalg.solve(omega, alpha) * free.T @ free
    np.testing.assert_allclose(result.path, (sums * np.linalg.solve(information, sums.T).T).sum(axis=1), atol=1e-7)

    end = fit.residuals.index.get_loc(result.recursive.index[30]) + 1
    r0, r1 = (plain.residuals(each, z2)[:end] for each in (z0, z1))
    values, vectors = np.linalg.eig(np.linalg.lstsq(r1, r0)[0] @ np.linalg.lstsq(r0, r1)[0])
    beta = vectors[:, values.real.argmax()].real
    np.testing.assert_allclose(result.recursive.iloc[30], beta[1:] / beta[0], rtol=1e-4)


def test_the_constancy_test_holds_its_size_and_dates_a_shift():
    fits = (hetcoint.fit_vecm(cointegrated(seed, series=2, jump=3), lags=2) for seed in range(150))
    assert_size([fit.stability(draws=39, seed=seed).pvalue for seed, fit in enumerate(fits)])
    shifted = cointegrated(nobs=400, series=2, jump=1)
    shifted.loc["1985":, "a"] += 5
    result = hetcoint.fit_vecm(shifted, lags=2).stability(seed=1, draws=199)
    assert result.rejected
    assert abs(pd.Timestamp(result.peak_at) - pd.Timestamp("1985")).days < 3 * 365


def test_results_are_drawn_pickled_and_the_same_on_any_threads(fit):
    for name in QUESTIONS:
        one, two = (getattr(replace(fit), name)(draws=199, seed=1, threads=threads) for threads in (1, 2))
        assert pickle.loads(pickle.dumps(one)).to_json() == two.to_json()
        assert r"\begin{table}" in one.to_latex()
        assert one.plot().axes


def test_a_result_does_not_depend_on_what_the_fit_was_asked_before(fit):
    for options in ({"draws": 99, "seed": 1}, {"draws": 99, "seed": 2}, {"draws": 79, "seed": 2}):
        fit.impulse_responses(**options)
        assert fit.forecast(**options).to_json() == replace(fit).forecast(**options).to_json()


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("impulse_responses", {"order": "a,z"}, "no series named 'z'"),
        ("impulse_responses", {"order": "b", "shocks": "unit"}, "do not depend on an order"),
        ("impulse_responses", {"volatility": "2050-01"}, "no row has that date; the sample runs from 1970-03"),
        ("impulse_responses", {"volatility": "latest"}, '"average" or "current", must be a date'),
        ("impulse_responses", {"volatility": ["1980-01"]}, "must be one date"),
        ("impulse_responses", {"horizon": 1001}, "horizon must be a whole number from 1 to 1,000"),
        ("impulse_responses", {"horizon": 1000, "draws": 10**6}, "above the limit"),
        ("impulse_responses", {"shocks": "structural"}, "shocks must be one of"),
        ("variance_decomposition", {"shocks": "unit"}, "unit shocks have no size"),
        ("forecast", {"steps": 0}, "steps must be"),
        ("forecast", {"draws": 38}, "needs at least 39"),
        ("forecast", {"exog": [1, 2]}, "has no exogenous regressors"),
        ("forecast", {"original_units": True}, "fitted without it"),
        ("evaluate_forecasts", {"steps": 150}, "use fewer steps"),
        ("evaluate_forecasts", {"volatility": "1980-01"}, "must be one of current, average"),
    ],
)
def test_bad_input_is_named(fit, method, options, message):
    with pytest.raises(InputError, match=message):
        getattr(fit, method)(**options)


def test_future_exog_follows_years_and_holidays(frame):
    whole = frame.assign(u=np.random.default_rng(0).standard_normal(200))
    expected = hetcoint.fit_vecm(whole[:-3], exog="u").forecast(3, exog=whole["u"].to_numpy()[-3:], **FEW).mean
    holidays = pd.bdate_range("2020-01-01", periods=202).delete([100, 198])
    for index in (pd.Index(range(1800, 2000), name="year"), pd.RangeIndex(200), holidays):
        data = whole.set_axis(index)
        fit = hetcoint.fit_vecm(data[:-3], exog="u")
        ours = fit.forecast(3, exog=data, **FEW).mean
        np.testing.assert_allclose(ours, expected)
        assert list(ours.index.astype(str).str[:10]) in (
            list(index[-3:].astype(str)),
            [f"{y}-01-01" for y in index[-3:]],
        )
    with pytest.raises(InputError, match=r"no value for .*1996"):
        years = whole.set_axis(pd.Index(range(1800, 2000), name="year"))
        hetcoint.fit_vecm(years[:-4], exog="u").forecast(3, exog=years[["u"]][-3:])
    wide = np.random.default_rng(1).standard_normal((201, 4))
    assert len(hetcoint.fit_vecm(frame, exog=wide[:-1]).forecast(1, exog=wide[-1:], **FEW).mean) == 1


def test_an_outlier_stays_out_of_the_permanent_part(frame):
    spoilt = frame.copy()
    spoilt.iloc[60, 0] = 9999
    ours, clean = (hetcoint.fit_vecm(each, lags=2, outliers="1975-01").common_trends(**FEW) for each in (spoilt, frame))
    pd.testing.assert_frame_equal(ours.permanent, clean.permanent)


@pytest.mark.parametrize("case", ["restricted-constant", "constant"])
def test_a_shift_in_level_is_found_or_draws_a_warning(case):
    for shift, found in ((4, True), (60, False)):
        data = cointegrated(nobs=400, series=2, jump=1)
        data.loc["1985":, "a"] += shift
        result = hetcoint.fit_vecm(data, lags=2, deterministic=case).stability(draws=99, seed=1)
        assert (result.rejected, any("hardly support" in each for each in result.warnings)) == (found, not found)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "adaptive", "kernel": "exponential-one-sided", "window": 110},
        {"method": "adaptive", "smoothing": "elements"},
        {"outliers": ["1978-04", "1986-05", "1986-08"]},
        {"exog": 1.0 * (np.arange(200) < 170)},
    ],
    ids=lambda options: list(options)[-1],
)
def test_earlier_samples_get_the_same_model(frame, options):
    fit = hetcoint.fit_vecm(frame, lags=2, **options)
    np.testing.assert_allclose(
        _refitted(fit._as_fitted, 200).estimate.coefficients, fit._as_fitted.estimate.coefficients
    )
    result = fit.evaluate_forecasts(3, origins=2, **FEW)
    assert (len(result.origins), "nan" in result.conclusion) == (2, False)
