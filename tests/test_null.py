"""The tests of the null of cointegration."""

import numpy as np
import pandas as pd
import plain
import pytest
from arch.covariance.kernel import QuadraticSpectral
from samples import cointegrated
from scipy.signal import lfilter

import hetcoint
from hetcoint._bootstrap.innovations import random_stream, standard_normals
from hetcoint._bootstrap.loop import BLOCK
from hetcoint._kernels.lanes import WIDTH
from hetcoint._null.distributions import tabulated
from hetcoint._null.limits import at_alternative, local_power, simulate_limits
from hetcoint._null.long_run import long_run, one_sided_sum
from hetcoint._null.statistics import corrected_regression

STATISTICS, CASES = ("point-optimal", "shin"), ("constant", "trend")


def system(seed, nobs=300, regressors=1, persistence=0.3, theta=1.0):
    noise = np.random.default_rng(seed).standard_normal((nobs, regressors + 1)) @ (np.eye(regressors + 1) + 0.3)
    errors = lfilter([1], [1, -persistence], noise, axis=0)
    x = errors[:, 1:].cumsum(axis=0)
    return np.column_stack([x.sum(axis=1) + theta * errors[:, 0] + (1 - theta) * errors[:, 0].cumsum(), x])


def endogenous(seed, nobs=200, roots=(0.3,), theta=1.0, volatility=1.0, root_of_dx=0.0):
    """Only y's error is autocorrelated, so Sigma is not proportional to Omega as it is in `system`."""
    noise = np.random.default_rng(seed).standard_normal((2, nobs)) * volatility
    error = lfilter([1], [1, *-np.array(roots)], 0.5 * noise[1] + 0.75**0.5 * noise[0])
    x = lfilter([1], [1, -root_of_dx], noise[1]).cumsum()
    return np.column_stack([x + theta * error + (1 - theta) * error.cumsum(), x])


def rejections(samples, **options):
    return np.mean([hetcoint.null_test(data, seed=seed, **options).rejected for seed, data in enumerate(samples)])


def monthly(values):
    return pd.DataFrame(values, index=pd.date_range("1990-01", periods=len(values), freq="MS")).add_prefix("s")


LATE_RISE = np.where(np.arange(200) < 160, 1.0, 4.0)


@pytest.mark.parametrize(("breaks", "outliers"), [((), ()), ((40, 90), (0, 39, 60, 61, 119))])
@pytest.mark.parametrize("deterministic", CASES)
def test_the_default_form_equals_the_completed_equation_with_full_matrices(deterministic, breaks, outliers):
    data, terms = system(1, 120, 3), 1 + (deterministic == "trend")
    options = {"deterministic": deterministic, "breaks": breaks, "outliers": outliers, "draws": 1}
    results = [hetcoint.null_test(data, statistic=s, **options) for s in STATISTICS]
    lambda_bar = results[0].lambda_bar
    expected = plain.invariant_null_statistics(data, terms, lambda_bar, lambda u: long_run(u)[:3], breaks, outliers)
    assert [result.statistic for result in results] == pytest.approx(expected)


@pytest.mark.parametrize("regressors", [1, 3, 6])
@pytest.mark.parametrize("deterministic", CASES)
def test_the_printed_form_equals_equation_7_with_full_matrices(deterministic, regressors):
    data = system(1, 120, regressors)
    results = [hetcoint.null_test(data, statistic=s, deterministic=deterministic, form="printed") for s in STATISTICS]
    terms = 1 + (deterministic == "trend")
    expected = plain.null_statistics(data[:, 0], data[:, 1:], terms, results[0].lambda_bar, lambda u: long_run(u)[:3])
    assert [result.statistic for result in results] == pytest.approx(expected)


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("deterministic", CASES)
def test_origin_units_and_the_regressors_order_do_not_matter(statistic, deterministic):
    def run(data):
        return hetcoint.null_test(data, statistic=statistic, deterministic=deterministic).statistic

    data = system(2, regressors=2)
    for changed in (data + np.array([50, 1e6, -100]), data * [1e12, 1e-6, -3], data[:, [0, 2, 1]]):
        assert run(changed) == pytest.approx(run(data), rel=1e-6)
    if deterministic == "trend":
        assert run(data + np.outer(np.arange(len(data)), [1, -2, 0.5])) == pytest.approx(run(data), rel=1e-6)


