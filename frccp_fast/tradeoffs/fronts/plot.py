"""A front as a chart."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from frccp_fast.methods.result import Result
from frccp_fast.reports.charts import style
from frccp_fast.tradeoffs.fronts.pareto import checked_objectives

_LABELS = {
    "cost": "Cost (lower is better)",
    "defuzzified_cost": "Defuzzified cost (lower is better)",
    "r1": "Robustness r1 (higher is better)",
    "r2": "Robustness r2 (higher is better)",
}
_LABEL_ROOM = 0.04  # as a part of the axes


def plot_pareto(
    front: Sequence[Result], objectives: Sequence[str] = ("cost", "r1"), ax: Axes | None = None
) -> Axes:
    """The plans of a front over its two scores, numbered from 1."""
    names = checked_objectives(objectives)
    across, up = ([getattr(result.scores, name) for result in front] for name in names)
    ax = style.axes(ax)
    ax.plot(across, up, "o:", color=style.BLUE)
    _number(ax, list(zip(across, up, strict=True)))
    ax.set_title("Plans that no other plan found beats on both scores", loc="left")
    ax.set(xlabel=_LABELS[names[0]], ylabel=_LABELS[names[1]])
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:,.12g}"))
    ax.grid(color=style.GRID)
    return ax


def _number(ax: Axes, points: list[tuple[float, float]]) -> None:
    """Plans too close to tell apart share a label, such as 3-5."""
    ax.autoscale_view()
    places = [ax.transLimits.transform(point) for point in points]
    first = 0
    for k in range(1, len(points) + 1):
        if k == len(points) or math.dist(places[first], places[k]) > _LABEL_ROOM:
            label = f"{first + 1}-{k}" if k > first + 1 else str(k)
            ax.annotate(
                label, points[first], (6, -11), textcoords="offset points", color=style.MUTED
            )
            first = k
