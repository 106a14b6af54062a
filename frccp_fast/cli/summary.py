"""Instances, plans and results as text for a planner."""

import itertools
from collections.abc import Sequence

import numpy as np

from frccp_fast.cli import console
from frccp_fast.model.arrays import row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.reports.loading import NO_OVERLOAD, Loading
from frccp_fast.reports.wording import aligned, count, figure

_MOST_ROWS = 20
_MOST_RANGES = 6

_MEANINGS = (
    "expected price of the hours above regular capacity",
    "the same for the expected workload",
    "how surely the work fits the capacity, from 0 to 1",
    "the same, by how far it overshoots",
)


def sizes(instance: Instance) -> dict[str, int]:
    return {
        "project": len(instance.projects),
        "task": instance.arrays.tasks,
        "resource": len(instance.resources),
        "period": instance.periods,
    }


def heading(instance: Instance) -> str:
    counts = ", ".join(count(n, what) for what, n in sizes(instance).items())
    first = f"{instance.name}: {counts}" if instance.name else counts
    return "\n".join([first, *(f"Left out {what}." for what in console.left_out)])


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """The first rows, `aligned`."""
    more = f"\nand {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else ""
    return aligned([header, *rows[:_MOST_ROWS]], align) + more


def plan_summary(instance: Instance, plan: Plan, scores: Scores, beta: float) -> str:
    """For a feasible plan with its tasks in the instance's order."""
    overload = _overload(instance, Loading.of(instance, plan, beta))
    return "\n\n".join((_scores(scores, beta), overload, _dates(instance, plan)))


def instance_summary(instance: Instance) -> str:
    arrays = instance.arrays
    hours = arrays.work.mean(axis=1)[row_numbers(arrays.share_offsets)] * arrays.shares
    work = np.bincount(arrays.share_resources, hours, arrays.resources)
    regular = arrays.capacity[:, :, 0].sum(axis=1)
    resources = [
        (r.name, f"{needed:,.1f}", f"{given:,.1f}", f"{needed / given:.0%}" if given else "-")
        for r, needed, given in zip(instance.resources, work, regular, strict=True)
    ]
    spans = _project_spans(instance, arrays.earliest, arrays.earliest + arrays.min_periods - 1)
    projects = [
        (p.name, f"{len(p.tasks):,}", str(p.release), last, str(p.due(instance.periods)))
        for p, (_, last) in zip(instance.projects, spans, strict=True)
    ]
    return "\n\n".join(
        (
            table(("Resource", "mean work", "regular hours", "utilisation"), resources, "<>>>"),
            table(("Project", "tasks", "release", "earliest end", "deadline"), projects, "<>>>>"),
        )
    )


def _scores(scores: Scores, beta: float) -> str:
    figures = map(figure, Scores._fields, scores)
    rows = list(zip(Scores._fields, figures, _MEANINGS, strict=True))
    return table((f"Scores at beta {beta:g}", "", ""), rows, "<><")


def _overload(instance: Instance, loading: Loading) -> str:
    certain, *_, most = loading.extra_hours.sum(axis=(1, 3)).T
    expected = loading.expected_hours.sum(axis=(1, 2))
    overloaded = loading.overload != NO_OVERLOAD
    rows = [
        (
            instance.resources[i].name,
            *(f"{hours[i]:,.2f}" for hours in (certain, expected, most)),
            _ranges((np.flatnonzero(overloaded[i]) + 1).tolist()),
        )
        for i in np.argsort(-expected, kind="stable")
        if overloaded[i].any()
    ]
    if not rows:
        return "All work fits within regular hours."
    return table(("Extra hours", "certain", "expected", "at most", "in periods"), rows, "<>>><")


def _ranges(periods: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for period in periods:
        if runs and runs[-1][1] == period - 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    shown = [f"{a}-{b}" if a < b else str(a) for a, b in runs[:_MOST_RANGES]]
    return ", ".join(shown + ["..."] * (len(runs) > _MOST_RANGES))


def _dates(instance: Instance, plan: Plan) -> str:
    spans = _project_spans(instance, plan.first, plan.last)
    rows = [
        (project.name, *span, str(project.due(instance.periods)))
        for project, span in zip(instance.projects, spans, strict=True)
    ]
    return table(("Project", "starts", "ends", "deadline"), rows, "<>>>")


def _project_spans(
    instance: Instance, first: np.ndarray, last: np.ndarray
) -> list[tuple[str, str]]:
    bounds = np.searchsorted(instance.arrays.project, np.arange(len(instance.projects) + 1))
    return [
        (str(first[a:b].min() + 1), str(last[a:b].max() + 1)) if a < b else ("-", "-")
        for a, b in itertools.pairwise(bounds)
    ]
