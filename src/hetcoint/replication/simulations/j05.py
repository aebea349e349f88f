"""J05 section 5.2: rejection rates of the point optimal test and of Shin's, in their printed form."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.signal import lfilter

from hetcoint._null.design import POWERS
from hetcoint._null.distributions import recommended_lambda, tabulated
from hetcoint._null.statistics import corrected_regression
from hetcoint._options import Array, NullDeterministic
from hetcoint.replication.simulations.experiment import Experiment, Record, Replication, without_bootstrap

NOBS, BURN_IN = 200, 100
CASES: tuple[NullDeterministic, ...] = ("constant", "trend")
PERSISTENCES = CORRELATIONS = (0, 0.5, 0.8)
THETAS = (1, 0.975, 0.95, 0.925, 0.9)


@dataclass(frozen=True)
class Design:
    deterministic: NullDeterministic
    persistence: float
    theta: float
    correlation: float

    def levels(self, generator: np.random.Generator) -> Array:
        """Eqs. 3, 4 and 8."""
        mixing = np.array([[1, self.correlation], [0, np.sqrt(1 - self.correlation**2)]])
        noise = generator.standard_normal((BURN_IN + NOBS, 2)) @ mixing
        errors = lfilter([1 - self.persistence], [1, -self.persistence], noise, axis=0)[BURN_IN:]
        sums = errors.cumsum(axis=0)
        return np.column_stack([self.theta * errors[:, 0] + (1 - self.theta) * sums[:, 0], sums[:, 1]])


def replicate(design: Design, replication: Replication) -> list[Record]:
    case = design.deterministic
    regression = corrected_regression(design.levels(replication.generator()), case, "printed")
    point_optimal, shin = regression.point_optimal(recommended_lambda(POWERS[case], 1)), regression.shin()
    return [
        without_bootstrap(point_optimal, tabulated("point-optimal", case, 1).pvalue(point_optimal)),
        without_bootstrap(shin, tabulated("shin", case, 1).pvalue(shin)),
    ]


_DESIGNS = {
    f"{case}/a{a}/theta{theta}/rho{rho}": Design(case, a, theta, rho)
    for case, a, theta, rho in product(CASES, PERSISTENCES, THETAS, CORRELATIONS)
}
EXPERIMENT = Experiment("j05", _DESIGNS, ("PT", "ST"), replicate, {})
