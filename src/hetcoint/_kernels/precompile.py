"""The program that `ahead.py` starts."""

import gc
import sys
from typing import Any

import numba
import numpy as np

from hetcoint._kernels.constancy import cumulated_scores
from hetcoint._kernels.moments import combined
from hetcoint._kernels.reduced_rank import concentrate_plain, normalise
from hetcoint._kernels.replayed import fixed_moments, refitted_moments
from hetcoint._kernels.search import iterate, to_parameters
from hetcoint._kernels.smoothing import gaussian_filter, gaussian_sums
from hetcoint._kernels.summed import draw_sums
from hetcoint._kernels.switching import switch
from hetcoint._kernels.transition import Form, log_variance


def signatures() -> dict[Any, tuple[Any, ...]]:
    """In the order in which a report needs them. They come from examples, of which only the types matter."""
    vector, matrix, cube, samples = (np.empty((2,) * dimensions) for dimensions in (1, 2, 3, 4))
    indices, streams = np.empty(2, np.int64), np.empty((2, 2), np.uint64)
    template, band = (matrix, 0, 0, indices), gaussian_filter(5.0, vector).band()
    form, blocks = Form(1, 1, True, True, False), np.empty((2, 2), np.int64)
    examples = {
        draw_sums: (streams, 0, (0, matrix, cube), (matrix, matrix, 0, 0), (indices, matrix), 0),
        switch: (samples, cube, (samples, samples, 0), (samples, samples), (matrix, vector), (matrix, vector)),
        refitted_moments: (samples, template, samples, band),
        gaussian_sums: (samples, band),
        normalise: (samples, samples, matrix, vector),
        concentrate_plain: (samples, 0, 0),
        log_variance: ((samples,) * 3, indices, cube, form, (indices, indices), blocks, True),
        to_parameters: (indices, cube, cube, samples, matrix),
        iterate: ((cube, samples), indices, matrix, cube, 0.0),
        combined: (samples, samples),
        cumulated_scores: (samples, samples, samples, matrix),
        fixed_moments: (samples, template, samples),
    }
    return {kernel: tuple(map(numba.typeof, arguments)) for kernel, arguments in examples.items()}


def main(scope: str) -> None:
    gc.disable()
    chosen = list(signatures().items())[: None if scope == "all" else 1]
    print(*(kernel.__name__ for kernel, _ in chosen), flush=True)
    for kernel, signature in chosen:
        kernel.compile(signature)
        print(kernel.__name__, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
