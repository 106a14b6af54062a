"""An instance as the annealer's nodes: tasks cut into stages where links touch them, and markers.

Every link then runs from one node's last period to another's first. This leaves out the plans in
which two stages of a task share a period, so it serves a search but not a bound.
"""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, fewest_periods, row_numbers
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.progress import row_of

_RANK = 1 << 32  # a node's code is its rank in the links' order times this, plus its first chunk


class Arcs(NamedTuple):
    """The first period of `after` is at least the last of `before`, plus `distance`."""

    before: Ints
    after: Ints
    distance: Ints


class Nodes(NamedTuple):
    """Each follows its predecessors. A marker's one period is its moment."""

    task: Ints  # -1 for a marker
    project: Ints
    done_before: Floats  # the part of its task that earlier stages hold
    part: Floats  # and its own
    min_periods: Ints
    first: Ints  # its own dates
    last: Ints
    late_price: Floats  # for each period after `first`
    arcs: Arcs


def whole_tasks(arrays: InstanceArrays) -> Nodes:
    """Without links: a relaxation."""
    zeros, none = np.zeros(arrays.tasks), np.zeros(0, np.int64)
    dates = arrays.min_periods, arrays.earliest, arrays.latest
    tasks = np.arange(arrays.tasks)
    return Nodes(tasks, arrays.project, zeros, zeros + 1, *dates, zeros, Arcs(none, none, none))


def staged(arrays: InstanceArrays, start: Floats | None) -> Nodes:
    """`start` is needed only where links cut a task between whole steps, as in a replan."""
    links, milestones, chunks = arrays.links, arrays.milestones, _Chunks(arrays, start)
    rank = np.argsort(arrays.node_order)
    opening = rank[links.after] * _RANK + chunks.opening
    closing = rank[links.before] * _RANK + chunks.closing
    inner = closing[chunks.closing < chunks.count[links.before]]
    codes = np.unique(np.concatenate((rank * _RANK, opening, inner)))
    owner, begin = arrays.node_order[codes // _RANK], codes % _RANK
    goes_on = np.append(owner[1:] == owner[:-1], False)
    end = np.where(goes_on, np.roll(begin, -1), chunks.count[owner])
    stages = np.flatnonzero(goes_on)
    arcs = Arcs(
        np.append(codes.searchsorted(closing) - 1, stages),
        np.append(codes.searchsorted(opening), stages + 1),
        np.append(links.gap + (links.before < arrays.tasks), np.ones_like(stages)),
    )
    nodes = Nodes(
        np.where(owner < arrays.tasks, owner, -1),
        np.append(arrays.project, milestones.project)[owner],
        *chunks.parts(owner, begin, end),
        np.append(arrays.earliest, milestones.release)[owner],
        np.append(arrays.latest, milestones.deadline)[owner],
        np.zeros(len(owner)),
        arcs,
    )
    return _with_dues(arrays, nodes, finishes=np.flatnonzero(~goes_on)[rank])


def is_cut_by_start(arrays: InstanceArrays) -> bool:
    return len(_between_steps(arrays)) > 0


def _between_steps(arrays: InstanceArrays) -> Ints:
    """The tasks that a link cuts elsewhere than after a whole step."""
    links = arrays.other_links
    node = np.append(links.before, links.after)
    part = np.append(np.where(links.from_start, links.part_done, 1.0), links.part_free)
    inner = (node < arrays.tasks) & (part < 1)
    pace = arrays.max_fraction[node[inner]]
    off = abs(np.round(part[inner] / pace) * pace - part[inner]) > TOLERANCE / 2
    return np.unique(node[inner][off])


class _Chunks:
    """Where tasks may be cut: between steps, or else between the start plan's periods."""

    def __init__(self, arrays: InstanceArrays, start: Floats | None) -> None:
        links = arrays.links
        self.count = np.maximum(arrays.node_steps, 1)
        self._pace = np.append(arrays.max_fraction, np.ones(arrays.nodes - arrays.tasks))
        heads = links.from_start & (links.before < arrays.tasks)
        done = np.round(links.part_done / self._pace[links.before]).astype(np.int64)
        free = np.round(links.part_free / self._pace[links.after]).astype(np.int64)
        self._sums: dict[int, Floats] = {}
        for task in _between_steps(arrays).tolist() if start is not None else ():
            row = row_of(arrays, start, task)  # type: ignore[arg-type]
            sums = self._sums[task] = np.append(0.0, row[row > 0].cumsum())
            self.count[task] = len(sums) - 1
            before, after = links.before == task, links.after == task
            done[before] = sums.searchsorted(links.part_done[before] - TOLERANCE)
            free[after] = sums.searchsorted(links.part_free[after] + TOLERANCE, "right") - 1
        whole = self.count[links.before]
        self.closing = np.where(heads & (links.part_done < 1), np.clip(done, 1, whole), whole)
        self.opening = np.minimum(free, self.count[links.after] - 1) * (links.part_free > 0)

    def parts(self, owner: Ints, begin: Ints, end: Ints) -> tuple[Floats, Floats, Ints]:
        """For runs of chunks: the work before each, its work, and its fewest periods."""
        pace, periods = self._pace[owner], end - begin
        before, after = begin * pace, np.where(end == self.count[owner], 1.0, end * pace)
        for task, sums in self._sums.items():
            own = owner == task
            before[own], after[own] = sums[begin[own]] / sums[-1], sums[end[own]] / sums[-1]
            needed = fewest_periods((after[own] - before[own]) / pace[own] - TOLERANCE)
            periods[own] = np.clip(needed, 1, periods[own])
        return before, after - before, periods


def _with_dues(arrays: InstanceArrays, nodes: Nodes, finishes: Ints) -> Nodes:
    """Add a marker for each priced due date. `finishes` gives each member's last node."""
    dues, arcs, count = arrays.dues, nodes.arcs, len(nodes.task)
    priced = (dues.price > 0) & (dues.moment < arrays.periods)
    if not priced.any():
        return nodes
    due, members = row_numbers(dues.member_offsets), finishes[dues.members]
    ends_after = (nodes.task >= 0).astype(np.int64)  # the moment of a finish, less its period
    own_project = nodes.project[arcs.before] == nodes.project[arcs.after]
    outlasted = np.zeros(count, bool)
    outlasted[arcs.before[own_project & (arcs.distance >= ends_after[arcs.before])]] = True
    needed = priced[due] & ((dues.milestone[due] >= 0) | ~outlasted[members])
    markers = count - 1 + priced.cumsum()[due[needed]]
    waits = members[needed], markers, ends_after[members[needed]]
    ones = np.ones(priced.sum(), np.int64)
    dates = dues.moment[priced], ones * arrays.periods
    added = -ones, dues.project[priced], 0.0 * ones, 1.0 * ones, ones, *dates, dues.price[priced]
    columns = (np.append(old, new) for old, new in zip(nodes[:-1], added, strict=True))
    return Nodes._make((*columns, Arcs._make(map(np.append, arcs, waits))))
