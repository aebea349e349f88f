"""Time the library beside statsmodels and plain SciPy. Uses the papers' yields if HETCOINT_MIRROR has them."""

import os
import time
import tracemalloc
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import hetcoint
from hetcoint._analysis.steps import on_step
from hetcoint._bootstrap.workers import hired
from hetcoint._options import Array
from hetcoint.files import read_series
from hetcoint.replication.simulations.kr import LINEAR
from hetcoint.replication.sources.datasets import BUILT_IN

THREADS = 2
PLAIN_DRAWS = 2
DRAWS_AND_THREADS = ((1, 1), (999, 1), (999, THREADS), (9999, 1), (9999, THREADS))


def median_seconds(job: Callable[[], Any], repeats: int = 7, warm_up: bool = True) -> float:
    if warm_up:
        job()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return float(np.median(times))


def yields() -> pd.DataFrame:
    dataset, path = BUILT_IN["fama-bliss"], Path(os.environ.get("HETCOINT_MIRROR", ""), "UnsmFB_70-09.txt")
    if path.exists():
        return read_series(path, columns="3,12,36,60,120").add_prefix("y")
    assert dataset.stand_in is not None
    print(f"Stand-in data: the last 480 months of {dataset.stand_in.description}.")
    return dataset.stand_in.load().set_axis(dataset.raw_columns, axis=1)[-480:]


def machine_gain() -> None:
    """What two threads can gain here at arithmetic that needs no lock. Virtual cores may share one real core."""
    matrix = np.random.default_rng(1).standard_normal((300, 300))

    def products(threads: int) -> None:
        with hired(threads) as workers:
            list(workers.map(lambda _: (matrix @ matrix)[0, 0], range(100)))

    gains = [median_seconds(partial(products, 1), 1) / median_seconds(partial(products, THREADS), 1) for _ in range(9)]
    print(f"BLAS products, two threads over one: {np.median(gains):.2f} ({min(gains):.2f} to {max(gains):.2f})")


def linear_tests() -> None:
    """The reference and the jobs take turns, because a virtual machine's speed drifts."""
    frame = yields()
    values = frame.to_numpy()
    reference = partial(coint_johansen, values, 0, 1)
    shared: dict[str, Any] = {"lags": 2, "draws": 999, "seed": 1, "threads": THREADS}
    rank = partial(hetcoint.rank_test, frame, **shared)
    joint = partial(hetcoint.restriction_test, frame, "beta[y3,*] = -1; alpha[y3,*] = 0", rank=4, **shared)
    jobs: dict[str, tuple[Callable[..., Any], int, str]] = {
        "pseudo-LR": (rank, 5 * 999, "1/100"),
        "adaptive, fixed": (partial(rank, statistic="alr", bootstrap_volatility="fixed"), 5 * 999, "1/6"),
        "adaptive, refit": (partial(rank, statistic="alr"), 5 * 999, "1/14"),
        "joint restriction": (joint, 999, "1/10"),
    }
    for name, (job, draws, target) in jobs.items():
        job()
        turns: list[tuple[Callable[[], Any], int]] = [(reference, 50), (job, 1), (partial(job, threads=1), 1)]
        times = np.array([[median_seconds(*turn, warm_up=False) for turn in turns] for _ in range(9)])
        theirs, seconds, _ = np.median(times, axis=0)
        share, _, gain = np.median(times / times[:, 1:2], axis=0)
        print(f"{name}: {seconds:.3f} s, {seconds / draws * 1e6:.1f} us a draw; two threads over one: {gain:.2f}")
        print(f"    1/{share * draws:.0f} of one coint_johansen call of {theirs * 1e6:.0f} us (target: {target})")


def other_tests() -> None:
    """With a single draw, what is left is the fit and its checks, which run on one thread."""
    frame = yields()
    jobs: dict[str, Callable[..., Any]] = {
        "pseudo-LR": partial(hetcoint.rank_test, lags=2),
        "restriction": partial(hetcoint.restriction_test, hypothesis="alpha[y3,*] = 0", rank=4, lags=2),
        "autocorrelation": partial(hetcoint.autocorrelation_test, lags=2),
        "variance": partial(hetcoint.variance_test, lags=2),
        "ARCH": partial(hetcoint.arch_test, lags=2),
        "causality": partial(hetcoint.causality_test, cause="y3", lags=2),
        "null of cointegration": partial(hetcoint.null_test, bootstrap="wild"),
        "unit roots": hetcoint.unit_root_test,
        "constancy": lambda data, **options: hetcoint.fit_vecm(data, rank=4, lags=2).stability(**options),
    }
    for name, job in jobs.items():
        turns = [partial(job, frame, draws=draws, threads=threads, seed=1) for draws, threads in DRAWS_AND_THREADS]
        turns[-1]()
        times = np.array([[median_seconds(turn, 1, warm_up=False) for turn in turns] for _ in range(9)])
        (serial, _, usual, _, _), (few, many) = np.median(times, axis=0), np.median(times[:, 1::2] / times[:, 2::2], 0)
        print(f"{name}: {serial:.3f} s with one draw, and {usual:.3f} s with 999")
        print(f"    two threads over one: {few:.2f} with 999, {many:.2f} with 9,999")


