"""The flat struct-of-arrays encoding. Every array has one axis; periods count from 0.

A *cell* is one resource in one period: `resource * periods + period`. Fields marked "fours" hold
one vector of four float64 for each entry, at index `4 * entry`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

# An array in Python; in a kernel, that array or the span borrowed from it.
Array = Any

_CACHE_LINE = 64


class Tasks(NamedTuple):
    task_count: int
    periods: int
    max_fraction: Array
    min_periods: Array
    earliest: Array
    latest: Array
    slot_origin: Array  # task j's fraction for period t is slots[slot_origin[j] + t]
    order: Array  # each task after its predecessors
    predecessor_offsets: Array
    predecessors: Array
    successor_offsets: Array
    successors: Array
    share_offsets: Array
    share_resources: Array
    share_hours: Array  # fours, by share: the task's fuzzy work on that resource


class Shares(NamedTuple):
    """The fields of `Tasks` that turn fractions into a workload."""

    task_count: int
    periods: int
    share_offsets: Array
    share_resources: Array
    share_hours: Array


class Cells(NamedTuple):
    """All that turns a workload into scores, and the objective's weights."""

    resources: int
    periods: int
    beta: float
    cost_weight: float
    defuzzified_weight: float
    r1_weight: float
    r2_weight: float
    limited: bool  # whether any resource limits subcontracting; if not, the last rises are 0
    knots: Array  # fours, by cell: the loads at which the price rises, the last for unmet hours
    rises: Array  # fours, by resource: by how much
    limits: Array  # fours, by cell: the three capacity limits
    limit_weights: Array  # fours, by resource: their weights in r1 and r2


class Slice(NamedTuple):
    """A bounded piece of a search, and the part of the budget spent before and after it."""

    moves: int  # over all chains; chain c makes (moves + chains - 1 - c) // chains of them
    chains: int
    done_before: float
    done_after: float


def aligned_zeros(size: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no vector straddles two."""
    length = size * np.dtype(dtype).itemsize
    raw = np.zeros(length + _CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % _CACHE_LINE
    return raw[skip : skip + length].view(dtype)


def chain_rows(chains: int, size: int, dtype: DTypeLike) -> NDArray[Any]:
    """(chains, at least size) zeros, padded so that no two chains share a cache line."""
    per_line = _CACHE_LINE // np.dtype(dtype).itemsize
    width = (size // per_line + 2) * per_line
    return aligned_zeros(chains * width, dtype).reshape(chains, width)
