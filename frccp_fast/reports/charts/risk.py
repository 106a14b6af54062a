"""The heat map of overload risk."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.shapes import draw_boxes, draw_legend, label_rows, size_in_points
from frccp_fast.reports.charts.timeline import PeriodSpan, Timeline
from frccp_fast.reports.data import ReportData, checked_report
from frccp_fast.reports.loading import NO_OVERLOAD

MOST_RESOURCES = 40
_COLORS = ("#9e1f1a", "#dd6140", "#f5b56b", "#f9e0a2")
_DARK_COLORS = 2
_DIGIT_WIDTH, _LINE = 4.8, 9  # points
_HALF_CELL, _STRIP = 0.45, 0.16
_LEAST_SIZE = 0.2  # of a cell's height


def plot_risk(report: ReportData, *, ax: Axes | None = None, periods: PeriodSpan = None) -> Axes:
    """How sure it is that each resource needs more than its regular hours in each period.

    The expected extra hours show as numbers where those fit, and else as the marks' height.
    Of many resources, the costliest are drawn.
    `periods` is the first and the last period to show.
    """
    loading = checked_report(report).loading
    resources = loading.costliest_resources(MOST_RESOURCES)
    timeline = Timeline.of(report, periods)
    degrees = timeline.combined(np.minimum, loading.overload[resources])
    above = loading.expected_hours[resources].sum(axis=2) + loading.expected_unmet[resources]
    hours = timeline.combined(np.add, above)

    ax = style.axes(ax, (9.0, 1.0 + len(resources) * (0.36 if len(resources) < 10 else 0.22)))
    label_rows(ax, [style.literal(report.instance.resources[i].name, 24) for i in resources])
    sizes = np.ones_like(hours)
    if timeline.group == 1 and _numbers_fit(ax, hours):
        _write_hours(ax, timeline, degrees, hours)
        note = "numbers are weighted extra hours"
    else:
        sizes = _LEAST_SIZE + (1 - _LEAST_SIZE) * np.sqrt(hours / (hours.max() or 1.0))
        note = "the taller a mark, the more extra hours"
    timeline.draw_axis(ax, "each cell is the worst of {}", note)
    unmet = timeline.combined(np.logical_or, loading.is_unmet[resources])
    keys = _draw_cells(ax, timeline, degrees, sizes) + _mark_unmet(ax, timeline, unmet)
    draw_legend(ax, keys + timeline.draw_now(ax))
    return ax


def _draw_cells(ax: Axes, timeline: Timeline, degrees: Ints, sizes: Floats) -> list[Artist]:
    edges = timeline.edges
    gap = 0.04 * np.diff(edges)

    def draw(cells: NDArray[np.bool_], heights: Floats, color: str) -> Artist:
        row, column = np.nonzero(cells)
        sides = (edges[:-1] + gap)[column], (edges[1:] - gap)[column]
        half = _HALF_CELL * heights[cells]
        return draw_boxes(ax, sides, (row - half, row + half), color)

    full = np.ones_like(sizes)
    background = draw(full > 0, full, style.WASH)
    keys = [draw(degrees == degree, sizes, color) for degree, color in enumerate(_COLORS)]
    for key, label in zip([*keys, background], (*DEGREES, "no overload"), strict=True):
        key.set_label(label)
    return [*keys, background]


def _mark_unmet(ax: Axes, timeline: Timeline, cells: NDArray[np.bool_]) -> list[Artist]:
    """A strip along the foot of each cell whose hours may not all be had."""
    if not cells.any():
        return []
    row, column = np.nonzero(cells)
    sides = timeline.edges[column], timeline.edges[column + 1]
    strips = draw_boxes(ax, sides, (row + _HALF_CELL - _STRIP, row + _HALF_CELL), style.PURPLE)
    strips.set_label("some unmet")
    return [strips]


def _numbers_fit(ax: Axes, hours: Floats) -> bool:
    width, height = size_in_points(ax)
    digits = max(2, len(f"{hours.max():.0f}"))
    return width / hours.shape[1] >= digits * _DIGIT_WIDTH + 2 and height / len(hours) >= _LINE


def _write_hours(ax: Axes, timeline: Timeline, degrees: Ints, hours: Floats) -> None:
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
