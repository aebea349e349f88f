"""The smooth-transition VECM and its tests."""

from dataclasses import replace

import numpy as np
import plain
import pytest
from samples import CASES, assert_size, cointegrated, smooth_transition
from scipy.stats import qmc

import hetcoint
from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import bootstrap
from hetcoint._kernels.transition import log_variance
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import in_every_lane
from hetcoint._nonlinear import stragglers
from hetcoint._nonlinear.estimate import transition_estimate
from hetcoint._nonlinear.likelihood import Optimum
from hetcoint._nonlinear.setup import build_problem
from hetcoint._nonlinear.sobol import sobol_points
from hetcoint._nonlinear.statistics import sup_lr
from hetcoint.replication.simulations import kr

MODELS = [
    ({"transition": "symmetric"}, 1, {}),
    ({"transition": "asymmetric", "region": "paper"}, 1, {"linear": (1,)}),
    ({"transition": "symmetric", "regimes": 2}, 2, {"exogenous": (2,), "dropped": (2, 3)}),
    ({"transition": "asymmetric", "regimes": 2}, 2, {"pooled": True}),
]


def somewhere(options, rank, restrictions, deterministic="restricted-trend"):
    """A model, its likelihood, and an estimate at a point that is no optimum."""
    problem = build_problem(cointegrated(rank=rank), ModelOptions(2, None, deterministic), rank, **options)
    problem = replace(problem, transition=replace(problem.transition, **restrictions))
    likelihood = problem.likelihood()
    angles = np.random.default_rng(0).uniform(-1, 0.3, problem.transition.region.candidates().shape[1])
    beta = likelihood._beta[:, None]
    point = Optimum(np.zeros((1, 1, 8)), beta, np.tile(angles, (1, 1, 8, 1)), np.ones((1, 1, 8)))
    fit = transition_estimate(problem.transition, problem.model.regression, point)
    return fit, likelihood, np.r_[beta[0, 0, 0], problem.transition.region.parameters(angles)]


def differences(function, point, step=1e-5):
    return np.stack(
        [(function(point + step * e) - function(point - step * e)) / (2 * step) for e in np.eye(len(point))], -1
    )


