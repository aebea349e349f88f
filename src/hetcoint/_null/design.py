"""Which rows enter the cointegrating regression, and with which deterministic terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hetcoint._model.regression import centred_time
from hetcoint._options import Array, NullDeterministic, NullForm

POWERS: dict[NullDeterministic, int] = {"constant": 1, "trend": 2}


@dataclass(frozen=True)
class Design:
    """`rows` are the positions used, and `regimes` the regime of each, counted from zero. d_t has `powers`
    powers of time, the constant among them."""

    rows: Array
    regimes: Array
    powers: int

    @classmethod
    def of(
        cls,
        length: int,
        powers: int,
        form: NullForm,
        breaks: Sequence[int] = (),
        outliers: Sequence[int] = (),
    ) -> "Design":
        """A row needs its level and its difference. So the first row of each regime is left out, as are an
        outlier and the row after it; only the printed form keeps the very first, by taking x_0 = 0."""
        spent = [] if form == "printed" else [0, *breaks, *outliers, *(row + 1 for row in outliers)]
        rows = np.delete(np.arange(length), [row for row in spent if row < length])
        return cls(rows, np.searchsorted(breaks, rows, side="right"), powers)

    def _dummies(self) -> Array:
        return (self.regimes[:, None] == np.arange(self.regimes[-1] + 1)).astype(float)

    def terms(self) -> Array:
        """d_t: each regime's constant, then each regime's trend, and so on."""
        time, dummies = centred_time(self.rows[-1] - self.rows[0] + 1)[self.rows - self.rows[0]], self._dummies()
        return np.hstack([dummies * time[:, None] ** power for power in range(self.powers)])

    def changes(self, levels: Array) -> Array:
        """The differences less their drift, which is each regime's own if it has its own trend."""
        changes = levels[self.rows] - levels[self.rows - 1]
        if self.powers > 2:
            drift = replace(self, powers=self.powers - 1).terms()
            return changes - drift @ np.linalg.lstsq(drift, changes)[0]
        return self.centred(changes) if self.powers == 2 else changes - changes.mean(axis=0)

    def centred(self, values: Array) -> Array:
        """`values`, which has one line for each of `rows`, less each regime's mean."""
        parts = np.split(values, np.flatnonzero(np.diff(self.regimes)) + 1)
        return np.vstack([part - part.mean(axis=0) for part in parts])
