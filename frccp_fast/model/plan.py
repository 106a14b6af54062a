"""A plan: for each task, the fraction of its work done in each period."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.support.atomic import PathLike, write_text

PLAN_FORMAT = "frccp-plan"
PLAN_VERSION = 1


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

    @classmethod
    def from_slots(cls, instance: Instance, slots: Floats) -> "Plan":
        first, last = instance.arrays.spans(slots)
        offsets = offsets_of(last - first + 1)
        values = slots[positions(instance.arrays.slot_origin + first, offsets)]
        return cls(instance.task_keys, instance.periods, first, offsets, values)

    def to_slots(self, instance: Instance) -> Floats:
        """For a plan that is feasible for this instance, with its tasks in the same order."""
        arrays = instance.arrays
        slots = np.zeros(arrays.slot_offsets[-1])
        slots[positions(arrays.slot_origin + self.first, self.offsets)] = self.values
        return slots

    @cached_property
    def fractions(self) -> Floats:
        """float64 (tasks, periods), read-only; built on first use."""
        dense = np.zeros((len(self.first), self.periods))
        dense[row_numbers(self.offsets), positions(self.first, self.offsets)] = self.values
        dense.flags.writeable = False
        return dense

    def tasks(self) -> Iterator[PlannedTask]:
        values, offsets = self.values.tolist(), self.offsets.tolist()
        for j, (key, first) in enumerate(zip(self.task_keys, self.first.tolist(), strict=True)):
            yield PlannedTask(*key, first + 1, tuple(values[offsets[j] : offsets[j + 1]]))

    def to_dict(self) -> dict[str, Any]:
        tasks = [task._asdict() for task in self.tasks()]
        return {"format": PLAN_FORMAT, "version": PLAN_VERSION, **self.record, "tasks": tasks}

    def write(self, path: PathLike) -> None:
        """Write the plan as JSON."""
        write_text(path, json.dumps(self.to_dict(), ensure_ascii=False, indent=1) + "\n")

    def __repr__(self) -> str:
        return f"<Plan: {len(self.first)} tasks, {self.periods} periods>"
