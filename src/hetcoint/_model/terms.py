"""The regressors that do not depend on the series: powers of time, regimes, seasons, impulses and exog."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hetcoint._data.events import row_labels
from hetcoint._model.regression import TIME_POWERS
from hetcoint._options import Array, Deterministic


class Column(NamedTuple):
    """A regressor, one value a row of the data. The regression holds (values - origin) / scale."""

    name: str
    values: Array
    origin: float = 0.0
    scale: float = 1.0


def scaled_columns(columns: list[Column], rows: int) -> Array:
    return np.array([(each.values - each.origin) / each.scale for each in columns]).reshape(-1, rows).T


def regime_columns(rows: Array, breaks: tuple[int, ...], power: int) -> list[Array]:
    """What each regime adds to the constant (power 0) or the trend (1), in the equations of `rows`."""
    return [np.maximum(rows - start, 0.0) if power else (rows > start) * 1.0 for start in breaks]


@dataclass(frozen=True)
class Terms:
    """`breaks` and `outliers` are row positions. Regimes follow Johansen, Mosconi and Nielsen (2000)."""

    deterministic: Deterministic
    seasons: int | None
    exog: pd.DataFrame
    breaks: tuple[int, ...] = ()
    outliers: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()

    def in_effect(self, lags: int) -> "Terms":
        """Without a regressor that is zero in every equation, as a dummy for an initial value is."""
        idle = [] if self.exog.empty else list(self.exog.columns[~self.exog.to_numpy()[lags:].any(axis=0)])
        if not idle:
            return self
        note = f"Left out {', '.join(idle)} from exog, as it is zero in every row that the lags leave."
        return replace(self, exog=self.exog.drop(columns=idle), notes=(*self.notes, note))

    @property
    def regime_powers(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """As TIME_POWERS. Without a constant, a regime still needs its own level."""
        return TIME_POWERS["restricted-constant" if self.deterministic == "none" else self.deterministic]

    def impulse_rows(self, lags: int) -> list[int]:
        """The equations whose lags straddle a break, or that hold an outlier as a change or as a lag."""
        rows = {start + lag for start in self.breaks for lag in range(lags)}
        rows |= {row + lag for row in self.outliers for lag in range(lags + 1)}
        return sorted(row for row in rows if lags <= row < len(self.exog))

    def count(self, lags: int) -> int:
        time = sum(map(len, TIME_POWERS[self.deterministic])) + len(self.breaks) * sum(map(len, self.regime_powers))
        return time + (self.seasons or 1) - 1 + int(self.exog.shape[1]) + len(self.impulse_rows(lags))

    def _regimes(self, powers: tuple[int, ...], rows: Array) -> list[Column]:
        labels = row_labels(self.exog.index, self.breaks)
        return [
            Column(f"{'ramp' if power else 'step'}({label})", values, scale=float(len(rows)) ** power)
            for power in powers
            for label, values in zip(labels, regime_columns(rows, self.breaks, power), strict=True)
        ]

    def without_impulses(self) -> list[Column]:
        """Regimes, seasons and exog, in that order."""
        rows, period = np.arange(len(self.exog)), self.seasons or 1
        return [
            *self._regimes(self.regime_powers[0], rows),
            *(Column(f"season{number + 1}", (rows % period == number) - 1 / period) for number in range(period - 1)),
            *self._exogenous(),
        ]

    def _exogenous(self) -> list[Column]:
        if self.exog.empty:
            return []
        others = self.exog.to_numpy(dtype=float)
        origins = others.mean(axis=0) * bool(TIME_POWERS[self.deterministic][0])
        scales = np.abs(others - origins).max(axis=0, initial=np.finfo(float).tiny)
        return list(map(Column, self.exog.columns, others.T, origins, scales))

    def added_impulses(self, lags: int) -> list[int]:
        """The impulse rows for which exog has no dummy already."""
        others = [column.values for column in self._exogenous()]
        own_impulses = {int(np.argmax(column != 0)) for column in others if np.count_nonzero(column) == 1}
        return [row for row in self.impulse_rows(lags) if row not in own_impulses]

    def unrestricted(self, lags: int) -> list[Column]:
        """All but the powers of time, with the impulses last."""
        rows, impulses = np.arange(len(self.exog)), self.added_impulses(lags)
        labelled = zip(row_labels(self.exog.index, impulses), impulses, strict=True)
        return [
            *self.without_impulses(),
            *(Column(f"impulse({label})", (rows == row) * 1.0) for label, row in labelled),
        ]

    def restricted(self, lead: int = 0) -> list[Column]:
        """The regimes' terms in the relations; with `lead`, as they stand that many equations later."""
        return self._regimes(self.regime_powers[1], np.arange(len(self.exog)) + lead)
