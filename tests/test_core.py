"""The kernels and the bootstrap loop."""

from dataclasses import replace

import numpy as np
import plain
import pytest
from samples import CASES
from scipy import stats

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import Draws, bootstrap
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.moments import cross_moments, partial_out
from hetcoint._kernels.noise import box_muller
from hetcoint._kernels.reduced_rank import factorise
from hetcoint._kernels.weighted import weighted_moments, weights_from_variances
from hetcoint._model.build import build_model
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import build_regression
from hetcoint._quantiles import chi_square_tail, normal_tail
from hetcoint._rank.statistics import likelihood_ratios
from hetcoint._vecm.normalisation import specify
from hetcoint._volatility.options import PathOptions, volatility_path
from hetcoint._volatility.path import widened_path
from hetcoint._volatility.smoother import Shape, smooth
from hetcoint._volatility.weighting import data_likelihood, weighting


def stream(seed):
    return innovations.kernel_streams(seed, (), range(1))[0]


def fitted(levels, lags=2, deterministic="restricted-constant", rank=1, extra=None):
    regression = build_regression(levels, lags, deterministic, extra)
    pseudo = PseudoLikelihood(regression.layout, regression.as_samples())
    return estimate(regression, pseudo, ParameterSpace.of_rank(regression.layout, rank))


@pytest.mark.parametrize(("deterministic", "lags"), list(zip(CASES, (1, 2, 3, 2, 4), strict=True)))
def test_a_whole_draw_equals_the_plain_one(frame, deterministic, lags):
    levels, extra = frame.to_numpy(), np.random.default_rng(1).standard_normal((len(frame), 1))
    null = fitted(levels, lags, deterministic, extra=extra)
    regression, layout = null.regression, null.regression.layout
    shocks = innovations.wild(null.residuals)(stream(2), 2)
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
    np.testing.assert_allclose(box_muller(bits).ravel(), expected.ravel(), atol=1e-12)


@pytest.mark.parametrize(("name", "third", "fourth"), [("gaussian", 0, 3), ("rademacher", 0, 1), ("mammen", 1, 2)])
def test_multipliers_have_their_moments(name, third, fourth):
    signs = np.array([[1.0, -1.0] * 50])
    values = (innovations.wild(signs, name)(stream(3), 1250) * signs.T[:, :, None]).ravel()
    assert [np.mean(values**power) for power in (1, 2, 3, 4)] == pytest.approx([0, 1, third, fourth], abs=0.04)
    assert abs(stats.pearsonr(values[8:] ** 2 + values[8:], values[:-8] ** 2 + values[:-8])[0]) < 0.005


def test_volatility_and_iid_innovations_have_the_right_variance():
    generator = stream(4)
    variance = np.array([[4.0, -1.0], [-1.0, 1.0]])
    shocks = innovations.gaussian(np.linalg.cholesky([np.eye(2), variance]))(generator, 5000)
    np.testing.assert_allclose(np.cov(shocks[:, 1].transpose(1, 0, 2).reshape(2, -1)), variance, atol=0.1)
    resampled = innovations.iid(np.array([[1.0, 2, 6], [10, 20, 60]]))(generator, 50)
    assert set(resampled[:, :, 0].ravel()) == {-2, -1, 3}
    assert (resampled[:, :, 1] == 10 * resampled[:, :, 0]).all()


@pytest.mark.parametrize("nobs", [99, 100])
def test_the_kernels_streams_are_numpys(nobs):
    residuals = np.random.default_rng(0).standard_normal((2, nobs))
    centred, shape = (residuals.T - residuals.mean(axis=1))[:, :, None], (3, nobs, 1, 8)
    expected = {
        "gaussian": lambda numpys: centred * innovations.standard_normals(numpys, shape),
        "rademacher": lambda numpys: centred * np.sign(numpys.random(shape) - 0.5),
        "iid": lambda numpys: np.moveaxis(centred[numpys.integers(nobs, size=(3, nobs, 8)), :, 0], -1, 2),
    }
    for name, plainly in expected.items():
        ours, state = innovations.iid(residuals) if name == "iid" else innovations.wild(residuals, name), stream(7)
        drawn = np.concatenate([ours(state, 1), ours(state, 2)])
        np.testing.assert_allclose(drawn, plainly(innovations.random_stream(7, (0,))), rtol=1e-12)


@pytest.mark.parametrize(("deterministic", "lags"), list(zip(CASES, (1, 2, 3, 2, 4), strict=True)))
def test_sums_taken_while_drawing_equal_those_of_the_whole_samples(frame, deterministic, lags):
    null = fitted(frame.to_numpy(), lags, deterministic)
    path = widened_path(null.residuals, Shape(), 15.0, "cv")
    for refit in ([], [weighting(path, "refit")]):
        statistic = likelihood_ratios(null.regression.layout, 1, weighting(None), weighting(path), *refit)
        shocks = innovations.rescaled(null.residuals, path.roots())
        summed, whole = (bootstrap(null, shocks, each, draws=150, seed=1) for each in (statistic, statistic.__call__))
        np.testing.assert_allclose(summed.values, whole.values, rtol=1e-7)


