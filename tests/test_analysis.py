"""The whole analysis."""

import pickle
import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from samples import cointegrated, smooth_transition, walks

import hetcoint
from hetcoint._bootstrap.cutoff import RISK, Settled
from hetcoint._bootstrap.plan import Plan
from hetcoint.replication.simulations.processes import Process
from hetcoint.replication.simulations.verdicts import analysed_rank

RUN = {"draws": 39, "seed": 1}
TIME = np.arange(200)[:, None]
TROUBLED = walks(2) + np.minimum(TIME, 100) + (TIME == 40) * [25, 0] + 2.0 * (TIME % 4 == 1)


@pytest.fixture(scope="module")
def cured():
    return hetcoint.analyse(TROUBLED, **RUN)


def test_the_cures_are_applied_and_explained(cured):
    assert (cured.rank, cured.seasons, cured.outliers, cured.deterministic) == (0, 4, ("1980-01",), "restricted-trend")
    assert [date[:4] in ("1994", "1995") for date in cured.breaks] == [True]
    assert set(cured.choices) == {"seasons", "outliers", "breaks", "lags", "deterministic"}
    assert (cured.checks.passed, cured.warnings, cured.fit) == (True, (), None)


def test_the_rank_is_shown_without_each_cure(cured):
    table = cured.to_frame()
    assert {"without seasons", "without outliers", "without breaks", "constant"} <= set(table.index)
    assert "drift change" in table.loc["without breaks", "fails"]
    assert table.loc["restricted-constant", "rank"] > 0


def test_every_step_runs_in_the_cured_model(cured):
    model = {name: getattr(cured, name) for name in ("lags", "deterministic", "seasons", "breaks", "outliers")}
    again = hetcoint.rank_test(TROUBLED, residuals="adjusted", **model, **RUN)
    assert cured.pseudo_lr.to_frame().equals(again.to_frame())
    for step in (cured.adaptive_lr, cured.volatility, cured.variance, *cured.autocorrelation):
        assert {name: getattr(step, name) for name in model} == model
    assert [(test.breaks, test.outliers) for test in cured.null_tests] == [(cured.breaks, cured.outliers)] * 2


def test_the_page_states_the_model_once(cured):
    page = pickle.loads(pickle.dumps(cured)).to_html()
    assert [page.count(text) for text in ("Lags: ", "New regimes from: ", "Dummies for 4 seasons")] == [1, 1, 1]
    assert "Not computed" not in page


def test_a_named_model_is_kept_and_its_verdict_withheld():
    with pytest.warns(hetcoint.HetcointWarning, match="seasonal pattern"):
        result = hetcoint.analyse(TROUBLED, lags=1, deterministic="restricted-constant", **RUN)
    assert (result.rank, result.seasons, result.breaks, result.outliers) == (None, None, (), ())
    assert result.conclusion.startswith("No verdict on the rank is given, because the model fails its checks")
    assert not any("long-run relation" in finding for finding in result.findings)
    assert hetcoint.analyse(TROUBLED, lags=1, deterministic="constant", seasons="auto", **RUN).seasons == 4
    assert hetcoint.analyse(TROUBLED, outliers=[], **RUN).rank is None


@pytest.mark.parametrize("lags", ["auto", 1])
def test_no_verdict_comes_from_a_model_that_its_own_diagnostics_reject(lags):
    process = Process(ar=(0.2,))
    results = [hetcoint.analyse(process.sample(np.random.default_rng(seed)), lags=lags, **RUN) for seed in range(6)]
    rejected = [any(test.rejected for test in result.autocorrelation) for result in results]
    assert any(rejected) == (lags == 1)
    assert all(result.rank is None for result, doubt in zip(results, rejected, strict=True) if doubt)


def test_a_twice_integrated_series_gets_no_verdict_and_a_stationary_one_no_relation():
    assert "I(2)" in hetcoint.analyse(walks().assign(a=walks()["a"].cumsum()), **RUN).conclusion
    noisy = hetcoint.analyse(walks().assign(b=np.random.default_rng(5).standard_normal(200)), **RUN)
    assert "no evidence ties the series together" in noisy.conclusion
    assert not any("ec1" in finding for finding in noisy.findings)


def test_a_sound_sample_gets_its_relation_quietly_and_as_the_experiment_finds_it(frame):
    with warnings.catch_warnings(action="error"):
        result = hetcoint.analyse(frame, **RUN)
    assert (result.rank, result.method, result.fit.method) == (1, "alr", "adaptive")
    assert result.intervals.loc["beta[c,1]", "lower"] < -1 < result.intervals.loc["beta[c,1]", "upper"]
    assert [test.bootstrap for test in result.null_tests] == ["wild", "wild"]
    assert analysed_rank(frame, Plan("wild", 39, 1, 0.05, "gaussian", 1)) == (result.rank, False)


