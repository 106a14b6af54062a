"""The flat form of an instance, which is all that the methods see."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model import network, steps
from frccp_fast.model.flat_parts import Dues, Links, Milestones
from frccp_fast.model.limits import TOLERANCE

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_READ_ONLY = "work", "min_duration", "shares", "capacity", "subcontracted", "prices", "unmet_prices"


def offsets_of(counts: Ints) -> Ints:
    """Where each row starts, and the last one ends, when rows of these lengths lie end to end."""
    offsets = np.zeros(len(counts) + 1, np.int64)
    offsets[1:] = np.add.accumulate(counts, dtype=np.int64)
    return offsets


def row_lengths(offsets: Ints) -> Ints:
    """`np.diff`, without the overhead that shows on small instances."""
    return offsets[1:] - offsets[:-1]


def row_numbers(offsets: Ints) -> Ints:
    """The row of each entry."""
    return np.arange(len(offsets) - 1).repeat(row_lengths(offsets))


def positions(starts: Ints, offsets: Ints) -> Ints:
    """For each entry, its row's start plus its place in the row."""
    return np.arange(offsets[-1]) + (starts - offsets[:-1]).repeat(row_lengths(offsets))


def fewest_periods(min_duration: Floats) -> Ints:
    return np.ceil(min_duration - TOLERANCE).astype(np.int64)


class Trimmed(NamedTuple):
    """Each task's fractions from its first period of work to its last, end to end."""

    first: Ints
    offsets: Ints
    values: Floats


@dataclass(frozen=True, eq=False)
class InstanceArrays:
    """Tasks in file order; periods count from 0. Treat the arrays as read-only.

    A task's *window* is `earliest..latest`: every period that some feasible plan lets it use.
    Methods hold a plan as *slots*: the windows laid end to end, one fraction for each period.
    Lists of varying length are flat too: task j's predecessors are
    `predecessors[predecessor_offsets[j]:predecessor_offsets[j + 1]]`. Those are the *plain*
    links: finish to start without lag, between two tasks. `links` has all, and `flat_parts` says
    what nodes, steps and moments are.
    """

    work: Floats  # (tasks, 4)
    min_duration: Floats  # (tasks,)
    earliest: Ints  # (tasks,)
    latest: Ints  # (tasks,), inclusive
    project: Ints  # (tasks,), never falling
    order: Ints  # (tasks,), each task after all that it waits for, by any link
    predecessor_offsets: Ints
    predecessors: Ints
    share_offsets: Ints
    share_resources: Ints
    shares: Floats  # positive; a task without work has none
    capacity: Floats  # (resources, periods, 3): the cumulative limits
    subcontracted: Floats  # (resources, periods): the most hours; infinite for no limit
    prices: Floats  # (resources, 3); a tier without a price has that of unmet hours
    unmet_prices: Floats  # (resources,)
    fixed_workload: Floats  # (resources, periods, 4): work that is not the method's to move
    other_links: Links  # all that are not plain
    milestones: Milestones
    dues: Dues

    def __post_init__(self) -> None:
        # The others go to kernels as they are, where a read-only array would be another type.
        for name in _READ_ONLY:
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
    def nodes(self) -> int:
        return self.tasks + len(self.milestones.project)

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

    @cached_property
    def limits_subcontracting(self) -> bool:
        return bool(np.isfinite(self.subcontracted).any())

    @cached_property
    def node_steps(self) -> Ints:
        return np.concatenate((self.min_periods, np.zeros(self.nodes - self.tasks, np.int64)))

    @cached_property
    def links(self) -> Links:
        """The plain links and the others together."""
        after = row_numbers(self.predecessor_offsets)
        zeros = np.zeros_like(after)
        rows = np.array((self.predecessors, after, zeros, zeros))
        plain = Links.of(rows, self.min_periods, self.min_duration)
        if not len(self.other_links.before):
            return plain
        both = Links._make(map(np.concatenate, zip(plain, self.other_links, strict=True)))
        return both.chosen(np.argsort(both.after, kind="stable"))

    @cached_property
    def link_offsets(self) -> Ints:
        """By node, where the links into it start in `links`."""
        return self.links.offsets(self.nodes)

    @cached_property
    def node_order(self) -> Ints:
        """Each node after its predecessors."""
        if self.nodes == self.tasks:
            return self.order
        before = self.links.before.tolist()
        rows = [before[start:end] for start, end in pairwise(self.link_offsets.tolist())]
        return np.array(network.topological_order(rows), np.int64)

    @cached_property
    def step_offsets(self) -> Ints:
        """By node, where its entries start in `earliest_steps`. A milestone has one."""
        return offsets_of(np.maximum(self.node_steps, 1))

    @cached_property
    def earliest_steps(self) -> Ints:
        """The index of the first period in which each step can be done; a milestone's moment."""
        floors = np.concatenate((self.earliest, self.milestones.release))
        demands = steps.forward(self.links, self.node_order, floors)
        places = positions(np.zeros_like(floors), self.step_offsets)
        return demands.by_step(floors, self.step_offsets) + places

    @cached_property
    def latest_steps(self) -> Ints:
        """The same for the last period in which each step can be done."""
        deadlines = np.concatenate((self.latest + 1, self.milestones.deadline))
        demands = steps.backward(self.links, self.node_order, self.node_steps, deadlines)
        mirrored = demands.by_step(self.node_steps - deadlines, self.step_offsets)
        places = positions(np.zeros_like(deadlines), self.step_offsets)
        return places - mirrored[self.step_offsets[row_numbers(self.step_offsets) + 1] - 1 - places]

    def step_slots(self, periods: Ints) -> Floats:
        """The plan that does each step whole, in these periods, laid out as `earliest_steps`."""
        offsets = self.step_offsets[: self.tasks + 1]
        tasks, slots = row_numbers(offsets), np.zeros(self.slot_offsets[-1])
        fractions = self.max_fraction[tasks]
        rest = 1 - (self.min_periods - 1) * self.max_fraction
        fractions[offsets[1:] - 1] = np.minimum(rest, self.max_fraction)
        slots[self.slot_origin[tasks] + periods[: len(tasks)]] = fractions
        return slots

    def even_slots(self, first: Ints, last: Ints) -> Floats:
        """The plan that spreads each task evenly over `first..last`."""
        lengths = last - first + 1
        slots = np.zeros(self.slot_offsets[-1])
        used = positions(self.slot_origin + first, offsets_of(lengths))
        slots[used] = np.repeat(1 / lengths, lengths)
        return slots

    def earliest_slots(self) -> Floats:
        """The plan that does every task as early and as fast as it can."""
        if len(self.other_links.before):
            return self.step_slots(self.earliest_steps)
        return self.even_slots(self.earliest, self.earliest + self.min_periods - 1)

    def spans(self, slots: Floats) -> tuple[Ints, Ints]:
        """Each task's first and last period of work."""
        used = np.flatnonzero(slots > 0)
        bounds = np.searchsorted(used, self.slot_offsets)
        return used[bounds[:-1]] - self.slot_origin, used[bounds[1:] - 1] - self.slot_origin

    def trimmed(self, slots: Floats) -> Trimmed:
        first, last = self.spans(slots)
        offsets = offsets_of(last - first + 1)
        return Trimmed(first, offsets, slots[positions(self.slot_origin + first, offsets)])
