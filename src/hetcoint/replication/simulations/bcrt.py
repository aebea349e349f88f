"""BCRT section 5: the size of the pseudo-LR and Wald tests on beta, on alpha, and on both."""

from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import product

import numpy as np
from scipy.special import chdtrc

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import Layout, build_regression, is_explosive
from hetcoint._options import Array
from hetcoint._restrict.statistics import RestrictionStatistics
from hetcoint._vecm.equations import Equations
from hetcoint._vecm.structure import Structure, analyse
from hetcoint.replication.simulations import errors
from hetcoint.replication.simulations.experiment import (
    DISCARDED,
    Experiment,
    Record,
    Replication,
    first_lane,
    simulate_levels,
    without_bootstrap,
)

ADJUSTMENT = -0.2
SERIES, CASES, SAMPLE_SIZES = (2, 3, 4), (1, 2, 3), (100, 200, 400)
HYPOTHESES, STATISTICS, SCHEMES = ("beta", "alpha", "both"), ("PLR", "Wald"), ("Asy", "IBS", "WBS")


@dataclass(frozen=True)
class Design:
    series: int
    garch: bool
    case: int
    nobs: int

    @cached_property
    def roots(self) -> Array:
        return errors.symmetric_roots(errors.variance_path(self.case, errors.early_fall(self.nobs), self.series))

    def levels(self, generator: np.random.Generator) -> Array:
        impact = np.zeros((self.series, self.series))
        impact[0, 0] = ADJUSTMENT
        return simulate_levels(
            np.empty((self.series, 0)), impact, errors.draw_errors(generator, self.roots, self.garch)
        )


@cache
def _hypothesis(layout: Layout, name: str) -> tuple[Structure, RestrictionStatistics]:
    """All entries but the first are zero, in beta (whose constant is free), in alpha, or in both."""
    first = np.eye(layout.series)[0]
    on_alpha = Equations(np.eye(layout.series), 0 * first).take([] if name == "beta" else [*range(1, layout.series)])
    on_beta = Equations(np.eye(layout.series, layout.long), first).take(
        [*range(1 if name == "alpha" else layout.series)]
    )
    structure = analyse(layout, 1, on_alpha, on_beta)
    return structure, RestrictionStatistics(layout, structure)


def _both_statistics(statistics: RestrictionStatistics, pseudo: PseudoLikelihood) -> list[Array]:
    return [statistics.likelihood_ratio(pseudo), statistics.wald(pseudo)]


def replicate(design: Design, replication: Replication) -> list[Record]:
    regression = build_regression(design.levels(replication.generator()), 1, "restricted-constant")
    pseudo = PseudoLikelihood(regression.layout, regression.as_samples())
    records: list[Record] = []
    for label, name in enumerate(HYPOTHESES):
        structure, statistics = _hypothesis(regression.layout, name)
        null = estimate(regression, pseudo, structure.space)
        observed = first_lane(_both_statistics(statistics, pseudo))
        columns = [[without_bootstrap(value, chdtrc(structure.df, value)) for value in observed]]
        explosive, residuals = is_explosive(null.largest_root), null.residuals
        both = OfLikelihood(regression.layout, partial(_both_statistics, statistics), reads_rows=True)
        for scheme, shocks in enumerate((innovations.iid(residuals), innovations.wild(residuals))):
            columns.append(
                [DISCARDED] * 2
                if explosive
                else replication.bootstrap(2 * label + scheme, null, shocks, both, observed)
            )
        records += [record for by_scheme in zip(*columns, strict=True) for record in by_scheme]
    return records


_DESIGNS = {
    f"p{series}/{'garch' if garch else 'iid'}/case{case}/n{nobs}": Design(series, garch, case, nobs)
    for series, garch, case, nobs in product(SERIES, (False, True), CASES, SAMPLE_SIZES)
}
_TESTS = tuple("-".join(parts) for parts in product(HYPOTHESES, STATISTICS, SCHEMES))
EXPERIMENT = Experiment("bcrt", _DESIGNS, _TESTS, replicate, {})
