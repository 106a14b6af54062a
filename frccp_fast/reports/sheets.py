"""The plan and the report's tables as rows for a spreadsheet.

No table shares its name with one of an instance, so both can lie in one folder.
"""

from collections.abc import Callable, Iterator

from frccp_fast.files.cells import Row, Sheet
from frccp_fast.reports.bookings import Booking, Fallback
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.drivers import Driver
from frccp_fast.reports.schedule import ScheduledTask, list_schedule
from frccp_fast.reports.tiers import ExtraHours
from frccp_fast.support.version import VERSION

_POINTS = ("min", "low", "high", "max")


def _at_points(quantity: str) -> list[str]:
    return [f"{quantity}_{point}" for point in _POINTS]


def _summary(report: ReportData) -> Sheet:
    terms = report.terms
    return ("item", "value"), [
        ("instance", report.instance.name),
        *report.scores._asdict().items(),
        *zip(_at_points("cost"), report.cost_range, strict=True),
        ("beta", report.beta),
        ("certainty", terms.certainty),
        ("now", terms.now),
        *((f"{tier}_lead_time", lead) for tier, lead in terms.lead_times._asdict().items()),
        ("frccp_version", VERSION),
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

    def rows() -> Iterator[Row]:
        for i, resource in enumerate(report.instance.resources):
            for t in range(report.instance.periods):
                hours = (*loading.workload[i, t], *loading.arrays.capacity[i, t])
                verdict = verdicts[loading.overload[i, t]]
                yield (resource.name, t + 1, *hours, verdict, loading.expected_cost[i, t])

    limits = ("regular", "with_overtime", "with_hired")
    return ("resource", "period", *_at_points("load"), *limits, "overload", "expected_cost"), rows()


def _extra_hours(report: ReportData) -> Sheet:
    return ExtraHours._fields, report.extra_hours


def _drivers(report: ReportData) -> Sheet:
    header = (*Driver._fields[:-1], "project", "task", "task_hours", "task_share")
    return header, [(*driver[:-1], *task) for driver in report.drivers for task in driver.tasks]


def _bookings(report: ReportData) -> Sheet:
    def row(booking: Booking) -> Row:
        earliest = booking.fallbacks[0][:2] if booking.too_late else (None, None)
        return (*booking[:-1], *earliest)

    return (*Booking._fields[:-1], "fallback_tier", "fallback_period"), map(row, report.bookings)


def _fallbacks(report: ReportData) -> Sheet:
    header = (*Booking._fields[:3], *(f"fallback_{field}" for field in Fallback._fields))
    return header, [(*late[:3], *place) for late in report.bookings for place in late.fallbacks]


SHEETS: dict[str, Callable[[ReportData], Sheet]] = {
    "summary": _summary,
    "bookings": _bookings,
    "fallbacks": _fallbacks,
    "drivers": _drivers,
    "extra_hours": _extra_hours,
    "workload": _workload,
    "schedule": _schedule,
    "plan": _plan,
}
