"""Is beta the same throughout the sample? Recursive estimates, and the test of Hansen and Johansen (1999)."""

from dataclasses import dataclass, field
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Meanwhile, Plan
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError, issue_warnings
from hetcoint._kernels.constancy import cumulated_scores
from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.moments import combined
from hetcoint._model.estimate import estimate
from hetcoint._model.likelihood import AdaptiveLikelihood, Likelihood, ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import TIME_POWERS, Layout
from hetcoint._options import Array
from hetcoint._present.chart import Chart
from hetcoint._present.dynamics import recursive_chart
from hetcoint._present.result import BULKY, SingleTest
from hetcoint._present.table import Table
from hetcoint._vecm.draws import by_draw, by_lane, inverse, normalised_relations, residual_loadings
from hetcoint._vecm.dynamics.system import Fitted, check_storage
from hetcoint._vecm.dynamics.uncertainty import coefficients_of
from hetcoint._vecm.intervals import draw_weighting
from hetcoint._vecm.structure import Structure, analyse
from hetcoint._volatility.weighting import data_likelihood, weighting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RECURSIONS = 12 * WIDTH
# Later observations keep this weight, so that a regime that has not begun leaves the regression regular.
TRACE = 1e-4


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StabilityResult(SingleTest):
    """`recursive` holds beta's free entries, estimated on the sample up to each date. `path` is the statistic at each
    date; `statistic` is its maximum, reached at `peak_at`."""

    rank: int
    peak_at: str
    critical_value: float
    recursive: pd.DataFrame = field(metadata=BULKY)
    path: pd.Series = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        advice = f": the evidence of a change peaks at {self.peak_at}. Try a shorter sample, or a break just after it"
        return f"A constant beta {self._verdict()}{advice * self.rejected}."

    def to_frame(self) -> pd.DataFrame:
        """The recursive estimates."""
        return self.recursive.copy()

    def _body(self) -> list[Table]:
        return [self._test_table("Test that the cointegrating relations are constant", {"Peak at": self.peak_at})]

    def plot(self) -> "Figure":
        """The statistic by date against its critical value, and the recursive estimates."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return recursive_chart(self.path, self.critical_value, self.recursive)


def _net_levels(pseudo: PseudoLikelihood, beta: Array) -> Array:
    """The loadings, draw by draw, that give the levels net of the short-run terms and of the relations."""
    (_, _, short, long), moments = pseudo.layout, by_draw(pseudo.moments)
    every = np.broadcast_to(np.eye(moments.shape[-1]), moments.shape)
    levels = every[:, :, short : short + long]
    others = np.concatenate([every[:, :, :short], beta @ levels], axis=2)
    crossed = moments @ others.mT
    return levels - levels @ crossed @ inverse(others @ crossed) @ others


def score_path(likelihood: Likelihood, structure: Structure, has_constant: bool) -> Array:
    """S_t' H^-1 S_t, as (groups, n, WIDTH). S_t sums the scores of beta's free entries up to date t, net of the other
    coefficients, and H is their information."""
    (series, _, _, long), rank = likelihood.layout, structure.space.rank
    pseudo = likelihood.pseudo if isinstance(likelihood, AdaptiveLikelihood) else likelihood
    alpha, beta = normalised_relations(likelihood.maximise(structure.space), structure)
    levels, residuals = _net_levels(pseudo, beta), residual_loadings(coefficients_of(likelihood, alpha, beta))
    basis = structure.beta.basis
    if has_constant:  # the relations' level is then a part of it, and may shift too
        levels, long = np.pad(levels, ((0, 0), (0, 0), (0, 1), (0, 0))), long + 1
        levels[:, :, -1, 0] = 1
        basis = np.pad(basis.reshape(rank, long - 1, -1), ((0, 0), (0, 1), (0, 0))).reshape(rank * long, -1)
        basis = np.hstack([basis, np.eye(rank * long)[:, long - 1 :: long]])
    if isinstance(likelihood, AdaptiveLikelihood):
        weights = likelihood.weights
    else:
        omega = residuals @ by_draw(pseudo.moments) @ residuals.mT / pseudo.nobs
        weights = by_lane(inverse(omega)[..., np.tri(series, dtype=bool), None])
    samples = combined(pseudo.samples, by_lane(np.concatenate([levels, residuals], axis=2)))
    return cumulated_scores(samples, weights, by_lane(alpha), np.ascontiguousarray(basis.T))


def recursive_estimates(fitted: Fitted) -> pd.DataFrame:
    """On growing samples, from a quarter of the whole. The short-run terms are taken out once, on the whole sample."""
    model, specification, fit = fitted.model, fitted.specification, fitted.estimate
    (series, _, short, long), nobs, structure = model.layout, model.regression.nobs, specification.structure
    layout = Layout(series, 0, 0, long)
    structure = analyse(
        layout, structure.space.rank, structure.tested_alpha, structure.identifying + structure.tested_beta
    )
    others, levels = np.split(model.regression.regressors, [short])
    levels = levels - np.linalg.lstsq(others.T, levels.T)[0].T @ others
    columns = np.vstack([levels, fit.coefficients[:, short:] @ levels + fit.residuals])
    ends = np.linspace(min(max(nobs // 4, 3 * (series + long)), nobs), nobs, RECURSIONS).round().astype(int)
    weights, estimates = weighting(fitted.path), []
    for group in ends.reshape(-1, WIDTH):
        samples = columns[None, :, :, None] * np.where(np.arange(nobs)[:, None] < group, 1, TRACE)
        likelihood = weights(PseudoLikelihood(layout, np.ascontiguousarray(samples)))
        beta = normalised_relations(likelihood.maximise(structure.space), structure)[1]
        estimates.append(beta.reshape(WIDTH, -1) @ specification.to_beta.T)
    names = [f"beta[{row},{relation + 1}]" for relation in range(structure.space.rank) for row in model.long_names]
    frame = pd.DataFrame(np.vstack(estimates), model.index[ends - 1], names).iloc[np.unique(ends, return_index=True)[1]]
    regimes = np.arange(len(names)) % long >= long - len(model.terms.restricted())
    return frame.loc[:, specification.free_entries()[: len(names)] & ~regimes]


def constancy_test(fitted: Fitted, plan: Plan, meanwhile: Meanwhile = lambda: None) -> tuple[Array, Draws]:
    """The statistic at each date, and the draws of its maximum."""
    model, structure, fit = fitted.model, fitted.specification.structure, fitted.estimate
    if not structure.beta.basis.shape[1]:
        raise InputError("the hypothesis fixes all of beta, so no entry can move; test a fit without it")
    rank, has_constant = structure.space.rank, bool(TIME_POWERS[model.deterministic][0])
    check_storage(
        WIDTH, rank ** (2 if fitted.path else 1) * model.layout.long * model.regression.nobs, "fewer series or rows"
    )
    path = score_path(data_likelihood(model, fitted.path), structure, has_constant)[0, :, 0]
    if not np.isfinite(path).all():
        raise InputError("the information on beta is singular, so its constancy cannot be tested; lower the rank")
    weights = draw_weighting(fitted.path)

    def peaks(pseudo: PseudoLikelihood) -> list[Array]:
        return [score_path(weights(pseudo), structure, has_constant).max(axis=1)]

    statistic = OfLikelihood(model.layout, peaks, [weights], reads_rows=True, reads_impulses=has_constant)
    return path, plan.run(fit, statistic, meanwhile, residuals=fit.residuals)


def _weak_relations(fitted: Fitted, plan: Plan) -> list[str]:
    """A large change in beta leaves no sign of a relation, and then no sign of the change either."""
    model, fewer = fitted.model, fitted.estimate.alpha.shape[1] - 1
    space, likelihood = ParameterSpace.of_rank(model.layout, fewer), data_likelihood(model, fitted.path)
    null, weights = estimate(model.regression, likelihood, space), weighting(fitted.path)
    statistic = OfLikelihood(model.layout, lambda pseudo: [weights(pseudo).distance(space)], [weights])
    pvalue = plan.run(null, statistic, residuals=null.residuals, key=(1,)).pvalue(null.distance).pvalue
    problem = (
        f"The data hardly support this many relations (p = {pvalue:.2f} for rank {fewer}). A large change in beta "
        "looks just like that, and this test would miss it: look at the equilibrium errors, with fit.plot()."
    )
    return [problem] * (pvalue > max(plan.level, 1 / (1 + plan.draws)))


def stability(fitted: Fitted, plan: Plan) -> StabilityResult:
    model, recursive = fitted.model, cache(partial(recursive_estimates, fitted))
    path, drawn = constancy_test(fitted, plan, recursive)
    valid = drawn.values[np.isfinite(drawn.values)]
    allowed = int(plan.level * (len(valid) + 1) + 1e-9)
    doubts = [] if drawn.pvalue(path.max()).pvalue <= plan.level else _weak_relations(fitted, plan)
    fields = fitted.describe(issue_warnings([*doubts, *plan.problems(), *drawn.problems("the test of constancy")]))
    fields.update(plan.describe(), method="sup-nyblom")
    return StabilityResult(
        **fields,
        **outcome(float(path.max()), drawn),
        null_hypothesis="beta is the same at every date",
        alternative="it changes at some date",
        peak_at=row_label(model.index, int(path.argmax())),
        critical_value=float(np.sort(valid)[-allowed]) if allowed else np.inf,
        recursive=recursive(),
        path=pd.Series(path, model.index, name="statistic"),
    )
