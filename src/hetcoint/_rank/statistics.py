"""The rank statistics of a block of samples."""

from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._model.likelihood import ParameterSpace
from hetcoint._model.regression import Layout
from hetcoint._volatility.weighting import Weighting


def likelihood_ratios(layout: Layout, rank: int, *weightings: Weighting) -> OfLikelihood:
    """The ratio for rank <= r against the full VAR under each weighting: Johansen's trace, or BZ21 eq. 13."""
    space = ParameterSpace.of_rank(layout, rank)
    return OfLikelihood(layout, lambda pseudo: [weigh(pseudo).distance(space) for weigh in weightings], weightings)


def maximum_eigenvalue(layout: Layout, rank: int) -> OfLikelihood:
    return OfLikelihood(layout, lambda pseudo: [pseudo.contributions[:, rank]])
