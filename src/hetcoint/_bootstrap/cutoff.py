"""Rules that end a bootstrap once its decision is clear. Each sees the draws so far, NaN where one failed."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from hetcoint._options import Array

RISK = 0.001


class Accepted(NamedTuple):
    """So many draws exceed each `observed` statistic that its p-value would be above `bound` whatever the rest gave.
    Every decision at a level up to the bound is then the one that all the draws give."""

    observed: Sequence[float]
    bound: float

    def is_reached(self, values: Array, draws: int) -> bool:
        exceeding = (values >= self.observed).sum(axis=0)
        return bool((1 + exceeding.min()) / (1 + draws) > self.bound)


class Settled(NamedTuple):
    """If all the draws gave the other decision, a start like this one would have a chance below RISK. The draws are
    exchangeable, so that chance is hypergeometric. The p-value is rough only where it is far from the level."""

    observed: float
    level: float

    def is_reached(self, values: Array, draws: int) -> bool:
        done, exceeding = len(values), int(np.count_nonzero(values >= self.observed))
        if not np.isfinite(values).all():
            return False
        # The fewest exceedances in all that accept.
        accepting = next(count for count in range(draws + 1) if (1 + count) / (1 + draws) > self.level)
        if (1 + exceeding) / (1 + done) <= self.level:
            total, counts = accepting, range(exceeding + 1)
        else:
            total, counts = max(accepting - 1, 0), range(exceeding, accepting)
        ways = sum(comb(done, count) * comb(draws - done, total - count) for count in counts)
        return ways / comb(draws, total) < RISK


Cutoff = Accepted | Settled
