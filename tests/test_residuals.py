"""The kernels of the diagnostic, causality and constancy tests, against plain NumPy on whole samples with dummies."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plain
import pytest
from samples import cointegrated
from scipy.optimize import minimize_scalar

import hetcoint
from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import Draws, bootstrap
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.summed import OfResiduals
from hetcoint._kernels.exclusion import exclusion_wald
from hetcoint._kernels.residuals import log_wilks, size_correlations, variance_gaps
from hetcoint._kernels.smoothing import exponential_losses
from hetcoint._model.build import build_model
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.options import ModelOptions
from hetcoint._volatility.line_search import lowest_between
from hetcoint._volatility.smoother import Shape, fast_filter

WIDTH = 11.0


def plain_wilks(regressors, errors, order):
    lagged = [np.pad(errors[:-lag], ((lag, 0), (0, 0))) for lag in range(1, order + 1)]
    rest = plain.residuals(errors, np.hstack([regressors, *lagged]))
    return np.linalg.slogdet(rest.T @ rest)[1] - np.linalg.slogdet(errors.T @ errors)[1]


def plain_gap(errors):
    white = errors @ np.linalg.inv(np.linalg.cholesky(errors.T @ errors / len(errors))).T
    excess = white[:, :, None] * white[:, None] - np.eye(errors.shape[1])
    gaps = (excess.cumsum(axis=0) ** 2).sum(axis=(1, 2)) / (excess**2).sum()
    return gaps.max(), gaps.argmax()


def plain_correlations(errors, spells, order):
    sizes, kernel = np.abs(errors), plain.kernel_matrix(len(errors), WIDTH, "gaussian")
    for series, first, stop in spells:
        sizes[first:stop, series] /= sizes[first:stop, series].mean()
    sizes /= kernel @ sizes / kernel.sum(axis=1, keepdims=True)
    sizes -= sizes.mean(axis=0)
    return sum(((sizes[lag:] * sizes[:-lag]).sum(axis=0) / (sizes**2).sum(axis=0)).sum() for lag in range(1, order + 1))


@pytest.mark.parametrize(
    ("columns", "rows", "lags", "deterministic", "order", "outliers"),
    [
        ("a,b,c", 200, 2, "restricted-trend", 2, [1, 48, 120, -1]),  # at both ends, and across the end of a tile
        ("a,b", 97, 1, "none", 1, []),  # two whole tiles
        ("a,b,c", 45, 3, "constant", 3, []),  # less than one
        ("b", 200, 4, "restricted-constant", 50, [70]),  # lags that reach past a tile
    ],
)
def test_residual_statistics_of_the_data_and_the_draws_equal_plain_ones(
    frame, columns, rows, lags, deterministic, order, outliers
):
    dates = list(frame[:rows].index[outliers])
    model = build_model(frame[:rows], ModelOptions(lags, None, deterministic, outliers=dates, columns=columns))
    used, count = np.flatnonzero(~model.dummied), model.layout.regressors
    edges = ([0, *[20] * (series % 2 == 0), len(used)] for series in range(model.layout.series))
    spells = np.array([(series, *ends) for series, each in enumerate(edges) for ends in pairwise(each)])
    band = fast_filter(Shape(), WIDTH, len(used), None).band()

    def fast(*sample):
        correlations = size_correlations(*sample, (used, spells), band, order)
        return [log_wilks(*sample, order), *variance_gaps(*sample), correlations]

    def slow(sample):
        errors = plain.residuals(sample[count:].T, sample[:count].T)
        wilks = plain_wilks(sample[:count].T, errors, order)
        return [wilks, *plain_gap(errors), plain_correlations(errors[used], spells, order)]

    null, statistic = unrestricted_var(model.regression), OfResiduals(fast)
    shocks = innovations.wild(null.residuals)
    samples = null.simulate(shocks(innovations.kernel_streams(1, (), range(1)), 2))
    expected = [slow(sample) for group in samples for sample in np.moveaxis(group, -1, 0)]
    np.testing.assert_allclose(bootstrap(null, shocks, statistic, draws=16, seed=1).values, expected, rtol=1e-7)
    np.testing.assert_allclose(statistic.of_data(model.regression), slow(model.regression.columns), rtol=1e-7)


@pytest.mark.parametrize(("nobs", "effects", "tested", "others"), [(30, 1, 1, 1), (96, 4, 2, 7), (130, 2, 7, 3)])
def test_each_draws_wald_statistic_is_a_plain_sandwich(nobs, effects, tested, others):
    generator = np.random.default_rng(1)
    basis = np.linalg.qr(generator.standard_normal((nobs, tested + others)))[0]
    responses = generator.standard_normal((2, nobs, effects, 8))
    for (group, lane), found in np.ndenumerate(exclusion_wald(responses, basis.T.copy(), tested)):
        sample = responses[group, :, :, lane]
        scores = (basis[:, :tested, None] * plain.residuals(sample, basis)[:, None]).reshape(nobs, -1)
        total = (basis[:, :tested].T @ sample).ravel()
        assert found == pytest.approx(total @ np.linalg.solve(scores.T @ scores, total))


def test_the_adaptive_constancy_statistic_with_two_relations_and_a_constant_is_a_plain_one():
    data = cointegrated(series=4, rank=2, jump=3)
    variances = np.linspace(1, 4, len(data) - 2)[:, None, None] * np.eye(4) + 0.5
    fit = hetcoint.fit_vecm(data, rank=2, lags=2, deterministic="constant", method="adaptive", volatility=variances)
    _, z1, z2 = plain.design(data.to_numpy(), 2, "constant")
    free = plain.residuals(z1[:, 2:], np.hstack([z2, z1 @ fit.beta.to_numpy()]))
    free = np.column_stack([free, np.ones(len(free))])
    slopes = np.einsum("ij,ta->tija", fit.alpha, free).reshape(len(free), 4, -1)
    weighted = np.linalg.solve(variances, slopes)
    sums = np.einsum("tik,ti->tk", weighted, fit.residuals).cumsum(axis=0)
    expected = (sums * np.linalg.solve((slopes.mT @ weighted).sum(axis=0), sums.T).T).sum(axis=1)
    # The path has a fit of its own, and switching ends within 1e-9 of the likelihood: its square root, in beta.
    np.testing.assert_allclose(fit.stability(draws=19, seed=1).path, expected, atol=3e-5)


def test_the_losses_of_exponential_weights_equal_those_of_pandas():
    squares, spans = pd.DataFrame(np.random.default_rng(1).chisquare(1, (90, 3))), np.geomspace(12, 180, 16)
    predictions = (squares.ewm(span=span).mean().shift()[12:] + 0.01 for span in spans)
    expected = [(np.log(each) + squares[12:] / each).sum().sum() for each in predictions]
    decays = ((spans - 1) / (spans + 1)).reshape(2, 8)
    assert exponential_losses(squares.to_numpy().T.copy(), np.full(3, 0.01), 12, decays).ravel() == pytest.approx(
        expected
    )


@pytest.mark.parametrize("shape", [np.square, np.abs, np.exp, np.sin, np.zeros_like, lambda x: np.nan])
def test_the_line_search_ends_where_scipys_does(shape):
    for low, length in zip(np.random.default_rng(1).normal(size=60), [0, 0.3, 9] * 20, strict=True):
        theirs = minimize_scalar(shape, bounds=(low, low + length), method="bounded").x
        assert lowest_between(lambda x: float(shape(x)), low, low + length) == pytest.approx(theirs, abs=1e-9)


def test_lagged_residuals_that_reproduce_a_regressor_are_no_evidence_of_autocorrelation():
    results = [
        hetcoint.autocorrelation_test(walks, lags=2, order=12, draws=19, seed=1)
        for walks in np.random.default_rng(1).standard_normal((12, 480, 8)).cumsum(axis=1)
    ]
    assert all(0.7 < result.statistic < 1.3 and not result.failed_draws for result in results)
    assert sum(result.rejected for result in results) <= 2


def test_a_statistic_that_is_not_a_number_is_never_a_rejection():
    draws = Draws(np.arange(99.0)[:, None], 0)
    assert np.isnan(draws.pvalue(np.nan).pvalue)
    with pytest.raises(hetcoint.InputError, match="cannot be computed"):
        outcome(np.nan, draws)


@pytest.mark.parametrize(("jump", "order", "warns"), [(4, 8, True), (1, 8, False), (4, 2, False)])
def test_a_rejection_by_a_crowded_test_under_changing_variance_has_a_warning(jump, order, warns):
    shocks = np.random.default_rng(1).choice([-1.0, 1.0], (201, 3)) * np.where(np.arange(201) < 130, 1, jump)[:, None]
    result = hetcoint.autocorrelation_test((shocks[2:] + 0.5 * shocks[:-2]).cumsum(axis=0), lags=1, order=order, seed=1)
    assert result.rejected
    assert any("rejects too often" in warning for warning in result.warnings) == warns