@pytest.mark.parametrize("model", MODELS)
def test_the_kernels_value_and_gradient_equal_numerical_ones(model):
    fit, likelihood, point = somewhere(*model)

    def evaluate(where):
        arguments = np.zeros(1, dtype=int), in_every_lane(where), fit.model.form, fit.model.regression
        return [part[0, ..., 0] for part in log_variance(likelihood._sample, *arguments, likelihood._blocks, True)]

    value, gradient = evaluate(point)
    assert value == pytest.approx(np.linalg.slogdet(fit.residuals @ fit.residuals.T)[1])
    np.testing.assert_allclose(gradient, differences(lambda where: evaluate(where)[0], point), atol=2e-6, rtol=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_analytic_scores_equal_numerical_ones(model):
    fit = somewhere(*model)[0]
    form, lower = fit.model.form, np.tril_indices(fit.model.form.rank)
    shapes = fit.shapes[:, *lower] if form.symmetric else fit.shapes

    def loglikelihood(flat):
        coefficients, beta, xi = np.split(flat, [fit.coefficients.size, fit.coefficients.size + fit.beta.size])
        locations, shapes = np.split(xi.reshape(form.regimes, -1), [form.rank], axis=1)
        if form.symmetric:
            full = np.empty_like(fit.shapes)
            full[:, *lower] = full[:, *lower[::-1]] = shapes
            shapes = full
        moved = {"coefficients": coefficients.reshape(fit.coefficients.shape), "beta": beta.reshape(form.rank, -1).T}
        errors = replace(fit, locations=locations, shapes=shapes, **moved).residuals
        return -errors.shape[1] / 2 * np.linalg.slogdet(errors @ errors.T)[1]

    point = np.r_[fit.coefficients.ravel(), fit.beta.T.ravel(), np.hstack([fit.locations, shapes]).ravel()]
    scores = np.einsum("tik,ti->k", *fit.whitened())
    np.testing.assert_allclose(scores, differences(loglikelihood, point, 1e-6), atol=1e-4, rtol=1e-4)
    assert np.abs(scores[: fit.coefficients.size] @ fit.model.coefficient_basis).max() < 1e-6


@pytest.mark.parametrize(("model", "deterministic"), list(zip(MODELS, CASES[1:], strict=True)))
def test_the_residuals_give_back_the_data(model, deterministic):
    fit = somewhere(*model, deterministic)[0]
    sample = fit.simulate(in_every_lane(fit.residuals.T))
    np.testing.assert_allclose(sample[0, :, :40, 0], fit.regression.columns[:, :40], atol=1e-7)


@pytest.mark.parametrize(("symmetric", "delta", "shape"), [(True, 0.9, 0.5), (False, 0.4, 2.0)])
def test_known_parameters_are_recovered(symmetric, delta, shape):
    data = smooth_transition(1, 30_000, symmetric, delta) * [10, 1]
    fit = hetcoint.fit_nonlinear(
        data, lags=1, deterministic="none", transition="symmetric" if symmetric else "asymmetric"
    )
    table = fit.to_frame().drop(("beta", "a", "ec1"))
    truth = [-0.5, 0.01, delta, 0, -10, 3, shape / (100 if symmetric else 10)]
    assert (np.abs(table["estimate"] - truth) < 3.5 * table["se"]).all()
    assert fit.delta_se.iloc[0, 0] < 0.1 * delta
    assert fit.beta_se.loc["b", "ec1"] < 0.01


def test_the_fast_sup_lr_reaches_a_brute_force_grid():
    """The grid covers the paper's region, and slopes up to five standard errors from the linear estimate."""
    generator, reached = np.random.default_rng(0), []
    shapes, locations = np.meshgrid(np.geomspace(1 / 49, 1, 10), np.linspace(-1, 1, 11))
    for number in range(200):
        regression = (kr.LINEAR, kr.NONLINEAR)[number % 2].sample(generator, 250)
        z2, z1, z0 = np.split(regression.columns.T, [2, 4], axis=1)
        (slope, *_), variance, _ = plain.sandwich(z0, z1, z2, 1)
        slopes = slope + np.sqrt(variance[0, 0]) * np.linspace(-5, 5, 25)[:, None, None]
        brute = plain.transition_lr(z0, z1, z2, slopes, shapes, locations).max()
        with np.errstate(all="ignore"):
            fast = sup_lr(kr.transition_model("paper"), regression.as_samples())[0][0, 0]
        assert fast >= 0
        reached.append(fast > brute - 0.05)
    assert np.mean(reached) >= 0.95


@pytest.mark.parametrize("region", ["paper", "paper-grid"])
def test_the_sup_lr_is_the_plain_ratio_at_its_own_maximum(region):
    data = smooth_transition(2) * 0.7
    result = hetcoint.linearity_test(data, lags=2, deterministic="none", region=region, draws=1)
    location, shape = result.fit.xi["regime 1"]
    expected = plain.transition_lr(*plain.design(data, 2, "none"), result.fit.beta.loc["b", "ec1"], shape, location)
    assert result.statistic == pytest.approx(expected, abs=1e-3)
    if region == "paper-grid":
        assert [shape * 49, (location + 1) * 24.5] == pytest.approx(np.round([shape * 49, (location + 1) * 24.5]))


@pytest.mark.parametrize("equation", [None, "b"])
def test_the_sup_lm_equals_the_plain_score_test(frame, equation):
    region = ((0.05, 0.050001), (0.4, 0.400001))
    result = hetcoint.linearity_test(frame, lags=2, statistic="sup-lm", region=region, equation=equation, draws=1)
    linear, (z0, z1, z2) = hetcoint.fit_vecm(frame, lags=2), plain.design(frame, 2)
    z = z1 @ linear.beta.to_numpy()
    psi, tested = z / (1 + np.exp(0.05 * (z - 0.4) ** 2)), np.eye(3)[:, [1] if equation else [0, 1, 2]]
    slopes = np.hstack([np.kron(np.hstack([z, z2]), np.eye(3)), np.kron(z1[:, 1:], linear.alpha), np.kron(psi, tested)])
    weight = np.kron(np.eye(len(z0)), np.linalg.inv(linear.omega))
    score = slopes.T @ weight @ linear.residuals.to_numpy().ravel()
    assert result.statistic == pytest.approx(score @ np.linalg.solve(slopes.T @ weight @ slopes, score), rel=1e-3)


@pytest.mark.parametrize("statistic", ["sup-lr", "sup-lm"])
@pytest.mark.parametrize("deterministic", ["restricted-constant", "constant"])
def test_order_units_origin_and_threads_do_not_matter(statistic, deterministic):
    def run(data, **more):
        options = {"lags": 1, "statistic": statistic, "deterministic": deterministic, "draws": 79, "seed": 1}
        result = hetcoint.linearity_test(data, **options, **more)
        return result.statistic, result.pvalue

    data = smooth_transition(3, 300, delta=0.5)
    expected = run(data, threads=1)
    assert run(data, threads=2) == expected
    assert run(data * [1e12, 1e-3] + [0, 100]) == pytest.approx(expected, abs=1e-3)
    assert run(data[["b", "a"]]) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize("statistic", ["sup-lr", "sup-lm"])
def test_linearity_tests_have_size_and_power(statistic):
    options = {"lags": 1, "statistic": statistic, "draws": 19, "deterministic": "constant"}
    null = [hetcoint.linearity_test(smooth_transition(s, 200, delta=0), seed=s, **options).pvalue for s in range(40)]
    assert_size(null)
    nonlinear = smooth_transition(0, 3000)
    assert hetcoint.linearity_test(nonlinear, seed=1, **options).rejected
    by_equation = [hetcoint.linearity_test(nonlinear, equation=name, seed=1, **options).rejected for name in "ab"]
    assert by_equation == [True, False]


@pytest.mark.parametrize("statistic", ["lr", "lm"])
@pytest.mark.parametrize(
    ("hypothesis", "df", "true"),
    [
        (hetcoint.known_beta([1, -1]), 1, True),
        ("beta[b,1] = -0.95", 1, False),
        (hetcoint.weak_exogeneity("b"), 2, False),
        ("delta[b,*] = 0", 1, True),
        (["gamma[1] = 0", "beta[b,1] = -1"], 5, True),
    ],
)
def test_other_hypotheses(statistic, hypothesis, df, true):
    options = {"lags": 2, "deterministic": "constant", "statistic": statistic, "draws": 19}
    results = [hetcoint.nonlinear_test(smooth_transition(s, 600), hypothesis, seed=s, **options) for s in range(10)]
    rejections, result = sum(result.rejected for result in results), results[0]
    assert rejections <= 2 if true else rejections >= 7
    assert (result.df, result.failed_draws) == (df, 0)
    if statistic == "lr":
        gain = result.unrestricted.loglikelihood - result.restricted.loglikelihood
        assert result.statistic == pytest.approx(2 * gain, abs=0.01)


def test_symmetry_ties_the_regimes():
    result = hetcoint.nonlinear_test(smooth_transition(5), "symmetry", lags=1, regimes=2, draws=7, seed=1)
    np.testing.assert_allclose(*result.restricted.delta.to_numpy().T)
    assert result.df == 2
    assert result.statistic >= 0


def test_explosive_draws_are_counted():
    fit = somewhere(*MODELS[0])[0]
    unstable = replace(fit, coefficients=fit.coefficients * 0 + 0.3)
    draws = bootstrap(unstable, innovations.wild(fit.residuals), lambda s: sup_lr(fit.model, s), draws=9, seed=1)
    assert draws.explosive == 9
    assert "9 explosive" in draws.problems("the model")[0]


@pytest.mark.parametrize(
    ("hypothesis", "options", "message"),
    [
        ("symmetry", {}, "regimes to 2"),
        ("gamma[2] = 0", {}, "lags = 2"),
        ("delta[a,*] = 0; delta[b,*] = 0", {}, "no equation nonlinear"),
        ("beta[b,1] = -1", {"region": ((0, 1), (0, 1))}, "A positive"),
        ("beta[b,1] = -1", {"regimes": 9}, "regimes must be"),
    ],
)
def test_bad_hypotheses_get_their_cause(hypothesis, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.nonlinear_test(smooth_transition(), hypothesis, lags=2, **options)


def test_the_curves_of_adjustment_leave_out_dates_that_a_dummy_absorbs(frame):
    episode = frame.copy()
    episode.iloc[100:106, 0] += np.array([5, 10, 15, 15, 10, 5])
    fit = hetcoint.fit_nonlinear(episode, lags=2, outliers=list(frame.index[100:106]))
    used = fit.equilibrium_errors.iloc[:, 0][fit.residuals.abs().max(axis=1).to_numpy() > 1e-8]
    assert len(used) == fit.nobs - 8
    assert fit.adjustment["error"].agg(["min", "max"]).tolist() == pytest.approx(used.quantile([0.01, 0.99]).tolist())


@pytest.mark.parametrize("dimension", [3, 9, 20, 21])
def test_the_starting_points_are_sobols(dimension):
    np.testing.assert_array_equal(sobol_points(dimension), qmc.Sobol(dimension, scramble=False).random(256))


def test_gathering_the_unfinished_searches_changes_no_draw(monkeypatch):
    options, gather, calls = {"rank": 2, "lags": 1, "draws": 21, "seed": 1}, stragglers.Stragglers._gather, []
    monkeypatch.setattr(stragglers.Stragglers, "_gather", lambda *given: calls.append(gather(*given)))
    gathered = hetcoint.linearity_test(cointegrated(), **options)
    assert calls
    monkeypatch.setattr(stragglers, "MOST_BYTES", 0)
    np.testing.assert_array_equal(gathered.null_draws, hetcoint.linearity_test(cointegrated(), **options).null_draws)
