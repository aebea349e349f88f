"""The kernels and the bootstrap loop."""

import numpy as np
import plain
import pytest
from samples import CASES
from scipy import stats

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import Draws, bootstrap
from hetcoint._kernels.recursion import box_muller
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import build_regression
from hetcoint._rank.statistics import likelihood_ratios
from hetcoint._volatility.path import widened_path
from hetcoint._volatility.smoother import Shape
from hetcoint._volatility.weighting import weighting


def fitted(levels, lags=2, deterministic="restricted-constant", rank=1, extra=None):
    regression = build_regression(levels, lags, deterministic, extra)
    pseudo = PseudoLikelihood(regression.layout, regression.as_samples())
    return estimate(regression, pseudo, ParameterSpace.of_rank(regression.layout, rank))


@pytest.mark.parametrize(("deterministic", "lags"), list(zip(CASES, (1, 2, 3, 2, 4), strict=True)))
def test_a_whole_draw_equals_the_plain_one(frame, deterministic, lags):
    levels, extra = frame.to_numpy(), np.random.default_rng(1).standard_normal((len(frame), 1))
    null = fitted(levels, lags, deterministic, extra=extra)
    regression, layout = null.regression, null.regression.layout
    shocks = innovations.wild(null.residuals)(np.random.default_rng(2), 2)
    path = widened_path(regression.least_squares_residuals(), Shape(), 15.0, "cv")
    statistics = likelihood_ratios(layout, 1, weighting(None), weighting(path), weighting(path, "refit"))
    fast = np.array(statistics(null.simulate(shocks)))[:, 1, 5]

    drawn = levels.copy()
    for t in range(regression.nobs):
        regressors = build_regression(drawn, lags, deterministic, extra).regressors[:, t]
        drawn[t + lags] = drawn[t + lags - 1] + null.coefficients @ regressors + shocks[1, t, :, 5]
    z0, z1, z2 = plain.design(drawn, lags, deterministic, extra)
    refitted = plain.smooth(plain.residuals(z0, np.hstack([z1, z2])), 15.0)
    adaptive = [plain.adaptive_lr(z0, z1, z2, variances, 1) for variances in (path.variances, refitted)]
    assert fast == pytest.approx([plain.trace(z0, z1, z2)[1], *adaptive], abs=1e-6)


def test_the_residuals_give_back_the_data(frame):
    null = fitted(frame.to_numpy(), lags=3)
    sample = null.simulate(np.repeat(null.residuals.T[None, :, :, None], 8, axis=3).copy())
    np.testing.assert_allclose(sample[0, :, :, 3], null.regression.columns, atol=1e-9)


def test_box_muller_equals_numpys_arithmetic():
    bits = np.random.default_rng(0).integers(2**32, size=16_000, dtype=np.uint32)
    bits[:4], bits[8:12] = [0, 1, 2**31, 2**32 - 1], [2**32 - 1, 0, 2**31, 2**30]
    uniform = ((bits + 0.5) / 2**32).reshape(-1, 2, 8)
    radius, angle = np.sqrt(-2 * np.log(uniform[:, 0])), 2 * np.pi * (uniform[:, 1] - 0.5)
    expected = np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=1)
    np.testing.assert_allclose(box_muller(bits), expected.ravel(), atol=1e-12)


@pytest.mark.parametrize(("name", "third", "fourth"), [("gaussian", 0, 3), ("rademacher", 0, 1), ("mammen", 1, 2)])
def test_multipliers_have_their_moments(name, third, fourth):
    values = innovations.MULTIPLIERS[name](np.random.default_rng(3), (1_000_001,))
    assert [np.mean(values**power) for power in (1, 2, 3, 4)] == pytest.approx([0, 1, third, fourth], abs=0.04)
    assert abs(stats.pearsonr(values[8:] ** 2 + values[8:], values[:-8] ** 2 + values[:-8])[0]) < 0.005


def test_volatility_and_iid_innovations_have_the_right_variance():
    generator = np.random.default_rng(4)
    variance = np.array([[4.0, -1.0], [-1.0, 1.0]])
    shocks = innovations.gaussian(np.linalg.cholesky([np.eye(2), variance]))(generator, 5000)
    np.testing.assert_allclose(np.cov(shocks[:, 1].transpose(1, 0, 2).reshape(2, -1)), variance, atol=0.1)
    resampled = innovations.iid(np.array([[1.0, 2, 6], [10, 20, 60]]))(generator, 50)
    assert set(resampled[:, :, 0].ravel()) == {-2, -1, 3}
    assert (resampled[:, :, 1] == 10 * resampled[:, :, 0]).all()


def test_more_draws_extend_the_same_sequence(frame):
    null = fitted(frame.to_numpy())
    arguments = (null, innovations.wild(null.residuals), likelihood_ratios(null.regression.layout, 1, weighting(None)))
    few, many = (bootstrap(*arguments, draws=draws, seed=1).values for draws in (70, 200))
    assert (few.shape, many.shape) == ((70, 1), (200, 1))
    np.testing.assert_array_equal(few, many[:70])
    assert len(np.unique(many)) == 200


def test_pvalue_counts_ties_and_reports_failures():
    draws = Draws(np.array([[1.0], [2.0], [3.0], [np.nan], [np.nan]]), explosive=1)
    assert draws.pvalue(2.0)[::2] == (3 / 4, 2)
    assert "2 of 5 draws failed for rank 0 (1 explosive, 1 singular" in draws.problems("rank 0")[0]


def test_an_exploding_draw_is_counted_and_spares_its_neighbours(frame):
    null = fitted(frame.to_numpy())
    wild, statistic = (innovations.wild(null.residuals), likelihood_ratios(null.regression.layout, 1, weighting(None)))

    def spoiled(generator, groups):
        shocks = wild(generator, groups)
        shocks[:, 10, :, 2] = np.inf
        return shocks

    sound, broken = (bootstrap(null, shocks, statistic, draws=16, seed=1) for shocks in (wild, spoiled))
    assert broken.explosive == 2
    np.testing.assert_allclose(np.delete(broken.values, [2, 10]), np.delete(sound.values, [2, 10]))
