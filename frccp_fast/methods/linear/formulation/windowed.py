"""A program whose rows also depend on the indicators of the windows."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from frccp_fast.methods.linear.formulation.indicators import ALWAYS
from frccp_fast.methods.linear.formulation.program import (
    Entries,
    Matrix,
    Program,
    joined,
    matrix_of,
)
from frccp_fast.model.arrays import Floats


class WindowedProgram(NamedTuple):
    """Each row holds `program.matrix @ x + links @ indicators`."""

    program: Program
    links: Matrix  # (rows, indicators)
    cost_unit: float

    def with_columns(self, upper: Floats, cost: Floats | float = 0.0) -> "WindowedProgram":
        return self._replace(program=self.program.with_columns(upper, cost))

    def with_rows(
        self, entries: list[Entries], limits: Floats, *, equal: bool = False
    ) -> "WindowedProgram":
        """With rows that hold no indicators."""
        rows = matrix_of((len(limits), len(self.program.cost)), *entries)
        links = sparse.csr_array((len(limits), self.links.shape[1]))
        return self._extended(rows, links, limits, equal)

    def with_links(
        self, count: int, entries: list[Entries], terms: list[Entries]
    ) -> "WindowedProgram":
        """With `count` rows `entries + terms <= 0`. The columns of `terms` are indicators."""
        rows, numbers, values = joined(terms)
        free, always = numbers >= 0, numbers == ALWAYS
        shape = (count, self.links.shape[1])
        links = matrix_of(shape, (rows[free], numbers[free], values[free]))
        limits = np.bincount(rows[always], -values[always], count).astype(np.float64)
        own = matrix_of((count, len(self.program.cost)), *entries)
        return self._extended(own, links, limits, False)

    def _extended(
        self, rows: Matrix, links: Matrix, limits: Floats, equal: bool
    ) -> "WindowedProgram":
        return self._replace(
            program=self.program.with_rows(rows, limits, equal=equal),
            links=sparse.vstack([self.links, links], format="csr"),
        )
