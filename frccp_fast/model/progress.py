"""A task's progress against its marks. A *row* is its fractions over its whole window."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.model.timing import timing_of

_ROUNDING = 1e-12


def row_of(arrays: InstanceArrays, slots: Floats, task: int) -> Floats:
    """A view."""
    return slots[arrays.slot_offsets[task] : arrays.slot_offsets[task + 1]]


def passing(network: MarkNetwork, task: int, row: Floats) -> tuple[Ints, Ints]:
    """For a task with inner marks, the periods of its openings and of its closings."""
    openings, closings = network.inner[task]
    first, last = np.flatnonzero(row)[[0, -1]]
    done = row[:last].cumsum()
    opens = done.searchsorted(network.openings.part[openings] + TOLERANCE, "right")
    closes = done.searchsorted(network.closings.part[closings] - TOLERANCE)
    opens[0], closes[0] = first, last
    return opens + network.arrays.earliest[task], closes + network.arrays.earliest[task]


def clamped(network: MarkNetwork, task: int, row: Floats, opens: Ints, closes: Ints) -> Floats:
    """The row with its progress held back or brought forward just enough for these periods.

    They are for all marks of the network, and must keep the task's spans.
    """
    arrays, (openings, closings) = network.arrays, network.inner[task]
    period, pace = arrays.earliest[task] + np.arange(len(row))[:, None], arrays.max_fraction[task]
    most = network.openings.part[openings] + pace * np.maximum(period + 1 - opens[openings], 0)
    least = network.closings.part[closings] - pace * np.maximum(closes[closings] - period, 0)
    done = row.cumsum()
    allowed = np.minimum(np.maximum(done, least.max(axis=1)), most.min(axis=1))
    if np.abs(allowed - done).max() < TOLERANCE / 2:
        return row
    fractions = np.diff(allowed, prepend=0.0)
    return np.where(fractions > _ROUNDING, np.minimum(fractions, pace), 0.0)


def keeps_links(arrays: InstanceArrays, slots: Floats) -> bool:
    """Whether it keeps all links, and reaches all milestones in time."""
    timing = timing_of(arrays, arrays.trimmed(slots))
    in_time = timing.finish[arrays.tasks :] <= arrays.milestones.deadline
    return bool((timing.slack >= 0).all() and in_time.all())