def test_the_printed_form_depends_on_the_origin_and_says_so():
    data = system(3)
    with pytest.warns(hetcoint.HetcointWarning, match="zero before the sample"):
        moved = hetcoint.null_test(data + 100, form="printed").statistic
    assert abs(moved - hetcoint.null_test(data, form="printed").statistic) > 1


def test_kernel_sums_and_prewhitening_equal_archs():
    errors = np.diff(system(4, regressors=2, persistence=0.6), axis=0)
    theirs = QuadraticSpectral(errors, bandwidth=4.3, center=False).cov
    np.testing.assert_allclose(one_sided_sum(errors, 4.3), theirs.one_sided_strict, atol=1e-10)

    ours = long_run(errors)
    slope = np.linalg.lstsq(errors[:-1], errors[1:])[0]
    whitened = QuadraticSpectral(errors[1:] - errors[:-1] @ slope, bandwidth=ours.bandwidth, center=False).cov
    colour = np.linalg.inv(np.eye(3) - slope.T)
    np.testing.assert_allclose(ours.omega, colour @ whitened.long_run @ colour.T, atol=1e-10)


def test_long_run_matrices_converge_to_those_of_a_known_moving_average():
    noise = np.random.default_rng(5).standard_normal((200_001, 2))
    moving = np.array([[0.5, 0.6], [0.0, -0.3]])
    estimates = long_run(noise[1:] + noise[:-1] @ moving.T)
    np.testing.assert_allclose(estimates.gamma, moving, atol=0.04)
    np.testing.assert_allclose(estimates.omega, (np.eye(2) + moving) @ (np.eye(2) + moving).T, atol=0.07)


def test_size_and_power_with_autocorrelated_endogenous_errors():
    """Equation 7 as printed rejects more than a fifth of such null samples."""
    fits = [corrected_regression(endogenous(seed), "constant", "invariant") for seed in range(300)]
    values = {"point-optimal": [fit.point_optimal(9) for fit in fits], "shin": [fit.shin() for fit in fits]}
    for statistic in STATISTICS:
        assert 0.02 <= np.mean(values[statistic] > tabulated(statistic, "constant", 1).quantile(0.95)) <= 0.08
        assert rejections((endogenous(seed, 500, theta=0.92) for seed in range(30)), statistic=statistic) > 0.7


def test_the_bootstrap_holds_its_size_when_volatility_rises_and_the_tables_do_not():
    samples = (endogenous(seed, volatility=LATE_RISE) for seed in range(300))
    results = [hetcoint.null_test(data, bootstrap="wild", draws=39, seed=seed) for seed, data in enumerate(samples)]
    assert 0.02 <= np.mean([result.rejected for result in results]) <= 0.08
    critical = tabulated("point-optimal", "constant", 1).quantile(0.95)
    assert np.mean([result.statistic > critical for result in results]) > 0.08


def test_size_and_power_with_a_break_and_an_outlier():
    options = {"statistic": "shin", "breaks": 80, "outliers": 150, "draws": 39}
    events = np.outer(np.arange(200) >= 80, [30, -10]) + np.outer(np.arange(200) == 150, [25, -40])
    assert 0.02 <= rejections((endogenous(seed) + events for seed in range(300)), **options) <= 0.08
    assert rejections((endogenous(seed, theta=0.85) + events for seed in range(30)), **options) > 0.4


def test_each_bootstrap_draw_equals_the_plain_statistic():
    data = endogenous(1, 90)
    fit = corrected_regression(data, "trend", "invariant")
    multipliers = standard_normals(random_stream(5, (0,)), (89, WIDTH)).T
    expected = [plain.null_bootstrap_draw(fit.regressors, fit.residuals(), 7, w) for w in multipliers]
    options = {"deterministic": "trend", "bootstrap": "wild", "draws": WIDTH, "seed": 5}
    drawn = [
        hetcoint.null_test(data, **options, **own).null_draws for own in ({"lambda_bar": 7}, {"statistic": "shin"})
    ]
    np.testing.assert_allclose(np.transpose(drawn), expected, rtol=1e-6)


