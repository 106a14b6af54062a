"""A plan set against an earlier one, which may have been made for another instance."""

import reprlib
from typing import NamedTuple

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, PlannedTask, recorded_run
from frccp_fast.model.scores import Scores
from frccp_fast.replanning.baseline import Baseline, checked_baseline
from frccp_fast.replanning.changes import Changes
from frccp_fast.replanning.restart import Restart
from frccp_fast.support.errors import InputError, blamed_on


class Comparison(NamedTuple):
    changes: Changes
    kept: Plan  # the earlier plan, changed no more than today's instance demands


def compare(
    instance: Instance, plan: Plan, scores: Scores, beta: float, earlier: Plan, now: int
) -> Comparison:
    """If the instance has no work before `now`, it is what remains: only that is compared."""
    if not isinstance(earlier, Plan):
        raise InputError(
            f"earlier must be a Plan, such as frccp.read_plan gives, not {reprlib.repr(earlier)}"
        )
    if earlier.task_keys and instance.task_keys and not {*earlier.task_keys} & {*plan.task_keys}:
        raise InputError("the earlier plan has none of this instance's tasks")
    baseline = _as_in_its_run(instance, plan, earlier)
    if now > 1 and (instance.arrays.earliest >= now - 1).all() and not baseline.frozen_until:
        known = set(instance.task_keys)
        rest = from_period(earlier, now).tasks()
        open_tasks = [task for task in rest if task.start >= now or task[:2] in known]
        baseline = baseline._replace(plan=Plan.from_tasks(open_tasks))
    with blamed_on("the earlier plan"):
        restart = Restart(instance, baseline)
    changes = restart.changes(plan.to_slots(instance), scores, beta)
    return Comparison(changes, Plan.from_slots(instance, restart.whole_start()))


def from_period(plan: Plan, now: int) -> Plan:
    """What each task had left at `now`, as fractions of that. One with nothing left stays whole."""

    def rest_of(task: PlannedTask) -> PlannedTask:
        past = max(0, now - task.start)
        rest = task.fractions[past:]
        if not past or (left := sum(rest)) <= 0:
            return task
        idle = next(t for t, fraction in enumerate(rest) if fraction)
        return task._replace(start=now + idle, fractions=tuple(y / left for y in rest[idle:]))

    return Plan.from_tasks([rest_of(task) for task in plan.tasks()], plan.record)


def _as_in_its_run(instance: Instance, plan: Plan, earlier: Plan) -> Baseline:
    """With the work that was frozen or pinned, if the plan was made from the earlier one."""
    run, free = recorded_run(plan), Baseline(earlier, 0, ())
    start = run.get("start")
    if not isinstance(start, dict) or start.get("fingerprint") != free.identity()["fingerprint"]:
        return free
    with blamed_on("the plan's record of its run"):
        kept = checked_baseline(instance, earlier, run.get("frozen_until"), run.get("pinned"))
    return kept or free
