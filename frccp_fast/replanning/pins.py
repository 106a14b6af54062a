"""Tasks and projects that the planner wants left as they are."""

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import task_label
from frccp_fast.replanning.matching import Flags, TaskKey
from frccp_fast.support.errors import InputError, blamed_on, unknown

Pin = str | TaskKey

_FORM = "pinned takes a list of project names and (project, task) pairs"


def checked_pins(pinned: Any) -> tuple[Pin, ...]:
    if pinned is None:
        return ()
    if isinstance(pinned, str):
        return (pinned,)
    if isinstance(pinned, Mapping) or not isinstance(pinned, Iterable):
        raise InputError(f"{_FORM}, not {reprlib.repr(pinned)}")
    return tuple(_checked_pin(pin) for pin in pinned)


def _checked_pin(pin: object) -> Pin:
    match pin:
        case str():
            return pin
        case [str(project), str(task)]:
            return project, task
    raise InputError(f"{_FORM}; {reprlib.repr(pin)} is neither")


def pinned_tasks(instance: Instance, pins: Sequence[Pin], known: Flags) -> Flags:
    """By task. A pinned project's new tasks, which the plan does not know, stay free."""
    pinned = np.zeros(len(known), np.bool_)
    if not pins:
        return pinned
    numbers: dict[str, dict[str, int]] = {project.name: {} for project in instance.projects}
    for number, (project, task) in enumerate(instance.task_keys):
        numbers[project][task] = number
    with blamed_on("pinned"):
        for pin in pins:
            tasks = _tasks_of(pin, numbers)
            if tasks and not known[tasks].any():
                what = f"project {pin!r}" if isinstance(pin, str) else task_label(pin)
                raise InputError(f"{what} is not in the start plan, so it has no place to keep")
            pinned[tasks] = True
    return pinned & known


def _tasks_of(pin: Pin, numbers: Mapping[str, Mapping[str, int]]) -> list[int]:
    project, task = (pin, None) if isinstance(pin, str) else pin
    if project not in numbers:
        raise unknown("project", project, numbers)
    if task is None:
        return list(numbers[project].values())
    if task not in numbers[project]:
        with blamed_on(f"project {project!r}"):
            raise unknown("task", task, numbers[project])
    return [numbers[project][task]]