def test_a_seed_gives_the_same_draws_on_any_number_of_threads():
    def drawn(**options):
        return hetcoint.null_test(endogenous(2), bootstrap="wild", draws=200, **options).null_draws

    np.testing.assert_array_equal(drawn(seed=1, threads=1), drawn(seed=1, threads=3))
    assert not np.isin(drawn(seed=1), [drawn(seed=2), drawn(seed=1, multiplier="mammen")]).any()


def test_the_result_says_where_its_pvalue_came_from():
    table, wild = (hetcoint.null_test(endogenous(3), bootstrap=scheme, seed=4) for scheme in (None, "wild"))
    assert (table.bootstrap, table.multiplier, table.draws, table.breaks) == ("none", None, 100_000, ())
    assert (wild.bootstrap, wild.multiplier, wild.draws, wild.seed) == ("wild", "gaussian", 999, 4)
    texts = [" ".join(result.summary().split()) for result in (table, wild)]
    assert [("assume constant variance" in text, "wild bootstrap" in text) for text in texts] == [(1, 0), (0, 1)]
    assert np.count_nonzero(wild.null_draws >= wild.critical_values["5%"]) == 50


def test_too_few_draws_give_a_warning_and_no_critical_value():
    with pytest.warns(hetcoint.HetcointWarning, match="use more draws"):
        result = hetcoint.null_test(endogenous(3), bootstrap="wild", draws=9)
    assert [value is None for value in result.to_dict()["critical_values"].values()] == [False, True, True, True]


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("deterministic", CASES)
def test_shifts_at_breaks_and_the_values_of_outliers_do_not_matter(statistic, deterministic):
    def run(data):
        dates = {"breaks": "1995-01, 2000-07", "outliers": ["1990-01", "1994-12", "2003-03"]}
        return hetcoint.null_test(data, statistic=statistic, deterministic=deterministic, draws=39, seed=1, **dates)

    data = monthly(system(8, 200, 2))
    spiked, shifted, result = data.copy(), data.copy(), run(data)
    spiked.iloc[[0, 59, 158]] = [1e15, -7.0, 300.0]
    shifted.loc["1995-01":] += [1e6, -40, 3]
    shifted.loc["2000-07":] += [-5, 0, 1e5]
    if deterministic == "trend":
        shifted += np.outer(np.maximum(np.arange(200) - 60, 0), [1, -2, 0.5])
    assert run(spiked).to_dict() == result.to_dict()
    assert (run(shifted).statistic, run(shifted).pvalue) == pytest.approx((result.statistic, result.pvalue), rel=1e-6)
    assert (result.breaks, result.outliers) == (("1995-01", "2000-07"), ("1990-01", "1994-12", "2003-03"))
    assert (result.bootstrap, result.nobs, result.start) == ("wild", 193, "1990-03")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"breaks": "1995-01", "bootstrap": "none"}, "do not hold with breaks"),
        ({"breaks": "1995-01", "form": "printed"}, "printed form takes no"),
        ({"outliers": "1995-01", "form": "printed"}, "printed form takes no"),
        ({"breaks": "1990-01"}, "the first row"),
        ({"breaks": "1995-01,1995-03"}, "starts at 1995-01 has 1 usable"),
        ({"breaks": "1999-12"}, "starts at 1999-12 has 0 usable"),
        ({"breaks": "2020-01"}, "no row has that date"),
        ({"outliers": range(1990, 1999)}, "leave 11 usable rows"),
        ({"outliers": range(1990, 2000)}, "leave 0 usable rows"),
        ({"bootstrap": "iid"}, "none, wild"),
        ({"multiplier": "normal"}, "gaussian, rademacher"),
        ({"lambda_bar": 5, "draws": 99}, "from 1,000"),
    ],
)
def test_bad_options_get_their_cause(options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.null_test(monthly(endogenous(1, 120)), **options)


def test_a_series_that_moves_only_at_a_break_is_refused():
    data = monthly(endogenous(1, 120)).assign(step=np.where(np.arange(120) < 60, 0.1, 0.7))
    with pytest.raises(hetcoint.InputError, match="step is"):
        hetcoint.null_test(data, breaks="1995-01")


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"theta": 0}, "very persistent"),
        ({"nobs": 10_000, "roots": (0.985,)}, "very persistent"),
        ({"nobs": 500, "roots": (0.2, 0.4)}, "beyond the first lag"),
    ],
)
def test_errors_that_the_estimates_cannot_follow_get_a_warning_with_a_next_step(design, message):
    with pytest.warns(hetcoint.HetcointWarning, match=f"{message}.*rank_test"):
        hetcoint.null_test(endogenous(1, **design))


