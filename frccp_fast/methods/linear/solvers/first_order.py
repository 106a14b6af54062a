"""Rough duals of a large program, long before an exact solver has any."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frccp_fast.methods.linear.formulation.program import Program
from frccp_fast.model.arrays import Floats

_FIRST_ROUND = 20
_GROWTH = 1.25
# How much larger the dual steps may be than the primal ones. Beyond it the duals swing wildly.
_MOST_BALANCE = 20.0
_TINY = 1e-12


class Iterate(NamedTuple):
    values: Floats
    duals: Floats


def iterates(program: Program, start: Iterate | None = None) -> Iterator[Iterate]:
    """Yield points that tend to an optimum, each for two products with the matrix.

    This is the primal-dual hybrid gradient method with diagonal steps, reflected and drawn towards
    an anchor (Halpern's iteration) that moves up after each round. `start` may be from a program
    that has only the first rows and columns of this one.
    """
    matrix, transposed = program.matrix, program.matrix.T
    column_sizes, row_sizes = (np.maximum(abs(matrix).sum(axis=axis), _TINY) for axis in (0, 1))
    most = np.where(program.equal, np.inf, 0.0)
    values, duals = np.zeros(len(program.cost)), np.zeros(len(program.limits))
    if start is not None:
        values[: len(start.values)], duals[: len(start.duals)] = start
    length, balance = float(_FIRST_ROUND), _MOST_BALANCE
    while True:
        column_steps, row_steps = 1 / (balance * column_sizes), balance / row_sizes
        anchor = x, y = Iterate(values, duals)
        for step in range(int(length)):
            values = np.clip(x - column_steps * (program.cost - transposed @ y), 0, program.upper)
            reflected = 2 * values - x
            duals = np.minimum(y + row_steps * (program.limits - matrix @ reflected), most)
            pull = 1 / (step + 2)
            x = (1 - pull) * reflected + pull * anchor.values
            y = (1 - pull) * (2 * duals - y) + pull * anchor.duals
            yield Iterate(values, duals)
        length *= _GROWTH
        moved = (column_sizes * (values - anchor.values) ** 2).sum()
        duals_moved = (row_sizes * (duals - anchor.duals) ** 2).sum()
        if min(moved, duals_moved) > _TINY:
            balance = min(np.sqrt(balance * np.sqrt(duals_moved / moved)), _MOST_BALANCE)
