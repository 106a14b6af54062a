"""Allowed-to-work windows: periods for each task such that no link can be broken."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.model.progress import passing, row_of


class Windows(NamedTuple):
    """The periods of the openings and of the closings. Those of the tasks themselves come first."""

    first: Ints
    last: Ints  # inclusive

    def of_tasks(self, arrays: InstanceArrays) -> "Windows":
        return Windows(self.first[: arrays.tasks], self.last[: arrays.tasks])

    def slots(self, arrays: InstanceArrays) -> Ints:
        first, last = self.of_tasks(arrays)
        return positions(arrays.slot_origin + first, offsets_of(last - first + 1))

    def mask(self, arrays: InstanceArrays) -> Any:
        """For each slot, whether it lies in its task's window."""
        inside = np.zeros(arrays.slot_offsets[-1], bool)
        inside[self.slots(arrays)] = True
        return inside


def lists_of(offsets: Ints, entries: Ints) -> list[list[int]]:
    flat = entries.tolist()
    return [flat[start:end] for start, end in pairwise(offsets.tolist())]


class Precedences(MarkNetwork):
    """An instance's network, and the windows that follow from it. `starts` are of all openings."""

    def pushed_later(self, starts: Ints) -> Ints:
        """The earliest starts, none before these, that leave every predecessor its time."""
        return self.forward(starts)[0]

    def pushed_earlier(self, starts: Ints) -> Ints:
        """The latest starts, none after these, that leave every task its time."""
        return self.backward(starts)[0]

    def first_free(self, last: Ints) -> Ints:
        first, links = self.earliest[0].copy(), self.links
        np.maximum.at(first, links.after, last[links.before] + links.distance)
        return first

    def last_free(self, first: Ints) -> Ints:
        last, links = self.latest[1].copy(), self.links
        np.minimum.at(last, links.before, first[links.after] - links.distance)
        return last

    def windows_at(self, starts: Ints) -> Windows:
        """Feasible windows that start near these periods, with no free period left between."""
        starts = self.pushed_later(np.clip(starts, self.earliest[0], self.latest[0]))
        if len(milestones := np.arange(self.arrays.tasks, self.arrays.nodes)):
            starts[milestones] = self.latest[0][milestones]
            starts = self.pushed_earlier(starts)
        last = self.last_free(starts)
        return Windows(self.first_free(last), last)

    def used_by(self, slots: Floats) -> Windows:
        """The periods in which a plan passes each mark."""
        arrays, tasks = self.arrays, self.arrays.tasks
        first, last = (times.copy() for times in self.earliest)
        first[:tasks], last[:tasks] = arrays.spans(slots)
        for task, (openings, closings) in self.inner.items():
            first[openings], last[closings] = passing(self, task, row_of(arrays, slots, task))
        if len(moments := np.arange(tasks, self.nodes)):
            first[moments] = self.first_free(last)[moments]
            first[moments] = self.pushed_later(first)[moments]
            last[moments] = first[moments] - 1
        return Windows(first, last)

    def around(self, slots: Floats, split: float = 0.5) -> Windows:
        """Windows that hold a plan, and no later one for any due date.

        Of the free periods between two linked tasks, the earlier gets the part `split`.
        """
        first, last = self.used_by(slots)
        free = self.first_free(last)
        return self.windows_at(free + (split * (first - free)).astype(np.int64))

    def proportional(self) -> Windows:
        """For plain links: each path's slack is shared in proportion to the minimum durations."""
        earliest, slack = self.earliest[0], self.latest[0] - self.earliest[0]
        head = self.pushed_later(0 * earliest)
        rest = 1 - self.pushed_earlier(1 - self.arrays.min_periods)
        return self.windows_at(earliest + np.rint(slack * head / (head + rest)).astype(int))
