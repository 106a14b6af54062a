"""The charts as SVG inside the page, where the browser draws their text in any script."""

import dataclasses
import io
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.gantt import draw_gantt
from frccp_fast.reports.charts.gantt_rows import Row
from frccp_fast.reports.charts.settings import default_settings
from frccp_fast.reports.charts.timeline import Timeline

ROWS_ON_A_PAGE = 56
_ZOOMED_PART = 0.7
_GROUP_ID = re.compile(r'<g id="[^"]*"')
_LEAST_LEFT, _RIGHT, _BOTTOM, _GAP = 0.6, 0.15, 0.45, 0.05  # inches
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def picture(name: str, draw: Callable[[], Axes]) -> Markup:
    """`name` keeps this picture's identifiers apart from the others' and the same in every run."""
    text = io.StringIO()
    settings = {"svg.fonttype": "none", "svg.hashsalt": name}
    with default_settings(settings), style.any_script():
        _with_margins(draw()).savefig(text, format="svg", metadata=_NO_METADATA)
    svg = text.getvalue()
    # matplotlib has escaped the labels. It numbers its groups from 1 in every picture.
    return Markup(_GROUP_ID.sub("<g", svg[svg.index("<svg") :]))


def _with_margins(ax: Axes) -> Figure:
    """Measuring only the left side and the legend is twice as fast as a layout engine."""
    figure, legend = style.figure_of(ax), ax.get_legend()
    figure.set_layout_engine(None)
    width, height = figure.get_size_inches()
    labels = ax.yaxis.get_tightbbox() or ax.bbox
    left = max(_LEAST_LEFT, (ax.bbox.x0 - labels.x0) / figure.dpi + _GAP)
    top = (legend.get_window_extent().y1 - ax.bbox.y1) / figure.dpi + _GAP if legend else _GAP
    ax.set_position(
        Bbox.from_extents(left / width, _BOTTOM / height, 1 - _RIGHT / width, 1 - top / height)
    )
    return figure


def gantt_pictures(rows: Sequence[Row], timeline: Timeline) -> list[Markup]:
    return [
        picture(f"gantt {n}", partial(draw_gantt, None, part, _around(part, timeline)))
        for n, part in enumerate(printed_pages(rows))
    ]


def _around(rows: Sequence[Row], timeline: Timeline) -> Timeline:
    """Of a long horizon, only the part in which these rows have something to show."""
    if timeline.group == 1:
        return timeline
    drawn = [row for row in rows if not row.is_heading] or rows
    periods = [t for row in drawn for t in (row.start, row.end, row.due or row.end)]
    margin = 1 + (max(periods) - min(periods)) // 20
    first, last = max(1, min(periods) - margin), min(timeline.last, max(periods) + margin)
    is_worth_it = last - first < _ZOOMED_PART * timeline.last
    return dataclasses.replace(timeline, first=first, last=last) if is_worth_it else timeline


def printed_pages(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Parts that fit a printed page. A project is split only if it is longer than a page."""
    page: list[Row] = []
    for _, group in groupby(rows, lambda row: row.project):
        heading, *tasks = group
        for first in range(0, len(tasks) or 1, ROWS_ON_A_PAGE - 1):
            block = [heading, *tasks[first : first + ROWS_ON_A_PAGE - 1]]
            if len(page) + len(block) > ROWS_ON_A_PAGE:
                yield page
                page = []
            page += block
    if page:
        yield page