@pytest.mark.parametrize("kernel", ["gaussian", "bartlett"])
@pytest.mark.parametrize("hypothesis", [None, "alpha[c,*] = 0"])
def test_leaving_dates_out_of_the_draws_equals_giving_them_dummies(frame, kernel, hypothesis):
    dates = list(frame.index[[48, 120, -1]])  # across the end of a tile, and at that of the sample
    model = build_model(frame, ModelOptions(2, None, "restricted-trend", breaks=frame.index[90], outliers=dates))
    assert len(model.regression.dummied) == 9
    space, path = specify(model, 1, None, hypothesis).structure.space, volatility_path(model, PathOptions(0.1, kernel))
    null = estimate(model.regression, data_likelihood(model, None), space)
    weightings = [weighting(None), weighting(path), weighting(path, "refit")]
    statistic = OfLikelihood(
        model.layout, lambda each: [weigh(each).distance(space) for weigh in weightings], weightings
    )
    shocks = innovations.wild(null.residuals)
    summed, whole = (bootstrap(null, shocks, each, draws=24, seed=1) for each in (statistic, statistic.__call__))
    np.testing.assert_allclose(summed.values, whole.values, rtol=1e-6, equal_nan=False)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 8, 13])
def test_products_factors_and_inverses_equal_numpys_at_every_edge(size):
    samples = np.random.default_rng(size).standard_normal((2, size + 1, 101, WIDTH))
    by_draw, moments = np.moveaxis(samples, -1, 1), cross_moments(samples)
    expected = by_draw @ by_draw.mT
    slopes = np.linalg.solve(expected[..., :size, :size], expected[..., :size, size:])
    residuals = by_draw[:, :, size:] - slopes.mT @ by_draw[:, :, :size]
    lower = np.tri(size + 1, dtype=bool)
    inverses = weights_from_variances(np.ascontiguousarray(moments[:, lower, None]), size + 1)[:, :, 0]
    for ours, theirs in (
        (moments, expected),
        (factorise(moments), np.linalg.cholesky(expected)),
        (partial_out(samples, moments, size), residuals),
        (inverses, np.linalg.inv(expected)[..., lower]),
    ):
        np.testing.assert_allclose(np.moveaxis(ours, -1, 1), theirs, atol=1e-11)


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

    sound = bootstrap(null, wild, statistic, draws=16, seed=1)
    broken = bootstrap(null, spoiled, statistic.__call__, draws=16, seed=1)
    exploding = replace(null, coefficients=1e3 * null.coefficients)
    assert bootstrap(exploding, wild, statistic, draws=16, seed=1).explosive == 16
    assert broken.explosive == 2
    np.testing.assert_allclose(np.delete(broken.values, [2, 10]), np.delete(sound.values, [2, 10]))


@pytest.mark.parametrize("width", [2.5, 4.9, 10.4, 77.0, 150.0])
def test_the_draws_smoother_equals_the_plain_weighted_average(width):
    path = np.random.default_rng(0).standard_normal((2, 6, 150, 8)) ** 2
    weights = np.exp(-((np.subtract.outer(np.arange(150), np.arange(150)) / width) ** 2) / 2)
    np.testing.assert_allclose(smooth(path, Shape(), width), weights / weights.sum(axis=1)[:, None] @ path, rtol=1e-11)


def test_the_tail_probabilities_are_scipys():
    for df in (1, 2, 3, 8, 11, 1600):
        values = [0, 1e-9, 0.5 * df, df, 3 * df + 40, np.inf, np.nan]
        np.testing.assert_allclose(
            [chi_square_tail(df, each) for each in values], stats.chi2.sf(values, df), 1e-9, 1e-300
        )
    assert [normal_tail(-1.3), normal_tail(9)] == pytest.approx(stats.norm.sf([-1.3, 9]), rel=1e-12, abs=0)


def test_weighted_moments_pass_over_dummies_only_where_they_are_zero():
    generator = np.random.default_rng(3)
    samples, weights = generator.standard_normal((1, 9, 130, WIDTH)), generator.random((1, 3, 130, WIDTH))
    samples[:, :4] = 0
    samples[:, 0, 47], samples[:, 1, 48], samples[0, 2, 129, 5], samples[0, 3, 60, 1] = 1, -1, 1e-9, np.nan
    regressors, matrices = samples[0, :7], weights[0, [[0, 1], [1, 2]]]
    plain = np.einsum("atw,btw,ijtw->aibjw", regressors, regressors, matrices).reshape(14, 14, WIDTH)
    normal = weighted_moments(samples, weights, 2)[0][0]
    sound = np.arange(WIDTH) != 1
    np.testing.assert_allclose(normal[..., sound], plain[..., sound], rtol=1e-9)
    assert np.isnan(normal[6, 6, 1])
