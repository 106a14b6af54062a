"""Marks that several charts draw."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from frccp_fast.reports.charts.style import INK

_POINTS_PER_INCH = 72
_KEY_WIDTH, _LETTER_WIDTH = 26, 4.2  # points, in a legend
_OVERHANG = 1.15  # a legend may reach over the labels to the left of the axes


def draw_boxes(
    ax: Axes,
    sides: tuple[ArrayLike, ArrayLike],
    heights: tuple[ArrayLike, ArrayLike],
    color: str,
    top_left: ArrayLike | None = None,
) -> PathPatch:
    """Boxes as one path, which keeps a vector picture small. `top_left` inclines their tops."""
    (left, right), (bottom, top) = sides, heights
    corner = top if top_left is None else top_left
    columns = np.broadcast_arrays(left, bottom, right, bottom, right, top, left, corner)
    corners = np.stack(columns, axis=-1).reshape(-1, 4, 2)
    patch = PathPatch(Path.make_compound_path_from_polys(corners), facecolor=color, linewidth=0)
    patch.set_in_layout(False)
    # Unlike add_patch, this does not walk the path to find limits that the charts set anyway.
    ax.add_artist(patch)
    return patch


def draw_strokes(
    ax: Axes, sides: tuple[ArrayLike, ArrayLike], heights: tuple[ArrayLike, ArrayLike], color: str
) -> Line2D:
    """Separate strokes from the left side and height to the right ones, as one line with gaps."""
    ends = np.stack(np.broadcast_arrays(*sides, np.nan, *heights, np.nan), axis=-1)
    across, up = ends[:, :3], ends[:, 3:]
    line = Line2D(across.ravel(), up.ravel(), color=color, solid_capstyle="butt", in_layout=False)
    return ax.add_line(line)


def draw_legend(ax: Axes, handles: Sequence[Artist], lift: float = 0) -> None:
    """Above the plot, where it hides nothing; `lift` points higher if given."""
    widths = [_KEY_WIDTH + _LETTER_WIDTH * len(str(key.get_label())) for key in handles]
    room = _OVERHANG * size_in_points(ax)[0]
    above = ScaledTranslation(0, lift / _POINTS_PER_INCH, ax.figure.dpi_scale_trans)
    lines = 1 if sum(widths) <= room else math.ceil(len(widths) / max(1, int(room / max(widths))))
    ax.legend(
        handles=handles,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        bbox_transform=ax.transAxes + above,
        ncols=math.ceil(len(handles) / lines),
        frameon=False,
        fontsize=8,
        labelcolor=INK,
        borderpad=0,
        handlelength=1.6,
        handletextpad=0.5,
        columnspacing=1.2,
    )


def size_in_points(ax: Axes) -> tuple[float, float]:
    scale = _POINTS_PER_INCH / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def label_rows(ax: Axes, labels: Sequence[str]) -> None:
    """Name rows 0, 1, ... from the top down; only every so many where the axes are too low."""
    least_row_height = 7
    step = 1 + int(len(labels) * least_row_height / size_in_points(ax)[1])
    ax.set_yticks(range(0, len(labels), step), labels[::step])
    ax.set_ylim(max(len(labels), 1) - 0.5, -0.5)
    ax.tick_params(axis="y", length=0, pad=6, labelsize=8.5)
    ax.spines["left"].set_visible(False)
