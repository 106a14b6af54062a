"""From an instance to the rows of its tables, such that reading them gives it back exactly."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby

from frccp_fast.files.cells import MAX_CELL_CHARACTERS, Row, Sheet
from frccp_fast.files.instance_json import version_needed
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.schema import COST_COLUMNS, HOUR_COLUMNS
from frccp_fast.files.tables.parts.directory import link_text
from frccp_fast.files.tables.parts.projects import latest_deadline, room_to_be_late
from frccp_fast.files.tables.parts.shares import shares_text
from frccp_fast.files.tables.spelling import periods
from frccp_fast.files.tables.spelling.names import loose, name_text
from frccp_fast.model.fields import Hours
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Milestone, Project, Resource, Task

_DATES, _LATENESS = ("release", "deadline"), ("due", "lateness_price")
_TASKS = ("project", "task", *schema.FOUR_POINTS, "min_duration", "after", "resources", *_DATES)
_MILESTONES = ("project", "milestone", "after", *_DATES, *_LATENESS)
_LINKS = ("project", "successor", "predecessor", "link_type")
_RESOURCES = ("resource", *HOUR_COLUMNS, *COST_COLUMNS, "unmet_cost")
_CAPACITY = ("resource", "period", "until", "closed", *HOUR_COLUMNS)
_INSTANCE = ("format", "version", "name", "periods", "start", "unit", "workdays", "holidays")
_ONLY_IN_VERSION_2 = {*_LATENESS, "subcontracted", "unmet_cost", "until", "closed", *_INSTANCE[4:]}
_UNLIMITED = "unlimited"
_SPREADSHEET_YEARS = range(1901, 9999)


def sheets_of(instance: Instance, least_version: int = 1) -> dict[str, Sheet]:
    """What needs nothing of version 2 is written as version 1, without its columns."""
    writer = _Writer(instance, max(least_version, version_needed(instance)))
    sheets: dict[str, Sheet] = {
        "tasks": (_TASKS, writer.tasks()),
        "milestones": (_MILESTONES, writer.milestones()),
        "resources": (_RESOURCES, map(_resource_row, instance.resources)),
        "projects": (("project", *_DATES, *_LATENESS), map(writer.project, instance.projects)),
        "capacity": (_CAPACITY, writer.capacity()),
        "instance": (_INSTANCE, [writer.heading()]),
    }
    calendar = instance.calendar
    if calendar and calendar.unit == "day":
        sheets["holidays"] = ("date", "until"), _runs_of_days(calendar.holidays)
    if writer.version > 1:
        return sheets | ({"links": (_LINKS, links)} if (links := list(writer.links())) else {})
    del sheets["milestones"]
    is_free = any(resource.costs.subcontracted == 0 for resource in instance.resources)
    return {
        name: _without(sheet, _ONLY_IN_VERSION_2 - {"subcontracted"})
        if name == "resources" and is_free
        else _without(sheet, _ONLY_IN_VERSION_2)
        for name, sheet in sheets.items()
    }


class _Writer:
    def __init__(self, instance: Instance, version: int) -> None:
        self._instance, self.version = instance, version
        items = (item for p in instance.projects for item in p.tasks + p.milestones)
        self._names = {loose(item.name) for item in items} if self.version > 1 else set()
        self._period = cache(self._period_cell)

    def heading(self) -> Row:
        instance, calendar = self._instance, self._instance.calendar
        name = name_text(instance.name) if instance.name else None
        stamp = (schema.TABLES_FORMAT, self.version, name, self._horizon())
        if calendar is None:
            return (*stamp, None, None, None, None)
        runs = [] if calendar.unit == "day" else _runs_of_days(calendar.holidays)
        holidays = "; ".join(f"{a}..{b}" if b else str(a) for a, b in runs) or None
        return (*stamp, calendar.start, calendar.unit, "; ".join(calendar.workdays), holidays)

    def project(self, project: Project) -> Row:
        return (name_text(project.name), *self._dates(project), *self._lateness(project))

    def tasks(self) -> Iterator[Row]:
        for project in self._instance.projects:
            project_name = name_text(project.name)
            for task in project.tasks:
                amounts = map(_short, (*task.work, task.min_duration))
                lists = self._after(task), shares_text(task.shares) or None
                yield (project_name, name_text(task.name), *amounts, *lists, *self._dates(task))

    def milestones(self) -> Iterator[Row]:
        for project in self._instance.projects:
            for milestone in project.milestones:
                names = name_text(project.name), name_text(milestone.name), self._after(milestone)
                yield (*names, *self._dates(milestone), *self._lateness(milestone))

    def capacity(self) -> Iterator[Row]:
        for resource in self._instance.resources:
            name = name_text(resource.name)
            for hours, run in groupby(enumerate(_exceptions(resource), 1), lambda pair: pair[1]):
                first, *later = (period for period, _ in run)
                if all(amount is None for amount in hours):
                    continue
                cells = [_short(amount) for amount in hours]
                if self.version == 1:
                    yield from ((name, period, None, None, *cells) for period in (first, *later))
                else:
                    until = self._period(later[-1]) if later else None
                    yield (name, self._period(first), until, None, *cells)

    def _horizon(self) -> object:
        """Left empty, it follows the deadlines when a planner moves them."""
        instance = self._instance
        projects, last = instance.projects, instance.periods
        could_hold_codes = instance.calendar is None and last > periods.LEAST_CODE
        follows = room_to_be_late(projects) <= last == latest_deadline(projects)
        return None if follows and not could_hold_codes else self._period(last)

    def links(self) -> Iterator[Row]:
        """Those of the tasks and milestones that have too many for one cell."""
        for project in self._instance.projects:
            for item in project.tasks + project.milestones:
                if item.after and self._after(item) is None:
                    names = name_text(project.name), name_text(item.name)
                    for link in item.links:
                        yield (*names, link_text(link, self._names), link.type)

    def _after(self, item: Task | Milestone) -> str | None:
        text = "; ".join(
            name_text(link) if isinstance(link, str) else link_text(link, self._names)
            for link in item.after
        )
        return text if text and (self.version == 1 or len(text) <= MAX_CELL_CHARACTERS) else None

    def _dates(self, item: Project | Task | Milestone) -> Row:
        return self._period(item.release), self._period(item.deadline)

    def _lateness(self, item: Project | Milestone) -> Row:
        due = item.due_period
        return (self._period(due), _short(item.lateness_price)) if due else (None, None)

    def _period_cell(self, period: int | None) -> object:
        calendar = self._instance.calendar
        if period is None or calendar is None:
            return period
        if (day := calendar.first_day(period)).year not in _SPREADSHEET_YEARS:
            return f"period {period}"
        return day if calendar.unit == "day" else calendar.label(period)


def _without(sheet: Sheet, columns: set[str]) -> Sheet:
    header, rows = sheet
    kept = [place for place, title in enumerate(header) if title not in columns]
    return [header[place] for place in kept], ([row[place] for place in kept] for row in rows)


def _runs_of_days(days: Iterable[dt.date]) -> list[tuple[dt.date, dt.date | None]]:
    runs = groupby(enumerate(days), lambda pair: pair[1].toordinal() - pair[0])
    listed = ([day for _, day in run] for _, run in runs)
    return [(run[0], run[-1] if run[1:] else None) for run in listed]


def _kinds(resource: Resource) -> list[Hours]:
    limit = math.inf if resource.subcontracted is None else resource.subcontracted
    return [resource.regular, resource.overtime, resource.hired, limit]


def _resource_row(resource: Resource) -> Row:
    usual = map(_usual, _kinds(resource))
    numbers = (*usual, *resource.costs, resource.unmet_price)
    cells = [name_text(resource.name), *map(_short, numbers)]
    # Stating that there is no limit also says that a price of 0 is meant.
    is_implied = resource.subcontracted is None and resource.costs.subcontracted != 0
    return [None if is_implied and n == len(HOUR_COLUMNS) else c for n, c in enumerate(cells)]


def _exceptions(resource: Resource) -> Iterator[tuple[float | None, ...]]:
    """For each period, the hours that are not the usual ones."""
    kinds = _kinds(resource)
    usual = list(map(_usual, kinds))
    for period in range(max((len(h) for h in kinds if isinstance(h, tuple)), default=0)):
        hours = [each[period] if isinstance(each, tuple) else each for each in kinds]
        differing = [h if h != mostly else None for h, mostly in zip(hours, usual, strict=True)]
        if differing[0] == 0:  # Without regular hours, the others must not seem forgotten.
            differing[1:3] = hours[1:3]
        yield tuple(differing)


def _usual(hours: Hours) -> float | None:
    """The commonest hours. None for a list of equal numbers, which so stays a list."""
    if not isinstance(hours, tuple):
        return hours
    counts = Counter(hours)
    return counts.most_common(1)[0][0] if len(counts) > 1 else None


def _short(number: float | None) -> float | str | None:
    """8 for 8.0."""
    if number == math.inf:
        return _UNLIMITED
    return int(number) if number is not None and number.is_integer() else number
