"""The Gantt chart, shaded by intensity."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from frccp_fast.model.arrays import Floats
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.gantt_links import draw_links
from frccp_fast.reports.charts.gantt_rows import Row, gantt_rows
from frccp_fast.reports.charts.shapes import draw_boxes, draw_legend, draw_strokes, label_rows
from frccp_fast.reports.charts.timeline import PeriodSpan, Timeline
from frccp_fast.reports.data import ReportData, checked_report
from frccp_fast.support.errors import unknown

_SHADES = {"intensity up to 25%": "#c3e2d8", "50%": "#82c3af", "75%": "#3d9b80", "100%": "#0f634c"}
_WAITING, _THREAD = "#aab4be", "#82c3af"
_HALF_BAR = 0.34
_THINNEST = 0.3  # of a column
_HIGHEST = 100.0  # inches
_TALL = 25  # rows; from here on they are lower, and periods are numbered at the top too


def plot_gantt(
    report: ReportData,
    *,
    ax: Axes | None = None,
    project: str | None = None,
    periods: PeriodSpan = None,
) -> Axes:
    """When each task is worked on and how hard, between its release and its deadline.

    Milestones, due dates and links are marked. A large plan gets one row for each project, with
    its chief milestones and tasks; name a `project` to see all of its own.
    `periods` is the first and the last period to show.
    """
    names = [candidate.name for candidate in checked_report(report).instance.projects]
    if project is not None and project not in names:
        raise unknown("project", project, names)
    timeline = Timeline.of(report, periods)
    return draw_gantt(ax, gantt_rows(report, project), timeline)


def _size(rows: Sequence[Row]) -> tuple[float, float]:
    row_height = 0.27 if len(rows) < _TALL else 0.18
    return 9.0, min(1.0 + max(len(rows), 2) * row_height, _HIGHEST)


def draw_gantt(ax: Axes | None, rows: Sequence[Row], timeline: Timeline) -> Axes:
    ax = style.axes(ax, _size(rows))
    dates = _draw_dates(ax, rows, timeline)
    keys = _draw_work(ax, rows, timeline) + dates + draw_links(ax, rows, timeline)
    keys += timeline.draw_now(ax)
    between = timeline.edges[1:-1]
    rules = draw_strokes(ax, (between, between), (-0.5, len(rows) - 0.5), "white")
    rules.set(linewidth=0.6, zorder=1.5)
    is_tall = len(rows) >= _TALL
    ax.tick_params(axis="x", top=is_tall, labeltop=is_tall)
    draw_legend(ax, keys, lift=16 if is_tall else 0)
    timeline.draw_axis(ax, "each cell is the busiest of {}")
    label_rows(ax, [style.literal(row.task or row.project, 34) for row in rows])
    for place, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if _is_title(rows, int(place)) else "normal")
    return ax


def _is_title(rows: Sequence[Row], place: int) -> bool:
    """Whether it is a project's row, and others stand under it."""
    return rows[place].task is None and any(row.task for row in rows[place + 1 : place + 2])


def _draw_dates(ax: Axes, rows: Sequence[Row], timeline: Timeline) -> list[Artist]:
    """A band from release to deadline. A task gets its own marks where its project's differ."""
    places = np.arange(len(rows))
    opens = np.array([row.release - 0.5 for row in rows])
    closes = np.array([row.deadline + 0.5 for row in rows])
    draw_boxes(ax, (opens, closes), (places - _HALF_BAR, places + _HALF_BAR), style.WASH)
    is_project = np.array([row.task is None for row in rows], bool)
    heading = np.maximum.accumulate(np.where(is_project, places, 0))
    is_heading = np.array([row.is_heading for row in rows], bool)
    levels = places[is_heading], places[is_heading]
    draw_strokes(ax, (opens[is_heading], closes[is_heading]), levels, style.MUTED).set_linewidth(1)

    def mark(label: str, dates: Floats, shown: ArrayLike, marker: str, color: str) -> Artist:
        shown = (dates >= timeline.edges[0]) & (dates <= timeline.edges[-1]) & shown
        [marks] = ax.plot(dates[shown], places[shown], marker, color=color, label=label)
        marks.set(markersize=4.5, clip_on=False, in_layout=False, zorder=3)
        return marks

    keys = [
        mark("release", opens, is_project | (opens != opens[heading]), ">", style.INK),
        mark("deadline", closes, is_project | (closes != closes[heading]), "<", style.RED),
    ]
    ends = np.array([row.end + 0.5 for row in rows])
    dues = np.array([row.due + 0.5 if row.due else np.nan for row in rows])
    if any(is_milestone := [row.is_milestone for row in rows]):
        keys.append(mark("milestone", ends, is_milestone, "D", style.BLUE))
    if not np.isnan(dues).all():
        keys.append(mark("due", dues, True, "o", style.AMBER))
        keys[-1].set(markersize=7, markerfacecolor="none", markeredgewidth=1.5)
    if (late := ends > dues).any():
        keys.append(
            draw_strokes(ax, (dues[late], ends[late]), (places[late], places[late]), style.RED)
        )
        keys[-1].set(label="late", linewidth=3, zorder=2.5)
    return keys


def _draw_work(ax: Axes, rows: Sequence[Row], timeline: Timeline) -> list[Artist]:
    intensity = np.zeros((len(rows), len(timeline.starts)))
    for cells, row in zip(intensity, rows, strict=True):
        periods = row.start + np.arange(len(row.intensity))
        shown = (periods >= timeline.first) & (periods <= timeline.last)
        columns = (periods[shown] - timeline.first) // timeline.group
        np.maximum.at(cells, columns, row.intensity[shown])
    # Rounding must not lift a pace of exactly a half into the next shade.
    shades = np.digitize(intensity - 1e-6, np.arange(1, len(_SHADES)) / len(_SHADES))
    shades[np.array([row.waits for row in rows], bool)] = len(_SHADES)
    # A thread through each row's pauses, from its start to its end.
    starts = np.array([row.start - 0.5 for row in rows])
    ends = starts + [len(row.intensity) for row in rows]
    levels = np.arange(len(rows))
    draw_strokes(ax, (starts, ends), (levels, levels), _THREAD).set(linewidth=0.7, zorder=1.1)
    keys: list[Artist] = []
    for shade, (label, color) in enumerate({**_SHADES, "waiting": _WAITING}.items()):
        place, column = np.nonzero((shades == shade) & (intensity > 0))
        if len(place) or label in _SHADES:
            # A group of periods is cut to the row's own start and end, where its links meet it.
            left = np.maximum(timeline.edges[column], starts[place])
            right = np.minimum(timeline.edges[column + 1], ends[place])
            sides = left, np.maximum(right, left + _THINNEST * timeline.group)
            keys.append(draw_boxes(ax, sides, (place - _HALF_BAR, place + _HALF_BAR), color))
            keys[-1].set(label=label, zorder=1.2)
    return keys
