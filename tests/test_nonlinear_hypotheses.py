"""KR's general hypothesis, and the sup test that one regime vanishes."""

from dataclasses import replace

import numpy as np
import plain
import pytest
from samples import cointegrated, smooth_transition
from scipy.optimize import minimize

import hetcoint
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._nonlinear.likelihood import TransitionLikelihood
from hetcoint._nonlinear.region import make_region
from hetcoint.replication.simulations import kr

REGION = ((0.02, 3.0), (-2.0, 2.0))
OPTIONS = {"lags": 2, "deterministic": "none", "region": REGION, "draws": 1, "seed": 1}
DATA = smooth_transition(4, 400) * [1, 2]


def parameters(fit):
    """short_run, alpha and delta by equation; then the slope of beta, omega and A."""
    coefficients = np.hstack([fit.short_run, fit.alpha, fit.delta]).ravel()
    return np.r_[coefficients, fit.beta.iloc[1, 0], fit.xi.to_numpy().ravel()]


def criterion(point):
    """n log |Omega|, straight from KR eqs. 2.5 and 2.10."""
    z0, z1, z2 = plain.design(DATA, 2, "none")
    z = z1 @ [1, point[8]]
    errors = (
        z0 - np.column_stack([z2, z, z / (1 + np.exp(point[10] * (z - point[9]) ** 2))]) @ point[:8].reshape(2, 4).T
    )
    return len(z) * np.linalg.slogdet(errors.T @ errors)[1]


@pytest.mark.parametrize(
    ("hypothesis", "equations"),
    [
        ("omega[1,1] = 0", lambda x: [x[9]]),
        ("shape[1,1] = 0.3; omega[1,1] = 0.5", lambda x: [x[10] - 0.3, x[9] - 0.5]),
        ("alpha[b,1] = 0.1", lambda x: [x[6] - 0.1]),
        ("alpha[a,1] + 0.5 delta[a,1] = 0", lambda x: [x[2] + 0.5 * x[3]]),
        ("short_run[a,2] = short_run[b,1]; delta[b,*] = 0", lambda x: [x[1] - x[4], x[7]]),
        ("delta[a,1] = 2 omega[1,1]; beta[b,1] = -0.5", lambda x: [x[3] - 2 * x[9], x[8] + 0.5]),
    ],
)
def test_the_general_hypothesis_equals_a_plain_constrained_search(hypothesis, equations):
    result = hetcoint.nonlinear_test(DATA, hypothesis, **OPTIONS)
    restricted, free = parameters(result.restricted), parameters(result.unrestricted)
    bounds, constraint = [(None, None)] * 9 + [REGION[1], REGION[0]], {"type": "eq", "fun": equations}
    found = minimize(criterion, free, method="SLSQP", bounds=bounds, constraints=constraint, tol=1e-9)
    np.testing.assert_allclose(equations(restricted), 0, atol=1e-8)
    assert result.df == len(equations(free))
    assert result.statistic == pytest.approx(found.fun - criterion(free), abs=2e-3)
    assert criterion(restricted) == pytest.approx(found.fun, abs=2e-3)


@pytest.mark.parametrize("statistic", ["lr", "lm"])
def test_a_named_hypothesis_equals_its_equations(statistic):
    options = {"lags": 1, "statistic": statistic, "draws": 8, "seed": 1}
    named, written = (hetcoint.nonlinear_test(DATA, text, **options) for text in ("delta[b,*] = 0", "delta[b,1] = 0"))
    assert written.statistic == pytest.approx(named.statistic, abs=1e-3)
    assert np.median(np.abs(written.null_draws - named.null_draws)) < 1e-2
    assert (written.restricted.delta.loc["b"].item(), written.restricted.delta_se.loc["b"].item()) == (0, 0)


def test_a_restriction_on_xi_follows_the_units_and_holds_at_rank_two():
    tests = [
        hetcoint.nonlinear_test(DATA * unit, f"omega[1,1] = {0.2 * unit}", lags=1, draws=1).statistic
        for unit in (1, 1e4)
    ]
    assert tests[0] == pytest.approx(tests[1], abs=1e-3)
    xi = hetcoint.nonlinear_test(cointegrated(rank=2), "shape[2,1] = 0", rank=2, lags=1, draws=1).restricted.xi
    assert xi.loc["A[ec2,ec1]"].item() == pytest.approx(0, abs=1e-9)


