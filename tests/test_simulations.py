"""The experiments compute what the public functions do."""

import numpy as np
import pytest
from conftest import ROOT

import hetcoint
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.published import load_published
from hetcoint.replication.simulations import bcrt, beyond, bz21, errors, j05, kr
from hetcoint.replication.simulations.experiment import PVALUE, Replication
from hetcoint.replication.simulations.rates import rejection_rate, size_corrected, summarise

EXPERIMENTS = [module.EXPERIMENT for module in (bz21, beyond, bcrt, j05, kr)]
REPLICATION = Replication(seed=1, key=(2, 3), draws=7)


def statistics(module, design):
    return dict(zip(module.EXPERIMENT.tests, np.array(module.replicate(design, REPLICATION))[:, 0], strict=True))


def test_rank_experiments_use_the_users_statistics():
    design = bz21.Design("case3", 200, series=3, rank=1)
    levels, ours = design.levels(REPLICATION.generator()), statistics(beyond, design)
    for name, statistic in (("PLR-WBS", "plr"), ("refit-Rademacher", "alr")):
        result = hetcoint.rank_test(
            levels, lags="bic", max_lags=5, deterministic="restricted-constant", statistic=statistic, draws=1
        )
        assert ours[name] == pytest.approx(result.tests[1].statistic, rel=1e-4)
    design = bz21.Design("case2", 500, a=-15)
    known = np.vstack([design.variances[:1], design.variances])
    result = hetcoint.rank_test(
        design.levels(REPLICATION.generator()), max_lags=5, statistic="alr", volatility=known, draws=1
    )
    assert statistics(bz21, design)["LR-VBS"] == pytest.approx(result.tests[0].statistic)


def test_restriction_experiments_use_the_users_statistics():
    design = bcrt.Design(3, True, 3, 100)
    levels, ours = design.levels(REPLICATION.generator()), statistics(bcrt, design)
    beta, alpha = hetcoint.exclusion("x2", "x3"), hetcoint.weak_exogeneity("x2", "x3")
    for name, hypothesis in {"beta": beta, "alpha": alpha, "both": [beta, alpha]}.items():
        for label in ("PLR", "Wald"):
            result = hetcoint.restriction_test(levels, hypothesis, lags=1, statistic=label.lower(), draws=1)
            assert ours[f"{name}-{label}-WBS"] == pytest.approx(result.statistic)


def test_null_and_nonlinear_experiments_use_the_users_statistics():
    design = j05.Design("trend", 0.5, 0.95, 0.8)
    result = hetcoint.null_test(design.levels(REPLICATION.generator()), deterministic="trend", form="printed")
    assert statistics(j05, design)["PT"] == pytest.approx(result.statistic)
    changes = kr.NONLINEAR.sample(REPLICATION.generator(), 500).changes.T
    levels, options = (
        np.vstack([np.zeros((2, 2)), changes.cumsum(axis=0)]),
        {"lags": 2, "deterministic": "none", "draws": 1},
    )
    expected = [
        hetcoint.linearity_test(levels, region="paper", **options).statistic,
        hetcoint.nonlinear_test(levels, "beta[x2,1] = -1", region=kr.BETA_TEST_REGION, **options).statistic,
    ]
    assert [statistics(kr, kr.Design(kr.NONLINEAR, 500, beta))["LR"] for beta in (False, True)] == pytest.approx(
        expected, abs=0.01
    )


def test_the_printed_nonlinear_designs_explode():
    for process in (kr.SPREAD, kr.NONLINEAR):
        printed = kr.Process(**{**vars(process), "alpha": process.delta, "delta": process.alpha})
        assert np.isnan(printed.sample(REPLICATION.generator(), 10).changes[:, -1]).all()
        assert np.isfinite(process.sample(REPLICATION.generator(), 1000).columns).all()


