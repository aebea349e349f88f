"""The papers' variants of the linear methods: smoothing, bootstraps, the ARCH test and polynomial trends."""

import numpy as np
import pandas as pd
import plain
import pytest
from samples import cointegrated, walks

import hetcoint
from hetcoint._bootstrap import setup
from hetcoint._model.regression import in_every_lane
from hetcoint._null.distributions import recommended_lambda, simulated
from hetcoint._volatility.entries import EIGENVALUE_FLOOR

GRID = np.geomspace(1, 198, 300)


def var_residuals(frame):
    z0, z1, z2 = plain.design(frame, 2)
    return plain.residuals(z0, np.hstack([z1, z2]))


def average(values, width, leave_out=False):
    weights = plain.kernel_matrix(len(values), width, "gaussian") * (1 - leave_out * np.eye(len(values)))
    return np.tensordot(weights / weights.sum(axis=1, keepdims=True), values, 1)


def assert_best(values, width, grid=GRID):
    def loss(each):
        return np.sum((average(values, each, leave_out=True) - values) ** 2)

    assert loss(width) <= min(map(loss, grid)) * (1 + 1e-5)


def test_each_element_has_its_own_best_width_and_the_matrix_stays_definite(frame):
    result, e = hetcoint.estimate_volatility(frame, lags=2, smoothing="elements"), var_residuals(frame)
    widths, raw = result.bandwidths * len(e), np.empty((len(e), 3, 3))
    for i, j in np.ndindex(3, 3):
        assert_best(e[:, i] * e[:, j], widths[i, j], GRID[::10])
        raw[:, i, j] = average(e[:, i] * e[:, j], widths[i, j])
    spreads = np.sqrt(np.einsum("tii->ti", raw))
    floor = EIGENVALUE_FLOOR * np.linalg.eigvalsh(np.corrcoef(e.T))[0]
    kept = np.linalg.eigvalsh(raw / spreads[:, :, None] / spreads[:, None])[:, 0] > floor
    assert 0 < kept.sum() < len(e)
    np.testing.assert_allclose(result.variances[kept], raw[kept], rtol=1e-7)
    np.testing.assert_allclose(result.volatilities, spreads, rtol=1e-7)
    assert (
        np.linalg.eigvalsh(result.variances / spreads[:, :, None] / spreads[:, None]).min() > floor / 2
    )  # the unit diagonal is restored


def test_variances_and_correlations_are_smoothed_apart(frame):
    result, e = hetcoint.estimate_volatility(frame, lags=2, smoothing="correlations"), var_residuals(frame)
    widths = result.bandwidths * len(e)
    spreads = np.column_stack([np.sqrt(average(e[:, i] ** 2, widths[i, i])) for i in range(3)])
    products = np.einsum("ti,tj->tij", e / spreads, e / spreads)
    assert_best(products[:, *np.tril_indices(3, -1)], widths[1, 0], GRID[::10])
    smoothed = average(products, widths[1, 0])
    scales = spreads / np.sqrt(np.einsum("tii->ti", smoothed))
    np.testing.assert_allclose(result.variances, smoothed * scales[:, :, None] * scales[:, None], rtol=1e-7)


@pytest.mark.parametrize("smoothing", ["elements", "correlations"])
def test_a_draw_is_smoothed_as_the_data_are_and_units_do_not_matter(frame, smoothing):
    options = {"lags": 2, "statistic": "alr", "smoothing": smoothing, "draws": 19, "seed": 1}
    result, rescaled = (hetcoint.rank_test(data, **options) for data in (frame, frame * [1e6, 1, 1e-3]))
    np.testing.assert_allclose(
        result.to_frame()[["statistic", "pvalue"]], rescaled.to_frame()[["statistic", "pvalue"]], 1e-4
    )
    model, path = result._tested
    e, lower = model.regression.least_squares_residuals(), np.tril_indices(3)
    drawn = path.smoother(in_every_lane(e[lower[0]] * e[lower[1]]))
    np.testing.assert_allclose(drawn[0, :, :, 5].T, path.variances[:, *lower])


def test_cross_validation_keeps_to_its_range(frame):
    e = var_residuals(frame)
    for low, high in ((0.2, 0.4), (0.01, 0.02), (0.02, 0.5)):
        chosen = hetcoint.estimate_volatility(frame, lags=2, bandwidth_range=(low, high)).bandwidth
        assert low * (1 - 1e-9) <= chosen <= high * (1 + 1e-9)
        assert_best(np.einsum("ti,tj->tij", e, e), chosen * len(e), np.geomspace(low, high, 30) * len(e))


def test_the_exponential_kernel_takes_its_constant(frame):
    e, lags = var_residuals(frame), np.abs(np.subtract.outer(np.arange(198), np.arange(198)))
    weights = np.exp(-2 * lags / 30) * (lags <= 30)
    result = hetcoint.estimate_volatility(frame, lags=2, kernel="exponential", window=30, decay=2)
    np.testing.assert_allclose(result.variances, np.einsum("ts,si,sj->tij", weights / weights.sum(1)[:, None], e, e))


