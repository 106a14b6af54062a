"""When a plan finishes each task and milestone, the room in its links, and how late it is."""

from typing import NamedTuple, Protocol

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_lengths, row_numbers
from frccp_fast.model.limits import TOLERANCE


class Spans(Protocol):
    """A plan with the instance's tasks in its order, each with some work. A `Plan` is one."""

    @property
    def first(self) -> Ints: ...
    @property
    def offsets(self) -> Ints: ...
    @property
    def values(self) -> Floats: ...


class Timing(NamedTuple):
    """Nodes and moments are as in `flat_parts`: a task's finish is its last period, from 1."""

    finish: Ints  # by node
    allowed: Ints  # by link of `arrays.links`: the moment D + gap
    slack: Ints  # by link: B - D - gap, which is negative if it is broken
    due_ends: Ints  # by due date: when its milestone or project ends
    periods_late: Ints  # by due date
    lateness_costs: Floats  # by due date

    @property
    def lateness_cost(self) -> float:
        return float(self.lateness_costs.sum())


def timing_of(arrays: InstanceArrays, plan: Spans) -> Timing:
    links, dues = arrays.links, arrays.dues
    finish = np.concatenate((plan.first + row_lengths(plan.offsets), arrays.milestones.release))
    done, begun = finish[links.before], np.concatenate((plan.first, finish[arrays.tasks :]))
    begun = begun[links.after]
    if len(arrays.other_links.before):
        heads = np.flatnonzero(links.from_start & (links.before < arrays.tasks))
        done[heads] = 1 + _passing(plan, links.before[heads], links.part_done[heads], -1)
        tails = np.flatnonzero(links.to_finish & (links.after < arrays.tasks))
        begun[tails] = _passing(plan, links.after[tails], links.part_free[tails], 1)
    if arrays.nodes > arrays.tasks:
        _reach_milestones(arrays, done, finish)
        done = np.where(links.before < arrays.tasks, done, finish[links.before])
        begun = np.where(links.after < arrays.tasks, begun, finish[links.after])
    ends = np.zeros(len(dues.moment), np.int64)
    if len(ends):
        np.maximum.at(ends, row_numbers(dues.member_offsets), finish[dues.members])
    late, allowed = np.maximum(ends - dues.moment, 0), done + links.gap
    return Timing(finish, allowed, begun - allowed, ends, late, late * dues.price)


def lateness_cost(arrays: InstanceArrays, slots: Floats) -> float:
    """The part of both costs that is lateness."""
    if not arrays.dues.price.any():
        return 0.0
    return timing_of(arrays, arrays.trimmed(slots)).lateness_cost


def project_ends(arrays: InstanceArrays, timing: Timing, projects: int) -> Ints:
    """By project, the last finish of its tasks and milestones; 0 for an empty one."""
    ends = np.zeros(projects, np.int64)
    np.maximum.at(ends, np.concatenate((arrays.project, arrays.milestones.project)), timing.finish)
    return ends


def _passing(plan: Spans, tasks: Ints, parts: Floats, side: int) -> Ints:
    """The index of the period that reaches (side -1) or passes (1) these parts; else the last."""
    parts = parts + side * TOLERANCE
    starts, ends = plan.offsets[tasks].tolist(), plan.offsets[tasks + 1].tolist()
    places = [
        plan.values[start : end - 1].cumsum().searchsorted(part, "left" if side < 0 else "right")
        for start, end, part in zip(starts, ends, parts.tolist(), strict=True)
    ]
    return plan.first[tasks] + np.array(places, np.int64)


def _reach_milestones(arrays: InstanceArrays, done: Ints, finish: Ints) -> None:
    links, offsets, order = arrays.links, arrays.link_offsets, arrays.node_order
    for node in order[order >= arrays.tasks].tolist():
        for link in range(offsets[node], offsets[node + 1]):
            before = links.before[link]
            moment = done[link] if before < arrays.tasks else finish[before]
            finish[node] = max(finish[node], moment + links.gap[link])
