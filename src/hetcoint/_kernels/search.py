"""One iteration of BFGS with a step limit for many small problems, and the transition's change of variables."""

import math

import numpy as np

from hetcoint._kernels.jit import helper, kernel
from hetcoint._kernels.lanes import (
    LaneArray,
    Lanes,
    any_less,
    empty,
    floats,
    lanes,
    plain_zeros,
    small_sine,
    where_less,
)
from hetcoint._options import Array

# The columns of a search's table of numbers.
VALUE, LIMIT, RUNNING, PROMISE, TAKEN = range(5)
# The rows of its table of vectors; the inverse Hessian follows them.
POINT, GRADIENT, STEP, CURVATURE = range(4)
# Adding this and taking it away rounds to an integer.
_ROUNDER = 1.5 * 2**52


@helper
def _dot(left: LaneArray, right: LaneArray) -> Lanes:
    total = left[0] * right[0]
    for i in range(1, len(left)):
        total += left[i] * right[i]
    return total


@helper
def _learn(vectors: LaneArray, gradient: LaneArray, accepted: Lanes) -> None:
    """The BFGS update of the inverse Hessian. Where the surface is not convex, take longer steps instead."""
    size, step, curvature = len(gradient), vectors[STEP], vectors[CURVATURE:]
    change, half = empty((size,)), empty((size,))
    for i in range(size):
        change[i] = gradient[i] - vectors[GRADIENT, i]
    bend = _dot(step, change)
    for i in range(size):
        half[i] = _dot(curvature[i], change)
    weight = 0.5 * (1.0 + _dot(change, half) / bend)
    for i in range(size):
        half[i] = where_less(1e-14, bend, (weight * step[i] - half[i]) / bend, 0.0)
    stretch = where_less(1e-14, bend, 1.0, 1.0 + 2.0 * accepted)
    for i in range(size):
        for j in range(size):
            curvature[i, j] = curvature[i, j] * stretch + half[i] * step[j] + half[j] * step[i]


@helper
def _judge(numbers: LaneArray, vectors: LaneArray, value: Lanes, gradient: LaneArray, tolerance: float) -> None:
    """Keep the trial in the lanes where it went downhill, and stop those that no longer gain."""
    finite = where_less(abs(value) + _dot(gradient, gradient), math.inf, numbers[RUNNING], 0.0)
    accepted = where_less(value, numbers[VALUE], finite, 0.0)
    if any_less(0.0, numbers[TAKEN]):
        _learn(vectors, gradient, accepted)
        longer = where_less(numbers[LIMIT], 2.0 * numbers[TAKEN], 2.0 * numbers[TAKEN], numbers[LIMIT])
        numbers[LIMIT] = where_less(0.0, accepted, longer, 0.4 * numbers[TAKEN])
        gaining = where_less(tolerance, numbers[PROMISE], numbers[RUNNING], 0.0)
        numbers[RUNNING] = where_less(1e-8, numbers[TAKEN], gaining, 0.0)
    else:  # the start itself
        numbers[RUNNING] = accepted
    numbers[VALUE] = where_less(0.0, accepted, value, numbers[VALUE])
    for i in range(len(gradient)):
        vectors[POINT, i] += where_less(0.0, accepted, vectors[STEP, i], 0.0)
        vectors[GRADIENT, i] = where_less(0.0, accepted, gradient[i], vectors[GRADIENT, i])


@helper
def _propose(numbers: LaneArray, vectors: LaneArray, trial: LaneArray) -> None:
    step = vectors[STEP]
    for i in range(len(step)):
        step[i] = where_less(0.0, numbers[RUNNING], -_dot(vectors[CURVATURE + i], vectors[GRADIENT]), 0.0)
    length = math.sqrt(_dot(step, step)) + 1e-300
    numbers[PROMISE] = -_dot(step, vectors[GRADIENT])
    numbers[TAKEN] = where_less(length, numbers[LIMIT], length, numbers[LIMIT])
    for i in range(len(step)):
        step[i] *= numbers[TAKEN] / length
        trial[i] = vectors[POINT, i] + step[i]


@kernel
def iterate(
    state: tuple[Array, Array], jobs: Array, values: Array, gradients: Array, tolerance: float
) -> tuple[Array, Array]:
    """Take in the objective at the trial points of `jobs`; return the jobs still running, and their next trials."""
    numbers, vectors, found, slopes = lanes(state[0]), lanes(state[1]), lanes(values), lanes(gradients)
    running, trials, count = plain_zeros((len(jobs),), np.int64), empty(slopes.shape), 0
    for position, job in enumerate(jobs):
        _judge(numbers[job], vectors[job], found[position], slopes[position], tolerance)
        if any_less(0.0, numbers[job, RUNNING]):
            _propose(numbers[job], vectors[job], trials[count])
            running[count] = job
            count += 1
    return running[:count], floats(trials[:count])


@helper
def _sine_and_cosine(angle: Lanes) -> tuple[Lanes, Lanes]:
    turns = (angle / (2.0 * math.pi) + _ROUNDER) - _ROUNDER
    half = 0.5 * angle - math.pi * turns
    sine, cosine = small_sine(half), small_sine(0.5 * math.pi - abs(half))
    return 2.0 * sine * cosine, 1.0 - 2.0 * sine * sine


@kernel
def to_parameters(jobs: Array, points: Array, origins: Array, directions: Array, ranges: Array) -> tuple[Array, Array]:
    """From (steps in beta, angles) to (beta, transition parameters), with the angles' slopes: `Region.parameters`."""
    source, starts, axes = lanes(points), lanes(origins), lanes(directions)
    (_, free, size), count = axes.shape, ranges.shape[1]
    where, slopes = empty((len(jobs), size + count)), empty((len(jobs), count))
    for position, job in enumerate(jobs):
        for b in range(size):
            where[position, b] = starts[job, b]
            for f in range(free):
                where[position, b] += source[position, f] * axes[job, f, b]
        for i in range(count):
            sine, cosine = _sine_and_cosine(source[position, free + i])
            inner, logged, unit = ranges[0, i] + ranges[1, i] * sine, ranges[2, i] > 0, ranges[3, i]
            grown = math.exp(inner) if logged else 1.0 + 0.0 * inner
            where[position, size + i] = unit * (grown if logged else inner)
            slopes[position, i] = unit * ranges[1, i] * grown * cosine
    return floats(where), floats(slopes)
