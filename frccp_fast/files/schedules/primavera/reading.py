"""From the tables of an `.xer` file to a schedule."""

from frccp_fast.files.schedules.fields import Record, bad, instant, number, text
from frccp_fast.files.schedules.ledger import Ledger
from frccp_fast.files.schedules.primavera.calendars import read_calendars
from frccp_fast.files.schedules.primavera.resources import read_hours
from frccp_fast.files.schedules.primavera.tables import Tables, read_tables
from frccp_fast.files.schedules.source import Activity, Kind, Order, Relation, Schedule
from frccp_fast.files.schedules.working_time import WorkingTime, elapsed_time, office_time
from frccp_fast.support.errors import InputError, blamed_on

_TABLES = (
    *("PROJECT", "CALENDAR", "SCHEDOPTIONS", "TASK", "TASKPRED", "TASKRSRC"),
    *("RSRC", "RSRCRATE", "ROLES", "ROLERATE", "ROLELIMIT"),
)
_KINDS = {"TT_LOE": Kind.EFFORT, "TT_WBS": Kind.SUMMARY}
_MILESTONES = ("TT_Mile", "TT_FinMile")
_LINK_TYPES = ("FS", "SS", "FF", "SF")
_CONSTRAINTS = {
    "CS_MSO": ("start_from", "start_by"),
    "CS_MSOA": ("start_from",),
    "CS_MSOB": ("start_by",),
    "CS_MANDSTART": ("start_from", "start_by"),
    "CS_MEO": ("finish_from", "finish_by"),
    "CS_MEOA": ("finish_from",),
    "CS_MEOB": ("finish_by",),
    "CS_MANDFIN": ("finish_from", "finish_by"),
}


def read_xer(data: bytes, encoding: str | None = None) -> Schedule:
    ledger = Ledger()
    tables = read_tables(data, _TABLES, encoding, ledger)
    times = read_calendars(tables["CALENDAR"], ledger)
    defaults = [row for row in tables["CALENDAR"] if text(row, "default_flag") == "Y"]
    named = [times.get(text(row, "clndr_id")) for row in tables["PROJECT"] + defaults]
    schedule = Schedule("", next(filter(None, named), None) or office_time(), ledger=ledger)

    projects = {text(row, "proj_id"): row for row in tables["PROJECT"]}
    orders = {}
    for key, row in projects.items():
        name = text(row, "proj_short_name")
        if (original := text(row, "orig_proj_id")) != key and original in projects:
            ledger.remark("Baselines, left out", name)
        else:
            with blamed_on(f"project {name!r}"):
                orders[key] = _order(name, row)
    activities = {}
    for row in tables["TASK"]:
        key, project = text(row, "task_id"), text(row, "proj_id")
        with blamed_on(f"activity {text(row, 'task_code')!r}"):
            if key in activities or project not in projects:
                fault = "its id occurs twice" if key in activities else "its project is missing"
                raise InputError(f"{fault}; the file is damaged")
            if project in orders:
                usual = times.get(text(projects[project], "clndr_id"), schedule.time)
                time = times.get(text(row, "clndr_id"), usual)
                activities[key] = _activity(row, orders[project], time)
    schedule.orders, schedule.activities = list(orders.values()), list(activities.values())
    read_hours(tables, schedule, times, activities)
    _read_links(tables, schedule, activities, _lag_times(tables, orders, times))
    return schedule


def _order(name: str, row: Record) -> Order:
    starts = [instant(row, "plan_start_date"), instant(row, "last_recalc_date")]
    return Order(name, max(filter(None, starts), default=None), instant(row, "plan_end_date"))


def _activity(row: Record, order: Order, time: WorkingTime) -> Activity:
    name = f"{text(row, 'task_code')} {text(row, 'task_name')}".strip()
    task_type, status = text(row, "task_type"), text(row, "status_code")
    activity = Activity(name, order, time, _KINDS.get(task_type, Kind.TASK), text(row, "task_id"))
    activity.actual_start = instant(row, "act_start_date")
    activity.actual_finish = instant(row, "act_end_date")
    activity.finished = status == "TK_Complete"
    activity.started = activity.finished or status == "TK_Active"
    planned = () if activity.started else ("target_start_date",)
    activity.start = instant(row, "restart_date", "early_start_date", *planned)
    activity.finish = instant(row, "reend_date", "early_end_date", "target_end_date")
    if task_type in _MILESTONES:
        date = activity.finish if task_type == "TT_FinMile" else activity.start
        activity.start = activity.finish = date or activity.start or activity.finish
    else:
        hours = number(row, "remain_drtn_hr_cnt", number(row, "target_drtn_hr_cnt"))
        activity.duration = max(0, round(60 * hours))
    for suffix in ("", "2"):
        constraint = text(row, f"cstr_type{suffix}")
        activity.floating |= constraint == "CS_ALAP"
        activity.constrain(_CONSTRAINTS.get(constraint, ()), instant(row, f"cstr_date{suffix}"))
    return activity


def _lag_times(
    tables: Tables, orders: dict[str, Order], times: dict[str, WorkingTime]
) -> dict[Order, WorkingTime | None]:
    """The calendar of each project's lags, or None for the successor's, unless it is the usual."""
    defaults = {text(row, "proj_id"): times.get(text(row, "clndr_id")) for row in tables["PROJECT"]}
    chosen, elapsed = {}, elapsed_time()
    for row in tables["SCHEDOPTIONS"]:
        key, option = text(row, "proj_id"), text(row, "sched_calendar_on_relationship_lag").lower()
        options = {
            "rcal_successor": None,
            "rcal_24hour": elapsed,
            "rcal_projdefault": defaults.get(key),
        }
        if key in orders and option in options:
            chosen[orders[key]] = options[option]
    return chosen


def _read_links(
    tables: Tables,
    schedule: Schedule,
    activities: dict[str, Activity],
    lag_times: dict[Order, WorkingTime | None],
) -> None:
    for row in tables["TASKPRED"]:
        keys = text(row, "pred_task_id"), text(row, "task_id")
        before, after = (activities.get(key) for key in keys)
        label = " -> ".join(activities[key].name if key in activities else key for key in keys)
        if before is None or after is None:
            schedule.ledger.leave_link("reach outside the file", label)
            continue
        with blamed_on(f"link {label!r}"):
            # Some versions of P6 add a digit.
            if (kind := text(row, "pred_type").removeprefix("PR_")[:2] or "FS") not in _LINK_TYPES:
                raise bad("pred_type", text(row, "pred_type"), "PR_FS, PR_SS, PR_FF or PR_SF")
            lag = round(60 * number(row, "lag_hr_cnt"))
        time = lag_times.get(after.order, before.time)
        schedule.relations.append(Relation(before, after, kind, lag, time))
