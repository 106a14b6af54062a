"""From work that may no longer fit to a feasible plan that stays close to it."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.model.progress import clamped, keeps_links, passing, row_of
from frccp_fast.replanning.matching import NO_PERIOD, Flags, Work


def repaired(arrays: InstanceArrays, work: Work, sound: Flags) -> tuple[Floats, Flags]:
    """Feasible slots, and which tasks are just as they were.

    `sound` marks the tasks whose fractions have the right sum and size. Such a task keeps its
    shape if it keeps its length; any other is spread evenly.
    """
    first, last = work.spans()
    inside = (first >= arrays.earliest) & (last <= arrays.latest)
    fits = sound & inside & (last - first + 1 >= arrays.min_periods)
    slots, kept = np.zeros(arrays.slot_offsets[-1]), work.only(fits[work.task])
    slots[arrays.slot_origin[kept.task] + kept.period] = kept.fraction
    if fits.all() and (not arrays.tasks or keeps_links(arrays, slots)):
        return slots, fits
    repair = _Repair(MarkNetwork(arrays), work, sound, slots)
    repair.place_all()
    return slots, fits & ~repair.touched


class _Repair:
    """One pass in precedence order. Keeping its latest periods, a task leaves room for the rest."""

    def __init__(self, network: MarkNetwork, work: Work, sound: Flags, slots: Floats) -> None:
        self._network, self._arrays = network, network.arrays
        self._work, self._sound, self._slots = work, sound, slots
        self._first, self._last = work.spans()
        self._entries = np.searchsorted(work.task, np.arange(work.tasks + 1))
        self._opens, self._closes = (times.copy() for times in network.earliest)
        self._harmless = _harmless_ends(network, self._first)
        self._part_of_room = _part_of_room(network.arrays)
        self.touched = np.zeros(work.tasks, np.bool_)

    def place_all(self) -> None:
        arrays, opens, closes = self._arrays, self._opens, self._closes
        links, offsets = np.array(self._network.links).T.tolist(), arrays.link_offsets.tolist()
        for node in arrays.node_order.tolist():
            for before, after, distance in links[offsets[node] : offsets[node + 1]]:
                opens[after] = max(opens[after], closes[before] + distance)
            closes[node] = self._placed(node) if node < arrays.tasks else opens[node] - 1
            if node in self._network.inner:
                self._keep_inner_marks(node)

    def _placed(self, task: int) -> int:
        """Put it after its start and within its window. Returns its last period."""
        arrays, low, first = self._arrays, self._opens[task], self._first[task]
        fewest, old_length = arrays.min_periods[task], self._last[task] - first + 1
        inside = low <= first and self._last[task] <= self._network.latest[1][task]
        if self._sound[task] and inside and old_length >= fewest:
            return self._last[task]
        room, length = max(self._harmless[task] - low + 1, fewest), old_length
        if first == NO_PERIOD:
            length = fewest + int((room - fewest) * self._part_of_room[task])
        length = min(max(length, fewest), room)
        start = min(max(first, low), low + room - length)
        row, place = row_of(arrays, self._slots, task), start - arrays.earliest[task]
        row[:], self.touched[task] = 0.0, True
        if self._sound[task] and length == old_length:
            entries = slice(*self._entries[task : task + 2])
            row[place + self._work.period[entries] - first] = self._work.fraction[entries]
        else:
            row[place : place + length] = 1 / length
        return start + length - 1

    def _keep_inner_marks(self, task: int) -> None:
        """By shifting the whole task if that does it, and else by changing its pace."""
        network, row = self._network, row_of(self._arrays, self._slots, task)
        openings, closings = network.inner[task]
        opens, closes = passing(network, task, row)
        least = (self._opens[openings] - opens).max()
        most = (network.latest[1][closings] - closes).min()
        if least > 0 or most < 0:
            self.touched[task] = True
            if least <= most:
                row[:] = np.roll(row, np.clip(0, least, most))
            else:
                row[:] = clamped(network, task, row, self._opens, network.latest[1])
            closes = passing(network, task, row)[1]
        self._closes[closings] = closes


def _harmless_ends(network: MarkNetwork, old_first: Ints) -> Ints:
    """The last period that each task can use without pushing the start of a successor."""
    before, after, distance = network.links
    tasks = network.arrays.tasks
    ends = network.latest[1][:tasks].copy()
    links = np.flatnonzero(np.maximum(before, after) < tasks)
    links = links[old_first[after[links]] != NO_PERIOD]
    np.minimum.at(ends, before[links], old_first[after[links]] - distance[links])
    return ends


def _part_of_room(arrays: InstanceArrays) -> Floats:
    """A new task shares spare time with the chain behind it, so a new project is spread out."""
    project_ends = np.zeros(arrays.project[-1] + 1, np.int64)
    np.maximum.at(project_ends, arrays.project, arrays.latest)
    return arrays.min_periods / (arrays.min_periods + project_ends[arrays.project] - arrays.latest)
