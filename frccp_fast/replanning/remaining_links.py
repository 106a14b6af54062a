"""The links, milestones and due dates that remain beside the fixed work.

A link with one end fixed becomes a date. Where that date falls on a part of a task, not on its
start or finish, a nameless milestone stands for the fixed end.
"""

import dataclasses

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, row_numbers
from frccp_fast.model.flat_parts import FS, Dues, Links, Milestones
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.replanning.fixed_work import OPEN, FixedWork


def with_remaining_links(
    whole: InstanceArrays, rest: InstanceArrays, fixed: FixedWork
) -> InstanceArrays:
    """`rest` has the free tasks. It gets their network, and only their own dates as windows."""
    free = np.append(~fixed.settled, np.ones(whole.nodes - whole.tasks, np.bool_))
    numbers = np.cumsum(free) - 1
    links = _of_what_is_left(whole, rest, fixed, numbers)
    behind = (fixed.reached != OPEN) & (fixed.passed == OPEN)
    ahead = (fixed.reached == OPEN) & (fixed.passed != OPEN)
    allowed, needed = fixed.reached + links.gap, fixed.passed - links.gap

    release = np.append(np.maximum(whole.earliest, fixed.frozen_until), whole.milestones.release)
    deadline = np.append(whole.latest + 1, whole.milestones.deadline)
    to_start = (links.part_free == 0) | (links.after >= whole.tasks)
    from_finish = ~links.from_start | (links.part_done >= 1) | (links.before >= whole.tasks)
    np.maximum.at(release, links.after[behind & to_start], allowed[behind & to_start])
    np.minimum.at(deadline, links.before[ahead & from_finish], needed[ahead & from_finish])
    held = behind & (allowed > release[links.after])
    pressed = ahead & (needed < deadline[links.before])

    added = _Nameless(int(free.sum()))
    project = np.append(whole.project, whole.milestones.project)
    before, after = numbers[links.before], numbers[links.after]
    before[held] = added.nodes(project[links.after[held]], allowed[held], allowed[held])
    after[pressed] = added.nodes(
        project[links.before[pressed]], 0 * needed[pressed], needed[pressed]
    )
    links = links._replace(
        before=before,
        after=after,
        gap=np.where(held | pressed, 0, links.gap),
        steps_done=np.where(held, 0, links.steps_done),
        steps_free=np.where(pressed, 0, links.steps_free),
    ).chosen(held | pressed | ((fixed.reached == OPEN) & (fixed.passed == OPEN)))
    links = links.chosen(np.argsort(links.after, kind="stable"))
    dues = _dues(whole, fixed, free, added)

    tasks, dates = rest.tasks, (project[free], release[free], deadline[free])
    milestones = np.hstack([np.array(dates)[:, tasks:], *added.columns])
    plain = (links.type == FS) & (links.lag == 0) & (np.maximum(links.before, links.after) < tasks)
    return dataclasses.replace(
        rest,
        earliest=release[free][:tasks],
        latest=deadline[free][:tasks] - 1,
        order=numbers[whole.order[free[whole.order]]],
        predecessor_offsets=links.chosen(plain).offsets(tasks),
        predecessors=links.before[plain],
        other_links=links.chosen(~plain),
        milestones=Milestones(*milestones),
        dues=dues,
    )


class _Nameless:
    def __init__(self, first_node: int) -> None:
        self.columns: list[Ints] = []
        self._next = first_node

    def nodes(self, project: Ints, release: Ints, deadline: Ints) -> Ints:
        self.columns.append(np.array([project, release, deadline], np.int64))
        self._next += len(project)
        return np.arange(self._next - len(project), self._next)


def _of_what_is_left(
    whole: InstanceArrays, rest: InstanceArrays, fixed: FixedWork, numbers: Ints
) -> Links:
    """The links, with their parts measured on what is left of the tasks that are begun.

    The step in hand counts as the first, though it may be short: only the parts are exact.
    """
    links = whole.links
    begun = np.flatnonzero(~fixed.settled & (fixed.done > 0))
    done, length, pace = np.zeros(whole.nodes), np.ones(whole.nodes), np.ones(whole.nodes)
    steps = whole.node_steps.copy()
    done[begun], length[begun] = fixed.done[begun], whole.min_duration[begun]
    pace[begun], steps[begun] = rest.max_fraction[numbers[begun]], rest.min_periods[numbers[begun]]
    past = np.floor((done + 0.99 * TOLERANCE) * length).astype(np.int64)

    def of_rest(parts: Floats, nodes: Ints) -> Floats:
        return (parts - done[nodes]) / (1 - done[nodes])

    before, after = links.before, links.after
    head, tail = links.steps_done - past[before], links.steps_free - past[after]
    part_done, part_free = of_rest(links.part_done, before), of_rest(links.part_free, after)
    # Rounding in the frozen part must cost no period, and leave no crumb that is free to start.
    rounded = links.from_start & (done[before] > 0) & (links.part_done < 1)
    part_done[rounded] = np.minimum(part_done, head * pace[before])[rounded]
    part_free[links.part_free - done[after] <= TOLERANCE * (done[after] > 0)] = 0.0
    return links._replace(
        steps_done=np.minimum(head, steps[before]),
        steps_free=np.clip(tail, 0, np.maximum(steps[after] - 1, 0)),
        part_done=part_done,
        part_free=part_free,
    )


def _dues(whole: InstanceArrays, fixed: FixedWork, free: np.ndarray, added: _Nameless) -> Dues:
    """Settled members that are late already leave a milestone, so that their price is paid."""
    dues = whole.dues
    owner, is_free = row_numbers(dues.member_offsets), free[dues.members]
    ends = np.zeros_like(dues.moment)
    np.maximum.at(ends, owner[~is_free], fixed.last[dues.members[~is_free]] + 1)
    late = np.flatnonzero((ends > dues.moment) & (dues.price > 0))
    stand_ins = added.nodes(dues.project[late], ends[late], ends[late])
    owner = np.append(owner[is_free], late)
    members = np.append((np.cumsum(free) - 1)[dues.members[is_free]], stand_ins)
    return dues._replace(
        member_offsets=offsets_of(np.bincount(owner, minlength=len(ends))),
        members=members[np.argsort(owner, kind="stable")],
    )
