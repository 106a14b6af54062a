"""The Gantt chart, shaded by intensity."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.gantt_rows import Row, gantt_rows
from frccp_fast.reports.charts.shapes import draw_boxes, draw_legend, draw_strokes, label_rows
from frccp_fast.reports.charts.timeline import PeriodSpan, Timeline
from frccp_fast.reports.data import ReportData, checked_report
from frccp_fast.support.errors import unknown

_SHADES = {"intensity up to 25%": "#c3e2d8", "50%": "#82c3af", "75%": "#3d9b80", "100%": "#0f634c"}
_WAITING, _THREAD = "#aab4be", "#82c3af"
_HALF_BAR = 0.34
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

    A large plan gets one row for each project; name a `project` to see its tasks.
    `periods` is the first and the last period to show.
    """
    names = [candidate.name for candidate in checked_report(report).instance.projects]
    if project is not None and project not in names:
        raise unknown("project", project, names)
    timeline = Timeline.of(report.instance.periods, periods)
    return draw_gantt(ax, gantt_rows(report, project), timeline)


def _size(rows: Sequence[Row]) -> tuple[float, float]:
    row_height = 0.27 if len(rows) < _TALL else 0.18
    return 9.0, min(1.0 + max(len(rows), 2) * row_height, _HIGHEST)


def draw_gantt(ax: Axes | None, rows: Sequence[Row], timeline: Timeline) -> Axes:
    ax = style.axes(ax, _size(rows))
    dates = _draw_dates(ax, rows, timeline)
    keys = _draw_work(ax, rows, timeline) + dates
    between = timeline.edges[1:-1]
    rules = draw_strokes(ax, (between, between), (-0.5, len(rows) - 0.5), "white")
    rules.set(linewidth=0.6, zorder=1.5)
    is_tall = len(rows) >= _TALL
    ax.tick_params(axis="x", top=is_tall, labeltop=is_tall)
    draw_legend(ax, keys, lift=16 if is_tall else 0)
    timeline.draw_axis(ax, "each cell is the busiest of {} periods")
    label_rows(ax, [style.literal(row.task or row.project, 34) for row in rows])
    for place, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True):
        label.set_fontweight("normal" if len(rows[int(place)].intensity) else "bold")
    return ax


def _draw_dates(ax: Axes, rows: Sequence[Row], timeline: Timeline) -> list[Artist]:
    """A band from release to deadline. A task gets its own marks where its project's differ."""
    places = np.arange(len(rows))
    opens = np.array([row.release - 0.5 for row in rows])
    closes = np.array([row.deadline + 0.5 for row in rows])
    draw_boxes(ax, (opens, closes), (places - _HALF_BAR, places + _HALF_BAR), style.WASH)
    is_project = np.array([row.task is None for row in rows], bool)
    heading = np.maximum.accumulate(np.where(is_project, places, 0))
    is_heading = np.array([not len(row.intensity) for row in rows], bool)
    levels = places[is_heading], places[is_heading]
    draw_strokes(ax, (opens[is_heading], closes[is_heading]), levels, style.MUTED).set_linewidth(1)
    marks: list[Artist] = []
    for label, dates, marker, color in (
        ("release", opens, ">", style.INK),
        ("deadline", closes, "D", style.RED),
    ):
        own = is_project | (dates != dates[heading])
        own &= (dates >= timeline.edges[0]) & (dates <= timeline.edges[-1])
        marks += ax.plot(dates[own], places[own], marker, color=color, markersize=4.5, label=label)
        marks[-1].set(clip_on=False, in_layout=False)
    return marks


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
            sides = timeline.edges[column], timeline.edges[column + 1]
            keys.append(draw_boxes(ax, sides, (place - _HALF_BAR, place + _HALF_BAR), color))
            keys[-1].set(label=label, zorder=1.2)
    return keys
