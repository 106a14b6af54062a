"""Instances, plans and results as text for a planner."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from frccp_fast.cli import console
from frccp_fast.model.arrays import Floats, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.reports import headline
from frccp_fast.reports.due_dates import list_due_dates
from frccp_fast.reports.forecast import Forecast, list_project_costs
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.periods import PeriodNames
from frccp_fast.reports.wording import aligned, amount, count, figure, price

_MOST_ROWS = 20
_MOST_RANGES, _MOST_DATED_RANGES = 6, 2

_MEANINGS = (
    "the cautious cost: it weighs in the least and the most work",
    "the same, pricing the weighted workload",
    "how surely the work fits the capacity, from 0 to 1",
    "the same, by how far it overshoots",
)
_PARTS = (
    ("  hours bought", "overtime, hiring and subcontracting"),
    ("  unmet hours", "beyond all that can be bought"),
    ("  lateness", "for due dates that are missed"),
)


def sizes(instance: Instance) -> dict[str, int]:
    return {
        "project": len(instance.projects),
        "task": instance.graph.tasks,
        "milestone": len(instance.milestone_keys),
        "resource": len(instance.resources),
        "period": instance.periods,
    }


def heading(instance: Instance) -> str:
    counts = ", ".join(count(n, w) for w, n in sizes(instance).items() if n or w != "milestone")
    if instance.calendar:
        when = PeriodNames(instance.calendar)
        counts += f" ({when.noun}s from {when.day(1, False)} to {when.day(instance.periods, True)})"
    first = f"{instance.name}: {counts}" if instance.name else counts
    return "\n".join([first, *(f"Left out {what}." for what in console.left_out)])


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """The first rows, `aligned`. A column without a value in any row is left out."""
    kept = [n for n in range(len(header)) if not rows or any(row[n] for row in rows)]
    lines = [[header[n] for n in kept], *([row[n] or "-" for n in kept] for row in rows)]
    more = f"\nand {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else ""
    return aligned(lines[: _MOST_ROWS + 1], "".join(align[n] for n in kept)) + more


def plan_summary(instance: Instance, plan: Plan, scores: Scores, beta: float) -> str:
    """For a feasible plan with its tasks in the instance's order."""
    loading = Loading.of(instance, plan, beta)
    likely = loading.likely
    bought = loading.extra_hours.sum(axis=3), likely.expected_hours.sum(axis=2)
    hours = [
        _hours("Extra hours", instance, *bought, loading.negligible),
        _hours("Unmet hours", instance, loading.unmet, likely.expected_unmet, loading.negligible),
    ]
    parts = [
        f"{forecast_text(loading)}\n{headline.shape_sentence(loading)}",
        _scores(scores, loading),
        *hours,
        *_dates(instance, loading),
    ]
    return "\n\n".join(filter(None, parts))


def forecast_text(loading: Loading, has_orders: bool = False) -> str:
    unmet = headline.unmet_sentence(loading)
    beside = [f"{unmet}. They are not in that cost."] if unmet else []
    return "\n".join([*headline.forecast_sentences(loading, has_orders), *beside])


def instance_summary(instance: Instance) -> str:
    parts = _resources(instance), _earliest_projects(instance), _earliest_milestones(instance)
    return "\n\n".join(filter(None, parts))


def _resources(instance: Instance) -> str:
    """Where subcontracting is limited, also the most hours that there are at any price."""
    arrays = instance.arrays
    hours = arrays.work.mean(axis=1)[row_numbers(arrays.share_offsets)] * arrays.shares
    work = np.bincount(arrays.share_resources, hours, arrays.resources)
    regular = arrays.capacity[:, :, 0].sum(axis=1)
    ceilings = arrays.capacity[:, :, 2] + arrays.subcontracted
    rows = [
        (
            *(resource.name, f"{needed:,.1f}", f"{given:,.1f}"),
            f"{needed / given:.0%}" if given else "-",
            f"{most.sum():,.1f}" if np.isfinite(most).all() else "",
            _ranges(instance, most == 0),
        )
        for resource, needed, given, most in zip(
            instance.resources, work, regular, ceilings, strict=True
        )
    ]
    header = ("Resource", "mean work", "regular hours", "utilisation", "most hours", "closed in")
    return table(header, rows, "<>>>><")


