"""What every result can do, and the fields that several share."""

import dataclasses
import json
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._options import Array
from hetcoint._present.style import plot_against_null
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
# Marks a field as long as the sample or the draws, which JSON leaves out.
BULKY = {"json": False}

_CASES = {
    "none": "no constant or trend",
    "restricted-constant": "a constant in the cointegrating relations only",
    "constant": "an unrestricted constant",
    "restricted-trend": "an unrestricted constant, and a trend in the cointegrating relations only",
    "trend": "an unrestricted constant and trend",
}
_SCHEMES = {
    "wild": "wild bootstrap",
    "iid": "i.i.d. bootstrap",
    "volatility": "volatility bootstrap",
    "limit": "simulation of the limit distribution given the volatility path",
}


def _key(key: Any) -> str:
    return str(key).removesuffix(" 00:00:00") if isinstance(key, pd.Timestamp) else str(key)


def jsonable(value: Any) -> Any:
    """Plain lists, dicts and numbers; a value that is not finite becomes None."""
    if dataclasses.is_dataclass(value):
        kept = (each.name for each in dataclasses.fields(value) if each.metadata.get("json", True))
        return {name: jsonable(getattr(value, name)) for name in kept}
    if isinstance(value, pd.DataFrame):
        return jsonable(value.to_dict(orient="index"))
    if isinstance(value, dict):
        return {_key(key): jsonable(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [jsonable(each) for each in value]
    if isinstance(value, np.generic):
        return jsonable(value.item())
    if isinstance(value, complex):
        return [value.real, value.imag]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def percent(level: float) -> str:
    return f"{100 * level:g}%"


def dummy_notes(seasons: int | None, breaks: Sequence[str], outliers: Sequence[str]) -> list[str]:
    notes = [f"Dummies for {seasons} seasons."] if seasons else []
    notes += [f"New regimes from: {', '.join(breaks)}."] if breaks else []
    return notes + ([f"Outliers, left out by impulse dummies: {', '.join(outliers)}."] if outliers else [])


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result(ABC):
    """An immutable result. `nobs` counts the observations used, which run from `start` to `end`. `notes`
    say what was done to the data, such as sorting them."""

    columns: tuple[str, ...]
    nobs: int
    start: str
    end: str
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    @abstractmethod
    def conclusion(self) -> str:
        """The finding, in words."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The main numbers as a DataFrame."""

    @abstractmethod
    def plot(self) -> "Figure":
        """A Matplotlib figure of the result."""

    @abstractmethod
    def _body(self) -> list[Table]: ...

    def _settings(self) -> list[str]:
        return [
            f"Series: {', '.join(self.columns)}. {self.nobs} observations, {self.start} to {self.end}.",
            *self.notes,
        ]

    def _tables(self, with_conclusion: bool = True) -> list[Table]:
        *first, last = self._body()
        warnings = [f"Warning: {message}" for message in self.warnings]
        notes = [*([self.conclusion] if with_conclusion else []), *last.notes, *self._settings(), *warnings]
        return [*first, dataclasses.replace(last, notes=notes)]

    def _own_tables(self) -> list[Table]:
        """For use beside another result of the same model, which gives the settings."""
        *first, last = self._body()
        return [*first, dataclasses.replace(last, notes=[self.conclusion, *last.notes])]

    def summary(self) -> str:
        """The tables, the conclusion and the settings, as text."""
        return "\n\n".join(table.to_text() for table in self._tables())

    def to_latex(self) -> str:
        """The summary as LaTeX tables, for the packages booktabs, graphicx and longtable."""
        return "\n".join(table.to_latex() for table in self._tables())

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain Python values, without those as long as the sample."""
        verdict = {"rejected": bool(self.rejected)} if hasattr(self, "rejected") else {}
        return {"format": FORMAT, **jsonable(self), **verdict, "conclusion": self.conclusion}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False)

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return "\n".join(table.to_html() for table in self._tables())


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ModelResult(Result):
    """`lags` is the order of the VAR in levels. `choices` says, for each keyword that was left to the data, what
    was chosen and why."""

    lags: int
    lag_criterion: str | None
    deterministic: str
    seasons: int | None
    exog: tuple[str, ...]
    breaks: tuple[str, ...] = ()
    outliers: tuple[str, ...] = ()
    choices: dict[str, str] = field(default_factory=dict)

    def _settings(self) -> list[str]:
        chosen = f", chosen by {str(self.lag_criterion).upper()}" if self.lag_criterion not in (None, "auto") else ""
        extras = dummy_notes(self.seasons, self.breaks, self.outliers)
        extras += [f"Exogenous: {', '.join(self.exog)}."] if self.exog else []
        return [
            *super()._settings(),
            f"Lags: {self.lags} in levels, so {self.lags - 1} in differences{chosen}. "
            f"Deterministic case: {self.deterministic} ({_CASES[self.deterministic]}).",
            *extras,
            *self.choices.values(),
        ]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class UsesVolatility(ModelResult):
    """`bandwidth` is a share of the sample; `window` is in observations. All are None if no path is used.
    Unless the `smoothing` is "matrix", `bandwidths` is the matrix of each entry's own, and `bandwidth` their median."""

    kernel: str | None = None
    bandwidth: float | None = None
    window: int | None = None
    bandwidth_rule: str | None = None
    decay: float | None = None
    smoothing: str | None = None
    bandwidths: Array | None = None

    def _settings(self) -> list[str]:
        if self.bandwidth is None:
            return super()._settings() + (["Volatility: supplied by the user."] if self.kernel else [])
        width = f"window {self.window}" if self.window else f"bandwidth {self.bandwidth:.4g}"
        if self.bandwidths is not None:
            width = f"separate {self.smoothing}, bandwidths {self.bandwidths.min():.4g} to {self.bandwidths.max():.4g}"
        width += f", decay {self.decay:g}" if self.decay is not None else ""
        rule = f", chosen by {self.bandwidth_rule}" if self.bandwidth_rule else ""
        return [*super()._settings(), f"Volatility: {self.kernel} kernel, {width}{rule}."]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Simulated(ModelResult):
    """`method` names the statistic, `bootstrap` the source of its p-value, and `resampled` the residuals used."""

    method: str
    bootstrap: str
    draws: int
    seed: int | None
    multiplier: str | None
    level: float
    bootstrap_volatility: str | None = None
    resampled: str | None = None

    def _settings(self) -> list[str]:
        if self.bootstrap == "none":
            return [*super()._settings(), "P-values: asymptotic."]
        details = [f"{self.multiplier.capitalize()} multipliers"] if self.multiplier else []
        details += [f"volatility {self.bootstrap_volatility}"] if self.bootstrap_volatility else []
        details += ["residuals adjusted for leverage"] * (self.resampled == "adjusted")
        details += ["residuals of the adaptive VAR"] * (self.resampled == "adaptive")
        details += [f"{self.draws} draws", f"seed {self.seed}"]
        source = f"P-values: {_SCHEMES[self.bootstrap]} ({', '.join(details)}); s.e. is their simulation error."
        return [*super()._settings(), source]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SingleTest(Simulated):
    """A test of one hypothesis. `pvalue_se` is the simulation error of `pvalue`; of the `failed_draws`,
    which it leaves out, `explosive_draws` blew up."""

    null_hypothesis: str
    alternative: str
    statistic: float
    pvalue: float
    pvalue_se: float | None
    failed_draws: int
    explosive_draws: int
    null_draws: Array = field(metadata=BULKY)

    @property
    def rejected(self) -> bool:
        return bool(self.pvalue <= self.level)

    def _verdict(self) -> str:
        if not math.isfinite(self.pvalue):
            return "cannot be judged, as every draw failed"
        return f"is {'' if self.rejected else 'not '}rejected at the {percent(self.level)} level"

    @property
    def conclusion(self) -> str:
        return f"The null hypothesis {self._verdict()}."

    def _numbers(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("statistic", "pvalue", "pvalue_se", "failed_draws")}

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame([self._numbers()], index=[self.method])

    def _test_table(self, title: str, extra: dict[str, str] | None = None) -> Table:
        cells = {"Statistic": number(self.statistic), **(extra or {}), "p-value": probability(self.pvalue)}
        if self.draws:
            cells |= {"s.e.": probability(self.pvalue_se), "Failed draws": str(self.failed_draws)}
        notes = [f"Null hypothesis: {self.null_hypothesis}.", f"Alternative: {self.alternative}."]
        return Table(title, list(cells), [list(cells.values())], notes, labels=0)

    def _null_sample(self) -> Array:
        return self.null_draws[np.isfinite(self.null_draws)]

    def plot(self) -> "Figure":
        """The statistic against its null distribution."""
        return plot_against_null(self._null_sample(), self.statistic, f"Statistic ({self.method})")
