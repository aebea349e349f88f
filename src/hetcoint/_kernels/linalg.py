"""Linear algebra on small matrices of Lanes."""

import math

from hetcoint._kernels.jit import helper
from hetcoint._kernels.lanes import LaneArray, Lanes, any_less, empty, where_less
from hetcoint._kernels.products import SIDE, set_product, subtract_product

# A squared pivot below this share of its diagonal entry is rounding noise: the matrix is singular.
SINGULAR = 1e-14


@helper
def cholesky(matrix: LaneArray, factor: LaneArray, size: int) -> None:
    """Lower factor of the leading block, from its lower triangle; `factor` may be `matrix` itself. The earlier
    columns are taken out of SIDE columns at a time."""
    floors = empty((SIDE,))
    for first in range(0, size, SIDE):
        stop = min(first + SIDE, size)
        for j in range(first, stop):
            floors[j - first] = SINGULAR * matrix[j, j]
        for i in range(first, size):
            for j in range(first, stop):
                factor[i, j] = matrix[max(i, j), min(i, j)]
        subtract_product(factor[first:, first:], factor[first:size, :first], factor[first:stop])
        for j in range(first, stop):
            pivot = factor[j, j]
            for k in range(first, j):
                pivot -= factor[j, k] * factor[j, k]
                factor[k, j] = 0.0
            root = math.sqrt(where_less(floors[j - first], pivot, pivot, math.nan))
            factor[j, j] = root
            reciprocal = 1.0 / root
            for i in range(j + 1, size):
                value = factor[i, j]
                for k in range(first, j):
                    value -= factor[i, k] * factor[j, k]
                factor[i, j] = value * reciprocal


@helper
def solve_lower(factor: LaneArray, vector: LaneArray, size: int) -> None:
    for i in range(size):
        value = vector[i]
        for k in range(i):
            value -= factor[i, k] * vector[k]
        vector[i] = value / factor[i, i]


@helper
def solve_transposed(factor: LaneArray, vector: LaneArray, size: int) -> None:
    for i in range(size - 1, -1, -1):
        value = vector[i] / factor[i, i]
        vector[i] = value
        for k in range(i):
            vector[k] -= factor[i, k] * value


@helper
def solve_factored(factor: LaneArray, vector: LaneArray, size: int) -> None:
    solve_lower(factor, vector, size)
    solve_transposed(factor, vector, size)


@helper
def precision(factor: LaneArray, out: LaneArray) -> None:
    """The weight matrix (L L')^-1 of a variance matrix with Cholesky factor L."""
    size = out.shape[0]
    for i in range(size):
        for j in range(size):
            out[i, j] = 1.0 if i == j else 0.0
        solve_factored(factor, out[i], size)


@helper
def log_determinant(factor: LaneArray) -> Lanes:
    total = math.log(factor[0, 0])
    for i in range(1, factor.shape[0]):
        total += math.log(factor[i, i])
    return 2.0 * total


@helper
def block(matrix: LaneArray, row: int, rows: int, column: int, columns: int) -> LaneArray:
    out = empty((rows, columns))
    for i in range(rows):
        for j in range(columns):
            out[i, j] = matrix[row + i, column + j]
    return out


@helper
def copy_into(source: LaneArray, target: LaneArray) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@helper
def times_transposed(left: LaneArray, right: LaneArray) -> LaneArray:
    """left @ right.T"""
    out = empty((len(left), len(right)))
    set_product(out, left, right)
    return out


@helper
def _rotate(matrix: LaneArray, first: int, second: int, cosine: Lanes, sine: Lanes) -> None:
    for k in range(matrix.shape[1]):
        upper, lower = matrix[first, k], matrix[second, k]
        matrix[first, k] = cosine * upper + sine * lower
        matrix[second, k] = cosine * lower - sine * upper


@helper
def solve_square(matrix: LaneArray, right: LaneArray) -> None:
    """Overwrite `right` with matrix^-1 right, by a Givens QR, which needs no pivoting."""
    size = matrix.shape[0]
    for j in range(size):
        for i in range(j + 1, size):
            length = math.sqrt(matrix[j, j] * matrix[j, j] + matrix[i, j] * matrix[i, j])
            cosine = where_less(0.0, length, matrix[j, j] / length, 1.0)
            sine = where_less(0.0, length, matrix[i, j] / length, 0.0)
            _rotate(matrix, j, i, cosine, sine)
            _rotate(right, j, i, cosine, sine)
    for i in range(size - 1, -1, -1):
        for column in range(right.shape[1]):
            value = right[i, column]
            for k in range(i + 1, size):
                value -= matrix[i, k] * right[k, column]
            right[i, column] = value / matrix[i, i]


@helper
def _dot(matrix: LaneArray, first: int, second: int) -> Lanes:
    total = matrix[first, 0] * matrix[second, 0]
    for k in range(1, matrix.shape[1]):
        total += matrix[first, k] * matrix[second, k]
    return total


@helper
def orthogonalise_rows(matrix: LaneArray, squares: LaneArray) -> None:
    """One-sided Jacobi: row i becomes the i-th singular value times its right singular vector.

    `squares` receives the squared singular values, largest first.
    """
    size = matrix.shape[0]
    for _ in range(30):
        rotated = False
        for i in range(size):
            for j in range(i + 1, size):
                upper, lower, cross = _dot(matrix, i, i), _dot(matrix, j, j), _dot(matrix, i, j)
                if not any_less(1e-24 * upper * lower + 1e-60, cross * cross):
                    continue
                rotated = True
                gap = upper - lower
                reach = abs(gap) + math.sqrt(gap * gap + 4.0 * cross * cross) + 1e-300
                tangent = where_less(gap, 0.0, -2.0, 2.0) * cross / reach
                cosine = 1.0 / math.sqrt(1.0 + tangent * tangent)
                _rotate(matrix, i, j, cosine, cosine * tangent)
        if not rotated:
            break
    for i in range(size):
        for j in range(i + 1, size):
            swap = where_less(_dot(matrix, i, i), _dot(matrix, j, j), 1.0, 0.0)
            _rotate(matrix, i, j, 1.0 - swap, swap)
        squares[i] = _dot(matrix, i, i)