def _earliest_projects(instance: Instance) -> str:
    ends, rows = instance.earliest_ends, []
    for p in instance.projects:
        end = _period(instance, ends[p.name]) if p.tasks or p.milestones else "-"
        dates = (_period(instance, t) for t in (p.due_period, p.last_period(instance.periods)))
        cost = price(p.lateness_price) if p.due_period else ""
        rows.append((p.name, f"{len(p.tasks):,}", _period(instance, p.release), end, *dates, cost))
    header = ("Project", "tasks", "release", "earliest end", "due", "deadline", "lateness price")
    return table(header, rows, "<>>>>>>")


def _earliest_milestones(instance: Instance) -> str:
    marks = [(project, mark) for project in instance.projects for mark in project.milestones]
    earliest = instance.graph.earliest_finish[instance.graph.tasks :].tolist()
    rows = [
        (
            *(mark.name, project.name),
            *(_period(instance, t) for t in (end, mark.due, mark.deadline)),
            price(mark.lateness_price) if mark.due else "",
        )
        for (project, mark), end in zip(marks, earliest, strict=True)
    ]
    rows.sort(key=lambda row: not any(row[3:]))
    header = ("Milestone", "project", "earliest", "due", "deadline", "lateness price")
    return table(header, rows, "<<>>>>") if rows else ""


def _scores(scores: Scores, loading: Loading) -> str:
    figures = map(figure, Scores._fields, scores)
    rows = list(zip(Scores._fields, figures, _MEANINGS, strict=True))
    applies = True, loading.arrays.limits_subcontracting, len(loading.arrays.dues.price) > 0
    if any(applies[1:]):
        parts = zip(_PARTS, loading.cost_parts, applies, strict=True)
        rows[:1] = [
            (*rows[0][:2], "the cautious cost, made up of"),
            *((name, figure("cost", cost), what) for (name, what), cost, shown in parts if shown),
        ]
    return table(
        (f"Scores at beta {loading.beta:g}", "", "(objectives, not forecasts)"), rows, "<><"
    )


def _hours(
    title: str, instance: Instance, by_point: Floats, likely: Floats, negligible: float
) -> str:
    """A row for each resource that needs any. The arrays are by resource and period."""
    certain, *_, most = by_point.sum(axis=1).T
    needed, total = by_point[:, :, -1] > negligible, likely.sum(axis=1)
    rows = [
        (
            instance.resources[i].name,
            *(f"{hours[i]:,.2f}" for hours in (certain, total, most)),
            _ranges(instance, needed[i]),
        )
        for i in np.argsort(-total, kind="stable")
        if needed[i].any()
    ]
    header = (title, "certain", "likely", "at most", "in periods")
    return table(header, rows, "<>>><") if rows else ""


def _ranges(instance: Instance, chosen: NDArray[np.bool_]) -> str:
    runs = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2).tolist()
    most, mark = (_MOST_DATED_RANGES, " to ") if instance.calendar else (_MOST_RANGES, "-")
    name = PeriodNames(instance.calendar).short
    shown = [mark.join(map(name, dict.fromkeys((a + 1, b)))) for a, b in runs[:most]]
    return ", ".join(shown + ["..."] * (len(runs) > most))


def _dates(instance: Instance, loading: Loading) -> list[str]:
    """Of the projects, and of the milestones. Those that are late come first."""
    reached = list_due_dates(instance, loading.timing)
    costs = {row.project: row.likely_cost for row in list_project_costs(instance, loading)}
    most = Forecast.of(loading).most
    starts = np.full(len(instance.projects), instance.periods)
    np.minimum.at(starts, instance.arrays.project, loading.plan.first)
    begins = {
        project.name: _period(instance, start + 1) if project.tasks else "-"
        for project, start in zip(instance.projects, starts.tolist(), strict=True)
    }
    projects, milestones = [], []
    for row in sorted(reached, key=lambda r: (-r.lateness_cost, bool(r.milestone and not r.due))):
        dates = [_period(instance, t) for t in (row.end, row.due, row.deadline)]
        late = [str(row.periods_late), figure("cost", row.lateness_cost)] if row.due else ["", ""]
        if row.milestone is None:
            cost = amount(costs[row.project], most)
            projects.append((row.project, begins[row.project], *dates, *late, cost))
        else:
            milestones.append((row.milestone, row.project, *dates, *late))
    rest = ("due", "deadline", "periods late", "lateness")
    tables = (
        (("Project", "starts", "ends", *rest, "likely cost"), projects, "<>>>>>>>"),
        (("Milestone", "project", "reached", *rest), milestones, "<<>>>>>"),
    )
    return [table(*each) for each in tables if each[1]]


def _period(instance: Instance, period: int | None) -> str:
    if period == 0:
        return "start"
    return "" if period is None else PeriodNames(instance.calendar).both(period)
