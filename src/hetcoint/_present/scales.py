"""The range of a page's axis, and round places to label on it."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._options import Array

# Beyond this a value counts as infinite, since a range could overflow.
HUGE = 1e300
# NumPy's units of time, their length in seconds, and the multiples that make round steps.
_PERIODS = (
    ("ms", 0.001, (1, 10, 100, 500)),
    ("s", 1, (1, 2, 5, 15, 30)),
    ("m", 60, (1, 2, 5, 15, 30)),
    ("h", 3600, (1, 2, 3, 6, 12)),
    ("D", 86_400, (1, 2, 4, 7, 14)),
    ("M", 2_629_746, (1, 2, 3, 6)),
    ("Y", 31_556_952, (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)),
)
_EPOCH = np.datetime64("1970", "us")
Ticks = dict[float, str]


def _seconds(dates: Any) -> Array:
    return (dates - _EPOCH) / np.timedelta64(1, "s")


def positions(values: Any) -> Array:
    """Numbers stay, dates become seconds by their own clock, and other labels are counted."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "fi":
        return values.astype(float)
    index = pd.Index(values)
    if isinstance(index, pd.DatetimeIndex):
        return _seconds(index.tz_localize(None).as_unit("us").to_numpy())
    return index.to_numpy(float) if pd.api.types.is_numeric_dtype(index) else np.arange(len(index), dtype=float)


class Scale(NamedTuple):
    low: float
    high: float

    @classmethod
    def around(cls, parts: Sequence[Any], margin: float) -> "Scale":
        values = np.hstack(parts)
        values = values[np.abs(values) < HUGE]
        low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
        constant = high - low <= 1e-13 * abs(high) + 1 / HUGE
        spare = 0.05 * (abs(high) if abs(high) > 1 / HUGE else 1) if constant else margin * (high - low)
        return cls(low - spare, high + spare)

    def shares(self, values: Any) -> Array:
        """How far along each value lies; one that is outside stops at the edge."""
        return (np.minimum(np.maximum(values, self.low), self.high) - self.low) / (self.high - self.low)

    def numbers(self, most: int, whole: bool = False) -> Iterator[Ticks]:
        """Ever sparser ticks, starting with at most about that many."""
        for power in count(math.floor(math.log10(max((self.high - self.low) / most, whole)))):
            for step in (factor * 10.0**power for factor in (1, 2, 5)):
                values = step * np.arange(math.ceil(self.low / step), math.floor(self.high / step) + 1)
                size = math.floor(math.log10(max(np.abs(values).max(initial=0), step)))
                form = f"z.{max(-power, 0)}f" if -5 < size < 7 or power <= 0 <= size else f"z.{max(size - power, 0)}e"
                yield {float(value): format(value, form).replace("-", "−") if value else "0" for value in values}

    def dates(self, most: int) -> Iterator[Ticks]:
        for unit, length, multiples in _PERIODS:
            for step in (each for each in multiples if each * length * most >= self.high - self.low):
                first, last = (int(end // length) for end in self)
                first -= 1 + (first - 1 + 1970 * (unit == "Y")) % step
                dates = np.arange(first, last + 2, step).astype(f"datetime64[{unit}]")
                labels = np.datetime_as_string(dates.astype("datetime64[m]") if unit == "h" else dates)
                pairs = zip(_seconds(dates).tolist(), labels.tolist(), strict=True)
                yield {at: label.replace("T", " ") for at, label in pairs if self.low <= at <= self.high}

    def along(self, values: Any, most: int, whole: bool) -> Iterator[Ticks]:
        """The ticks that suit `values`, whose `positions` this scale holds."""
        index = pd.Index(values)
        if isinstance(index, pd.DatetimeIndex):
            return self.dates(most)
        if pd.api.types.is_numeric_dtype(index):
            return self.numbers(most, whole or pd.api.types.is_integer_dtype(index))
        rows = self.numbers(most, whole=True)
        return ({row: str(index[int(row)]) for row in each if 0 <= row < len(index)} for each in rows)
