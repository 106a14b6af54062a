"""The progress sheet: what the plan expects by a given period, for the planner to correct."""

import math
from collections.abc import Callable, Iterator

from frccp_fast.files.cells import Percent, Row, write_csv, write_workbook
from frccp_fast.files.tables.spelling.names import name_text
from frccp_fast.model.calendar import DateLike
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Task
from frccp_fast.model.plan import Plan
from frccp_fast.reports.periods import PeriodNames
from frccp_fast.reports.report import report
from frccp_fast.reports.terms import LeadTimesLike
from frccp_fast.rounds.progress import likely_hours, shown
from frccp_fast.rounds.standing import Standing
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, warn

_PROGRESS = (
    *("project", "task", "done", "remaining", "finished_in", "done_before"),
    *("#hours left as planned", "#planned start", "#planned end", "as_of"),
)
_ORDERS = ("resource", "tier", "period", "hours", "#note")
_GUIDE = [
    ("progress", "done", "The part of the whole task that is done. Correct it where it differs."),
    ("progress", "remaining", "Likely hours still needed, if that is not simply the rest."),
    ("progress", "finished_in", "When it ended, if not as planned. Waiting times count from it."),
    ("progress", "done_before", "As of the last round. Keep this column."),
    ("progress", "", "A milestone follows from its links. Give it 0% or 100% to say otherwise."),
    ("orders", "hours", "All hours that are ordered. Put 0 for what was not, or is cancelled."),
    ("orders", "tier", "overtime, hired or subcontracted. Add a row for any other order."),
]


def write_progress(
    instance: Instance,
    plan: Plan,
    now: int | DateLike,
    path: PathLike,
    *,
    lead_times: LeadTimesLike = None,
) -> None:
    """Write the progress that the plan expects at the start of period `now`, as `replan` reads it.

    An .xlsx workbook also has the orders that are placed, or were due before `now` by the lead
    times. A .csv file has only the progress.
    """
    suffix = checked_path(path).suffix.lower()
    if suffix not in (".xlsx", ".csv"):
        raise InputError(f"{path}: a progress sheet is written as .xlsx or .csv")
    standing = Standing.of(instance, plan, now)
    progress = _PROGRESS, _progress_rows(standing)
    if suffix == ".csv":
        write_csv(path, *progress)
        return
    orders = _ORDERS, list(_order_rows(instance, standing, lead_times))
    guide = ("sheet", "column", "meaning"), _GUIDE
    write_workbook(path, {"progress": progress, "orders": orders, "guide": guide})


def _progress_rows(standing: Standing) -> Iterator[Row]:
    """The tasks that should have been worked on come first, then the others, then milestones."""
    now, when = standing.now, _period_cell(standing)
    open_parts = {
        k: part for k, part in standing.parts.items() if not standing.before(k).is_finished
    }

    def is_current(key: tuple[str, str]) -> bool:
        return standing.as_planned(key).done > 0

    for key in sorted(open_parts, key=lambda key: not is_current(key)):
        names, part = map(name_text, key), open_parts[key]
        if not isinstance(part, Task):
            yield (*names, *[None] * 4, "milestone", None, None, when(now))
            continue
        past, row = standing.as_planned(key), standing.rows.get(key)
        done, before = (Percent(shown(each.done)) for each in (past, standing.before(key)))
        span = (when(row.start), when(row.start + len(row.fractions) - 1)) if row else (None, None)
        hours = round(likely_hours(part) * past.left, 1)
        yield (*names, done, None, None, before, hours, *span, when(now))


def _order_rows(instance: Instance, standing: Standing, lead_times: LeadTimesLike) -> Iterator[Row]:
    now, when, ledger = standing.now, _period_cell(standing), standing.ledger
    for resource, tier, period, hours in ledger.orders:
        if period >= now:
            yield name_text(resource), tier, when(period), hours, "ordered before"
    if not any(leads := standing.lead_times(lead_times)):
        return
    if standing.plan.ordered_as(instance).misfit or (ledger.history and not standing.is_rest):
        warn("the plan is for another instance, so the orders that it asked for are not filled in")
        return
    findings = report(instance, standing.plan, lead_times=leads, now=ledger.now)
    names = PeriodNames(instance.calendar)
    for booking in findings.bookings:
        if booking.order_by < now <= booking.period and booking.hours > findings.loading.negligible:
            due = names.name(booking.order_by) if booking.order_by > 0 else "the start"
            hours, note = math.ceil(booking.hours - 1e-6), f"was due by {due}; 0 if not ordered"
            yield name_text(booking.resource), booking.tier, when(booking.period), hours, note


def _period_cell(standing: Standing) -> Callable[[int], int | str]:
    calendar = standing.whole.calendar
    return calendar.label if calendar else int
