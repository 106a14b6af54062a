"""The heat map of overload risk."""

import numpy as np
from matplotlib.axes import Axes

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.shapes import draw_boxes, draw_legend, label_rows, size_in_points
from frccp_fast.reports.charts.timeline import PeriodSpan, Timeline
from frccp_fast.reports.loading import NO_OVERLOAD
from frccp_fast.reports.report import Report, checked_report

MOST_RESOURCES = 40
_COLORS = ("#9e1f1a", "#dd6140", "#f5b56b", "#fcebc5", style.WASH)
_DARK_COLORS = 2
_DIGIT_WIDTH = 4.8  # points


def plot_risk(report: Report, *, ax: Axes | None = None, periods: PeriodSpan = None) -> Axes:
    """How sure it is that each resource needs more than its regular hours in each period.

    Cells show the expected extra hours where those fit. Of many resources, the costliest are drawn.
    `periods` is the first and the last period to show.
    """
    loading = checked_report(report).loading
    resources = loading.costliest_resources(MOST_RESOURCES)
    timeline = Timeline.of(report.instance.periods, periods)
    degrees = timeline.combined(np.minimum, loading.overload[resources])
    hours = timeline.combined(np.add, loading.expected_hours[resources].sum(axis=2))

    ax = style.axes(ax, (9.0, 1.0 + len(resources) * (0.36 if len(resources) < 10 else 0.22)))
    edges = timeline.edges
    gap = 0.04 * timeline.group
    keys = []
    for degree, label in enumerate((*DEGREES, "no overload")):
        row, column = np.nonzero(degrees == degree)
        sides = edges[column] + gap, edges[column + 1] - gap
        keys.append(draw_boxes(ax, sides, (row - 0.45, row + 0.45), _COLORS[degree]))
        keys[-1].set_label(label)
    draw_legend(ax, keys)
    timeline.draw_axis(ax, "each cell is the worst of {} periods")
    label_rows(ax, [style.literal(report.instance.resources[i].name, 24) for i in resources])
    if timeline.group == 1 and hours.any():
        _write_hours(ax, timeline, degrees, hours)
    return ax


def _write_hours(ax: Axes, timeline: Timeline, degrees: Ints, hours: Floats) -> None:
    width, height = size_in_points(ax)
    digits = max(2, len(f"{hours.max():.0f}"))
    if width / hours.shape[1] < digits * _DIGIT_WIDTH + 2 or height / len(hours) < 9:
        return
    ax.xaxis.label.set_text("Period (the numbers in the cells are expected extra hours)")
    for row, column in np.argwhere(degrees < NO_OVERLOAD):
        ax.text(
            timeline.first + column,
            row,
            f"{hours[row, column]:.0f}" if hours[row, column] >= 1 else "<1",
            color="white" if degrees[row, column] < _DARK_COLORS else style.INK,
            fontsize=7.5,
            ha="center",
            va="center_baseline",
            in_layout=False,
        )
