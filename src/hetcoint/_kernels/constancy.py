"""The path of the statistic for a change in beta (Hansen and Johansen 1999)."""

from hetcoint._kernels.jit import kernel
from hetcoint._kernels.lanes import empty, floats, lanes, zeros
from hetcoint._kernels.linalg import cholesky, solve_lower, times_transposed
from hetcoint._kernels.moments import TILE, packed, store_outer
from hetcoint._kernels.products import add_product, set_product
from hetcoint._options import Array


@kernel
def cumulated_scores(samples: Array, weights: Array, alpha: Array, directions: Array) -> Array:
    """S_t' H^-1 S_t, as (groups, n, WIDTH), where S_t sums the scores alpha' W_t e_t (x) z_t in the `directions` of
    vec(beta), which are rows, and H is their information. A sample holds z, then e. The `weights` have a group or
    a date only where they differ."""
    source, paths, speeds = lanes(samples), lanes(weights), lanes(alpha)
    (groups, rank, series), nobs, (free, size) = speeds.shape, source.shape[2], directions.shape
    long, moving, statistics = size // rank, min(paths.shape[2] - 1, 1), zeros((groups, nobs))
    pulls, weighted, whitened = empty((rank, nobs)), empty((series, TILE)), empty((free, TILE))
    strengths, outer = empty((rank * (rank + 1) // 2, TILE)), empty((long * (long + 1) // 2, TILE))
    information, half, sums = empty((size, size)), empty((free, size)), empty((size, TILE))
    basis = empty((free, size))
    for f in range(free):
        for u in range(size):
            basis[f, u] = directions[f, u]
    for g in range(groups):
        path, totals, running = paths[min(g, len(paths) - 1)], zeros((len(strengths), len(outer))), zeros((size,))
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            for j in range(rank):
                for i in range(series):
                    for k in range(series):
                        pair, speed = packed(i, k), speeds[g, j, k]
                        for t in range(length):
                            term = speed * path[pair, moving * (first + t)]
                            weighted[i, t] = weighted[i, t] + term if k else term
                    for t in range(length):
                        term = weighted[i, t] * source[g, long + i, first + t]
                        pulls[j, first + t] = pulls[j, first + t] + term if i else term
                set_product(strengths[j * (j + 1) // 2 :], speeds[g, : j + 1], weighted[:, :length].T)
            store_outer(source[g, :long, first:], length, outer)
            add_product(totals, strengths[:, :length], outer)
        for u in range(size):
            for v in range(size):
                information[u, v] = totals[packed(u // long, v // long), packed(u % long, v % long)]
        factor = times_transposed(times_transposed(basis, information), basis)
        cholesky(factor, factor, free)
        for u in range(size):
            column = empty((free,))
            for f in range(free):
                column[f] = basis[f, u]
            solve_lower(factor, column, free)
            for f in range(free):
                half[f, u] = column[f]
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            for u in range(size):
                j, a, total = u // long, u % long, running[u]
                for t in range(length):
                    total = sums[u, t] = total + pulls[j, first + t] * source[g, a, first + t]
                running[u] = total
            set_product(whitened, half, sums[:, :length].T)
            for f in range(free):
                for t in range(length):
                    statistics[g, first + t] += whitened[f, t] * whitened[f, t]
    return floats(statistics)