def test_the_analysis_goes_on_to_what_the_fit_implies():
    analysis = hetcoint.analyse(np.exp(cointegrated(seed=1, series=2) / 50), log=True, draws=39, seed=1)
    assert analysis.forecast.original_units
    np.testing.assert_array_equal(analysis.responses.upper, analysis.fit.impulse_responses(draws=39, seed=1).upper)
    assert [test.cause for test in analysis.causality] == [("a",), ("b",)]
    page = analysis.to_html()
    for result in (analysis.forecast, analysis.evaluation, analysis.common_trends, analysis.stability):
        assert result.conclusion.split("'")[0] in page


def test_a_clearly_linear_model_ends_its_draws_early_on_any_number_of_threads():
    data, model = cointegrated(series=2), {"lags": 2, "deterministic": "restricted-constant", "seed": 1}
    whole = hetcoint.linearity_test(data, **model)
    exceeding = np.cumsum(whole.null_draws >= whole.statistic)[63::64]
    needed = 64 * (1 + np.flatnonzero(exceeding >= 40)[0])  # 41 of 400 is above 0.1
    for threads in (1, 2, 3):
        analysis = hetcoint.analyse(data, threads=threads, **model)
        np.testing.assert_array_equal(analysis.linearity.null_draws, whole.null_draws[:needed])
        assert (analysis.linearity.draws, analysis.linearity.rejected) == (needed, False)
    assert f"The draws ended at {needed}" in analysis.to_html()
    assert hetcoint.analyse(data, draws=399, **model).linearity.pvalue == whole.pvalue


def test_a_doubtful_linear_model_gets_all_its_draws():
    data, model = smooth_transition(), {"lags": 2, "deterministic": "restricted-constant", "rank": 1, "seed": 1}
    whole, ours = hetcoint.linearity_test(data, **model), hetcoint.analyse(data, threads=2, **model).linearity
    assert whole.pvalue <= 0.1
    np.testing.assert_array_equal(ours.null_draws, whole.null_draws)


def test_neighbouring_models_end_their_draws_early_and_keep_their_ranks():
    data, model = cointegrated(), {"lags": 2, "deterministic": "restricted-constant", "seed": 1}
    early, again = (hetcoint.analyse(data, threads=threads, **model).sensitivity[1:] for threads in (1, 3))
    whole = hetcoint.analyse(data, draws=399, **model).sensitivity[1:]
    assert early == again
    assert [row["rank"] for row in early] == [row["rank"] for row in whole]
    assert (early[0]["pvalues"][0], whole[0]["pvalues"][0]) == (1 / 129, 1 / 400)


@pytest.mark.parametrize(("level", "draws"), [(0.05, 399), (0.01, 500), (0.1, 399), (0.5, 399)])
def test_settled_draws_rarely_decide_otherwise_than_all_the_draws(level, draws):
    """The worst cases: all the draws accept, or reject, by a single exceedance."""
    generator, rule, accepting = np.random.default_rng(1), Settled(0.5, level), int(level * (draws + 1) + 1e-9)

    @cache
    def ends(done, exceeding):
        return rule.is_reached(1.0 * (np.arange(done) < exceeding)[:, None], draws)

    for total in (accepting - 1, accepting):
        orders = generator.permuted(np.tile(np.arange(draws) < total, (20_000, 1)), axis=1).cumsum(axis=1)
        differing = 0
        for counts in orders:
            done = next((each for each in range(64, draws, 64) if ends(each, counts[each - 1])), draws)
            differing += ((1 + counts[done - 1]) / (1 + done) > level) != (total == accepting)
        assert differing / len(orders) < RISK * (draws // 64)  # each block takes that risk
    assert ends(64, 64)
    assert not rule.is_reached(np.r_[np.ones(63), np.nan][:, None], draws)


def test_the_page_does_not_depend_on_the_order_in_which_the_steps_end():
    alone, together = (hetcoint.analyse(cointegrated(), draws=79, seed=1, threads=threads) for threads in (1, 4))
    reordered = replace(alone, _steps=tuple(sorted(alone._steps, key=lambda step: step.section, reverse=True)))
    assert alone.to_json() == together.to_json()
    assert len({alone.to_html(), together.to_html(), reordered.to_html()}) == 1
