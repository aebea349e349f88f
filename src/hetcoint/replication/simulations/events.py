"""Experiments that call the library as a user does. Each outcome is an event, and its rate is reported."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from hetcoint._errors import warnings_kept
from hetcoint.replication.simulations.experiment import Experiment, Record, Replication

LEVEL = 0.05
# A negative count of failed draws marks an outcome that the design does not have.
ABSENT: Record = (np.nan, np.nan, np.nan, -1)
# Fewer would leave no p-value at the level.
FEWEST_DRAWS = 19
Outcomes = dict[str, bool]
# From a design, its sample and the keywords of the draws.
Question = Callable[[Any, Any, dict[str, Any]], Outcomes]


def event_experiment(
    name: str, designs: Mapping[str, Any], questions: Mapping[str, Question], names: Sequence[str]
) -> Experiment:
    def replicate(design: Any, replication: Replication) -> list[Record]:
        generator = replication.generator()
        data = design.process.sample(generator)
        run = {"draws": max(replication.draws, FEWEST_DRAWS), "seed": int(generator.integers(2**32)), "threads": 1}
        with warnings_kept():
            outcomes = questions[design.question](design, data, run)
        # An event is recorded as a p-value of zero, so that its rate is a rejection rate.
        return [(0.0, np.nan, 1.0 - outcomes[each], 0) if each in outcomes else ABSENT for each in names]

    return Experiment(name, designs, names, replicate, {})
