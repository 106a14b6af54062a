"""The links on a Gantt chart."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from frccp_fast.model.links import link_text
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.gantt_rows import Arrow, Row
from frccp_fast.reports.charts.timeline import Timeline

_MOST_WITH_SLACK = 40  # more would hide those that bind
_MOST_NOTED = 200
_SLACK_COLOR = "#9aa7b4"
_EDGE = 0.34  # of a bar, from the middle of its row


def draw_links(ax: Axes, rows: Sequence[Row], timeline: Timeline) -> list[Artist]:
    """A line runs from the predecessor's start or finish, along its lag, to the successor's."""
    places = {row.node: place for place, row in enumerate(rows)}
    paths: dict[bool, list[list[tuple[float, float]]]] = {True: [], False: []}
    for place, row in enumerate(rows):
        for arrow in row.arrows:
            if (source := places.get(arrow.before)) is not None:
                side = _EDGE if source < place else -_EDGE
                begin, end = _moment(rows[source], arrow.type[0]), _moment(row, arrow.type[1])
                corners = [(begin, source), (end, source), (end, place - side)]
                if end < begin or arrow.type[0] == "S":  # Keep clear of the predecessor's bar.
                    level = source + 0.5 * np.sign(side)
                    corners[1:2] = [(begin, level), (end, level)]
                paths[arrow.binds].append(corners)
    keys: list[Artist] = []
    if paths[True]:
        keys.append(_draw(ax, paths[True], style.INK, "link that binds", "-"))
    if 0 < len(paths[False]) <= _MOST_WITH_SLACK:
        keys.append(_draw(ax, paths[False], _SLACK_COLOR, "with slack", ":"))
    if len(rows) <= _MOST_NOTED:
        for place, row in enumerate(rows):
            _note(ax, row, place, [a for a in row.arrows if a.before not in places], timeline)
    return keys


def _moment(row: Row, end: str) -> float:
    return row.start - 0.5 if end == "S" else row.end + 0.5


def _draw(
    ax: Axes, paths: list[list[tuple[float, float]]], color: str, label: str, dashes: str
) -> Line2D:
    points = np.array([point for path in paths for point in (*path, (np.nan, np.nan))])
    line = Line2D(points[:, 0], points[:, 1], color=color, linewidth=0.7, label=label, zorder=2)
    line.set(linestyle=dashes, in_layout=False)
    for marker, downward in (("v", True), ("^", False)):
        tips = [path[-1] for path in paths if (path[-1][1] > path[0][1]) == downward]
        if tips:
            across, down = zip(*tips, strict=True)
            ax.plot(across, down, marker, color=color, markersize=2.5, zorder=2, in_layout=False)
    return ax.add_line(line)


def _note(ax: Axes, row: Row, place: int, unseen: list[Arrow], timeline: Timeline) -> None:
    """Beside the bar: the type and lag of links that bind, and where those off the chart begin."""
    binding = [arrow for arrow in row.arrows if arrow.binds]
    noted = [arrow for arrow in binding if not arrow.is_plain]
    if all(arrow in unseen for arrow in binding):
        noted = noted or binding
    if not noted or row.end < timeline.first - 1 or row.start > timeline.last + 1:
        return
    texts = [
        link_text(arrow.type, arrow.lag)
        + (f" from {style.literal(arrow.name, 28)}" if arrow in unseen else "")
        for arrow in noted[:2]
    ]
    has_room_after = timeline.last - row.end >= row.start - timeline.first
    ax.annotate(
        ", ".join(texts + ["…"] * (len(noted) > 2)),
        (_moment(row, "F" if has_room_after else "S"), place),
        xytext=(7 if has_room_after else -7, 0),
        textcoords="offset points",
        ha="left" if has_room_after else "right",
        va="center_baseline",
        color=style.MUTED,
        fontsize=7,
        bbox={"facecolor": style.WASH, "linewidth": 0, "pad": 0.5},
        clip_on=True,
        in_layout=False,
    )
