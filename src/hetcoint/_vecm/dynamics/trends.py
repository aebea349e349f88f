"""Common trends: what lasts of a shock, how fast the rest dies out, and which series leads."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.linalg import null_space

from hetcoint._bootstrap.plan import Plan
from hetcoint._data.events import bridged
from hetcoint._errors import InputError, issue_warnings
from hetcoint._model.model import Model
from hetcoint._model.regression import TIME_POWERS
from hetcoint._model.terms import regime_columns
from hetcoint._options import Array
from hetcoint._present.dynamics import LONGEST_HALF_LIFE, half_life, trend_tables
from hetcoint._present.result import BULKY, percent
from hetcoint._present.style import legend_below, panels
from hetcoint._present.table import Table
from hetcoint._vecm.dynamics.implied import Implied, drawing
from hetcoint._vecm.dynamics.system import Fitted, advanced, at_impact, levels_form, user_variances
from hetcoint._vecm.dynamics.uncertainty import band, plausible
from hetcoint._vecm.dynamics.variance import ShockVariance

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SINGULAR = 1e-9


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CommonTrendsResult(Implied):
    """`long_run_impact` has a row for each series, and a column for each unit innovation. `permanent` and `transitory`
    add up to the series. `half_lives` are in periods, and infinite beyond 2,000. `shares` is None unless there is one
    common trend."""

    long_run_impact: pd.DataFrame
    half_lives: pd.DataFrame
    shares: pd.DataFrame | None
    permanent: pd.DataFrame = field(metadata=BULKY)
    transitory: pd.DataFrame = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        lives = "; ".join(
            f"{half_life(estimate)} periods in {name} ({half_life(lower)} to {half_life(upper)})"
            for name, (estimate, lower, upper) in self.half_lives.iterrows()
        )
        text = f"Half of a deviation is gone after {lives}, with {percent(self.coverage)} intervals."
        if self.shares is None:
            return text
        lower, upper = self.shares["information_lower"], self.shares["information_upper"]
        leader = lower.idxmax()
        if lower[leader] <= upper.drop(leader).max():
            return f"{text} The information shares overlap, so they do not tell which series leads the common trend."
        share = " to ".join(dict.fromkeys(f"{bound[leader]:.0%}" for bound in (lower, upper)))
        return f"{text} At these estimates {leader} leads, with {share} of the common trend's variance."

    def to_frame(self) -> pd.DataFrame:
        """The half-lives."""
        return self.half_lives.copy()

    def _body(self) -> list[Table]:
        return trend_tables(self.long_run_impact, self.half_lives, self.shares, self.coverage)

    def plot(self) -> "Figure":
        """Each series with its permanent part."""
        count = len(self.columns)
        with panels(count, columns=1 if count < 4 else 2, height=1.7) as (figure, axes):
            for axis, (name, permanent) in zip(axes, self.permanent.items(), strict=True):
                paths = np.column_stack([permanent + self.transitory[name], permanent])
                lines = axis.plot(permanent.index, paths, linewidth=0.8)
                axis.set_title(name)
            legend_below(figure, lines, ["Series", "Permanent part"])
        return figure


def half_lives(slopes: Array, beta: Array, variances: Array) -> Array:
    """(draws, r): when the root of each relation's persistence profile (Pesaran and Shin 1996) first falls to a half.
    For an AR(1) that is log(1/2) / log(root), since the logarithm is interpolated between periods."""
    series, state = beta.shape[-2], at_impact(slopes, np.linalg.cholesky(variances))

    def log_sizes(beta: Array, state: Array) -> Array:
        return np.log(((beta.mT @ state[:, :series]) ** 2).sum(axis=-1) + 1e-300) / 2

    lives, open_ = np.full((len(beta), beta.shape[-1]), np.inf), np.arange(len(beta))
    start = log_sizes(beta, state) + np.log(0.5)
    gap = np.full_like(lives, np.log(2))
    with np.errstate(all="ignore"):
        for period in range(LONGEST_HALF_LIFE):
            state = advanced(slopes, state)
            earlier, gap = gap, log_sizes(beta, state) - start
            found = np.where(gap <= 0, period + earlier / (earlier - gap), np.inf)
            lives[open_] = np.minimum(lives[open_], np.where(earlier > 0, found, np.inf))
            going = np.isinf(lives[open_]).any(axis=1)
            if not going.all():
                open_, slopes, beta, state, start, gap = (x[going] for x in (open_, slopes, beta, state, start, gap))
            if not len(open_):
                break
    return lives


def _inverted(matrix: Array, meaning: str) -> Array:
    if np.linalg.svd(matrix, compute_uv=False)[-1] < SINGULAR:
        raise InputError(f"the common trends do not exist at these estimates, because {meaning}")
    return np.linalg.inv(matrix)


def _deviations(model: Model, errors: pd.DataFrame) -> Array:
    """The equilibrium errors, less the part that the unrestricted constant, trend and regimes give them."""
    rows = np.arange(len(errors)) + 1.0
    terms = [(rows / len(rows)) ** power for power in TIME_POWERS[model.deterministic][0]]
    terms += [
        each for power in model.terms.regime_powers[0] for each in regime_columns(rows, model.terms.breaks, power)
    ]
    design, clean = np.reshape(terms, (-1, len(rows))).T, ~np.isin(rows - 1, model.terms.outliers)
    return errors.to_numpy() - design @ np.linalg.lstsq(design[clean], errors.to_numpy()[clean])[0]


def _shares(weights: Array, components: Array, variances: Array, names: list[str]) -> pd.DataFrame:
    """Gonzalo and Granger's (1995) component shares, and Hasbrouck's (1995) with each series ordered last and first."""
    first = (variances @ weights) ** 2 / np.diag(variances)
    last = weights**2 / np.diag(np.linalg.inv(variances))
    bounds = np.sort([last, first], axis=0) / (weights @ variances @ weights)
    columns = {"component": components, "information_lower": bounds[0], "information_upper": bounds[1]}
    return pd.DataFrame(columns, index=names)


def common_trends(fitted: Fitted, errors: pd.DataFrame, plan: Plan) -> CommonTrendsResult:
    model, specification = fitted.model, fitted.specification
    (series, terms, short, _), fit = model.layout, specification.normalised(fitted.estimate)
    alpha, beta, to_user = fit.alpha, fit.beta[:series], model.scale[:, None] / model.scale
    if np.linalg.matrix_rank(beta, SINGULAR * np.abs(fit.beta).max()) < beta.shape[1]:
        raise InputError("the common trends do not exist, because a relation holds none of the series")
    trends, loadings = null_space(alpha.T), null_space(beta.T)
    gamma = np.eye(series) - fit.coefficients[:, terms:short].reshape(series, -1, series).sum(axis=1)
    impact = loadings @ _inverted(trends.T @ gamma @ loadings, "the series look I(2)") @ trends.T
    lasting = loadings @ _inverted(trends.T @ loadings, "beta' alpha is singular") @ trends.T
    passing = model.scale[:, None] * alpha @ np.linalg.inv(beta.T @ alpha) / specification.sizes
    lasting_part = bridged(model.frame.to_numpy() - _deviations(model, errors) @ passing.T, model.terms.outliers)
    permanent = pd.DataFrame(lasting_part, model.frame.index, model.names)

    variance = ShockVariance(fitted, "average")
    drawn = plausible(fitted, variance, plan, "the half-lives")

    def lives_of(coefficients: Array, beta: Array, variances: Array) -> Array:
        relations = beta[:, :series] / model.scale[:, None]
        return half_lives(levels_form(model, coefficients), relations, user_variances(model, variances))

    lives = lives_of(fit.coefficients[None], fit.beta[None], variance.value[None])[0]
    lower, upper = band(lives_of(drawn.coefficients, drawn.beta, drawn.variances), lives, 1 - plan.level)
    one_trend = trends.shape[1] == 1
    return CommonTrendsResult(
        **fitted.describe(issue_warnings(drawn.problems)),
        **drawing(plan, drawn.failed),
        long_run_impact=pd.DataFrame(impact * to_user, model.names, model.names),
        half_lives=pd.DataFrame({"estimate": lives, "lower": lower, "upper": upper}, index=errors.columns),
        shares=_shares(trends[:, 0], np.diag(lasting), variance.value, model.names) if one_trend else None,
        permanent=permanent,
        transitory=model.frame - permanent,
    )
