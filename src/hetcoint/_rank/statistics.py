"""The rank statistics of a block of samples."""

from collections.abc import Callable

from hetcoint._model.likelihood import ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import Layout
from hetcoint._options import Array
from hetcoint._volatility.weighting import Weighting

Statistics = Callable[[Array], list[Array]]


def likelihood_ratios(layout: Layout, rank: int, *weightings: Weighting) -> Statistics:
    """The ratio for rank <= r against the full VAR under each weighting: Johansen's trace, or BZ21 eq. 13."""
    space = ParameterSpace.of_rank(layout, rank)

    def statistics(samples: Array) -> list[Array]:
        pseudo = PseudoLikelihood(layout, samples)
        return [weigh(pseudo).distance(space) for weigh in weightings]

    return statistics


def maximum_eigenvalue(layout: Layout, rank: int) -> Statistics:
    return lambda samples: [PseudoLikelihood(layout, samples).contributions[:, rank]]
