"""An earlier plan's work, on the task axis of today's instance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, Ints, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, task_label
from frccp_fast.support.errors import InputError

Flags = NDArray[np.bool_]
TaskKey = tuple[str, str]

NO_PERIOD = -1


class Work(NamedTuple):
    """A plan's positive fractions, by task and then by period. It need not be feasible."""

    tasks: int
    task: Ints
    period: Ints
    fraction: Floats

    def only(self, entries: Flags) -> "Work":
        return Work(self.tasks, self.task[entries], self.period[entries], self.fraction[entries])

    def totals(self) -> Floats:
        return np.bincount(self.task, self.fraction, self.tasks).astype(np.float64)

    def tasks_with(self, entries: Flags) -> Flags:
        return np.bincount(self.task[entries], minlength=self.tasks) > 0

    def spans(self) -> tuple[Ints, Ints]:
        """Each task's first and last period, or NO_PERIOD for a task without any."""
        bounds = np.searchsorted(self.task, np.arange(self.tasks + 1))
        present = bounds[1:] > bounds[:-1]
        first, last = np.full((2, self.tasks), NO_PERIOD)
        first[present] = self.period[bounds[:-1][present]]
        last[present] = self.period[bounds[1:][present] - 1]
        return first, last


class Match(NamedTuple):
    work: Work
    known: Flags  # by task: whether the plan has it
    removed: tuple[TaskKey, ...]


def match_by_name(instance: Instance, plan: Plan) -> Match:
    rows = row_numbers(plan.offsets)
    if (unusable := ~(np.isfinite(plan.values) & (plan.values >= 0))).any():
        entry = unusable.argmax()
        raise InputError(
            f"start: {task_label(plan.task_keys[rows[entry]])} has the fraction "
            f"{plan.values[entry]}; fractions lie between 0 and 1"
        )
    count = instance.arrays.tasks
    numbers = _task_numbers(instance, plan)
    task, period = numbers[rows], positions(plan.first, plan.offsets)
    entries = np.flatnonzero((task >= 0) & (plan.values > 0))
    entries = entries[np.argsort(task[entries], kind="stable")]
    return Match(
        Work(count, task[entries], period[entries], plan.values[entries]),
        known=np.bincount(numbers[numbers >= 0], minlength=count) > 0,
        removed=tuple(plan.task_keys[row] for row in np.flatnonzero(numbers < 0).tolist()),
    )


def _task_numbers(instance: Instance, plan: Plan) -> Ints:
    """The instance's number for each of the plan's tasks, or -1."""
    if plan.task_keys == instance.task_keys:
        return np.arange(len(plan.task_keys))
    by_key = {key: task for task, key in enumerate(instance.task_keys)}
    return np.array([by_key.get(key, -1) for key in plan.task_keys], np.int64)
