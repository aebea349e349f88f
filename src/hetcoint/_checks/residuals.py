"""Statistics of the unrestricted VAR's residuals, in the data and in its draws."""

from collections.abc import Callable

import numpy as np

from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._kernels.moments import partial_out
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.regression import Layout
from hetcoint._options import Array


def residuals_of(pseudo: PseudoLikelihood) -> Array:
    return partial_out(pseudo.samples, pseudo.moments, pseudo.layout.regressors)


def residual_factors(pseudo: PseudoLikelihood) -> Array:
    """The Cholesky factors of the residuals' moments."""
    first = pseudo.layout.regressors
    return np.ascontiguousarray(pseudo.factors[:, first:, first:])


def of_whole_samples(layout: Layout, statistic: Callable[[PseudoLikelihood], Array]) -> OfLikelihood:
    return OfLikelihood(layout, lambda pseudo: [statistic(pseudo)], reads_rows=True, reads_impulses=True)
