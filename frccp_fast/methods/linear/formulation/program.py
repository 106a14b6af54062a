"""A linear program, apart from any solver."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from frccp_fast.model.arrays import Floats, Ints

Matrix = Any  # a SciPy sparse array
Entries = tuple[Ints, Ints, Floats | float]  # rows, columns and values


def joined(groups: Iterable[Entries]) -> tuple[Ints, Ints, Floats]:
    parts = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
    rows, columns, values = (np.concatenate(part) for part in parts)
    return rows, columns, values


def matrix_of(shape: tuple[int, int], *groups: Entries) -> Matrix:
    """Values in the same place add up."""
    rows, columns, values = joined(groups)
    return sparse.csc_array((values, (rows, columns)), shape=shape, dtype=np.float64)


class Program(NamedTuple):
    """Minimise `cost @ x` for `0 <= x <= upper`. Each row is at most its limit, or equals it."""

    matrix: Matrix  # by column
    cost: Floats
    upper: Floats
    limits: Floats
    equal: Any  # bool, by row

    def with_columns(self, upper: Floats, cost: Floats | float = 0.0) -> "Program":
        """With further columns, which are in no row yet."""
        empty = sparse.csc_array((len(self.limits), len(upper)))
        return self._replace(
            matrix=sparse.hstack([self.matrix, empty], format="csc"),
            cost=np.append(self.cost, np.broadcast_to(cost, len(upper))),
            upper=np.append(self.upper, upper),
        )

    def with_rows(self, rows: Matrix, limits: Floats, *, equal: bool = False) -> "Program":
        return self._replace(
            matrix=sparse.vstack([self.matrix, rows], format="csc"),
            limits=np.append(self.limits, limits),
            equal=np.append(self.equal, np.full(len(limits), equal)),
        )

    def usable(self, duals: Floats) -> Floats:
        """The duals of this program's rows, each with the sign that its row allows."""
        duals = np.nan_to_num(duals[: len(self.limits)], posinf=0.0, neginf=0.0)
        return np.where(self.equal, duals, np.minimum(duals, 0.0))

    def reduced_costs(self, duals: Floats) -> Floats:
        return self.cost - self.matrix.T @ self.usable(duals)

    def dual_bound(self, duals: Floats, lower: Floats | float = 0.0) -> float:
        """A lower bound on the optimum that holds for any duals, converged or not."""
        reduced = self.reduced_costs(duals)
        cheapest = np.where(reduced < 0, self.upper, lower)
        return float((reduced * cheapest).sum() + (self.usable(duals) * self.limits).sum())

    def highs_arguments(self, integral: int = 0) -> tuple[Any, ...]:
        """What `Highs.passModel` takes. The last `integral` columns must be whole numbers."""
        rows, columns = self.matrix.shape
        by_column, minimise, offset = 1, 1, 0.0
        return (
            *(columns, rows, self.matrix.nnz, by_column, minimise, offset),
            *(self.cost, np.zeros(columns), self.upper),
            *(np.where(self.equal, self.limits, -np.inf), self.limits),
            self.matrix.indptr.astype(np.int32),
            self.matrix.indices.astype(np.int32),
            self.matrix.data,
            (np.arange(columns) >= columns - integral).astype(np.int32),
        )
