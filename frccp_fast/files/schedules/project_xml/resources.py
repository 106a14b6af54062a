"""Project's resources, and the hours that are assigned to them."""

from frccp_fast.files.schedules.fields import Record, instant, number, text
from frccp_fast.files.schedules.project_xml.tree import each, flag, hours
from frccp_fast.files.schedules.source import Activity, Kind, Schedule, Trade
from frccp_fast.files.schedules.working_time import DAY, LAST_DAY, WorkingTime
from frccp_fast.support.errors import blamed_on

_WORK = 1
_NOBODY = ("", "0", "-1", "-65535")


def read_hours(
    project: Record,
    schedule: Schedule,
    times: dict[str, WorkingTime],
    tasks: dict[str, tuple[Record, Activity]],
) -> None:
    trades = _trades(project, schedule, times)
    staffed = set()
    for record in each(project, "Assignments", "Assignment"):
        task, resource = text(record, "TaskUID"), text(record, "ResourceUID")
        # Project gives a task without resources an assignment whose hours are only its duration.
        if resource in _NOBODY and resource not in trades:
            continue
        activity = tasks[task][1] if task in tasks else None
        name = activity.name if activity else task
        if resource in trades and trades[resource] is None:
            schedule.ledger.remark("Materials and costs, which are not hours, left out on", name)
            continue
        with blamed_on(f"an assignment of task {name!r}"):
            _book(schedule, activity, trades.get(resource) or schedule.unassigned(), record)
        staffed.add(task)
    for task, (record, activity) in tasks.items():
        # A summary's own work is the sum of its tasks'.
        if task not in staffed and activity.kind in (Kind.TASK, Kind.INACTIVE):
            with blamed_on(f"task {activity.name!r}"):
                if hours(record, "Work") and not activity.children:
                    _book(schedule, activity, schedule.unassigned(), record)


def _book(schedule: Schedule, activity: Activity | None, trade: Trade, record: Record) -> None:
    work = hours(record, "Work", hours(record, "ActualWork") + hours(record, "RemainingWork"))
    if activity is None:
        schedule.ledger.leave_hours("are on tasks that the file lacks", work)
        return
    done = hours(record, "ActualWork")
    if not done and activity.started:
        left = work * (1 - number(record, "PercentWorkComplete") / 100)
        done = work - hours(record, "RemainingWork", left)
    schedule.ledger.leave_hours("are done", done)
    schedule.ledger.leave_hours("are negative", min(work - done, 0))
    activity.assign(trade, work - done)


def _trades(
    project: Record, schedule: Schedule, times: dict[str, WorkingTime]
) -> dict[str, Trade | None]:
    """None for what is not work. Inserted projects share the resources that have equal names."""
    shared = {trade.name: trade for trade in schedule.trades}
    trades: dict[str, Trade | None] = {}
    for record in each(project, "Resources", "Resource"):
        key, name = text(record, "UID"), text(record, "Name")
        if flag(record, "IsNull") or (key in _NOBODY and name in ("", "Unassigned")):
            continue
        with blamed_on(f"resource {name!r}"):
            if number(record, "Type", _WORK) != _WORK or flag(record, "IsCostResource"):
                trades[key] = None
            elif name in shared:
                trades[key] = shared[name]
            else:
                time = times.get(text(record, "CalendarUID"), schedule.time)
                trade = Trade(name, time, _units(record), _rates(record))
                trade.overtime_rate = max(0, number(record, "OvertimeRate"))
                trades[key] = trade
                schedule.trades.append(trade)
    return trades


def _units(resource: Record) -> list[tuple[int, float]]:
    """Outside its periods of availability a resource has no hours."""
    periods = each(resource, "AvailabilityPeriods", "AvailabilityPeriod")
    spans = [
        (
            (instant(period, "AvailableFrom") or 0) // DAY,
            (instant(period, "AvailableTo") or LAST_DAY * DAY) // DAY,
            max(0, number(period, "AvailableUnits" if periods else "MaxUnits")),
        )
        for period in periods or [resource]
    ]
    steps = {0: 0.0}
    for first, last, units in sorted(spans):
        steps |= {first: units, last + 1: 0.0}
    return sorted(steps.items())


def _rates(resource: Record) -> list[tuple[int, float]]:
    """Rates are stored by the hour, whatever unit Project shows them in."""
    rates = [rate for rate in each(resource, "Rates", "Rate") if not number(rate, "RateTable")]
    return sorted(
        ((instant(rate, "RatesFrom") or 0) // DAY, max(0, number(rate, "StandardRate")))
        for rate in rates or [resource]
    )
