"""KR section 6: size and power of the sup-LR test of linearity, and of the LR test of beta = (1, -1)."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from hetcoint._bootstrap import innovations
from hetcoint._kernels.transition import Form
from hetcoint._kernels.transition_recursion import simulate_transition
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import Layout, Regression, build_regression, in_every_lane
from hetcoint._nonlinear import statistics
from hetcoint._nonlinear.estimate import EXPLOSIVE, transition_estimate
from hetcoint._nonlinear.likelihood import TransitionLikelihood, likelihood_ratio, nested_optima
from hetcoint._nonlinear.region import RegionOption, make_region
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._vecm.equations import Equations
from hetcoint._vecm.structure import analyse
from hetcoint.replication.simulations.experiment import DISCARDED, Experiment, Record, Replication

LAYOUT = Layout(series=2, terms=0, short=2, long=2)
SAMPLE_SIZES = (250, 500, 1000)
# The paper gives no region for the test on beta. Its grid starts above the true A, so this one goes lower.
BETA_TEST_REGION = ((0.001, 1.0), (-1.0, 1.0))
Pair = tuple[float, float]


@dataclass(frozen=True)
class Process:
    """Appendix E, with alpha and delta of the nonlinear designs exchanged: see docs/misprints.md."""

    slope: float
    alpha: Pair
    delta: Pair
    location: float
    shape: float
    phi: tuple[Pair, Pair]
    omega: tuple[Pair, Pair]

    def sample(self, generator: np.random.Generator, nobs: int) -> Regression:
        """A path from rest; one that explodes is NaN from there on."""
        shocks = generator.standard_normal((nobs, 2)) @ np.linalg.cholesky(self.omega).T
        relations = np.array([[0, 0, 1, self.slope]]), np.zeros(1), np.ones(1), EXPLOSIVE
        columns = simulate_transition(
            build_regression(np.zeros((nobs + 2, 2)), 2, "none").columns,
            np.column_stack([self.phi, self.alpha, self.delta]),
            (0, 2),
            relations,
            in_every_lane(np.array([self.location, np.sqrt(self.shape)]))[0],
            Form(1, 1, True, False, False),
            in_every_lane(shocks),
        )
        return Regression(LAYOUT, np.ascontiguousarray(columns[0, :, :, 0]))


# fmt: off
LINEAR = Process(-0.8724, (-0.0211, 0.0015), (0.0, 0.0), 0.0, 0.0,
                 ((0.2097, -0.0907), (0.4468, 0.4295)), ((0.0916, 0.0242), (0.0242, 0.0415)))
SPREAD = Process(-1.0, (-7.4947, 0.2975), (14.3870, -0.2793), 0.1079, 0.0041,
                 ((0.2395, -0.0899), (0.4201, 0.4034)), ((0.0861, 0.0251), (0.0251, 0.0417)))
NONLINEAR = Process(-0.9282, (-7.3486, 0.1382), (14.7819, -0.2765), 0.1009, 0.0037,
                    ((0.2339, -0.0970), (0.4193, 0.4338)), ((0.0874, 0.0247), (0.0247, 0.0415)))
# fmt: on


@dataclass(frozen=True)
class Design:
    process: Process
    nobs: int
    tests_beta: bool


@cache
def transition_model(region: RegionOption, spread: bool = False) -> TransitionModel:
    """beta = (1, b), or (1, -1) for the `spread`."""
    on_beta = Equations(np.eye(2), np.array([1.0, -1.0])).take([0, 1] if spread else [0])
    structure = analyse(LAYOUT, 1, Equations.none(2), on_beta)
    return TransitionModel(LAYOUT, 0, structure, make_region(region, 1, 1, True, np.ones(1)))


def _test_linearity(regression: Regression, pseudo: PseudoLikelihood, replication: Replication) -> list[Record]:
    model = transition_model("paper")
    likelihood = TransitionLikelihood(model, pseudo)
    optimum = likelihood.maximise()
    shocks = innovations.wild(transition_estimate(model, regression, optimum).residuals)
    null, observed = estimate(regression, pseudo, model.structure.space), likelihood.sup_lr(optimum)[0, :1]
    return replication.bootstrap(0, null, shocks, partial(statistics.sup_lr, model), observed.tolist())


def _test_beta(regression: Regression, pseudo: PseudoLikelihood, replication: Replication) -> list[Record]:
    models = transition_model(BETA_TEST_REGION, spread=True), transition_model(BETA_TEST_REGION)
    optima = nested_optima(*(TransitionLikelihood(model, pseudo) for model in models))
    null, free = (transition_estimate(model, regression, best) for model, best in zip(models, optima, strict=True))
    shocks, observed = innovations.wild(free.residuals), likelihood_ratio(*optima)[0, :1]
    return replication.bootstrap(0, null, shocks, partial(statistics.lr, *models), observed.tolist())


def replicate(design: Design, replication: Replication) -> list[Record]:
    regression = design.process.sample(replication.generator(), design.nobs)
    if not np.isfinite(regression.columns).all():
        return [DISCARDED]
    with np.errstate(all="ignore"):
        pseudo = PseudoLikelihood(LAYOUT, regression.as_samples())
        return (_test_beta if design.tests_beta else _test_linearity)(regression, pseudo, replication)


TABLES = {
    "linearity-size": (LINEAR, False),
    "beta-size": (SPREAD, True),
    "linearity-power": (NONLINEAR, False),
    "beta-power": (NONLINEAR, True),
}
_DESIGNS = {
    f"{name}/n{nobs}": Design(process, nobs, tests_beta)
    for name, (process, tests_beta) in TABLES.items()
    for nobs in SAMPLE_SIZES
}
EXPERIMENT = Experiment("kr", _DESIGNS, ("LR",), replicate, {}, levels=(0.01, 0.05, 0.1))
