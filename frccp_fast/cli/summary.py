"""Instances, plans and results as text for a planner."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from frccp_fast.model.arrays import row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores, point_weights

_MOST_ROWS = 20
_MOST_RANGES = 6
_LEAST_HOURS = 0.005  # Less than this above capacity is not worth a mention.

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
    counts = ", ".join(f"{n:,} {what}{'s' * (n != 1)}" for what, n in sizes(instance).items())
    return f"{instance.name}: {counts}" if instance.name else counts


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has a < or a > for each column."""
    shown = [header, *rows[:_MOST_ROWS]]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(align, widths, strict=True))
    lines = [layout.format(*row).rstrip() for row in shown]
    if len(rows) > _MOST_ROWS:
        lines.append(f"and {len(rows) - _MOST_ROWS:,} more")
    return "\n".join(lines)


def plan_summary(instance: Instance, plan: Plan, scores: Scores, beta: float) -> str:
    """For a feasible plan with its tasks in the instance's order."""
    parts = (_scores(scores, beta), _overload(instance, plan, beta), _dates(instance, plan))
    return "\n\n".join(parts)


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
    costs = [_amount(scores.cost), _amount(scores.defuzzified_cost)]
    figures = [*costs, f"{scores.r1:.4f}", f"{scores.r2:.4f}"]
    rows = list(zip(Scores._fields, figures, _MEANINGS, strict=True))
    return table((f"Scores at beta {beta:g}", "", ""), rows, "<><")


def _amount(value: float) -> str:
    """Two decimals, or more for prices in thousands or millions."""
    decimals = max(2, 3 - math.floor(math.log10(value))) if value > 1e-9 else 2
    return f"{value:,.{decimals}f}"


def _overload(instance: Instance, plan: Plan, beta: float) -> str:
    from frccp_fast.scoring.encoding import slot_workload

    arrays = instance.arrays
    excess = np.maximum(
        slot_workload(arrays, plan.to_slots(instance)) - arrays.capacity[..., :1], 0
    )
    hours = excess.sum(axis=1)
    expected = hours @ point_weights(beta)
    rows = [
        (
            instance.resources[i].name,
            *(f"{amount:,.2f}" for amount in (hours[i, 0], expected[i], hours[i, 3])),
            _ranges((np.flatnonzero(excess[i, :, 3] >= _LEAST_HOURS) + 1).tolist()),
        )
        for i in np.argsort(-expected, kind="stable")
        if hours[i, 3] >= _LEAST_HOURS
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
