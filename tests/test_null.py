"""The tests of the null of cointegration."""

import numpy as np
import plain
import pytest
from arch.covariance.kernel import QuadraticSpectral
from samples import cointegrated
from scipy.signal import lfilter

import hetcoint
from hetcoint._bootstrap.innovations import standard_normals
from hetcoint._bootstrap.loop import BLOCK, random_stream
from hetcoint._kernels.lanes import WIDTH
from hetcoint._null.distributions import tabulated
from hetcoint._null.limits import at_alternative, local_power, simulate_limits
from hetcoint._null.long_run import long_run, one_sided_sum

STATISTICS, CASES = ("point-optimal", "shin"), ("constant", "trend")


def system(seed, nobs=300, regressors=1, persistence=0.3, theta=1.0):
    noise = np.random.default_rng(seed).standard_normal((nobs, regressors + 1)) @ (np.eye(regressors + 1) + 0.3)
    errors = lfilter([1], [1, -persistence], noise, axis=0)
    x = errors[:, 1:].cumsum(axis=0)
    return np.column_stack([x.sum(axis=1) + theta * errors[:, 0] + (1 - theta) * errors[:, 0].cumsum(), x])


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


@pytest.mark.parametrize("statistic", STATISTICS)
def test_pvalues_are_uniform_under_the_null_and_small_without_cointegration(statistic):
    def pvalues(theta, count):
        samples = (system(seed, 1000, 2, theta=theta) for seed in range(count))
        return np.array([hetcoint.null_test(data, statistic=statistic).pvalue for data in samples])

    assert pvalues(1, 200).mean() == pytest.approx(0.5, abs=0.065)
    assert (pvalues(0.95, 40) <= 0.05).mean() > 0.8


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
    calm = hetcoint.null_test(system(7, 2000) * [10, 1])
    assert (calm.warnings, calm.coefficients["x2"]) == ((), pytest.approx(10, abs=0.1))


def test_too_many_regressors_and_too_few():
    with pytest.raises(hetcoint.InputError, match="up to 12 regressors"):
        hetcoint.null_test(cointegrated(series=14))
    with pytest.raises(hetcoint.InputError, match="at least two series"):
        hetcoint.null_test(cointegrated()[["a"]])
