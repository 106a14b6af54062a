"""A plan: for each task, the fraction of its work done in each period."""

import dataclasses
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from frccp_fast.model.arrays import Floats, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.support.atomic import PathLike, checked_path, write_text
from frccp_fast.support.errors import InputError
from frccp_fast.support.json_layout import json_text

PLAN_FORMAT = "frccp-plan"
PLAN_VERSION = 1

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


class PlannedTask(NamedTuple):
    """One task's work from its first period, which counts from 1, to its last."""

    project: str
    name: str
    start: int
    fractions: tuple[float, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Holds only each task's span of work, so its size does not grow with the horizon.

    It carries task names, not an instance, so it can start a search on a changed instance.
    """

    task_keys: tuple[tuple[str, str], ...]
    periods: int
    first: Ints  # each task's first period, from 0
    offsets: Ints  # task j's fractions are values[offsets[j]:offsets[j + 1]]
    values: Floats
    record: Mapping[str, Any] = field(default_factory=dict)  # scores, and how to repeat the run
    misfit: str = ""  # why its tasks are not those of the instance that it was read for

    @classmethod
    def from_fractions(cls, instance: Instance, fractions: ArrayLike) -> "Plan":
        """From a (tasks, periods) array. Feasibility is left to `score` and `check_plan`."""
        shape = checked_instance(instance).arrays.tasks, instance.periods
        try:
            dense = np.asarray(fractions, np.float64)
        except (TypeError, ValueError):
            raise InputError("fractions must be a (tasks, periods) array of numbers") from None
        if dense.shape != shape:
            raise InputError(f"fractions must have the shape {shape}, not {dense.shape}")
        used = dense != 0
        for j in np.flatnonzero(~(used.any(axis=1) & np.isfinite(dense).all(axis=1))):
            label = task_label(instance.task_keys[j])
            raise InputError(f"{label}: its fractions must be finite numbers that sum to 1")
        first = used.argmax(axis=1)
        offsets = offsets_of(instance.periods - used[:, ::-1].argmax(axis=1) - first)
        values = dense[row_numbers(offsets), positions(first, offsets)]
        return cls(instance.task_keys, instance.periods, first, offsets, values)

    @classmethod
    def from_tasks(
        cls, tasks: Sequence[PlannedTask], record: Mapping[str, Any] | None = None
    ) -> "Plan":
        """From rows like those of `tasks()`. The horizon ends with the last work."""
        keys = tuple((task.project, task.name) for task in tasks)
        for key, count in Counter(keys).most_common(1):
            if count > 1:
                raise InputError(f"{task_label(key)} is planned twice; remove one")
        first = np.array([task.start - 1 for task in tasks], np.int64)
        lengths = np.array([len(task.fractions) for task in tasks], np.int64)
        values = np.array([value for task in tasks for value in task.fractions], np.float64)
        periods = int((first + lengths).max(initial=1))
        return cls(keys, periods, first, offsets_of(lengths), values, record or {})

    @classmethod
    def from_slots(cls, instance: Instance, slots: Floats) -> "Plan":
        return cls(instance.task_keys, instance.periods, *instance.arrays.trimmed(slots))

    def to_slots(self, instance: Instance) -> Floats:
        """For a plan that is feasible for this instance."""
        plan, arrays = self.fitted_to(instance), instance.arrays
        slots = np.zeros(arrays.slot_offsets[-1])
        slots[positions(arrays.slot_origin + plan.first, plan.offsets)] = plan.values
        return slots

    def ordered_as(self, instance: Instance) -> "Plan":
        """With the instance's horizon and order of tasks. Tasks that it lacks come last."""
        periods = max(instance.periods, int(self.last.max(initial=0)) + 1)
        if self.task_keys == instance.task_keys:
            return dataclasses.replace(self, periods=periods, misfit="")
        rows = {key: j for j, key in enumerate(self.task_keys)}
        missing = [key for key in instance.task_keys if key not in rows]
        shared = [rows.pop(key) for key in instance.task_keys if key in rows]
        order = np.array([*shared, *rows.values()], np.int64)
        offsets = offsets_of(np.diff(self.offsets)[order])
        values = self.values[positions(self.offsets[order], offsets)]
        keys = tuple(self.task_keys[j] for j in order.tolist())
        misfit = _misfit(missing, list(rows))
        return Plan(keys, periods, self.first[order], offsets, values, self.record, misfit)

    def fitted_to(self, instance: Instance) -> "Plan":
        """As `ordered_as`, but the plan must have exactly the instance's tasks."""
        plan = self.ordered_as(instance)
        if plan.misfit:
            raise InputError(plan.misfit)
        return plan

    @property
    def last(self) -> Ints:
        """Each task's last period, from 0."""
        return self.first + np.diff(self.offsets) - 1

    @property
    def pieces(self) -> int:
        """How many pairs of a task and a period hold work."""
        return int(np.count_nonzero(self.values))

    @property
    def breaks(self) -> int:
        """How often a task pauses between two of its pieces."""
        works = np.flatnonzero(self.values)
        same_task = np.diff(row_numbers(self.offsets)[works]) == 0
        return int((same_task & (np.diff(works) > 1)).sum())

    @cached_property
    def fractions(self) -> Floats:
        """float64 (tasks, periods), read-only; built on first use."""
        if self.misfit:  # Its rows would be taken for other tasks.
            raise InputError(self.misfit)
        dense = np.zeros((len(self.first), self.periods))
        dense[row_numbers(self.offsets), positions(self.first, self.offsets)] = self.values
        dense.flags.writeable = False
        return dense

    def tasks(self) -> Iterator[PlannedTask]:
        values, offsets = self.values.tolist(), self.offsets.tolist()
        for j, (key, first) in enumerate(zip(self.task_keys, self.first.tolist(), strict=True)):
            yield PlannedTask(*key, first + 1, tuple(values[offsets[j] : offsets[j + 1]]))

    def to_dict(self) -> dict[str, Any]:
        tasks = [{**task._asdict(), "fractions": list(task.fractions)} for task in self.tasks()]
        return {"format": PLAN_FORMAT, "version": PLAN_VERSION, **self.record, "tasks": tasks}

    def write(self, path: PathLike) -> None:
        """Write the plan as JSON, one task a line."""
        check_plan_path(path)
        write_text(path, json_text(self.to_dict()))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "fractions"}

    def __repr__(self) -> str:
        return f"<Plan: {len(self.first)} tasks, {self.periods} periods>"


def recorded_run(plan: Plan) -> Mapping[str, Any]:
    """The settings that made the plan, unchecked; none if another program wrote it."""
    run = plan.record.get("run")
    return run if isinstance(run, Mapping) else {}


def task_label(key: tuple[str, str]) -> str:
    return f"task {key[1]!r} of project {key[0]!r}"


def check_plan_path(path: PathLike) -> None:
    if (suffix := checked_path(path).suffix.lower()) in _TABLE_SUFFIXES:
        raise InputError(
            f"{path}: a plan is written as JSON, not as {suffix}; name a .json file. "
            "`frccp report` makes tables from a plan"
        )


def _misfit(missing: Sequence[tuple[str, str]], extra: Sequence[tuple[str, str]]) -> str:
    def some(keys: Sequence[tuple[str, str]]) -> str:
        return task_label(keys[0]) + (f" and {len(keys) - 1:,} more" if len(keys) > 1 else "")

    faults = [f"{some(missing)} missing"] if missing else []
    faults += [f"{some(extra)} unknown to the instance"] if extra else []
    if not faults:
        return ""
    return (
        f"the plan does not fit the instance: {'; '.join(faults)}. "
        "To update it, solve with this plan as the start"
    )
