"""The work that must stay where it is, checked against today's instance."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.links import LINK_TYPES, link_text
from frccp_fast.model.plan import task_label
from frccp_fast.replanning.matching import NO_PERIOD, Flags, Work
from frccp_fast.support.errors import InputError

OPEN = -1


class FixedWork(NamedTuple):
    """All work in frozen periods, and all work of pinned tasks. Arrays are by task."""

    work: Work
    frozen_until: int
    pinned: Flags
    done: Floats  # the part of the task that is fixed
    settled: Flags  # nothing of the task is left to plan
    first: Ints
    last: Ints
    # By link, as moments; OPEN where the fixed work does not decide them, and for milestones.
    reached: Ints  # when its predecessor did what it waits for
    passed: Ints  # when its successor began what has to wait

    def kind(self, task: int) -> str:
        return "pinned" if self.pinned[task] else "frozen"

    def way_out(self, task: int) -> str:
        return "unpin it" if self.pinned[task] else "freeze fewer periods"


def fixed_work(instance: Instance, work: Work, frozen_until: int, pinned: Flags) -> FixedWork:
    """Raises InputError, naming the task, if no feasible plan can contain this work."""
    kept = work.only((work.period < frozen_until) | pinned[work.task])
    done = kept.totals()
    settled = pinned | (done >= 1 - TOLERANCE)
    first, last = kept.spans()
    ends = _link_ends(instance.arrays, kept, settled)
    fixed = FixedWork(kept, frozen_until, pinned, done, settled, first, last, *ends)
    for find_fault in (_wrong_total, _too_fast, _out_of_order, _outside_window):
        if fault := find_fault(instance, fixed):
            task, what = fault
            raise InputError(
                f"{task_label(instance.task_keys[task])} has {fixed.kind(task)} work that {what}; "
                f"{fixed.way_out(task)}, or change the instance or the start plan"
            )
    return fixed


def _link_ends(arrays: InstanceArrays, kept: Work, settled: Flags) -> tuple[Ints, Ints]:
    links, (first, last) = arrays.links, kept.spans()
    milestones = np.full(arrays.nodes - arrays.tasks, OPEN)
    finish = np.append(np.where(settled, last + 1, OPEN), milestones)
    start = np.append(np.where(first == NO_PERIOD, OPEN, first), milestones)
    reached, passed = finish[links.before], start[links.after]
    bounds = np.searchsorted(kept.task, np.arange(arrays.tasks + 1))

    def period_beyond(task: int, part: float) -> int | None:
        entries = slice(bounds[task], bounds[task + 1])
        beyond = kept.period[entries][kept.fraction[entries].cumsum() > part]
        return beyond[0] if len(beyond) else last[task] if settled[task] else None

    for link in np.flatnonzero(links.from_start & (start[links.before] != OPEN)):
        period = period_beyond(links.before[link], links.part_done[link] - TOLERANCE)
        reached[link] = OPEN if period is None else period + 1
    for link in np.flatnonzero(links.to_finish & (passed != OPEN)):
        period = period_beyond(links.after[link], links.part_free[link] + TOLERANCE)
        passed[link] = OPEN if period is None else period
    return reached, passed


_Fault = tuple[int, str] | None


def _wrong_total(_: Instance, fixed: FixedWork) -> _Fault:
    wrong = fixed.settled & (np.abs(fixed.done - 1) > TOLERANCE)
    if not wrong.any():
        return None
    task = int(wrong.argmax())
    return task, f"sums to {fixed.done[task]:.12g} times the task"


def _too_fast(instance: Instance, fixed: FixedWork) -> _Fault:
    work, min_duration = fixed.work, instance.arrays.min_duration
    wrong = work.fraction > 1 / min_duration[work.task] + TOLERANCE
    if not wrong.any():
        return None
    entry = wrong.argmax()
    task, when = int(work.task[entry]), instance.period_text(work.period[entry] + 1)
    return task, (
        f"does {work.fraction[entry]:.4g} of it in {when}, "
        f"more than its min_duration of {min_duration[task]:g} allows"
    )


def _out_of_order(instance: Instance, fixed: FixedWork) -> _Fault:
    links = instance.arrays.links
    # What is left of a task lies after the frozen periods.
    no_sooner = np.where(fixed.reached == OPEN, fixed.frozen_until + 1, fixed.reached)
    wrong = (fixed.passed != OPEN) & (fixed.passed < no_sooner + links.gap)
    wrong &= links.before < instance.arrays.tasks
    if not wrong.any():
        return None
    link = wrong.argmax()
    task, when = int(links.after[link]), instance.period_text(fixed.passed[link] + 1)
    other = instance.graph.name(links.before[link], task)
    if (kind := link_text(LINK_TYPES[links.type[link]], links.lag[link])) == "FS":
        return task, f"starts in {when}, before its predecessor {other} ends"
    return task, f"lies in {when}, too soon for its link {kind} from {other}"


def _outside_window(instance: Instance, fixed: FixedWork) -> _Fault:
    work, earliest, latest = fixed.work, instance.arrays.earliest, instance.arrays.latest
    wrong = (work.period < earliest[work.task]) | (work.period > latest[work.task])
    if not wrong.any():
        return None
    entry = wrong.argmax()
    task, when = int(work.task[entry]), instance.period_text(work.period[entry] + 1)
    window = " to ".join(instance.period_text(ends[task] + 1) for ends in (earliest, latest))
    window = window if instance.calendar else f"periods {earliest[task] + 1} to {latest[task] + 1}"
    return task, (
        f"lies in {when}, while releases, deadlines and the other tasks leave it {window}"
    )
