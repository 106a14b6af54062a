"""What the page's first screen needs beyond the report's own tables."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from frccp_fast.model.plan import recorded_run
from frccp_fast.model.scores import Objective
from frccp_fast.reports.assignments import Assignment
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.forecast import Forecast
from frccp_fast.reports.loading import Loading
from frccp_fast.support.errors import InputError


class Trade(NamedTuple):
    """A resource in the period that is shown, in likely hours."""

    name: str
    hours: float
    regular: float
    extra: float
    unmet: float
    is_short: bool  # of regular hours
    tasks: list[Assignment]


def trades(report: ReportData) -> list[Trade]:
    """Those with work: first the ones that need more than regular hours, then in file order."""
    likely, found = report.loading.likely, []
    numbers = {resource.name: i for i, resource in enumerate(report.instance.resources)}
    for (name, period), tasks in groupby(report.this_period, lambda row: row[:2]):
        cell = numbers[name], period - 1
        hours = likely.expected_workload, likely.regular, likely.expected_unmet
        load, regular, unmet = (float(each[cell]) for each in hours)
        extra = float(likely.expected_hours[cell].sum())
        is_short = extra + unmet > report.loading.negligible
        found.append(Trade(name, load, regular, extra, unmet, is_short, list(tasks)))
    return sorted(found, key=lambda trade: not trade.is_short)


def dearest_trade(report: ReportData) -> tuple[str, float, int, int] | None:
    """Its name, its likely bill, and the first and last period of the middle 80% of that."""
    bills = report.loading.likely.cell_bills[:, :, 0]
    if not bills.any():
        return None
    i = int(bills.sum(axis=1).argmax())
    first, last = (np.searchsorted(bills[i].cumsum() / bills[i].sum(), (0.1, 0.9)) + 1).tolist()
    return report.instance.resources[i].name, float(bills[i].sum()), first, last


class Outlook(NamedTuple):
    cost: float
    unmet_hours: float


def outlooks(report: ReportData) -> list[Outlook]:
    """What is likely of the earlier plan, had it been kept, and of this one."""
    if report.comparison is None:
        return []
    kept = Loading.of(report.instance, report.comparison.kept, report.beta)
    return [
        Outlook(Forecast.of(each).likely, float(each.likely.expected_unmet.sum()))
        for each in (kept, report.loading)
    ]


def objective_text(report: ReportData) -> str:
    """As `--objective` takes it; empty if the plan does not say what it was made for."""
    try:
        weights = Objective.of(recorded_run(report.plan).get("objective", {})).weights()
    except InputError:
        return ""
    terms = (f"{name}={weight:g}" for name, weight in weights.items())
    return ",".join(terms) if len(weights) > 1 else next(iter(weights))