def test_the_sup_tests_of_a_second_regime_equal_plain_ones():
    result = hetcoint.nonlinear_test(DATA, "regime[2] = 0", regimes=2, **OPTIONS)
    one, (z0, z1, z2) = result.restricted, plain.design(DATA, 2, "none")
    assert (result.method, result.df, one.regimes) == ("sup-lr", 2, 1)
    assert result.statistic == pytest.approx(2 * (result.unrestricted.loglikelihood - one.loglikelihood), abs=0.01)

    point, errors, z = parameters(one), one.residuals.to_numpy(), z1 @ one.beta.to_numpy()[:, 0]
    whitening = np.linalg.inv(np.linalg.cholesky(one.omega))

    def mean(x, added=0):
        level = z1 @ [1, x[8]]
        columns = np.column_stack([z2, level, level / (1 + np.exp(x[10] * (level - x[9]) ** 2))])
        return ((columns @ x[:8].reshape(2, 4).T + added) @ whitening.T).ravel()

    slopes = [(mean(point + 1e-6 * step) - mean(point - 1e-6 * step)) / 2e-6 for step in np.eye(11)]
    scores, ratios = [], []
    for location in 0.98 * np.linspace(*REGION[1], 11):
        for share in 0.98 * np.array([-1, -0.2, 0.4, 0.75, 1]):
            psi = z / (1 + np.exp(0.06**0.5 * 150 ** (share / 2) * (z - location) ** 2))
            design = np.column_stack([*slopes, *(mean(point, np.outer(psi, e)) - mean(point) for e in np.eye(2))])
            target = (errors @ whitening.T).ravel()
            scores.append(target @ target - np.sum(plain.residuals(target, design) ** 2))
            first = z / (1 + np.exp(point[10] * (z - point[9]) ** 2))
            wider = plain.residuals(z0, np.column_stack([z2, z, first, psi]))
            ratios.append(criterion(point) - len(z) * np.linalg.slogdet(wider.T @ wider)[1])
    assert result.statistic >= max(ratios)
    lm = hetcoint.nonlinear_test(DATA, "regime[1] = 0", regimes=2, statistic="lm", **OPTIONS)
    assert lm.statistic == pytest.approx(max(scores), rel=1e-2)


def test_linearity_with_other_restrictions_adds_the_linear_ratio_to_the_sup_lr():
    joint, options = "delta[a,*] = 0; alpha[b,*] = 0; beta[b,1] = -0.5", {"lags": 2, "draws": 1, "seed": 1}
    result = hetcoint.nonlinear_test(DATA, joint, **options)
    linear = hetcoint.restriction_test(DATA, "alpha[b,*] = 0; beta[b,1] = -0.5", **options).statistic
    assert result.statistic == pytest.approx(hetcoint.linearity_test(DATA, **options).statistic + linear, abs=1e-2)
    assert (result.method, result.df, result.restricted.xi.isna().all().all()) == ("sup-lr", 4, True)
    assert hetcoint.fit_nonlinear(DATA, hypothesis=joint, lags=2).alpha.equals(result.restricted.alpha)


def test_a_vanishing_regime_written_as_equations_is_the_same_sup_lm():
    options = OPTIONS | {"regimes": 2, "statistic": "lm"}
    named, written = (
        hetcoint.nonlinear_test(DATA, text, **options) for text in ("regime[2] = 0", "delta[a,2] = delta[b,2] = 0")
    )
    assert (written.method, written.statistic) == ("sup-lm", pytest.approx(named.statistic, rel=1e-2))


@pytest.mark.parametrize(
    ("hypothesis", "options", "message"),
    [
        ("omega[1,1] = 50", {"region": REGION}, "no transition in the region"),
        ("omega[1,2] = 0", {}, "columns are numbered 1 to 1"),
        ("omega[1,1] = 0; omega[1,1] = 1", {}, "contradictory"),
        ("delta[a,1] = delta[b,1] = 0", {}, "with linearity_test"),
        ("delta[a,2] = delta[b,2] = 0; omega[1,2] = 0", {"regimes": 2}, "cannot also restrict"),
        ("delta[a,1] = beta[b,1]", {}, "is not an entry"),
        ("regime[1] = 0", {}, "linearity_test"),
        ("regime[3] = 0", {"regimes": 2}, "regimes = 2"),
        ("regime[2] = 0; beta[b,1] = -1", {"regimes": 2}, "test of its own"),
    ],
)
def test_bad_hypotheses_get_their_cause(hypothesis, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        hetcoint.nonlinear_test(DATA, hypothesis, lags=1, draws=1, **options)


@pytest.mark.parametrize("transition", ["symmetric", "asymmetric"])
def test_the_kernels_for_one_transition_equal_the_general_ones(transition):
    regression = kr.NONLINEAR.sample(np.random.default_rng(0), 300)
    region = make_region("scaled", 1, 1, transition == "symmetric", np.ones(1))
    model = replace(kr.transition_model("paper"), region=region)
    special, general = (TransitionLikelihood(model, PseudoLikelihood(kr.LAYOUT, regression.as_samples())) for _ in "ab")
    general._single = False
    betas, candidates = special._beta[:, None], region.candidates()
    np.testing.assert_allclose(*(each._scan(betas, candidates).ravel() for each in (special, general)), rtol=1e-8)
    points = special._points(betas[:, :, None], candidates[:, None])
    for ours, theirs in zip(
        *(each._evaluate(np.zeros(len(points), int), points) for each in (special, general)), strict=True
    ):
        np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-8)
