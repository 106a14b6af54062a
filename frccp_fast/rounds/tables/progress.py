"""The progress table: a row for each task that did not go as planned."""

import re

from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling.names import Known
from frccp_fast.model.graph import Key
from frccp_fast.model.parts import Task
from frccp_fast.rounds.progress import Reported, likely_hours
from frccp_fast.rounds.standing import Standing
from frccp_fast.rounds.tables.cells import PartReader, period_in
from frccp_fast.support.errors import InputError

_AMOUNTS = re.compile(r"\b(?:h|hrs?|hours?|days?|weeks?)\b", re.IGNORECASE)


def read_progress(table: Table, done_title: str, standing: Standing) -> dict[Key, Reported]:
    if table.columns.keys().isdisjoint(("done", "remaining")):
        table.faults.add(table.place, "the column 'done' is missing; add it")
    if _AMOUNTS.search(done_title.replace("_", " ")) and "%" not in done_title:
        cause = f"{done_title!r} is no percentage; give done like 60%, or hours under remaining"
        table.faults.add(table.place, cause)
    reader = _Reader(table, done_title, standing)
    reports = dict(filter(None, map(reader.read, table.records)))
    reader.warn_of_doubts()
    return reports


class _Reader:
    def __init__(self, table: Table, done_title: str, standing: Standing) -> None:
        self._table, self._standing = table, standing
        self._done = PartReader(table, "done", done_title)
        self._before = PartReader(table, "done_before")
        names: dict[str, list[str]] = {project.name: [] for project in standing.whole.projects}
        for project, name in (*standing.parts, *standing.rows, *standing.ledger.history):
            names.setdefault(project, []).append(name)
        self._projects = Known("project", names)
        self._tasks = {project: Known("task", listed) for project, listed in names.items()}
        self._rows: dict[Key, int] = {}
        self._removed: list[Key] = []
        self._of_the_rest: list[Key] = []
        self._as_of: set[int | None] = set()

    def read(self, record: Record) -> tuple[Key, Reported] | None:
        project = record.reference("project", self._projects)
        name = project and record.reference("task", self._tasks[project])
        reported = Reported(
            self._done.read(record), record.number("remaining"), period_in(record, "finished_in")
        )
        self._as_of.add(period_in(record, "as_of"))
        if not (project and name):
            return None
        if (first := self._rows.setdefault(key := (project, name), record.row)) != record.row:
            record.fault("task", f"{name!r} is also in row {first}; keep one")
        elif any(value is not None for value in reported):
            with record.caught(""):
                if key in self._standing.parts:
                    return key, self._of_the_whole(record, key, self._checked(key, reported))
                self._pass_over(key, reported)
        return None

    def warn_of_doubts(self) -> None:
        place, standing = self._table.place, self._standing
        if other := sorted(filter(None, self._as_of - {standing.now})):
            filled, now = map(standing.whole.period_text, (other[0], standing.now))
            warn(
                place,
                f"it was filled in for the start of {filled}, and is taken as the state at the "
                f"start of {now}; `frccp progress` fills one in for that",
            )
        if self._removed:
            warn(place, f"no longer in the instance, and passed over: {some(self._removed)}")
        if self._of_the_rest:
            warn(
                place,
                f"for {some(self._of_the_rest)}, done is read as a part of the work that was left "
                "at the last round; for parts of the whole task, add a column done_before",
            )

    def _pass_over(self, key: Key, reported: Reported) -> None:
        if not self._standing.before(key).is_finished:
            self._removed.append(key)
        elif reported.remaining or reported.done not in (None, 1):
            raise InputError(
                f"{key[1]!r} was finished in an earlier round; add further work as a new task, "
                "or give the original instance"
            )

    def _checked(self, key: Key, reported: Reported) -> Reported:
        part, (done, remaining, finished_in) = self._standing.parts[key], reported
        has_hours = isinstance(part, Task) and likely_hours(part) > 0
        if remaining and not has_hours:
            raise InputError(f"{key[1]!r} has no work, so no hours can remain; fill in done")
        if not isinstance(part, Task) and done not in (None, 0, 1):
            raise InputError(f"{key[1]!r} is a milestone; its done is 0%, 100% or empty")
        if finished_in is None:
            return reported
        if remaining or (done not in (None, 1) and remaining is None):
            raise InputError(f"{key[1]!r} has finished_in, but work remains; empty one of them")
        if finished_in > self._standing.now:
            when = self._standing.whole.period_text(finished_in)
            raise InputError(f"finished_in, {when}, has not come yet")
        return Reported(1.0, None, min(finished_in, self._standing.now - 1))

    def _of_the_whole(self, record: Record, key: Key, reported: Reported) -> Reported:
        """Without `done_before`, done is a part of the task as the instance has it."""
        done, standing = reported.done, self._standing
        if done is None or done == 1:
            return reported
        if standing.lacks_ledger and (before := self._before.read(record)) and before < 1:
            return reported._replace(done=max(done - before, 0) / (1 - before))
        before = standing.before(key).done
        if before and standing.is_rest and "done_before" not in self._table.columns:
            self._of_the_rest.append(key)
            return reported._replace(done=before + (1 - before) * done)
        return reported


def some(keys: list[Key]) -> str:
    return " / ".join(keys[0]) + (f" and {len(keys) - 1:,} more" if keys[1:] else "")
