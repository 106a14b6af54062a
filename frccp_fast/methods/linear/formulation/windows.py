"""Allowed-to-work windows: periods for each task such that no precedence can be broken."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model import network
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers


class Windows(NamedTuple):
    first: Ints
    last: Ints  # inclusive

    def slots(self, arrays: InstanceArrays) -> Ints:
        return positions(arrays.slot_origin + self.first, offsets_of(self.last - self.first + 1))

    def mask(self, arrays: InstanceArrays) -> Any:
        """For each slot, whether it lies in its task's window."""
        inside = np.zeros(arrays.slot_offsets[-1], bool)
        inside[self.slots(arrays)] = True
        return inside


def lists_of(offsets: Ints, entries: Ints) -> list[list[int]]:
    flat = entries.tolist()
    return [flat[start:end] for start, end in pairwise(offsets.tolist())]


class Precedences:
    """An instance's network, and the windows that follow from it."""

    def __init__(self, arrays: InstanceArrays) -> None:
        self.arrays = arrays
        self.before = arrays.predecessors  # one entry for each link
        self.after = row_numbers(arrays.predecessor_offsets)
        self.latest_starts = arrays.latest - arrays.min_periods + 1
        self.predecessors = lists_of(arrays.predecessor_offsets, arrays.predecessors)
        self._network = (self.predecessors, arrays.order.tolist(), arrays.min_periods.tolist())

    def pushed_later(self, starts: Ints) -> Ints:
        """The earliest starts, none before these, that leave every predecessor its time."""
        return np.array(network.earliest_starts(*self._network, starts.tolist()))

    def pushed_earlier(self, starts: Ints) -> Ints:
        """The latest starts, none after these, that leave every task its time."""
        further = self.arrays.min_periods - 1
        return np.array(network.latest_ends(*self._network, (starts + further).tolist())) - further

    def first_free(self, last: Ints) -> Ints:
        first = self.arrays.earliest.copy()
        np.maximum.at(first, self.after, last[self.before] + 1)
        return first

    def last_free(self, first: Ints) -> Ints:
        last = self.arrays.latest.copy()
        np.minimum.at(last, self.before, first[self.after] - 1)
        return last

    def windows_at(self, starts: Ints) -> Windows:
        """Feasible windows that start near these periods, with no free period left between."""
        starts = self.pushed_later(np.clip(starts, self.arrays.earliest, self.latest_starts))
        last = self.last_free(starts)
        return Windows(self.first_free(last), last)

    def around(self, slots: Floats, split: float = 0.5) -> Windows:
        """Windows that hold a plan. The earlier of two tasks gets `split` of the free periods."""
        first, last = self.arrays.spans(slots)
        free = self.first_free(last)
        return self.windows_at(free + (split * (first - free)).astype(np.int64))

    def proportional(self) -> Windows:
        """Windows that share out each path's slack in proportion to the minimum durations."""
        arrays, zeros = self.arrays, np.zeros(self.arrays.tasks, np.int64)
        head = self.pushed_later(zeros)
        rest = 1 - self.pushed_earlier(1 - arrays.min_periods)
        slack = self.latest_starts - arrays.earliest
        return self.windows_at(arrays.earliest + np.rint(slack * head / (head + rest)).astype(int))
