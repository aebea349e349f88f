"""Past the paper: `refit` beside `fixed` volatility, in BZ21's designs and in harder ones.

Unlike the replication, this uses the library's own bandwidth search and null estimates.
"""

from dataclasses import replace

from hetcoint._bootstrap import innovations
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._rank.statistics import likelihood_ratios
from hetcoint._volatility.cross_validation import cross_validate, frobenius_path
from hetcoint._volatility.path import widened_path
from hetcoint._volatility.smoother import Shape
from hetcoint._volatility.weighting import weighting
from hetcoint.replication.simulations import bz21
from hetcoint.replication.simulations.bz21 import Design
from hetcoint.replication.simulations.experiment import Experiment, Record, Replication

TESTS = ("PLR-WBS", "fixed-VBS", "refit-VBS", "fixed-WBS", "refit-WBS", "refit-Rademacher")


def replicate(design: Design, replication: Replication) -> list[Record]:
    regression = design.regression(replication.generator())
    layout, residuals = regression.layout, regression.least_squares_residuals()
    path = widened_path(residuals, Shape(), cross_validate(frobenius_path(residuals), Shape()), "cv")
    plain, fixed, refit = weighting(None), weighting(path), weighting(path, "refit")
    pseudo, space = (PseudoLikelihood(layout, regression.as_samples()), ParameterSpace.of_rank(layout, design.rank))
    johansen, adaptive = estimate(regression, pseudo, space), estimate(regression, fixed(pseudo), space)
    runs = (
        (johansen, innovations.wild(johansen.residuals), [plain]),
        (adaptive, innovations.gaussian(path.roots()), [fixed, refit]),
        (adaptive, innovations.wild(residuals), [fixed, refit]),
        (adaptive, innovations.wild(residuals, "rademacher"), [refit]),
    )
    return [
        record
        for label, (null, shocks, weightings) in enumerate(runs)
        for record in replication.bootstrap(
            label, null, shocks, likelihood_ratios(layout, design.rank, *weightings), [null.distance] * len(weightings)
        )
    ]


def _key(design: Design) -> str:
    extras = "-garch" * design.garch + "-known-lags" * design.known_lags
    return f"{design.volatility}{extras}/p{design.series}/r{design.rank}/n{design.nobs}/a{design.a}"


_NULLS = [
    *bz21.NULLS.values(),
    *(Design(name, 200) for name in ("case1", "case2", "case3", "zeta2")),
    *(Design(name, 500, garch=True) for name in ("case1", "case3")),
    *(Design("case3", nobs, series=p, rank=r) for p, r in ((3, 0), (3, 1), (5, 0), (5, 2)) for nobs in (200, 500)),
    Design("case3", 200, series=5, known_lags=True),
    Design("zeta2", 200, series=3, rank=1),
    Design("zeta2", 200, series=5, rank=2, garch=True),
]
_WITH_POWER = [null for null in _NULLS if null.nobs == 500 or (null.series, null.nobs) == (2, 200)]
# A local alternative must be further away to be seen among more series.
_NULL_OF = {replace(null, a=-15 if null.series == 2 else -30): null for null in _WITH_POWER}
EXPERIMENT = Experiment(
    "beyond",
    {_key(design): design for design in (*_NULLS, *_NULL_OF)},
    TESTS,
    replicate,
    {_key(alternative): _key(null) for alternative, null in _NULL_OF.items()},
)
