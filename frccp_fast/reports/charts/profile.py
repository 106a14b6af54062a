"""The fuzzy loading profile of Figures 2c and 6 of the paper."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from frccp_fast.model.arrays import Floats
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.shapes import draw_boxes, draw_legend, draw_strokes
from frccp_fast.reports.charts.timeline import PeriodSpan, Timeline
from frccp_fast.reports.data import ReportData, checked_report
from frccp_fast.support.errors import unknown

DEGREE_COLORS = ("#5089c0", "#7dabd8", "#a9c9e9", "#d0e2f4")
LOWER_EDGE = "#1c4c7c"
_LIMITS = (
    ("regular hours", "#000000", None),
    ("with overtime", style.AMBER, "#fdf3dc"),
    ("with hired hours", style.RED, "#fbe9e6"),
    ("with subcontracting", style.PURPLE, "#efe9f7"),
)
_BAR_GAP = 0.12  # of a column, on either side
_FURTHEST_LIMIT = 2.0  # times the load's peak; a higher limit would flatten the bars


def plot_loading(
    report: ReportData, resource: str, *, ax: Axes | None = None, periods: PeriodSpan = None
) -> Axes:
    """One resource's workload in each period against its capacity limits.

    At each height, the dark part of a bar is as wide as it is necessary that the workload
    reaches that height, and the whole bar as wide as it is possible.
    `periods` is the first and the last period to show.
    """
    names = [candidate.name for candidate in checked_report(report).instance.resources]
    if resource not in names:
        raise unknown("resource", resource, names)
    index, loading = names.index(resource), report.loading
    timeline = Timeline.of(report, periods)
    shown = timeline.peaks(loading.expected_workload[index] - loading.regular[index])
    workload, limits = loading.workload[index, shown], loading.arrays.capacity[index, shown]
    limits = np.column_stack((limits, limits[:, 2] + loading.arrays.subcontracted[index, shown]))

    ax = style.axes(ax, (9.0, 3.2))
    bars = _draw_bars(ax, timeline.edges, workload)
    lines = _draw_limits(ax, timeline.edges, limits)
    unmet = _draw_unmet(ax, timeline.edges, workload, limits[:, -1])
    draw_legend(ax, bars + lines + unmet + timeline.draw_now(ax))
    timeline.draw_axis(ax, "each bar is the tightest of {}")
    peak = max(workload.max(), limits[:, 0].max())
    ax.set_ylim(0, 1.06 * max(peak, limits[limits <= _FURTHEST_LIMIT * peak].max()) or 1.0)
    ax.set_ylabel(f"Hours of {style.literal(resource, 30)}", color=style.MUTED, fontsize=9)
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    ax.grid(axis="y", color=style.GRID)
    return ax


def _draw_bars(ax: Axes, edges: Floats, workload: Floats) -> list[Artist]:
    gap = _BAR_GAP * np.diff(edges)
    sides = edges[:-1] + gap, edges[1:] - gap
    least, low, high, most = workload.T
    # From the lightest to the darkest, each over the one before: top right, top left.
    tops = [(high, most), (high, high), (least, low), (least, least)]
    bars: list[Artist] = []
    for (right, left), color, degree in zip(tops, DEGREE_COLORS[::-1], DEGREES[::-1], strict=True):
        bars.insert(0, draw_boxes(ax, sides, (0.0, right), color, top_left=left))
        bars[0].set_label(degree)
    busy = np.where(most > 0, 1.0, np.nan)
    for left, right, color in ((low, least, LOWER_EDGE), (most, high, DEGREE_COLORS[0])):
        draw_strokes(ax, sides, (left * busy, right * busy), color).set_linewidth(0.8)
    return bars


def _draw_unmet(ax: Axes, edges: Floats, workload: Floats, ceiling: Floats) -> list[Artist]:
    """Hatched: the part of each bar that lies above all tiers."""
    over = workload[:, -1] > ceiling * (1 + TOLERANCE)
    if not over.any():
        return []
    gap = _BAR_GAP * np.diff(edges)
    (*_, high, most), ceiling = workload[over].T, ceiling[over]
    left, right = (edges[:-1] + gap)[over], (edges[1:] - gap)[over]
    right = left + (right - left) * (most - ceiling) / (most - np.minimum(high, ceiling))
    patch = draw_boxes(ax, (left, right), (ceiling, np.maximum(high, ceiling)), "none", most)
    patch.set(label="unmet", hatch="/////", edgecolor=style.PURPLE, linewidth=0.5, zorder=2.5)
    return [patch]


def _draw_limits(ax: Axes, edges: Floats, limits: Floats) -> list[Artist]:
    """A level for each period, over a tint for its tier. Without hours or limit, neither."""
    sides = edges[:-1], edges[1:]
    lines: list[Artist] = []
    for k, (label, color, tint) in enumerate(_LIMITS):
        below = limits[:, k - 1] if k else np.full(len(limits), -np.inf)
        levels = np.where((limits[:, k] > below) & np.isfinite(limits[:, k]), limits[:, k], np.nan)
        if np.isnan(levels).all():
            continue
        if tint:
            draw_boxes(ax, sides, (below, np.fmax(levels, below)), tint).set_zorder(0.1)
        line = draw_strokes(ax, sides, (levels, levels), color)
        line.set(label=label, linewidth=1.6, zorder=6 - k)
        lines.append(line)
    return lines
