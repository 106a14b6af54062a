"""From Project XML to a schedule. A master project holds its inserted projects whole."""

from pathlib import PureWindowsPath

from frccp_fast.files.schedules.fields import Record, bad, instant, number, text
from frccp_fast.files.schedules.project_xml.calendars import read_calendars
from frccp_fast.files.schedules.project_xml.outline import nest
from frccp_fast.files.schedules.project_xml.resources import read_hours
from frccp_fast.files.schedules.project_xml.tree import each, flag, hours, parse
from frccp_fast.files.schedules.source import Activity, Kind, Order, Relation, Schedule
from frccp_fast.files.schedules.working_time import WorkingTime, elapsed_time, office_time
from frccp_fast.support.errors import InputError, blamed_on

LINK_TYPES = ("FF", "FS", "SF", "SS")

_AS_LATE_AS_POSSIBLE = 1
_CONSTRAINTS = {
    2: ("start_from", "start_by"),
    3: ("finish_from", "finish_by"),
    4: ("start_from",),
    5: ("start_by",),
    6: ("finish_from",),
    7: ("finish_by",),
}
# A format that is larger by 32 is the same, marked as an estimate.
_ELAPSED, _PERCENT, _ESTIMATED = (4, 6, 8, 10, 12, 20), (19, 20), 32

_Tasks = dict[str, tuple[Record, Activity]]


def read_project_xml(*documents: bytes) -> Schedule:
    reader = _Reader()
    for data in documents:
        reader.read_project(parse(data), "")
    reader.read_links()
    return reader.schedule


class _Reader:
    def __init__(self) -> None:
        self.schedule = Schedule("", office_time())
        self._elapsed = elapsed_time()
        self._projects: list[tuple[_Tasks, WorkingTime]] = []
        self._by_file_and_row: dict[tuple[str, str], Activity] = {}

    def read_project(self, project: Record, file: str) -> list[Activity]:
        """Returns the top of its outline."""
        times = read_calendars(project)
        usual = times.get(text(project, "CalendarUID")) or next(iter(times.values()), office_time())
        file = _stem(file or text(project, "Name"))
        order = Order(text(project, "Title") or file, instant(project, "StartDate"))
        if not flag(project, "ScheduleFromStart", True):
            order.must_finish = instant(project, "FinishDate")
        if not self.schedule.orders:
            self.schedule.time = usual
        self.schedule.orders.append(order)

        tasks: _Tasks = {}
        for record in each(project, "Tasks", "Task"):
            if _is_blank(record):
                continue
            with blamed_on(f"task {text(record, 'Name')!r}"):
                if (key := text(record, "UID")) in tasks:
                    raise InputError(f"its UID {key!r} occurs twice; the file is damaged")
                time = times.get(text(record, "CalendarUID"), usual)
                tasks[key] = record, self._activity(record, order, time)
            self.schedule.activities.append(tasks[key][1])
            self._by_file_and_row[file.casefold(), text(record, "ID")] = tasks[key][1]
        for record, activity in tasks.values():
            for inserted in each(record, "Project"):
                activity.children += self.read_project(inserted, text(record, "SubprojectName"))
        top = nest(list(tasks.values()))
        read_hours(project, self.schedule, times, tasks)
        self._projects.append((tasks, usual))
        return top

    def read_links(self) -> None:
        for tasks, usual in self._projects:
            for record, after in tasks.values():
                with blamed_on(f"a link of task {after.name!r}"):
                    for link in each(record, "PredecessorLink"):
                        self._read_link(link, after, tasks, usual)

    def _activity(self, record: Record, order: Order, time: WorkingTime) -> Activity:
        if number(record, "DurationFormat") % _ESTIMATED in _ELAPSED:
            time = self._elapsed
        row = text(record, "ID") or text(record, "UID")
        activity = Activity(text(record, "Name"), order, time, number=row)
        if not flag(record, "Active", True):
            activity.kind = Kind.INACTIVE
        elif flag(record, "ExternalTask"):
            activity.kind = Kind.EXTERNAL
        done = min(number(record, "PercentComplete") / 100, 1)
        activity.start, activity.finish = instant(record, "Start"), instant(record, "Finish")
        activity.actual_start = instant(record, "ActualStart")
        activity.actual_finish = instant(record, "ActualFinish")
        activity.finished = done == 1 or activity.actual_finish is not None
        activity.started = activity.finished or done > 0 or activity.actual_start is not None
        left = hours(record, "Duration")
        if not text(record, "Duration") and activity.start and activity.finish:
            left = time.between(activity.start, activity.finish) / 60
        if activity.started:
            activity.actual_start = activity.actual_start or activity.start
            activity.start = instant(record, "Resume")
            left = hours(record, "RemainingDuration", left * (1 - done))
        activity.duration = max(0, round(60 * left))
        constraint = int(number(record, "ConstraintType"))
        activity.floating = constraint == _AS_LATE_AS_POSSIBLE
        activity.constrain(_CONSTRAINTS.get(constraint, ()), instant(record, "ConstraintDate"))
        activity.constrain(("finish_by",), instant(record, "Deadline"))
        return activity

    def _read_link(self, link: Record, after: Activity, tasks: _Tasks, usual: WorkingTime) -> None:
        key, elsewhere = text(link, "PredecessorUID"), text(link, "CrossProjectName")
        before = tasks[key][1] if key in tasks else None
        if flag(link, "CrossProject"):
            file, _, row = elsewhere.rpartition("\\")
            stand_in = before if before and before.kind is Kind.EXTERNAL else None
            before = self._by_file_and_row.get((_stem(file).casefold(), row), stand_in)
        if before is None:
            label = f"{elsewhere or key} -> {after.name}"
            self.schedule.ledger.leave_link("reach outside the file", label)
            return
        if (kind := number(link, "Type", 1)) not in range(len(LINK_TYPES)):
            raise bad("Type", text(link, "Type"), "0, 1, 2 or 3")
        lag, unit = number(link, "LinkLag") / 10, number(link, "LagFormat") % _ESTIMATED
        if unit in _PERCENT:
            whole = 60 * hours(tasks[key][0], "Duration") if key in tasks else before.duration
            lag *= whole / 10
        own = usual if after.time is self._elapsed else after.time
        time = self._elapsed if unit in _ELAPSED else own
        relation = Relation(before, after, LINK_TYPES[int(kind)], round(lag), time)
        self.schedule.relations.append(relation)


def _is_blank(task: Record) -> bool:
    has_content = any(text(task, key) for key in ("Name", "Duration", "Start", "Work"))
    return flag(task, "IsNull") or not has_content


def _stem(file: str) -> str:
    path = PureWindowsPath(file)
    return path.stem if path.suffix.lower() in (".mpp", ".xml") else path.name
