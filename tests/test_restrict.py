"""Estimates, restriction tests and diagnostics, against gretl, urca, statsmodels and plain versions."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest
from samples import CASES, assert_size, cointegrated
from scipy.optimize import minimize
from statsmodels.tsa.vector_ar.vecm import VECM

import hetcoint
from hetcoint import Restriction

ORACLES = Path(__file__).parent / "oracles"
ANSWERS = json.loads((ORACLES / "answers.json").read_text())
SAMPLE = pd.read_csv(ORACLES / "sample.csv")


def asymptotic(hypothesis, data=SAMPLE, **options):
    return hetcoint.restriction_test(data, hypothesis, **{"rank": 2, "lags": 3, "bootstrap": "none", **options})


@pytest.mark.parametrize("name", ANSWERS["restrictions"])
def test_restricted_estimates_equal_gretls(name):
    answer = ANSWERS["restrictions"][name]
    result = asymptotic(answer["hypothesis"], deterministic=answer["deterministic"])
    assert result.statistic == pytest.approx(answer["statistic"], abs=1e-5)
    assert result.df == len(answer["hypothesis"]) - 4
    np.testing.assert_allclose(result.restricted.beta, answer["beta"], atol=2e-4)
    np.testing.assert_allclose(result.restricted.alpha, answer["alpha"], atol=2e-4)


def test_closed_forms_equal_urcas():
    beta, alpha = hetcoint.exclusion("c"), hetcoint.weak_exogeneity("d")
    for name, hypothesis in {"beta": beta, "alpha": alpha, "both": [beta, alpha]}.items():
        result = asymptotic(hypothesis)
        assert (result.statistic, result.restricted.iterations) == (pytest.approx(ANSWERS["urca"][name], rel=1e-6), 0)


@pytest.mark.parametrize("deterministic", CASES)
def test_trace_with_seasons_equals_gretls(deterministic):
    result = hetcoint.rank_test(SAMPLE, lags=3, seasons=4, deterministic=deterministic, bootstrap="none")
    assert result.to_frame()["statistic"].tolist() == pytest.approx(ANSWERS["trace"][deterministic])


def test_autocorrelation_equals_gretls():
    for order, expected in enumerate(ANSWERS["autocorrelation"], start=1):
        result = hetcoint.autocorrelation_test(SAMPLE, order=order, lags=3, deterministic="constant", bootstrap="none")
        assert [result.statistic, result.pvalue] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("deterministic", "theirs"), [("none", "n"), ("restricted-constant", "ci"), ("constant", "co")]
)
def test_fit_equals_statsmodels(deterministic, theirs):
    ours = hetcoint.fit_vecm(SAMPLE + 40, rank=2, lags=3, deterministic=deterministic)
    other = VECM(SAMPLE + 40, k_ar_diff=2, coint_rank=2, deterministic=theirs).fit()
    np.testing.assert_allclose(ours.alpha, other.alpha, atol=1e-7)
    np.testing.assert_allclose(ours.beta, np.vstack([other.beta, other.det_coef_coint]), atol=1e-6)
    np.testing.assert_allclose(ours.short_run, np.hstack([other.det_coef, other.gamma]), atol=1e-6)
    np.testing.assert_allclose(ours.residuals, other.resid, atol=1e-6)
    assert ours.loglikelihood == pytest.approx(other.llf)
    np.testing.assert_allclose(ours.alpha_se_conventional, other.stderr_alpha, rtol=1e-5)
    # Above rank 1, statsmodels puts the errors of beta in the wrong cells.
    np.testing.assert_allclose(
        *(np.sort(x, axis=None) for x in (ours.beta_se_conventional, other.stderr_coint)), rtol=1e-5
    )
    np.testing.assert_allclose(ours.short_run_se_conventional.iloc[:, -8:], other.stderr_gamma, rtol=1e-5)


def test_the_adaptive_fit_with_constant_weights_has_the_plain_errors():
    pml = hetcoint.fit_vecm(SAMPLE, rank=2, lags=3)
    fit = hetcoint.fit_vecm(SAMPLE, rank=2, lags=3, method="adaptive", volatility=np.tile(pml.omega, (160, 1, 1)))
    conventional = plain.sandwich(*plain.design(SAMPLE, 3), 2)[1]
    np.testing.assert_allclose(fit.alpha_se_conventional.to_numpy().ravel() ** 2, np.diag(conventional)[-8:], rtol=1e-4)
    np.testing.assert_allclose(fit.beta_se, pml.beta_se, rtol=1e-4)


@pytest.mark.parametrize("deterministic", CASES)
def test_errors_and_wald_equal_the_plain_sandwich(deterministic):
    data = SAMPLE * [1, 30, 0.1, 2] + 7
    z0, z1, z2 = plain.design(data, 3, deterministic)
    theta, _, sandwich = plain.sandwich(z0, z1, z2, 2)
    result = asymptotic("beta[c,1] = 0.2; alpha[d,2] = 0.01", data, statistic="wald", deterministic=deterministic)
    fit = result.unrestricted
    for suffix, expected in {"": theta, "_se": np.diag(sandwich) ** 0.5}.items():
        ours = np.r_[
            getattr(fit, "beta" + suffix).to_numpy()[2:].T.ravel(), getattr(fit, "alpha" + suffix).to_numpy().ravel()
        ]
        np.testing.assert_allclose(ours, expected, rtol=1e-5)
    tested = np.eye(len(theta))[[0, -1]]
    gap = tested @ theta - [0.2, 0.01]
    assert result.statistic == pytest.approx(gap @ np.linalg.solve(tested @ sandwich @ tested.T, gap), rel=1e-5)
    np.testing.assert_allclose(fit.equilibrium_errors[2:-1], z1 @ fit.beta, atol=1e-7)
    np.testing.assert_allclose(
        z0 - z1 @ fit.beta @ fit.alpha.T - z2 @ fit.short_run.T.to_numpy(), fit.residuals, atol=1e-7
    )
    assert np.isclose(np.abs(fit.roots), 1).sum() == 2


@pytest.mark.parametrize("statistic", ["plr", "alr"])
def test_nonzero_right_hand_sides_equal_a_general_optimiser(frame, statistic):
    result = asymptotic(
        "alpha[a,1] = -0.2; beta[c,1] + 2 * beta[b,1] = -0.9", frame, rank=1, lags=2, statistic=statistic
    )
    z0, z1, z2 = plain.design(frame, 2)
    weights = np.linalg.inv(hetcoint.estimate_volatility(frame, lags=2).variances)

    def criterion(alpha, beta):
        rest = z0 - np.outer(z1 @ beta, alpha)
        return plain.gls(rest, z2, weights)[1] if statistic == "alr" else len(z0) * plain.log_variance(rest, z2)

    narrow = minimize(lambda x: criterion([-0.2, *x[:2]], [1, x[2], -0.9 - 2 * x[2], x[3]]), np.zeros(4))
    wide = minimize(lambda x: criterion(x[:3], [1, *x[3:]]), [-0.3, 0, 0, 0, -1, 0])
    assert (result.statistic, result.df) == (pytest.approx(narrow.fun - wide.fun, abs=1e-5), 2)
    assert result.restricted.alpha.loc["a", "ec1"] == -0.2


def test_every_way_of_writing_a_hypothesis_agrees():
    spreads = np.array([[1, 0], [0, 1], [0, 0], [-1, -1]])
    expected = asymptotic(["beta[c,*] = 0", "beta[d,*] = -1"])
    for hypothesis in (
        "2*BETA[ C , * ] == 0; -beta['d',1]/2 = 1/2 = .5 + beta[d,2] + 1e0",
        [hetcoint.exclusion("c"), hetcoint.stationary_spreads()],
        [hetcoint.exclusion("c"), hetcoint.stationary_spreads("a", "b", "d"), "beta[c,1] = 0"],
        hetcoint.known_beta(spreads @ [[1, 2], [3, 4]]),
        hetcoint.known_beta(pd.DataFrame(spreads, index=list("abcd")).drop("c")),
        hetcoint.known_beta({"a": [1, 0], "b": [0, 1], "d": [-1, -1]}),
        Restriction.from_basis("beta", spreads),
        Restriction.from_basis("beta", np.kron(np.eye(2), np.eye(5)[:, 4:]), [1, 0, 0, -1, 0, 0, 1, 0, -1, 0]),
        Restriction.from_matrix("beta", np.eye(4)[2:], [0, -1]),
    ):
        result = asymptotic(hypothesis)
        assert (result.statistic, result.df) == (pytest.approx(expected.statistic), 4)
    assert expected.restricted.equations[0].startswith("ec1 = a - d ")


def test_one_known_vector_of_two_equals_johansens_closed_form():
    z0, z1, z2 = plain.design(SAMPLE, 3, "constant")
    known = np.column_stack([z2, z1 @ [1, 0, 0, -1]])
    narrow = plain.log_variance(z0, known) + np.log(1 - plain.johansen(z0, z1[:, 1:], known)[0][0])
    wide = plain.log_variance(z0, z2) + np.log(1 - plain.johansen(z0, z1, z2)[0][:2]).sum()
    result = asymptotic(hetcoint.known_beta({"a": 2, "d": -2}), deterministic="constant")
    assert (result.statistic, result.df) == (pytest.approx(len(z0) * (narrow - wide)), 2)


def test_the_default_normalisation_passes_over_an_excluded_series():
    result = asymptotic(hetcoint.exclusion("a"))
    assert result.restricted.normalize == ("b", "c")
    assert result.statistic == pytest.approx(asymptotic(hetcoint.exclusion("a"), normalize="d,b").statistic)


def test_a_hypothesis_that_identifies_the_relations_gets_no_hidden_restrictions():
    spreads = "beta[a,1] + beta[d,1] = 0; beta[c,1] = 0; beta[b,2] + beta[d,2] = 0; beta[c,2] = 0"
    bare, scaled = asymptotic(spreads), asymptotic([spreads, "beta[d,1] = 1; beta[b,2] = 1"])
    assert (bare.statistic, bare.df) == (pytest.approx(scaled.statistic), 2)
    with pytest.raises(hetcoint.InputError, match="restricts nothing"):
        asymptotic("beta[c,1] = 0; beta[d,2] = 0")
    assert "normalised on a, b" in asymptotic("beta[c,1] = 0", bootstrap="wild", draws=19).warnings[0]
    assert asymptotic("beta[c,*] = 0", bootstrap="wild", draws=19).warnings == ()


@pytest.mark.parametrize("statistic", ["plr", "wald", "alr"])
def test_units_origin_order_and_threads_do_not_matter(statistic):
    def run(data, slope, **more):
        hypothesis = ["beta[c,1] = 0", f"beta[d,2] = {slope}", "alpha[d,*] = 0"]
        options = {"statistic": statistic, "bootstrap": "wild", "draws": 99, "seed": 1, "bandwidth": "scaled-cv"}
        result = asymptotic(hypothesis, data, normalize="a,b", **options, **more)
        return result.statistic, result.df, result.pvalue

    expected = run(SAMPLE, -1, threads=1)
    assert run(SAMPLE, -1, threads=2) == expected
    assert run(SAMPLE[list("dcba")] + 1e5, -1) == pytest.approx(expected, rel=1e-5)
    assert run(SAMPLE * [1e-6, 1e12, 5, 1], -1e12) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("statistic", "bootstrap"), [("plr", "wild"), ("wald", "wild"), ("alr", "wild"), ("alr", "volatility")]
)
def test_the_bootstrap_tests_hold_their_size_and_reject_what_is_false(statistic, bootstrap):
    options = {"rank": 1, "lags": 2, "statistic": statistic, "bootstrap": bootstrap, "draws": 39, "bandwidth": 0.08}
    true = "beta[b,1] = -1; alpha[b,1] = 0"
    pvalues = [asymptotic(true, cointegrated(seed, series=2), seed=seed, **options).pvalue for seed in range(80)]
    assert_size(pvalues)
    assert asymptotic("alpha[a,1] = 0", cointegrated(series=2), seed=1, **options).rejected


def test_the_result_says_when_chi_squared_cannot_be_trusted():
    changing, steady = (cointegrated(seed=1, nobs=600, jump=jump) for jump in (4, 1))

    def caveat(data, hypothesis="alpha[c,1] = 0", **options):
        return asymptotic(hypothesis, data, rank=1, lags=2, **options).asymptotic_caveat

    with pytest.warns(hetcoint.HetcointWarning, match="variance of these data changes"):
        caveat(changing)
    assert "changes" in caveat(changing, "beta[b,1] = 0", statistic="wald")
    assert caveat(changing, statistic="wald") is None
    assert caveat(steady) is None
    assert "rejects too often" in caveat(steady[:100])


def test_an_explosive_restricted_model_warns(frame):
    with pytest.warns(hetcoint.HetcointWarning, match="explosive root .* restricted model"):
        asymptotic("alpha[a,1] = 0.02; alpha[b,1] = alpha[c,1] = 0", frame, rank=1, lags=1, bootstrap="wild", draws=19)


@pytest.mark.parametrize(
    ("hypothesis", "options", "message"),
    [
        ("beta[c,1] = 0; beta[c,1] = 1", {}, "contradictory"),
        ("alpha[c,1] = 0; alpha[c,*] = 1", {}, "alpha are contradictory"),
        ("beta[a,*] = 0", {"normalize": "a,b"}, "normalisation on a, b, which the hypothesis makes singular"),
        ("beta[c,1] = 0", {"normalize": []}, "not identified"),
        (hetcoint.weak_exogeneity("a", "b", "c"), {}, "alpha with a rank below 2"),
        (hetcoint.exclusion("a", "b", "c", "const"), {}, "beta with a rank below 2"),
        ("beta[a,1] = 1", {}, "restricts nothing"),
        ("beta[e,1] = 0", {}, "no row of beta named 'e'"),
        ("alpha[const,1] = 0", {}, "no row of alpha named 'const'"),
        ("beta[c,3] = 0", {}, "numbered 1 to 2"),
        ("beta[c,1] = alpha[c,1]", {}, "links alpha with beta"),
        ("beta[c,1] * beta[d,1] = 0", {}, "not linear"),
        ("beta[c,1]", {}, "no equals sign"),
        ("beta[c,1] = ", {}, "empty or ends in a sign"),
        ("beta[c,1] = 1/0", {}, "cannot stand"),
        ("beta[c,1] = __import__('os')", {}, "is not an entry"),
        ("beta[c,1] = 0", {"normalize": "a"}, "must name 2 series"),
        ("beta[c,1] = 0", {"rank": 4}, "rank must be a whole number from 1 to 3"),
        (Restriction.from_matrix("beta", [1, 2, 3]), {}, "covers 3 entries"),
    ],
)
def test_bad_hypotheses_get_their_cause(hypothesis, options, message):
    with pytest.raises(hetcoint.InputError, match=message):
        asymptotic(hypothesis, **options)


def test_a_normalisation_that_is_singular_at_the_estimates(frame):
    beta = hetcoint.fit_vecm(frame, lags=2).beta["ec1"]
    # With c + (beta_b / beta_c) b in c's place, the relation has no use for b itself.
    rotated = frame.assign(c=frame["c"] + beta["b"] / beta["c"] * frame["b"])
    with pytest.raises(hetcoint.InputError, match="normalisation on b is singular"):
        hetcoint.fit_vecm(rotated, lags=2, normalize="b")


def test_the_variance_test_has_size_and_power():
    def pvalues(jump):
        return [hetcoint.variance_test(cointegrated(s, jump=jump), lags=2, draws=39, seed=s).pvalue for s in range(40)]

    assert_size(pvalues(1))
    assert np.mean(np.array(pvalues(2)) <= 0.05) > 0.9


def test_the_variance_statistic_equals_its_formula(frame):
    z0, z1, z2 = plain.design(frame, 2)
    errors = plain.residuals(z0, np.hstack([z1, z2]))
    whitened = np.linalg.qr(errors)[0] * np.sqrt(len(errors))
    excess = np.einsum("ti,tj->tij", whitened, whitened) - np.eye(3)
    expected = (excess.cumsum(axis=0) ** 2).sum(axis=(1, 2)).max() / (excess**2).sum()
    assert hetcoint.variance_test(frame, lags=2, draws=1).statistic == pytest.approx(expected)


def test_the_autocorrelation_test_sees_a_missing_lag():
    data = cointegrated(nobs=500)
    assert [hetcoint.autocorrelation_test(data, lags=k, draws=99, seed=1).rejected for k in (1, 2)] == [True, False]
