"""The plan and the report's tables as rows for a spreadsheet.

No table shares its name with one of an instance, so both can lie in one folder. What only some
instances have comes in further tables, rows and columns, after those that all have.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache

from frccp_fast.files.cells import Row, Sheet
from frccp_fast.model.features import CROSS_LINKS, features_of
from frccp_fast.reports.assignments import Assignment
from frccp_fast.reports.bookings import Booking, Fallback
from frccp_fast.reports.cancellations import Cancellation
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.drivers import Driver, unmet_in
from frccp_fast.reports.due_dates import DueDate
from frccp_fast.reports.forecast import ProjectCost
from frccp_fast.reports.grid import grid_fits, grid_sheet
from frccp_fast.reports.link_effects import LinkEffect
from frccp_fast.reports.schedule import ScheduledTask, list_schedule
from frccp_fast.reports.tiers import ExtraHours, UnmetHours
from frccp_fast.support.version import VERSION

_POINTS = ("min", "low", "high", "max")
_FIRST_PERIODS = ("period", "start", "earlier_start", "release", "first_period", "fallback_period")
_LAST_PERIODS = ("end", "earlier_end", "deadline", "due", "last_period", "order_by")


def _at_points(quantity: str) -> list[str]:
    return [f"{quantity}_{point}" for point in _POINTS]


def _summary(report: ReportData) -> Sheet:
    terms, calendar, changes = report.terms, report.instance.calendar, report.changes
    return ("item", "value"), [
        ("instance", report.instance.name),
        *report.scores._asdict().items(),
        *zip(_at_points("cost"), report.cost_range, strict=True),
        ("beta", report.beta),
        ("certainty", terms.certainty),
        ("now", terms.now),
        *((f"{tier}_lead_time", lead) for tier, lead in terms.lead_times._asdict().items()),
        ("frccp_version", VERSION),
        *((f"{part}_cost", cost) for part, cost in report.cost_parts._asdict().items()),
        ("unmet_hours", report.loading.expected_unmet.sum()),
        *((("start", calendar.start), ("unit", calendar.unit)) if calendar else ()),
        *((f"forecast_{case}", cost) for case, cost in report.forecast._asdict().items()),
        ("pieces", report.plan.pieces),
        ("breaks", report.plan.breaks),
        *(
            (("hours_moved", changes.hours_moved), ("saved", changes.saved))
            if changes is not None
            else ()
        ),
    ]


def _plan(report: ReportData) -> Sheet:
    task, period, fraction = report.loading.entries
    keys, hours = report.instance.task_keys, report.instance.arrays.work[task] * fraction[:, None]
    rows = zip(task.tolist(), period.tolist(), fraction.tolist(), hours.tolist(), strict=True)
    header = ("project", "task", "period", "fraction", *_at_points("work"))
    return header, ((*keys[j], t + 1, part, *work) for j, t, part, work in rows)


def _schedule(report: ReportData) -> Sheet:
    return ScheduledTask._fields, list_schedule(report.instance, report.plan)


def _workload(report: ReportData) -> Sheet:
    loading, verdicts = report.loading, (*DEGREES, "none")
    further = ("with_subcontracted", "unmet_hours") if _may_be_unmet(report) else ()

    def rows() -> Iterator[Row]:
        for i, resource in enumerate(report.instance.resources):
            for t in range(report.instance.periods):
                hours = (*loading.workload[i, t], *loading.arrays.capacity[i, t])
                verdict = verdicts[loading.overload[i, t]]
                row = (resource.name, t + 1, *hours, verdict, loading.expected_cost[i, t])
                most = hours[-1] + loading.arrays.subcontracted[i, t]
                unmet = (most if math.isfinite(most) else None, loading.expected_unmet[i, t])
                yield (*row, *unmet) if further else row

    limits = ("regular", "with_overtime", "with_hired")
    header = ("resource", "period", *_at_points("load"), *limits, "overload", "expected_cost")
    return (*header, *further), rows()


def _extra_hours(report: ReportData) -> Sheet:
    return ExtraHours._fields, report.extra_hours


def _drivers(report: ReportData) -> Sheet:
    header = (*Driver._fields[:-1], "project", "task", "task_hours", "task_share")
    further = ("unmet_hours",) if _may_be_unmet(report) else ()
    rows = []
    for driver in report.drivers:
        unmet = [unmet_in(driver, report.instance, report.loading)] if further else []
        rows += [(*driver[:-1], *task, *unmet) for task in driver.tasks]
    return (*header, *further), rows


def _bookings(report: ReportData) -> Sheet:
    def row(booking: Booking) -> Row:
        earliest = booking.fallbacks[0][:2] if booking.too_late else (None, None)
        return (*booking[:-1], *earliest)

    return (*Booking._fields[:-1], "fallback_tier", "fallback_period"), map(row, report.bookings)


def _fallbacks(report: ReportData) -> Sheet:
    header = (*Booking._fields[:3], *(f"fallback_{field}" for field in Fallback._fields))
    return header, [(*late[:3], *place) for late in report.bookings for place in late.fallbacks]


def _changes(report: ReportData) -> Sheet:
    spans = ("earlier_start", "earlier_end", "start", "end")
    header = ("project", "task", "change", *spans, "part_moved", "hours_moved")
    if (changes := report.changes) is None:
        return header, []
    forced = set(changes.repaired)
    rows: list[Row] = [
        (*m[:2], "repaired" if m[:2] in forced else "moved", *m.before, *m.after, m.part, hours)
        for m, hours in changes.largest_moves()
    ]
    for kind in ("added", "removed"):
        rows += [(*key, kind, *[None] * (len(header) - 3)) for key in getattr(changes, kind)]
    return header, rows


SHEETS: dict[str, Callable[[ReportData], Sheet]] = {
    "summary": _summary,
    "bookings": _bookings,
    "fallbacks": _fallbacks,
    "drivers": _drivers,
    "extra_hours": _extra_hours,
    "workload": _workload,
    "schedule": _schedule,
    "plan": _plan,
    "grid": grid_sheet,
    "this_period": lambda report: (Assignment._fields, report.this_period),
    "project_costs": lambda report: (ProjectCost._fields, report.project_costs),
    "changes": _changes,
    "unmet_hours": lambda report: (UnmetHours._fields, report.unmet_hours),
    "cancellations": lambda report: (Cancellation._fields, report.cancellations),
    "due_dates": lambda report: (DueDate._fields, report.due_dates),
    "link_effects": lambda report: (LinkEffect._fields, report.link_effects),
}


def names_for(report: ReportData) -> list[str]:
    """The tables that have something to say of this instance."""
    arrays = report.instance.arrays
    applies = {
        "grid": grid_fits(report),
        "changes": report.changes is not None,
        "cancellations": report.terms.ordered,
        "unmet_hours": _may_be_unmet(report),
        "due_dates": len(arrays.dues.moment) or arrays.nodes > arrays.tasks,
        "link_effects": len(arrays.other_links.before) or CROSS_LINKS in features_of(arrays),
    }
    return [name for name in SHEETS if applies.get(name, True)]


def sheet_of(report: ReportData, name: str) -> Sheet:
    """With a calendar, each column of periods is repeated as dates."""
    header, rows = SHEETS[name](report)
    if report.instance.calendar is None:
        return header, rows
    dated = [n for n, title in enumerate(header) if title in _FIRST_PERIODS + _LAST_PERIODS]
    day = cache(report.period_names.day)

    def with_dates(row: Row) -> Row:
        dates = (None if row[n] is None else day(row[n], header[n] in _LAST_PERIODS) for n in dated)
        return (*row, *dates)

    titles = (f"{header[n].removesuffix('period').rstrip('_')}_date".lstrip("_") for n in dated)
    return (*header, *titles), map(with_dates, rows)


def _may_be_unmet(report: ReportData) -> bool:
    return report.instance.arrays.limits_subcontracting
