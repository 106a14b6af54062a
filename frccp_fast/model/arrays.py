"""The flat form of an instance, which is all that the methods see."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.limits import TOLERANCE

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def offsets_of(counts: Ints) -> Ints:
    """Where each row starts, and the last one ends, when rows of these lengths lie end to end."""
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int64)


def row_numbers(offsets: Ints) -> Ints:
    """The row of each entry."""
    return np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))


def positions(starts: Ints, offsets: Ints) -> Ints:
    """For each entry, its row's start plus its place in the row."""
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], np.diff(offsets))


def fewest_periods(min_duration: Floats) -> Ints:
    return np.ceil(min_duration - TOLERANCE).astype(np.int64)


@dataclass(frozen=True, eq=False)
class InstanceArrays:
    """Tasks in file order; periods count from 0. Treat the arrays as read-only.

    A task's *window* is `earliest..latest`: every period that some feasible plan lets it use.
    Methods hold a plan as *slots*: the windows laid end to end, one fraction for each period.
    Lists of varying length are flat too: task j's predecessors are
    `predecessors[predecessor_offsets[j]:predecessor_offsets[j + 1]]`.
    """

    work: Floats  # (tasks, 4)
    min_duration: Floats  # (tasks,)
    earliest: Ints  # (tasks,)
    latest: Ints  # (tasks,), inclusive
    project: Ints  # (tasks,), never falling
    order: Ints  # (tasks,), each task after its predecessors
    predecessor_offsets: Ints
    predecessors: Ints
    share_offsets: Ints
    share_resources: Ints
    shares: Floats  # positive; a task without work has none
    capacity: Floats  # (resources, periods, 3): the cumulative limits
    prices: Floats  # (resources, 3)
    fixed_workload: Floats  # (resources, periods, 4): work that is not the method's to move

    def __post_init__(self) -> None:
        # The others go to kernels as they are, where a read-only array would be another type.
        for name in ("work", "min_duration", "shares", "capacity", "prices"):
            view = getattr(self, name).view()
            view.flags.writeable = False
            object.__setattr__(self, name, view)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @property
    def tasks(self) -> int:
        return len(self.work)

    @property
    def resources(self) -> int:
        return self.capacity.shape[0]

    @property
    def periods(self) -> int:
        return self.capacity.shape[1]

    @cached_property
    def min_periods(self) -> Ints:
        return fewest_periods(self.min_duration)

    @cached_property
    def max_fraction(self) -> Floats:
        """1/ω, eased where ω lies within rounding of a whole number."""
        return 1 / np.minimum(self.min_duration, self.min_periods)

    @cached_property
    def slot_offsets(self) -> Ints:
        return offsets_of(self.latest - self.earliest + 1)

    @cached_property
    def slot_origin(self) -> Ints:
        """Task j's slot for period t is `slot_origin[j] + t`."""
        return self.slot_offsets[:-1] - self.earliest

    @cached_property
    def successor_offsets(self) -> Ints:
        return offsets_of(np.bincount(self.predecessors, minlength=self.tasks))

    @cached_property
    def successors(self) -> Ints:
        return row_numbers(self.predecessor_offsets)[np.argsort(self.predecessors, kind="stable")]

    def even_slots(self, first: Ints, last: Ints) -> Floats:
        """The plan that spreads each task evenly over `first..last`."""
        lengths = last - first + 1
        slots = np.zeros(self.slot_offsets[-1])
        used = positions(self.slot_origin + first, offsets_of(lengths))
        slots[used] = np.repeat(1 / lengths, lengths)
        return slots

    def earliest_slots(self) -> Floats:
        """The plan that does every task as early and as fast as it can."""
        return self.even_slots(self.earliest, self.earliest + self.min_periods - 1)

    def spans(self, slots: Floats) -> tuple[Ints, Ints]:
        """Each task's first and last period of work."""
        used = np.flatnonzero(slots > 0)
        bounds = np.searchsorted(used, self.slot_offsets)
        return used[bounds[:-1]] - self.slot_origin, used[bounds[1:] - 1] - self.slot_origin
