"""The restriction statistics of a block of samples."""

import numpy as np
from scipy.linalg import block_diag

from hetcoint._kernels.lanes import WIDTH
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

    def likelihood_ratio(self, likelihood: Likelihood) -> Array:
        """n log |Omega~| / |Omega^| (BCRT section 3.1), or its adaptive counterpart."""
        restricted = likelihood.maximise(self._structure.space).converged_distance()
        return np.maximum(restricted - likelihood.maximise(self._rank_only).converged_distance(), 0)

    def wald(self, pseudo: PseudoLikelihood) -> Array:
        """BCRT eq. 18."""
        structure, groups, short = self._structure, len(pseudo.samples), pseudo.layout.short
        start = pseudo.start(self._rank_only, scatter=False)
        alpha, beta = normalise(*start, structure.identifying.matrix, structure.identifying.values)
        gaps = [
            equations.matrix @ estimates.reshape(groups, -1, WIDTH) - equations.values[:, None]
            for equations, estimates in ((structure.tested_beta, beta), (structure.tested_alpha, alpha))
        ]
        partialled = partial_out(pseudo.samples, pseudo.moments, short) if short else pseudo.samples
        estimates = alpha, beta
        return wald(partialled, pseudo.concentrated(), estimates, self._basis, self._tested, np.hstack(gaps))
