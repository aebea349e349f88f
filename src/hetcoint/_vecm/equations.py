"""Systems of linear equations in vec(alpha) or vec(beta), where vec stacks the relations."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from hetcoint._model.likelihood import Affine
from hetcoint._options import Array

Parameter = Literal["alpha", "beta"]
# On rows of unit length, anything smaller is rounding error.
NEGLIGIBLE = 1e-9


class Entries(NamedTuple):
    """The rows of alpha and of beta, by name, and the number of relations."""

    alpha: list[str]
    beta: list[str]
    rank: int

    def size(self, parameter: Parameter) -> int:
        return len(getattr(self, parameter)) * self.rank


@dataclass(frozen=True)
class Equations:
    """matrix @ vec = values"""

    matrix: Array
    values: Array

    @classmethod
    def none(cls, size: int) -> "Equations":
        return cls(np.empty((0, size)), np.empty(0))

    def __len__(self) -> int:
        return len(self.values)

    def __add__(self, other: "Equations") -> "Equations":
        return Equations(np.vstack([self.matrix, other.matrix]), np.concatenate([self.values, other.values]))

    def take(self, rows: list[int]) -> "Equations":
        return Equations(np.ascontiguousarray(self.matrix[rows]), self.values[rows])

    def in_terms_of(self, mapping: Array) -> "Equations":
        """The same equations in x, where vec = mapping @ x, with rows of unit length."""
        matrix = self.matrix @ mapping
        lengths = np.linalg.norm(matrix, axis=1)
        lengths[lengths == 0] = 1
        return Equations(matrix / lengths[:, None], self.values / lengths)

    def solutions(self) -> Affine | None:
        """All solutions, or None if there is none. Elimination keeps the basis as sparse as the equations."""
        size = self.matrix.shape[1]
        table, pivots = np.column_stack([self.matrix, self.values]), []
        for row in range(len(self)):
            rest = np.abs(table[row:, :size])
            best, column = divmod(int(np.argmax(rest)), size)
            if rest[best, column] < NEGLIGIBLE:
                break
            table[[row, row + best]] = table[[row + best, row]]
            pivot_row = table[row] / table[row, column]
            table -= np.outer(table[:, column], pivot_row)
            table[row] = pivot_row
            pivots.append(column)
        if (np.abs(table[len(pivots) :, size]) > NEGLIGIBLE * np.abs(self.values).max(initial=0)).any():
            return None
        free = [column for column in range(size) if column not in pivots]
        basis, offset = np.eye(size)[:, free], np.zeros(size)
        basis[pivots], offset[pivots] = -table[: len(pivots), free], table[: len(pivots), size]
        return Affine(np.ascontiguousarray(basis), offset)


def matrix_rank(matrix: Array) -> int:
    """The rank, whatever the lengths of the columns."""
    lengths = np.linalg.norm(matrix, axis=0)
    return int(np.linalg.matrix_rank(matrix / np.where(lengths > 0, lengths, 1), tol=NEGLIGIBLE))


def independent_rows(matrix: Array) -> list[int]:
    """The first rows that span all of them."""
    kept: list[int] = []
    basis = np.empty((0, matrix.shape[1]))
    for position, row in enumerate(matrix):
        rest = row - (basis @ row) @ basis
        rest -= (basis @ rest) @ basis
        if np.linalg.norm(rest) > NEGLIGIBLE:
            kept.append(position)
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
    return kept