def test_garch_errors_equal_their_recursion():
    noise, variance, expected = np.random.default_rng(0).standard_normal((300, 1)), 1.0, []
    for value in noise[:, 0]:
        expected.append(np.sqrt(variance) * value)
        variance = 0.01 + 0.05 * expected[-1] ** 2 + 0.94 * variance
    assert errors.draw_errors(np.random.default_rng(0), np.ones((300, 1, 1)), garch=True)[:, 0] == pytest.approx(
        expected
    )


@pytest.mark.parametrize("experiment", EXPERIMENTS, ids=lambda experiment: experiment.name)
def test_results_do_not_depend_on_how_the_work_is_cut(experiment):
    key = list(experiment.designs)[-1]
    whole, parts = experiment.run_design(key, range(3), 9, 1), [range(2), range(2, 3)]
    np.testing.assert_array_equal(whole, np.concatenate([experiment.run_design(key, part, 9, 1) for part in parts]))
    assert len(np.unique(whole[:, 0, 0])) == 3


@pytest.mark.parametrize("experiment", [bcrt.EXPERIMENT, bz21.EXPERIMENT], ids=lambda experiment: experiment.name)
def test_ending_a_settled_bootstrap_early_changes_no_decision(experiment):
    design, bound = next(iter(experiment.designs.values())), experiment.exact_up_to
    early, whole = (
        np.array([experiment.replicate(design, Replication(1, (2, n), 199, exact)) for n in range(25)])[..., PVALUE]
        for exact in (bound, 1.0)
    )
    assert (whole <= bound).any()
    assert (early != whole).any()
    np.testing.assert_array_equal(np.where(early <= bound, early, 1), np.where(whole <= bound, whole, 1))


def test_the_printed_restricted_design_fits_better_than_the_unrestricted_one():
    determinants = [np.linalg.det(process.omega) for process in (kr.SPREAD, kr.NONLINEAR)]
    assert determinants == pytest.approx([0.002960, 0.003017], abs=5e-7)


def test_warp_speed_and_size_correction_recover_known_rates():
    generator = np.random.default_rng(0)

    def records(shift):
        return np.column_stack(
            [generator.normal(shift, size=20_000), generator.normal(size=20_000), np.zeros((20_000, 2))]
        )

    oversized, alternative = records(0.3633), records(0.3633 + 1.6449)
    size, power = rejection_rate(oversized, None, 0.05, 1), rejection_rate(alternative, oversized, 0.05, 1)
    assert abs(size["value"] - 0.1) < 3 * size["se"] < 0.015
    assert abs(power["value"] - 0.5) < 3 * power["se"] < 0.04
    assert size["se"] > 1.2 * np.sqrt(0.09 / 20_000)
    tied = [np.column_stack([statistics, np.zeros((100, 3))]) for statistics in (np.arange(100), np.arange(100) + 45)]
    assert size_corrected(*tied, 0.05, warp_speed=False) == 0.5


def test_a_lost_sample_is_reported_once_and_in_its_own_table():
    records = np.full((len(kr.EXPERIMENT.designs), 20, 1, 4), [1.0, 0.5, 0.5, 0])
    records[-1, :2, 0] = [1.0, np.nan, np.nan, 1]
    about = {"scale": "quick", "seed": 1, "replications": 20, "draws": 1}
    results = Results({"kr": about | {"cells": summarise(kr.EXPERIMENT, records, draws=1)}})
    assert "at most 2 of the draws failed and at most 2 of the samples" in results.scale_note("kr", ["beta-power"])
    assert results.scale_note("kr", ["beta-size"]).count("Nothing was left out.") == 1


def test_every_published_simulation_cell_is_computed():
    published = {entry.key for entry in load_published(sorted((ROOT / "workflow" / "published").glob("*.yaml")))}
    for experiment in EXPERIMENTS:
        records = np.full((len(experiment.designs), 2, len(experiment.tests), 4), 0.5)
        ours = {f"{experiment.name}/{key}" for key in summarise(experiment, records, draws=9)}
        theirs = {key for key in published if key.startswith(f"{experiment.name}/")}
        assert theirs <= ours
        assert len(theirs) > 0.75 * len(ours) or experiment.name == "beyond"
