"""Brent's (1973, chapter 5) search for the minimum of a function of one number. SciPy has it too, but importing its
optimisers would take as long as the adaptive test itself."""

import math
from collections.abc import Callable
from typing import NamedTuple

GOLDEN_CUT = (3 - math.sqrt(5)) / 2
RELATIVE, ABSOLUTE = math.sqrt(2.2e-16), 1e-5 / 3


class _Point(NamedTuple):
    at: float
    value: float


def _to_vertex(best: _Point, second: _Point, third: _Point) -> float:
    """The step from the best point to the turning point of the parabola through all three."""
    near, far = best.at - second.at, best.at - third.at
    by_near, by_far = near * (best.value - third.value), far * (best.value - second.value)
    return (near * by_near - far * by_far) / (2 * (by_far - by_near)) if by_far != by_near else math.inf


def lowest_between(function: Callable[[float], float], low: float, high: float) -> float:
    start = low + GOLDEN_CUT * (high - low)
    best = second = third = _Point(start, function(start))
    step = earlier_step = 0.0
    while True:
        least, middle = RELATIVE * abs(best.at) + ABSOLUTE, (low + high) / 2
        if max(best.at - low, high - best.at) <= 2 * least:
            return best.at
        jump = _to_vertex(best, second, third) if abs(earlier_step) > least else math.inf
        if abs(jump) < abs(earlier_step) / 2 and low < best.at + jump < high:
            near_an_end = min(best.at + jump - low, high - best.at - jump) < 2 * least
            earlier_step, step = step, math.copysign(least, middle - best.at) if near_an_end else jump
        else:
            earlier_step = (high if best.at < middle else low) - best.at
            step = GOLDEN_CUT * earlier_step
        at = best.at + (max(step, least) if step >= 0 else min(step, -least))
        new = _Point(at, function(at))
        if new.value <= best.value:
            low, high = (low, best.at) if at < best.at else (best.at, high)
            best, second, third = new, best, second
            continue
        low, high = (at, high) if at < best.at else (low, at)
        if new.value <= second.value or second.at == best.at:
            second, third = new, second
        elif new.value <= third.value or third.at in (best.at, second.at):
            third = new