def test_the_adaptive_residuals_are_those_of_gls(frame, monkeypatch):
    seen, start = [], setup.Plan.start
    monkeypatch.setattr(setup.Plan, "start", lambda *a, **k: seen.append(k["residuals"]) or start(*a, **k))
    result = hetcoint.rank_test(
        frame, lags=2, deterministic="restricted-constant", residuals="adaptive", bandwidth=0.1, draws=9
    )
    z0, z1, z2 = plain.design(frame, 2)
    z, weights = np.hstack([z1, z2]), np.linalg.inv(plain.smooth(var_residuals(frame), 19.8))
    np.testing.assert_allclose(seen[0].T * result._tested[0].scale, z0 - z @ plain.gls(z0, z, weights)[0].T, atol=1e-7)


@pytest.mark.parametrize("statistic", ["plr", "wald"])
def test_draws_from_the_unrestricted_fit_are_tested_for_its_values(frame, statistic):
    """Written as a hypothesis, the estimates are also the restricted ones, so both bootstraps are then the same."""
    options = {"lags": 2, "statistic": statistic, "normalize": "a", "draws": 39, "seed": 1}
    far = hetcoint.restriction_test(frame, "beta[c,1] = -3; alpha[b,1] = 0.4", draw_from="unrestricted", **options)
    fit = far.unrestricted
    at_estimates = f"beta[c,1] = {fit.beta.loc['c', 'ec1']:.12f}; alpha[b,1] = {fit.alpha.loc['b', 'ec1']:.12f}"
    np.testing.assert_allclose(
        far.null_draws, hetcoint.restriction_test(frame, at_estimates, **options).null_draws, 1e-3
    )
    assert far.rejected


def test_the_arch_statistic_is_its_formula_and_tells_garch_from_a_break(frame):
    result, sizes = hetcoint.arch_test(frame, order=3, lags=2, draws=9), pd.DataFrame(np.abs(var_residuals(frame)))
    assert all(abs(pd.Timestamp(result.shifts[name][-1]) - frame.index[133]).days < 370 for name in "ac")
    for column, dates in enumerate(result.shifts.values()):
        spells = pd.to_datetime(list(dates)).searchsorted(frame.index[2:], side="right")
        sizes[column] /= sizes[column].groupby(spells).transform("mean")
    sizes = sizes.to_numpy() / average(sizes.to_numpy(), result.bandwidth * 198)
    sizes -= sizes.mean(axis=0)
    correlations = [(sizes[j:] * sizes[:-j]).sum(axis=0) / (sizes**2).sum(axis=0) for j in (1, 2, 3)]
    assert result.statistic == pytest.approx(np.sum(correlations) * np.sqrt(198 / 9))

    shocks = np.random.default_rng(0).standard_normal((400, 2))
    for t in range(1, 400):
        shocks[t] *= np.sqrt(0.5 + 0.5 * shocks[t - 1] ** 2)
    assert hetcoint.arch_test(shocks.cumsum(axis=0), draws=99, seed=1).rejected
    breaks = [hetcoint.arch_test(cointegrated(seed, jump=3), draws=19, seed=seed).rejected for seed in range(20)]
    assert sum(breaks) <= 3


@pytest.mark.parametrize("statistic", ["point-optimal", "shin"])
def test_a_polynomial_trend_in_any_series_leaves_the_null_tests_unchanged(statistic):
    data, time = cointegrated(series=2, jump=1), np.linspace(0, 1, 200)[:, None]
    options = {"deterministic": "trend", "statistic": statistic, "bootstrap": "wild", "draws": 39, "seed": 1}
    plain_, curved = (
        hetcoint.null_test(each, degree=2, **options) for each in (data, data + time * [5, 2] + time**2 * [300, -80])
    )
    assert (curved.statistic, curved.pvalue) == pytest.approx((plain_.statistic, plain_.pvalue))
    assert (curved.degree, curved.warnings) == (2, plain_.warnings)


def test_the_simulated_limit_with_a_quadratic_trend_is_that_of_plain_regressions():
    generator, time = np.random.default_rng(0), np.linspace(-1, 1, 400)[:, None] ** np.arange(3)
    regressions = ((generator.standard_normal(400), generator.standard_normal(400).cumsum()) for _ in range(2000))
    values = [np.mean(plain.residuals(u, np.column_stack([time, x])).cumsum() ** 2) / 400 for u, x in regressions]
    limit = simulated(3, 1, None, 2000, 1)
    assert np.quantile(values, [0.5, 0.9]) == pytest.approx(limit.quantile([0.5, 0.9]), rel=0.07)
    assert recommended_lambda(2, 1) + 2 <= recommended_lambda(3, 1) <= recommended_lambda(2, 1) + 6


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (hetcoint.estimate_volatility, {"bandwidth_range": (0.3, 0.1)}, "the smaller first"),
        (hetcoint.estimate_volatility, {"bandwidth_range": (0.001, 0.1)}, "below one observation"),
        (hetcoint.estimate_volatility, {"bandwidth_range": (0.1, 0.3), "bandwidth": 0.2}, "bounds the search"),
        (hetcoint.rank_test, {"decay": 3}, "decay goes with the kernels"),
        (hetcoint.rank_test, {"smoothing": "each"}, "smoothing must be one of"),
        (hetcoint.null_test, {"degree": 2}, 'add deterministic="trend"'),
        (hetcoint.null_test, {"degree": 9, "deterministic": "trend"}, "degree must be"),
    ],
)
def test_bad_options_get_their_cause(function, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        function(walks(), **options)
