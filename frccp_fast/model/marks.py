"""The points of progress that links touch, as one network of whole periods.

An *opening* is the first period in which a task may pass some part of its work; the part is 0 for
its start. A *closing* is the period by whose end it has reached some part; 1 for its finish. A
*link* runs from a closing to an opening, and a *span* from an opening to a later closing of the
same task. Any periods that keep both hold a feasible plan, and every feasible plan has such
periods, so nothing is left out: two parts of a task may share a period.

Marks 0..nodes-1 of each kind are the nodes' own starts and finishes, and the *inner* ones follow.
A milestone opens at its moment and takes no period. So does each priced due date, which is a
further node that waits for its members and is released when it is due.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.limits import TOLERANCE

_LONG_AGO = -(2**40)


class Marks(NamedTuple):
    node: Ints
    part: Floats
    limit: Ints  # the node's own first period for an opening, and its last for a closing


class Arcs(NamedTuple):
    """The period of mark `after` is at least that of `before`, plus `distance`."""

    before: Ints
    after: Ints
    distance: Ints


class MarkNetwork:
    """Periods count from 0. Of the arrays' windows it asks only that they bound the tasks."""

    def __init__(self, arrays: InstanceArrays) -> None:
        self.arrays = arrays
        links, dues, milestones = arrays.links, arrays.dues, arrays.milestones
        priced = (dues.price > 0) & (dues.moment < arrays.periods)
        self.due_prices = dues.price[priced]
        self.nodes = arrays.nodes + len(self.due_prices)
        self.dues = np.arange(arrays.nodes, self.nodes)

        first = np.concatenate((arrays.earliest, milestones.release, dues.moment[priced]))
        last = np.concatenate(
            (arrays.latest, milestones.deadline - 1, 0 * self.dues + arrays.periods)
        )
        tails = (links.after < arrays.tasks) & (links.part_free > 0)
        heads = (links.before < arrays.tasks) & links.from_start & (links.part_done < 1)
        self.openings, after = _marks(first, 0.0, links.after, links.part_free, tails)
        self.closings, before = _marks(last, 1.0, links.before, links.part_done, heads)

        owner = row_numbers(dues.member_offsets)
        members, ends = dues.members[priced[owner]], np.cumsum(priced)[owner[priced[owner]]] - 1
        self.links = Arcs(
            np.append(before, members),
            np.append(after, self.dues[ends]),
            np.append(links.gap, 0 * members) + 1,
        )
        self.spans = self._spans()

    def periods_for(self, task: Ints, parts: Floats) -> Ints:
        """The fewest periods for these parts of these tasks."""
        periods = np.ceil(parts / self.arrays.max_fraction[task] - TOLERANCE).astype(np.int64)
        return np.where(parts == 1, self.arrays.min_periods[task], periods)

    def forward(self, opens: Ints) -> tuple[Ints, Ints]:
        """The earliest periods of openings and of closings, with no opening before these."""
        times = opens.tolist() + [_LONG_AGO] * len(self.closings.node)
        for before, after, distance in self._sweep:
            if times[before] + distance > times[after]:
                times[after] = times[before] + distance
        return self._parted(times)

    def backward(self, opens: Ints) -> tuple[Ints, Ints]:
        """The latest periods of openings and of closings, with no opening after these."""
        times = opens.tolist() + self.closings.limit.tolist()
        for before, after, distance in reversed(self._sweep):
            if times[after] - distance < times[before]:
                times[before] = times[after] - distance
        return self._parted(times)

    @cached_property
    def earliest(self) -> tuple[Ints, Ints]:
        return self.forward(self.openings.limit)

    @cached_property
    def latest(self) -> tuple[Ints, Ints]:
        return self.backward(np.full(len(self.openings.node), -_LONG_AGO))

    def lateness_cost(self, opens: Ints) -> float:
        return float(self.due_prices @ (opens - self.openings.limit)[self.dues])

    def critical_chain(self, closing: int) -> list[int]:
        """The nodes that keep a closing from being sooner, ending with its own."""
        times = np.concatenate(self.earliest).tolist()
        nodes = np.append(self.openings.node, self.closings.node).tolist()
        mark = len(self.openings.node) + closing
        chain = {nodes[mark]: None}
        for before, after, distance in reversed(self._sweep):
            if after == mark and times[before] + distance == times[mark]:
                mark = before
                chain[nodes[mark]] = None
        return list(chain)[::-1]

    @cached_property
    def inner(self) -> dict[int, tuple[Ints, Ints]]:
        """For each task with inner marks, all its openings and closings, its own two first."""
        found: dict[int, tuple[list[int], list[int]]] = {}
        for side, marks in enumerate((self.openings, self.closings)):
            for mark, task in enumerate(marks.node[self.nodes :].tolist(), self.nodes):
                found.setdefault(task, ([task], [task]))[side].append(mark)
        return {task: (np.array(a), np.array(b)) for task, (a, b) in found.items()}

    def _spans(self) -> Arcs:
        """Every opening of a task with each of its closings that lies further on."""
        openings, closings = self.openings, self.closings
        by_node = np.argsort(closings.node, kind="stable")
        starts = offsets_of(np.bincount(closings.node, minlength=self.nodes))
        offsets = offsets_of(np.diff(starts)[openings.node])
        before, after = row_numbers(offsets), by_node[positions(starts[openings.node], offsets)]
        node, parts = openings.node[before], closings.part[after] - openings.part[before]
        periods, is_task = np.zeros_like(node), node < self.arrays.tasks
        periods[is_task] = self.periods_for(node[is_task], parts[is_task])
        kept = (periods > 0) | (after < self.nodes)
        return Arcs(before[kept], after[kept], np.maximum(periods, is_task)[kept] - 1)

    @cached_property
    def _sweep(self) -> list[list[int]]:
        """All arcs, each after those that lead to it. Closings are numbered on from openings."""
        rank = np.argsort(np.append(self.arrays.node_order, self.dues))
        links, spans, shift = self.links, self.spans, len(self.openings.node)
        owner = np.append(self.openings.node[links.after], self.openings.node[spans.before])
        arcs = np.hstack(
            (
                [links.before + shift, links.after, links.distance],
                [spans.before, spans.after + shift, spans.distance],
            )
        )
        return arcs[:, np.argsort(rank[owner], kind="stable")].T.tolist()

    def _parted(self, times: list[int]) -> tuple[Ints, Ints]:
        count = len(self.openings.node)
        return np.array(times[:count], np.int64), np.array(times[count:], np.int64)


def _marks(
    limits: Ints, own_part: float, node: Ints, part: Floats, is_inner: np.ndarray
) -> tuple[Marks, Ints]:
    """The marks of one kind, and the one that each link touches."""
    if not is_inner.any():
        return Marks(np.arange(len(limits)), np.full(len(limits), own_part), limits), node
    pairs = np.column_stack((node, part))[is_inner]
    distinct, which = np.unique(pairs, axis=0, return_inverse=True)
    touched = node.copy()
    touched[is_inner] = len(limits) + which.ravel()
    nodes = np.append(np.arange(len(limits)), distinct[:, 0].astype(np.int64))
    parts = np.append(np.full(len(limits), own_part), distinct[:, 1])
    return Marks(nodes, parts, limits[nodes]), touched
