"""The restriction statistics of a block of samples."""

import numpy as np
from scipy.linalg import block_diag

from hetcoint._kernels.moments import partial_out
from hetcoint._kernels.reduced_rank import normalise
from hetcoint._kernels.wald import wald
from hetcoint._model.likelihood import Likelihood, ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import Layout
from hetcoint._options import Array
from hetcoint._vecm.structure import Structure


class RestrictionStatistics:
    """The statistics for one hypothesis, with what does not depend on the sample worked out once."""

    def __init__(self, layout: Layout, structure: Structure) -> None:
        self._structure = structure
        self._rank_only = ParameterSpace.of_rank(layout, structure.space.rank)
        normalised = structure.identifying.solutions()
        assert normalised is not None
        self._basis = normalised.basis
        on_beta, on_alpha = structure.tested_beta, structure.tested_alpha
        self._tested = block_diag(on_beta.matrix @ self._basis, on_alpha.matrix)
        self._equations = block_diag(on_beta.matrix, on_alpha.matrix), np.r_[on_beta.values, on_alpha.values]

    def likelihood_ratio(self, likelihood: Likelihood) -> Array:
        """n log |Omega~| / |Omega^| (BCRT section 3.1), or its adaptive counterpart."""
        return np.maximum(likelihood.distance(self._structure.space) - likelihood.distance(self._rank_only), 0)

    def wald(self, pseudo: PseudoLikelihood) -> Array:
        """BCRT eq. 18."""
        identifying, short = self._structure.identifying, pseudo.layout.short
        estimates = normalise(*pseudo.start(self._rank_only, scatter=False), identifying.matrix, identifying.values)
        partialled = partial_out(pseudo.samples, pseudo.moments, short) if short else pseudo.samples
        return wald(partialled, pseudo.concentrated(), estimates, self._basis, self._tested, self._equations)
