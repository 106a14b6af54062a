"""The work that must stay where it is, checked against today's instance."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, Ints, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.plan import task_label
from frccp_fast.replanning.matching import NO_PERIOD, Flags, Work
from frccp_fast.support.errors import InputError


class FixedWork(NamedTuple):
    """All work in frozen periods, and all work of pinned tasks. Arrays are by task."""

    work: Work
    frozen_until: int
    pinned: Flags
    done: Floats  # the part of the task that is fixed
    settled: Flags  # nothing of the task is left to plan
    first: Ints
    last: Ints

    def kind(self, task: int) -> str:
        return "pinned" if self.pinned[task] else "frozen"

    def way_out(self, task: int) -> str:
        return "unpin it" if self.pinned[task] else "freeze fewer periods"


def fixed_work(instance: Instance, work: Work, frozen_until: int, pinned: Flags) -> FixedWork:
    """Raises InputError, naming the task, if no feasible plan can contain this work."""
    kept = work.only((work.period < frozen_until) | pinned[work.task])
    done = kept.totals()
    settled = pinned | (done >= 1 - TOLERANCE)
    fixed = FixedWork(kept, frozen_until, pinned, done, settled, *kept.spans())
    for find_fault in (_wrong_total, _too_fast, _out_of_order, _outside_window):
        if fault := find_fault(instance, fixed):
            task, what = fault
            raise InputError(
                f"{task_label(instance.task_keys[task])} has {fixed.kind(task)} work that {what}; "
                f"{fixed.way_out(task)}, or change the instance or the start plan"
            )
    return fixed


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
    task = int(work.task[entry])
    return task, (
        f"does {work.fraction[entry]:.4g} of it in period {work.period[entry] + 1}, "
        f"more than its min_duration of {min_duration[task]:g} allows"
    )


def _out_of_order(instance: Instance, fixed: FixedWork) -> _Fault:
    before, after = instance.arrays.predecessors, row_numbers(instance.arrays.predecessor_offsets)
    # What is left of a task lies after the frozen periods.
    ends_no_sooner = np.where(fixed.settled, fixed.last, fixed.frozen_until)
    wrong = (fixed.first[after] != NO_PERIOD) & (fixed.first[after] <= ends_no_sooner[before])
    if not wrong.any():
        return None
    link = wrong.argmax()
    task, other = int(after[link]), instance.task_keys[before[link]][1]
    return task, f"starts in period {fixed.first[task] + 1}, before its predecessor {other!r} ends"


def _outside_window(instance: Instance, fixed: FixedWork) -> _Fault:
    work, earliest, latest = fixed.work, instance.arrays.earliest, instance.arrays.latest
    wrong = (work.period < earliest[work.task]) | (work.period > latest[work.task])
    if not wrong.any():
        return None
    entry = wrong.argmax()
    task = int(work.task[entry])
    return task, (
        f"lies in period {work.period[entry] + 1}, while releases, deadlines and the other tasks "
        f"leave it periods {earliest[task] + 1} to {latest[task] + 1}"
    )
