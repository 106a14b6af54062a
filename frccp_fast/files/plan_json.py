"""Reading a plan file. `Plan.write` writes one."""

from collections.abc import Mapping
from typing import Any

from frccp_fast.files.documents import as_object, check_format, check_keys
from frccp_fast.files.json_text import read_json
from frccp_fast.model import limits
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.plan import (
    PLAN_FORMAT,
    PLAN_VERSION,
    Plan,
    PlannedTask,
    check_plan_path,
    task_label,
)
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, blamed_on


def read_plan(path: PathLike, instance: Instance | None = None) -> Plan:
    """Read a plan, with its tasks in the order of `instance` if one is given.

    Only the file's form is checked, so a plan can be read for an instance that has since changed.
    `score` checks that it fits and is feasible.
    """
    check_plan_path(path)
    document = read_json(path)
    with blamed_on(path):
        plan = plan_from_dict(document)
    return plan if instance is None else plan.ordered_as(checked_instance(instance))


def plan_from_dict(document: Mapping[str, Any]) -> Plan:
    document = as_object("a plan", document)
    check_format(document, PLAN_FORMAT, PLAN_VERSION)
    if "tasks" not in document:
        raise InputError("the key 'tasks' is missing; is this a plan file?")
    rows = values.listed("tasks", document["tasks"])
    limits.check_size("tasks", len(rows), limits.MAX_TASKS)
    tasks = [_planned_task(number, row) for number, row in enumerate(rows, 1)]
    record = {k: v for k, v in document.items() if k not in ("format", "version", "tasks")}
    return Plan.from_tasks(tasks, record)


def _planned_task(number: int, row: object) -> PlannedTask:
    entry = as_object(f"task number {number}", row)
    with blamed_on(f"task number {number}"):
        if any(key not in entry for key in PlannedTask._fields):  # Else extra keys do no harm.
            check_keys(entry, PlannedTask._fields)
        key = values.name("project", entry["project"]), values.name("name", entry["name"])
    with blamed_on(task_label(key)):
        start = values.whole_number("start", entry["start"], 1, limits.MAX_PERIODS)
        listed = values.listed("fractions", entry["fractions"])
        limits.check_size("periods", start - 1 + len(listed), limits.MAX_PERIODS)
        fractions = tuple(values.number("a fraction", fraction) for fraction in listed)
        if not (fractions and fractions[0] and fractions[-1]):
            raise InputError(
                "its first and last fraction must be positive; let start be its first period of "
                "work, and end the list with its last"
            )
    return PlannedTask(*key, start, fractions)