def report_sections() -> None:
    """On one thread, where the steps run one after another."""
    frame, spent = yields(), Counter[str]()
    hetcoint.analyse(frame, draws=39, seed=1).to_html()  # loads the modules and the kernels
    marks = [("Verdict", time.perf_counter())]
    token = on_step.set(lambda section: marks.append((section, time.perf_counter())))
    analysis = hetcoint.analyse(frame, seed=1, threads=1)
    on_step.reset(token)
    marks.append(("Figures and page", time.perf_counter()))
    analysis.to_html()
    for (section, began), (_, ended) in pairwise([*marks, ("", time.perf_counter())]):
        spent[section] += round(1000 * (ended - began))
    print(
        "report, on one thread:", ", ".join(f"{section} {each / 1000:.1f} s" for section, each in spent.most_common())
    )
    model = {name: getattr(analysis, name) for name in ("rank", "lags", "deterministic", "outliers")}
    whole = median_seconds(partial(hetcoint.linearity_test, frame, **model, seed=1, threads=1), 1, warm_up=False)
    print(f"    its test of linearity with all 399 draws, as when it rejects: {whole:.1f} s")


def responses() -> None:
    """statsmodels has bands only for a VAR in levels, by simulation; its time is scaled up from fewer draws."""
    frame = yields()
    ours = median_seconds(
        lambda: hetcoint.fit_vecm(frame, rank=4, lags=2).impulse_responses(48, seed=1, threads=THREADS)
    )
    fitted, fewer = VAR(frame.to_numpy()).fit(2), 111
    theirs = median_seconds(lambda: fitted.irf_errband_mc(orth=True, repl=fewer, steps=48), 1) * 999 / fewer
    print(f"fit and responses, horizon 48, 999 draws: {ours:.3f} s, against {theirs:.1f} s for statsmodels")


def plain_sup_lr(columns: Array) -> float:
    """KR section 6 as printed: at each point of the grid, a scalar search for beta around least squares."""
    lagged, levels, changes = np.split(columns.T, [2, 4], axis=1)

    def log_variance(slope: float, shape: float, location: float) -> float:
        z = levels @ [1, slope]
        regressors = np.column_stack([z, z / (1 + np.exp(shape * (z - location) ** 2)), lagged])
        errors = changes - regressors @ np.linalg.lstsq(regressors, changes)[0]
        return float(np.linalg.slogdet(errors.T @ errors)[1])

    linear = minimize_scalar(log_variance, bracket=(-1, -0.8), args=(0, 0), tol=1e-4)
    bracket = linear.x - 0.01, linear.x + 0.01
    grid = [(shape, location) for shape in np.linspace(0, 1, 50) for location in np.linspace(-1, 1, 50)]
    best = min(minimize_scalar(log_variance, bracket=bracket, args=point, tol=1e-4).fun for point in grid)
    return float(len(changes) * (linear.fun - best))


def nonlinear_test() -> None:
    generator = np.random.default_rng(1)
    samples = [LINEAR.sample(generator, 500) for _ in range(PLAIN_DRAWS)]
    began = time.perf_counter()
    for sample in samples:
        plain_sup_lr(sample.columns)
    plain = (time.perf_counter() - began) / PLAIN_DRAWS * 400
    levels = np.vstack([np.zeros((2, 2)), samples[0].changes.T.cumsum(axis=0)])
    options: dict[str, Any] = {"lags": 2, "deterministic": "none", "region": "paper", "seed": 1, "threads": THREADS}
    test = partial(hetcoint.linearity_test, levels, draws=399, **options)
    test()
    times = np.array([[median_seconds(each, 1, False) for each in (test, partial(test, threads=1))] for _ in range(9)])
    ours = np.median(times[:, 0])
    print(
        f"sup-LR, T = 500, 399 draws: {ours:.2f} s, against {plain:.0f} s for the plain loop: "
        f"{plain / ours:.0f} times (target: 200)"
    )
    print(f"    two threads over one: {np.median(times[:, 1] / times[:, 0]):.2f}")


def scaling() -> None:
    for nobs in (2_000, 20_000, 200_000):
        noise = np.random.default_rng(1).standard_normal((nobs, 2)) * np.linspace(1, 3, nobs)[:, None]
        job = partial(
            hetcoint.rank_test, noise.cumsum(axis=0), lags=2, statistic="alr", draws=199, seed=1, threads=THREADS
        )
        tracemalloc.start()
        began = time.perf_counter()
        job()
        seconds, peak = time.perf_counter() - began, tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"adaptive test, 2 series, n = {nobs:,}, 199 draws: {seconds:.2f} s, {peak / 1e6:.0f} MB of arrays")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    machine_gain()
    linear_tests()
    other_tests()
    report_sections()
    responses()
    nonlinear_test()
    scaling()
