"""The test of restrictions on alpha and beta."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import chdtrc, chdtri

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.setup import Setup, default_multiplier
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._checks.battery import model_warnings
from hetcoint._checks.cusum import variance_changes
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.estimate import estimate
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import (
    Array,
    Auto,
    BandwidthRule,
    BootstrapVolatility,
    Deterministic,
    DrawnFrom,
    Kernel,
    LagRule,
    Multiplier,
    Residuals,
    RestrictionBootstrap,
    RestrictionStatistic,
    Smoothing,
    check_choice,
)
from hetcoint._present.result import SingleTest, UsesVolatility
from hetcoint._present.table import Table, probability
from hetcoint._restrict.statistics import RestrictionStatistics
from hetcoint._vecm.fit import VECMResult, report_fit
from hetcoint._vecm.hypotheses import Hypothesis
from hetcoint._vecm.normalisation import specify
from hetcoint._vecm.structure import Structure, holding_at
from hetcoint._volatility.options import PathOptions, check_coefficient_count

TITLES = {"plr": "Pseudo-LR", "wald": "Sandwich Wald", "alr": "Adaptive LR"}
# Below this many observations a series, the chi-squared tests over-reject badly in BCRT's Tables 1-3.
SHORT_SAMPLE = 100
# A hypothesis can impose an explosive root, which is then no accident of estimation, and all draws inherit it.
IMPOSED_GROWTH = 1


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RestrictionResult(SingleTest, UsesVolatility):
    """`asymptotic_pvalue` is from chi-squared with `df` degrees of freedom; `asymptotic_caveat` says why it
    cannot be trusted, or is None. `restricted` and `unrestricted` are the two fits."""

    rank: int
    df: int
    asymptotic_pvalue: float
    asymptotic_caveat: str | None
    restricted: VECMResult
    unrestricted: VECMResult
    draw_from: str = "restricted"

    @property
    def conclusion(self) -> str:
        return f"Given rank {self.rank}, the hypothesis {self._verdict()}."

    def _numbers(self) -> dict[str, Any]:
        return super()._numbers() | {"df": self.df, "asymptotic_pvalue": self.asymptotic_pvalue}

    def _null_sample(self) -> Array:
        return super()._null_sample() if self.draws else chdtri(self.df, np.linspace(0.0005, 0.9995, 1000))

    def _body(self) -> list[Table]:
        extra = {"df": str(self.df)} | ({"χ² p-value": probability(self.asymptotic_pvalue)} if self.draws else {})
        test = self._test_table(f"{TITLES[self.method]} test of restrictions", extra)
        caveat = [self.asymptotic_caveat] if self.asymptotic_caveat and self.draws else []
        caveat += ["Samples are drawn from the unrestricted estimates."] * (self.draw_from == "unrestricted")
        return [*self.restricted._body()[-2:], replace(test, notes=[*test.notes, *caveat])]


def _caveat(model: Model, method: RestrictionStatistic, structure: Structure) -> str | None:
    """BCRT Theorems 1 and 2: under changing variance, only the Wald test on alpha is chi-squared."""
    if method == "alr":
        cause = "no theory gives the adaptive statistic this distribution"
    elif (method == "plr" or len(structure.tested_beta)) and variance_changes(model):
        cause = "the variance of these data changes over time"
    elif model.regression.nobs < SHORT_SAMPLE * model.layout.series:
        cause = f"with fewer than {SHORT_SAMPLE} observations a series it rejects too often"
    else:
        return None
    return f"The chi-squared p-value cannot be trusted: {cause}. Rely on the wild bootstrap."


@documented(
    'hetcoint.restriction_test(data, "beta[y,1] = -1", seed=1).df',
    "1",
    hypothesis='Text such as "beta[y3,*] = -1", a `Restriction`, or a list of both.',
    statistic='The pseudo-LR ("plr"), the sandwich Wald statistic ("wald") or the adaptive LR ("alr").',
    bootstrap='"wild", "iid" or "volatility" innovations, or "none" for the chi-squared p-value.',
    draw_from='The estimates that make the samples. Samples from the "unrestricted" ones are tested for the values '
    "that those estimates have (BCRT Remark 4.2).",
)
@serial_blas
def restriction_test(
    data: Any,
    hypothesis: Hypothesis,
    *,
    rank: int = 1,
    normalize: str | Sequence[str] | None = None,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    statistic: RestrictionStatistic = "plr",
    bootstrap: RestrictionBootstrap = "wild",
    bootstrap_volatility: BootstrapVolatility = "refit",
    draw_from: DrawnFrom = "restricted",
    multiplier: Multiplier | None = None,
    residuals: Residuals | None = None,
    draws: int = 999,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    bandwidth: float | BandwidthRule = "cv",
    kernel: Kernel = "gaussian",
    window: int | Sequence[int] | None = None,
    smoothing: Smoothing = "matrix",
    bandwidth_range: tuple[float, float] | None = None,
    decay: float | None = None,
    volatility: Any = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> RestrictionResult:
    """Test R_beta vec(beta) = q_beta and R_alpha vec(alpha) = q_alpha (BCRT eq. 5) in a VECM of given rank.

    The pseudo-LR statistic is n log |Omega~| / |Omega^|, and the Wald statistic is BCRT eq. 18. Bootstrap samples
    come from the restricted estimates (Algorithm 1), with a warning if those are explosive.
    """
    check_choice("statistic", statistic, RestrictionStatistic)
    check_choice("bootstrap", bootstrap, RestrictionBootstrap)
    check_choice("draw_from", draw_from, DrawnFrom)
    multiplier = multiplier or default_multiplier(statistic, bootstrap_volatility)
    plan = Plan.checked(bootstrap, draws, seed, level, multiplier, threads)
    weights = PathOptions(bandwidth, kernel, window, volatility, smoothing, bandwidth_range, decay)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    check_coefficient_count(model)
    narrow = specify(model, rank, normalize, hypothesis)
    structure, wide = narrow.structure, narrow.without_hypothesis(model)
    if structure.df == 0:
        raise InputError(
            "the hypothesis restricts nothing: it at most normalises the relations, and leaves no degree of "
            "freedom to test; add a restriction"
        )
    setup = Setup.build(model, plan, statistic == "alr", bootstrap_volatility, residuals, weights)
    null, free = (estimate(model.regression, setup.likelihood, each.structure.space) for each in (narrow, wide))
    path = setup.path if statistic == "alr" else None

    def of_samples(statistics: RestrictionStatistics) -> OfLikelihood:
        if statistic == "wald":
            return OfLikelihood(model.layout, lambda pseudo: [statistics.wald(pseudo)], reads_rows=True)
        weigh = setup.draw_weighting
        return OfLikelihood(model.layout, lambda pseudo: [statistics.likelihood_ratio(weigh(pseudo))], [weigh])

    statistics, source = RestrictionStatistics(model.layout, structure), null
    observed = max(null.distance - free.distance, 0.0)
    if statistic == "wald":
        observed = float(of_samples(statistics)(model.regression.as_samples())[0][0, 0])
        if not np.isfinite(observed):
            raise InputError("the sandwich variance of the restrictions is singular; use the plr statistic")
    if draw_from == "unrestricted":
        source = wide.normalised(free)
        statistics = RestrictionStatistics(model.layout, holding_at(model.layout, structure, source.alpha, source.beta))
    with plan.staffed() as plan:  # the workers draw, while the rest of the result is worked out
        drawing = None if bootstrap == "none" else replace(setup, plan=plan).start(source, of_samples(statistics))
        restricted = report_fit(model, narrow, null, path, null.problems("the restricted model", IMPOSED_GROWTH))
        unrestricted = report_fit(model, wide, free, path, free.problems("the unrestricted model"))
        caveat, checks = _caveat(model, statistic, structure), model_warnings(model)
        simulated = drawing() if drawing else None
    asymptotic = float(chdtrc(structure.df, observed))
    problems = simulated.problems(f"the {draw_from} model") if simulated else [caveat] if caveat else []
    if statistic == "wald" and normalize is None and narrow.normalize:
        problems.append(
            f"A Wald statistic depends on the normalisation, here on {', '.join(narrow.normalize)}. Choose series that "
            "surely enter the relations with normalize, or use the plr statistic."
        )
    return RestrictionResult(
        **setup.describe(),
        **outcome(observed, simulated, asymptotic),
        method=statistic,
        null_hypothesis="; ".join(narrow.hypothesis),
        alternative=f"any alpha and beta of rank {rank}",
        rank=rank,
        df=structure.df,
        draw_from=draw_from,
        asymptotic_pvalue=asymptotic,
        asymptotic_caveat=caveat,
        restricted=restricted,
        unrestricted=unrestricted,
        warnings=issue_warnings(
            [
                *narrow.problems,
                *checks,
                *setup.problems(),
                *restricted.warnings,
                *unrestricted.warnings,
                *problems,
            ]
        ),
    )
