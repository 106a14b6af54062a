"""What all charts share: colours, axes, users' text and saving. Never imports pyplot."""

import re
from contextlib import AbstractContextManager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frccp_fast.support.atomic import PathLike, replacing
from frccp_fast.support.errors import InputError
from frccp_fast.support.quiet import ignoring_warnings

INK = "#1c2733"
MUTED = "#5d6b79"
GRID = "#e2e7ec"
WASH = "#f1f4f7"
BLUE = "#1f5a96"
AMBER = "#d98e04"
RED = "#b3261e"
GREEN = "#1b8a6b"
PURPLE = "#7b5ea7"
PALETTE = (BLUE, AMBER, GREEN, RED, PURPLE, "#4aa3d8", "#8a6240", MUTED)

PICTURE_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TEX_SPECIAL = re.compile(r"[\\{}$&#^_%~<>|]")
_ZERO_WIDTH_SPACE = "\u200b"


def literal(text: object, width: int | None = None) -> str:
    """Users' text as a label that shows as written, cut to `width` characters if given."""
    shown = _UNPRINTABLE.sub(" ", str(text))
    if width is not None and len(shown) > width:
        # Long names often differ only in their last characters.
        tail = width // 3
        shown = f"{shown[: width - tail - 1]}…{shown[len(shown) - tail :]}"
    if matplotlib.rcParams["text.usetex"]:
        return _TEX_SPECIAL.sub(lambda match: rf"\texttt{{\char{ord(match[0])}}}", shown)
    if matplotlib.rcParams["text.parse_math"]:
        shown = shown.replace("$", r"\$")
    # A legend leaves out labels that start with an underscore.
    return _ZERO_WIDTH_SPACE + shown if shown.startswith("_") else shown


def new_figure(size: tuple[float, float] = (8.0, 4.5)) -> Figure:
    """A figure of this many inches that needs no screen, and that pyplot does not hold on to."""
    return Figure(figsize=size, layout="constrained")


def axes(ax: Axes | None = None, size: tuple[float, float] = (8.0, 4.5)) -> Axes:
    """The caller's axes, or else those of a new figure, in the style of all our charts."""
    if ax is None:
        ax = new_figure(size).add_subplot()
        ax.set_prop_cycle(color=PALETTE)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(colors=MUTED, labelcolor=INK, labelsize=9, length=3)
    ax.set_axisbelow(True)
    return ax


def figure_of(chart: Figure | Axes) -> Figure:
    """The whole figure, also for axes in a subfigure."""
    return chart if isinstance(chart, Figure) else chart.figure.figure


def any_script() -> AbstractContextManager[None]:
    """Draw without a warning for each character that the font lacks."""
    return ignoring_warnings(r"Glyph \d+ .*missing from|Matplotlib currently does not support")


def check_picture_path(path: PathLike) -> None:
    """Refuse a suffix that `save_figure` cannot write. Call it before a long run."""
    if Path(path).suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{path}: a chart's name must end in one of {', '.join(PICTURE_SUFFIXES)}")


def save_figure(chart: Figure | Axes, path: PathLike, dpi: int = 150) -> None:
    """Write a figure, or the figure of some axes, in the format that the suffix names."""
    check_picture_path(path)
    with replacing(path) as scratch, any_script():
        figure_of(chart).savefig(scratch, dpi=dpi)
