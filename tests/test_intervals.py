"""Bootstrap confidence intervals for alpha and beta."""

import warnings

import numpy as np
import pandas as pd
import pytest
from samples import CASES, cointegrated
from scipy.signal import lfilter

from hetcoint import InputError, fit_vecm
from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._vecm.draws import DrawEstimator
from hetcoint._vecm.intervals import _critical_values, weakened
from hetcoint._volatility.weighting import data_likelihood, weighting

METHODS = ("pml", "adaptive")
EXOG = np.random.default_rng(5).standard_normal(200)
MODELS = {
    **{case: {"deterministic": case} for case in CASES},
    "one lag": {"lags": 1},
    "seasons and exog": {"seasons": 4, "exog": EXOG, "rank": 2},
    "break and outlier": {"breaks": "1978-01", "outliers": "1974-05", "deterministic": "restricted-trend"},
    "impulse": {"exog": np.eye(200)[90]},
    "closed form": {"hypothesis": ["beta[b,1] = 0", "alpha[c,1] = 0"]},
    "switching": {"rank": 2, "hypothesis": ["beta[c,1] = -1", "alpha[b,1] = 0"], "normalize": ["a", "b"]},
    "fixed beta": {"hypothesis": ["beta[b,1] = 0", "beta[c,1] = -1"], "deterministic": "constant"},
    "fixed alpha": {"hypothesis": ["alpha[a,1] = -0.3", "alpha[b,1] = 0", "alpha[c,1] = 0"], "normalize": "a"},
    "fixed constant": {"hypothesis": "beta[const,1] = 2", "normalize": "a"},
}


def parts(data, rank=1, lags=2, deterministic="restricted-constant", method="pml", **options):
    return fit_vecm(data, rank=rank, lags=lags, deterministic=deterministic, method=method, **options)._fitted


def conf_int(data, coverage=0.95, draws=99, seed=1, threads=1, **options):
    """The intervals, and the warnings about them."""
    frame = fit_vecm(data, **{"lags": 2, **options}).conf_int(coverage, draws=draws, seed=seed, threads=threads)
    return frame, list(frame.attrs.pop("warnings"))


