"""What `--json` says of an instance and of a plan. Periods are numbers; a calendar adds dates."""

from typing import Any

from frccp_fast.cli import console
from frccp_fast.cli.summary import sizes
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.reports.due_dates import list_due_dates
from frccp_fast.reports.forecast import Forecast
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.periods import PeriodNames


def instance_document(instance: Instance) -> dict[str, Any]:
    return {
        "name": instance.name,
        **{f"{what}s": count for what, count in sizes(instance).items()},
        "calendar": instance.calendar and instance.calendar.to_json(),
        "earliest_ends": instance.earliest_ends,
        "left_out": list(console.left_out),
    }


def plan_document(instance: Instance, plan: Plan, beta: float) -> dict[str, Any]:
    """The parts of `cost`, the forecast, the plan's shape, and when each project ends."""
    loading, when = Loading.of(instance, plan, beta), PeriodNames(instance.calendar)
    ends = [row._asdict() for row in list_due_dates(instance, loading.timing)]
    for row in ends if instance.calendar else ():
        row["end_date"] = when.day(row["end"], is_end=True).isoformat()
    return {
        **{f"{part}_cost": cost for part, cost in loading.cost_parts._asdict().items()},
        "unmet_hours": float(loading.expected_unmet.sum()),
        "due_dates": ends,
        "forecast": Forecast.of(loading)._asdict(),
        "pieces": plan.pieces,
        "breaks": plan.breaks,
    }
