"""The searches of a group's eight samples end at different times, and those still running would leave most lanes idle.
So they are gathered in fewer groups. A lane's result does not depend on its neighbours."""

from collections.abc import Callable

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._options import Array

Sample = tuple[Array, Array, Array]
# (samples, each point's group, points) -> values and gradients
Evaluation = Callable[[Sample, Array, Array], tuple[Array, Array]]
# Copying the samples costs about two evaluations, so it must leave no more than this share of the groups.
WORTHWHILE = 0.75
MOST_BYTES = 16_000_000


def _grouped(entries: Array) -> Array:
    """From (searches, ...) to (groups, ..., WIDTH)."""
    return np.ascontiguousarray(np.moveaxis(entries.reshape(-1, WIDTH, *entries.shape[1:]), 1, -1))


class Stragglers:
    """Evaluates the jobs of one search. Job j works on the samples of `groups[j]`."""

    def __init__(self, evaluate: Evaluation, sample: Sample, groups: Array) -> None:
        self._evaluate, self._sample, self._groups = evaluate, sample, groups
        self._gathered: Sample | None = None
        self._most = MOST_BYTES // sum(part[0].nbytes for part in sample)

    def _gather(self, jobs: Array, lanes: Array) -> None:
        whole = -(-len(jobs) // WIDTH) * WIDTH
        self._jobs, self._lanes = np.resize(jobs, whole), np.resize(lanes, whole)
        first, second, third = (_grouped(part[self._groups[self._jobs], ..., self._lanes]) for part in self._sample)
        self._gathered = first, second, third

    def __call__(self, jobs: Array, running: Array, points: Array) -> tuple[Array, Array]:
        """A lane that is not `running` gets a value of no meaning."""
        positions, lanes = np.nonzero(running)
        evaluated = len(self._gathered[0]) if self._gathered else len(jobs)
        if -(-len(lanes) // WIDTH) <= min(WORTHWHILE * evaluated, self._most):
            self._gather(jobs[positions], lanes)
        if not self._gathered:
            return self._evaluate(self._sample, self._groups[jobs], points)
        every, where = np.empty((len(self._groups), *points.shape[1:])), (self._jobs, ..., self._lanes)
        every[:], every[jobs] = points[0], points
        values, gradients = self._evaluate(self._gathered, np.arange(len(self._gathered[0])), _grouped(every[where]))
        found = np.zeros((len(every), WIDTH))
        found[where], every[where] = values.ravel(), gradients.mT.reshape(values.size, -1)
        return found[jobs], every[jobs]