def reported(data, **options):
    """The estimates and sandwich errors of `fit_vecm`, by name."""
    with warnings.catch_warnings(action="ignore"):
        fit = fit_vecm(data, **{"lags": 2, **options})
    entries = {
        f"{name}[{row},{number}]": (getattr(fit, name).loc[row, column], getattr(fit, f"{name}_se").loc[row, column])
        for name in ("beta", "alpha")
        for number, column in enumerate(fit.beta.columns, 1)
        for row in getattr(fit, name).index
    }
    return pd.DataFrame(entries, index=["estimate", "error"]).T


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", MODELS)
def test_a_draw_is_estimated_as_fit_vecm_would(name, method):
    options = {**MODELS[name], "method": method, "bandwidth": 0.1}
    data = cointegrated(rank=options.get("rank", 1))
    model, specification, fit, path = parts(data, **options)
    layout, estimator = model.layout, DrawEstimator(specification)
    samples = fit.simulate(np.random.default_rng(2).standard_normal((2, model.regression.nobs, 3, 8)))
    values, errors, _ = estimator(weighting(path, "refit")(PseudoLikelihood(layout, samples)))

    drawn = data.copy()
    changes = samples[1, layout.regressors :, :, 5].T * model.scale
    drawn.iloc[layout.lags :] = data.iloc[layout.lags - 1].to_numpy() + changes.cumsum(axis=0)
    expected = reported(drawn, **options)
    assert list(estimator.free) == list(expected["error"] > 1e-10)
    expected = expected[estimator.free]
    assert np.abs((values[1, 5] - expected["estimate"]) / expected["error"]).max() < 1e-3
    np.testing.assert_allclose(errors[1, 5], expected["error"], rtol=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", MODELS)
def test_intervals_surround_the_reported_estimates(name, method):
    options = {**MODELS[name], "method": method}
    data = cointegrated(rank=options.get("rank", 1))
    (found, problems), expected = conf_int(data, **options), reported(data, **options)
    assert (list(found.index), list(found.columns), problems) == (
        list(expected.index),
        ["estimate", "lower", "upper"],
        [],
    )
    np.testing.assert_allclose(found["estimate"], expected["estimate"], atol=1e-10)
    free = expected["error"] > 1e-10
    assert (found[~free].nunique(axis=1) == 1).all()
    for reach in (found["upper"] - found["estimate"], found["estimate"] - found["lower"]):
        assert (reach / expected["error"])[free].between(1.5, 4).all()


def test_a_model_with_nothing_free_has_only_points(frame):
    hypothesis = ["beta[b,1] = -1", "alpha[a,1] = -0.3", "alpha[b,1] = 0"]
    found, _ = conf_int(frame[["a", "b"]], deterministic="none", hypothesis=hypothesis, normalize="a")
    assert found.T.to_numpy().tolist() == [[1, -1, -0.3, 0]] * 3


def test_a_known_path_is_kept_in_the_draws(frame):
    """Constant weights give the pseudo-ML fit if they are its own, and so nearly its intervals."""
    omega = fit_vecm(frame, lags=2).omega.to_numpy()
    known, _ = conf_int(frame, method="adaptive", volatility=np.tile(omega, (200, 1, 1)))
    plain, _ = conf_int(frame)
    np.testing.assert_allclose(known["upper"] - known["lower"], plain["upper"] - plain["lower"], rtol=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_units_and_origin_do_not_matter(frame, method):
    options = {"method": method, "bandwidth": 0.1, "deterministic": "restricted-trend"}
    base, _ = conf_int(frame, **options)
    moved, _ = conf_int(frame * [1e4, 1e-3, 1] + [3e6, -7, 100], **options)
    factors = [1, 1e7, 1e4, 1e4, 1, 1e-7, 1e-4]
    np.testing.assert_allclose(moved, base.mul(factors, axis=0), rtol=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_the_reported_seed_repeats_the_result_on_any_number_of_threads(frame, method):
    first, _ = conf_int(frame, method=method, draws=199, seed=None)
    seed = first.attrs["seed"]
    assert first.attrs == {"coverage": 0.95, "draws": 199, "seed": seed, "failed_draws": 0}
    assert conf_int(frame, method=method, draws=199, seed=seed, threads=3)[0].equals(first)
    assert not conf_int(frame, method=method, draws=199, seed=seed + 1)[0].equals(first)


@pytest.mark.parametrize("method", METHODS)
def test_coverage_with_four_series_and_a_break(method):
    truth = {"beta[b,1]": 0, "beta[c,1]": 0, "beta[d,1]": -1, "alpha[a,1]": -0.3, "alpha[b,1]": 0, "alpha[d,1]": 0}
    hits = []
    for seed in range(150):
        found, _ = conf_int(cointegrated(seed, nobs=120, series=4), method=method, draws=39, seed=seed)
        hits.append([found.at[name, "lower"] <= value <= found.at[name, "upper"] for name, value in truth.items()])
    for rate in np.reshape(hits, (-1, 2, 3)).mean(axis=(0, 2)):
        assert 0.915 < rate < 0.985


def test_normalising_on_a_series_outside_the_relation_draws_a_warning():
    warned = {
        name: sum("is weak" in " ".join(conf_int(cointegrated(seed), normalize=name)[1]) for seed in range(20))
        for name in "ab"
    }
    assert warned["a"] == 0
    assert warned["b"] >= 15


def test_slow_adjustment_alone_draws_no_warning():
    warned = 0
    for seed in range(40):
        walk, shocks = np.random.default_rng(seed).standard_normal((2, 100))
        data = pd.DataFrame({"a": walk.cumsum() + lfilter([1], [1, -0.88], shocks), "b": walk.cumsum()})
        warned += bool(conf_int(data, lags=1)[1])
    assert warned <= 4


@pytest.mark.parametrize("method", METHODS)
def test_draws_come_from_a_model_that_adjusts_more_slowly(method):
    model, specification, fit, path = parts(cointegrated(nobs=100), method=method, hypothesis="alpha[c,1] = 0")
    plan = Plan.checked("wild", 99, 1, 0.05, "rademacher", 1)
    source = weakened(fit, specification.structure, data_likelihood(model, path), weighting(path, "refit"), plan)
    factor = source.alpha[0, 0] / fit.alpha[0, 0]
    assert 0.5 < factor < 1
    np.testing.assert_allclose(
        source.coefficients[:, model.layout.short :], factor * fit.alpha @ fit.beta.T, atol=1e-12
    )


def test_failed_draws_are_left_out_and_reported():
    values = np.column_stack([np.ones(41), np.arange(1.0, 42)])
    values[39:, 1] = np.nan
    critical, failed, (problem,) = _critical_values(Draws(values, 1), 0.95)
    assert (list(critical), failed) == ([38], 2)
    assert "2 of 41 draws failed" in problem
    with pytest.raises(InputError, match="leaves too few"):
        _critical_values(Draws(values[21:], 0), 0.95)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"coverage": value}, "coverage must lie between") for value in (95, 0, 1, np.nan, "0.9", None, True)),
        *(({"draws": value}, "draws must be a whole number") for value in (0, 99.5, None)),
        ({"draws": 18}, "at least 19;"),
        ({"draws": 98, "coverage": 0.99}, "at least 99;"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_input(frame, options, message):
    with pytest.raises(InputError, match=message):
        conf_int(frame, **options)