@pytest.mark.parametrize("design", [{}, {"roots": (-0.8,)}, {"root_of_dx": 0.9}, {"volatility": LATE_RISE}])
def test_well_behaved_samples_get_no_warning_about_their_errors(design):
    warnings = [" ".join(hetcoint.null_test(endogenous(seed, **design)).warnings) for seed in range(20)]
    assert [each for each in warnings if "rank_test" in each] == []


def test_a_sound_sample_seldom_gets_any_warning():
    assert np.mean([bool(hetcoint.null_test(endogenous(seed)).warnings) for seed in range(100)]) <= 0.1


def test_shins_critical_values():
    """Shin (1994) gives 0.314 with a constant and 0.121 with a trend, for one regressor at 5%."""
    assert [tabulated("shin", case, 1).quantile(0.95) for case in CASES] == pytest.approx([0.314, 0.121], rel=0.025)


def test_the_shipped_table_is_what_the_simulation_gives():
    data = system(6, regressors=2)
    shipped, fresh = (hetcoint.null_test(data, lambda_bar=value, draws=8000, seed=1) for value in (None, 10.5001))
    assert (shipped.lambda_bar, fresh.draws) == (10.5, 8000)
    assert fresh.pvalue == pytest.approx(shipped.pvalue, abs=0.02)


@pytest.mark.parametrize("distance", [0.0, 20.0])
@pytest.mark.parametrize(("terms", "regressors"), [(1, 1), (2, 6)])
def test_simulated_limits_follow_theorem_1_path_by_path(terms, regressors, distance):
    """The two sums differ by a term that vanishes with the step, so the steps are many."""
    steps = 40_000
    noise = standard_normals(random_stream(3, (terms, 0)), (BLOCK // WIDTH, regressors + 1, steps, WIDTH))
    expected = [plain.point_optimal_limit(noise[0, :, :, lane], terms, 15.0, distance) for lane in range(WIDTH)]
    limits = simulate_limits(terms, regressors, [15.0], WIDTH, seed=3, steps=steps)
    assert at_alternative(limits.point_optimal, distance)[:, -1, 0] == pytest.approx(expected, abs=0.1, rel=0.005)


@pytest.mark.parametrize("terms", [1, 2])
def test_the_simulated_statistic_is_twice_the_log_likelihood_ratio(terms):
    """Null draws weighted by the likelihood ratio must give the power, which makes the envelope Neyman-Pearson's."""
    draws = simulate_limits(terms, 6, [20.0], 40_000, seed=4, steps=100).point_optimal[..., 0]
    null = draws[:, 0]
    accepted = np.exp(null / 2) * (null <= np.quantile(null, 0.95, axis=0))
    assert 1 - accepted.mean(axis=0) == pytest.approx(local_power(draws, 20.0), abs=0.012)


def test_the_envelope_bounds_both_tests():
    limits = simulate_limits(1, 1, [9.0, 20.0], 6000, seed=1, steps=400, shin_up_to=1)
    point_optimal, envelope = local_power(limits.point_optimal[:, :, 0], 20.0)
    assert envelope - 0.04 < point_optimal < envelope + 0.005
    assert local_power(limits.shin, 20.0)[0] < envelope - 0.08
    assert (at_alternative(limits.shin, 5.0) > 0).all()


def test_the_result_names_its_null_and_warns_of_persistence():
    with pytest.warns(hetcoint.HetcointWarning, match="very persistent"):
        result = hetcoint.null_test(system(7, 200, persistence=0.9))
    assert "The null here is cointegration" in result.summary()
    calm = hetcoint.null_test(system(7, 2000) * [10, 1], deterministic="trend")
    assert (calm.warnings, calm.coefficients["x2"]) == ((), pytest.approx(10, abs=0.1))


def test_too_many_regressors_and_too_few():
    with pytest.raises(hetcoint.InputError, match="up to 12 regressors"):
        hetcoint.null_test(cointegrated(series=14))
    with pytest.raises(hetcoint.InputError, match="at least two series"):
        hetcoint.null_test(cointegrated()[["a"]])
