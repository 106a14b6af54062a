"""Where things stood after the last round, and where the plan would have them now.

Every round works from whole tasks and all their progress, so no rounding builds up. Given the
instance that the last round wrote, it first takes back what that round changed for planning's
sake. What the planner has changed since stays.
"""

import re
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from frccp_fast.model import limits
from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.graph import Key
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.links import Link
from frccp_fast.model.parts import Milestone, Project, Task
from frccp_fast.model.plan import Plan, PlannedTask, task_label
from frccp_fast.replanning.ledger import Ledger, Past, ledger_of
from frccp_fast.reports.terms import LeadTimes, LeadTimesLike
from frccp_fast.rounds.rest.capacity import as_given
from frccp_fast.rounds.rest.network import size_of
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, warn

_MARKED = re.compile(r"(.*?) ?\(from period (\d{1,9})\)", re.DOTALL)


def marked_name(name: str, now: int) -> str:
    """By this the next round knows an instance of the work that remains."""
    return f"{name} (from period {now})".lstrip()


def checked_now(instance: Instance, now: int | DateLike) -> int:
    """It may lie after the horizon, as long as work is left."""
    period = as_period("now", now, instance.calendar)
    return values.whole_number("now", period, 1, limits.MAX_PERIODS)


@dataclass(frozen=True)
class Standing:
    whole: Instance  # its deadlines may be impossible
    plan: Plan
    now: int
    ledger: Ledger  # the last round's; an empty one before the first
    is_rest: bool  # whether the instance that was given holds only what remained then
    lacks_ledger: bool  # it does, but the plan was made by other means

    @classmethod
    def of(cls, instance: Instance, plan: Plan, now: int | DateLike) -> "Standing":
        checked_instance(instance)
        if not isinstance(plan, Plan):
            raise InputError(f"expected a Plan, not {reprlib.repr(plan)}; use frccp.read_plan")
        period = checked_now(instance, now)
        marked, ledger = _MARKED.fullmatch(instance.name), ledger_of(plan)
        _check_match(instance, plan, ledger, int(marked[2]) if marked else None, period)
        lacks_ledger, ledger = bool(marked) and ledger is None, ledger or Ledger()
        is_rest = bool(marked) or _has_rest_of_a_task(instance, ledger)
        if is_rest:
            # A task that has the name of a finished one is new.
            present = {*instance.task_keys, *instance.milestone_keys}
            kept = {k: p for k, p in ledger.history.items() if not (p.is_finished and k in present)}
            ledger = replace(ledger, history=kept)
            instance = _restored(instance, ledger, marked[1] if marked else instance.name)
        return cls(instance, plan, period, ledger, is_rest, lacks_ledger)

    @cached_property
    def parts(self) -> Mapping[Key, Task | Milestone]:
        return {(project.name, item.name): item for project, item in self.whole.graph.nodes}

    @cached_property
    def rows(self) -> Mapping[Key, PlannedTask]:
        return {(row.project, row.name): row for row in self.plan.tasks()}

    def lead_times(self, given: LeadTimesLike) -> LeadTimes:
        """As given, or else the last round's, or else none."""
        return LeadTimes.of((self.ledger.lead_times or (0, 0, 0)) if given is None else given)

    def before(self, key: Key) -> Past:
        past, part = self.ledger.history.get(key, Past()), self.parts.get(key)
        if isinstance(part, Task) and past.whole and not self.is_rest:
            # A new estimate of the whole task takes the place of hours that were reported.
            return past if part.work == past.whole[:4] else past._replace(left=1 - past.done)
        return past

    def as_planned(self, key: Key) -> Past:
        past, row = self.before(key), self.rows.get(key)
        if row is None or row.start >= self.now or past.is_finished:
            return past
        fractions = row.fractions[: self.now - row.start]
        steps = list(enumerate(accumulate(fractions), row.start))
        left = sum(row.fractions[len(fractions) :])
        left = 0.0 if left <= limits.TOLERANCE else left
        parts = [min(past.done + (1 - past.done) * x, 1.0) for _, x in steps]
        return past._replace(
            periods=(*past.periods, *(t for t, _ in steps)),
            parts=(*past.parts, *parts[:-1], parts[-1] if left else 1.0),
            left=past.left * left,
        )


def _check_match(
    instance: Instance, plan: Plan, ledger: Ledger | None, begins: int | None, now: int
) -> None:
    if instance.task_keys and plan.task_keys and {*plan.task_keys}.isdisjoint(instance.task_keys):
        raise InputError("the plan has none of the instance's tasks; is it the right one?")
    for row in plan.tasks():
        if not (abs(sum(row.fractions) - 1) <= 1e-6 and min(row.fractions) >= 0):
            raise InputError(
                f"in the plan, the fractions of {task_label(row[:2])} are not parts that sum to 1; "
                "give what is really done as progress"
            )
    if now < (last := ledger.now if ledger else begins or 1):
        raise InputError(
            f"now is {instance.period_text(now)}, but the last round was in "
            f"{instance.period_text(last)}; to go back, use the files of an earlier round"
        )
    if ledger is None:
        if begins:
            warn(
                "the plan has no record of the round that wrote this instance, so that round's "
                "orders count as regular hours, and its moved deadlines as given"
            )
    elif begins not in (None, ledger.now):
        raise InputError(
            f"the instance is from the round of period {begins}, and the plan from that of period "
            f"{ledger.now}; give both from the same round"
        )
    elif instance.calendar and ledger.date not in ("", instance.calendar.label(ledger.now)):
        raise InputError(
            f"period {ledger.now} was {ledger.date} in the plan, and is "
            f"{instance.calendar.label(ledger.now)} in this instance; keep the calendar's start, "
            "its unit and its past holidays, or plan afresh with solve"
        )


def _has_rest_of_a_task(instance: Instance, ledger: Ledger) -> bool:
    """In case it has been renamed."""
    pasts = ((ledger.history.get((p.name, t.name)), t) for p in instance.projects for t in p.tasks)
    return any(past and past.whole != past.rest == size_of(task) for past, task in pasts)


def _restored(instance: Instance, ledger: Ledger, name: str) -> Instance:
    moved = {(m.project, m.name, m.earliest): m.deadline for m in ledger.missed_deadlines}
    lags: dict[Key, dict[Link, Link]] = {}
    for after, (home, task), kind, whole, rest in ledger.lags:
        seen_from = None if home == after[0] else home
        short, full = (Link(task, kind, lag, seen_from) for lag in (rest, whole))
        lags.setdefault(after, {})[short] = full

    def part(project: Project, item: Task | Milestone) -> Task | Milestone:
        key = project.name, item.name
        if deadline := moved.get((*key, item.deadline or 0)):
            item = item.replace(deadline=deadline)
        if key in lags:
            item = item.replace(after=[lags[key].get(link, link) for link in item.links])
        if isinstance(item, Task) and (past := ledger.history.get(key)) and past.whole:
            *work, length = (
                whole if given == rest else given / past.left
                for given, whole, rest in zip(size_of(item), past.whole, past.rest, strict=True)
            )
            length = min(max(length, 1), limits.MAX_PERIODS)
            item = item.replace(work=sorted(work), min_duration=length)
        return item

    projects = [
        project.replace(
            tasks=[part(project, task) for task in project.tasks],
            milestones=[part(project, milestone) for milestone in project.milestones],
            deadline=moved.get((project.name, "", project.deadline or 0), project.deadline),
        )
        for project in instance.projects
    ]
    with deadlines_unchecked():
        resources = as_given(instance, ledger.hours)
        return instance.replace(name=name, projects=projects, resources=resources)
