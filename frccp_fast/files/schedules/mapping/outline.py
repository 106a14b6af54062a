"""Move the links, dates and hours of summary tasks to tasks and milestones."""

from dataclasses import replace

from frccp_fast.files.schedules.source import Activity, Kind, Relation, Schedule


def resolve_summaries(schedule: Schedule) -> None:
    """Afterwards no link touches a summary of tasks, and those with hours are level of effort."""
    gates = _Gates(schedule)
    for relation in list(schedule.relations):
        relation.before = gates.source(relation.before, relation.type[0])
        relation.after = gates.target(relation.after, relation.type[1])
    summaries = [activity for activity in schedule.activities if activity.kind is Kind.SUMMARY]
    for summary in summaries:
        for limit in ("start_from", "finish_from", "start_by", "finish_by"):
            if (instant := getattr(summary, limit)) is not None:
                find = gates.target if limit.endswith("from") else gates.source
                find(summary, limit[0].upper()).constrain((limit,), instant)
    for summary in summaries:
        if summary.hours:
            summary.kind = Kind.EFFORT
    schedule.activities += gates.made.values()


class _Gates:
    """A milestone before all tasks of a summary, or after them.

    No link can wait for whichever task starts first, or hold back only the one that ends last.
    There the task stands in that does so in the file.
    """

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self.made: dict[tuple[Activity, str], Activity] = {}
        self._found: dict[Activity, list[Activity]] = {}
        self._sequels: dict[Activity, list[Activity]] = {}
        for link in schedule.relations:
            is_open = not (link.before.started or link.after.started)
            if link.type == "FS" and link.lag >= 0 and is_open and link.before is not link.after:
                self._sequels.setdefault(link.before, []).append(link.after)

    def source(self, activity: Activity, side: str) -> Activity:
        if not (tasks := self._tasks(activity)):
            return activity
        if side == "F":
            return self._gate(activity, "finish")
        return min(tasks, key=lambda task: task.actual_start or task.start or 0)

    def target(self, activity: Activity, side: str) -> Activity:
        if not (tasks := self._tasks(activity)):
            return activity
        if side == "S":
            return self._gate(activity, "start")
        return max(reversed(tasks), key=lambda task: task.finish or 0)

    def _tasks(self, summary: Activity) -> list[Activity]:
        if summary.kind is not Kind.SUMMARY:
            return []
        if summary not in self._found:
            tasks, pending = [], summary.children[::-1]
            while pending:
                child = pending.pop()
                tasks += [child] if child.kind is Kind.TASK else []
                pending += child.children[::-1]
            self._found[summary] = tasks
        return self._found[summary]

    def _gate(self, summary: Activity, side: str) -> Activity:
        if (summary, side) in self.made:
            return self.made[summary, side]
        tasks = self._tasks(summary)
        name = f"{summary.name or summary.order.name} ({side})"
        gate = Activity(name, tasks[0].order, summary.time, number=summary.number, floating=True)
        gate.start = min((t.start for t in tasks if t.start and not t.finished), default=None)
        if all(task.finished for task in tasks):
            last = max(task.actual_finish or task.finish or 0 for task in tasks) or None
            gate = replace(gate, started=True, finished=True, actual_start=last, finish=last)
        gate.added = True
        members = set(tasks)
        inner = [(a, b) for a in tasks for b in self._sequels.get(a, ()) if b in members]
        covered = {later if side == "start" else earlier for earlier, later in inner}
        for task in tasks:
            if task not in covered:
                ends = (gate, task) if side == "start" else (task, gate)
                self._schedule.relations.append(Relation(*ends, added=True))
        self.made[summary, side] = gate
        return gate
