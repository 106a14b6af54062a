"""Charts of an analysis."""

import itertools
import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.reports.charts import style
from frccp_fast.studies.analysis.data import AnalysisData
from frccp_fast.studies.analysis.fit import t_value
from frccp_fast.studies.analysis.notes import some
from frccp_fast.studies.analysis.terms import is_logarithmic, shown
from frccp_fast.studies.definition.factors import is_number
from frccp_fast.support.atomic import PathLike, blaming, checked_path

_MOST_EFFECTS = 20
_MOST_INTERACTIONS = 6
_MOST_LEVELS, _MOST_LINES = 8, 4  # more numbers than this are drawn in ranges
_PANELS_A_ROW = 3


class _Groups(NamedTuple):
    labels: list[str]
    of_run: Ints


def plot_effects(analysis: AnalysisData, ax: Axes | None) -> Axes:
    effects = analysis.effects[:_MOST_EFFECTS]
    ax = style.axes(ax, (8.0, 1.4 + 0.32 * len(effects)))
    for place, effect in enumerate(effects):
        colour = style.BLUE if effect.significant else style.MUTED
        ax.plot([effect.low, effect.high], [place, place], color=colour)
        ax.plot(effect.estimate, place, "o", color=colour, mfc=None if effect.significant else "w")
    labels = [
        e.name + f" ({e.contrast})" * bool(e.contrast) + " *" * bool(e.aliases) for e in effects
    ]
    ax.set_yticks(range(len(effects)), [style.literal(label, 56) for label in labels])
    ax.set_ylim(len(effects) - 0.5, -0.6)
    ax.axvline(0, color=style.INK, linewidth=0.8)
    ax.grid(axis="x", color=style.GRID)
    caption = f"Change in {_response(analysis)}, with {analysis.confidence:.0%} intervals"
    if any(effect.aliases for effect in effects):
        caption += "\n* includes effects that the design cannot separate from it"
    ax.set_xlabel("\n".join(map(style.literal, caption.splitlines())))
    return ax


def plot_factor(analysis: AnalysisData, factor: str, by: str | None, ax: Axes | None) -> Axes:
    ax = style.axes(ax, (5.0, 3.6))
    adjusted = analysis._responses.apart_from_others({factor, by})
    across = _groups(analysis, factor, _MOST_LEVELS)
    lines = _groups(analysis, by, _MOST_LINES) if by else _Groups([""], 0 * across.of_run)
    places = range(len(across.labels))
    for number, label in enumerate(lines.labels):
        cells = [adjusted[(lines.of_run == number) & (across.of_run == k)] for k in places]
        mean, reach = zip(*(_interval(cell, analysis.confidence) for cell in cells), strict=True)
        colour = style.PALETTE[number % len(style.PALETTE)]
        ax.errorbar(places, mean, reach, marker="o", capsize=3, color=colour, label=label)
    is_crowded = sum(map(len, across.labels)) > 30
    slant = {"rotation": 35, "ha": "right"} if is_crowded else {}
    ax.set_xticks(places, across.labels, **slant)  # type: ignore[arg-type]
    drawn = (effect for effect in analysis.effects if {factor, by}.issuperset(effect.factors))
    caption = style.literal(factor, 40)
    if aliases := list(dict.fromkeys(alias for effect in drawn for alias in effect.aliases)):
        caption += "\n" + style.literal(f"(aliased with {some(aliases)})", 48)
    ax.set(xlabel=caption, ylabel=style.literal(_response(analysis)))
    ax.margins(x=0.15)
    ax.grid(axis="y", color=style.GRID)
    if by:
        ax.legend(title=style.literal(by, 30), frameon=False, fontsize=8, title_fontsize=8)
    return ax


def write_plots(analysis: AnalysisData, folder: PathLike) -> list[Path]:
    with blaming(folder, "cannot be made"):
        checked_path(folder).mkdir(parents=True, exist_ok=True)
    pairs = dict.fromkeys(e.factors for e in analysis.effects if e.kind == "interaction")
    charts: dict[str, Axes | Figure] = {
        "effects": plot_effects(analysis, None),
        "factors": _panels(analysis, [(factor, None) for factor in analysis.factors]),
    }
    if pairs:
        charts["interactions"] = _panels(analysis, list(pairs)[:_MOST_INTERACTIONS])
    for name, chart in charts.items():
        style.save_figure(chart, Path(folder, f"{name}.png"))
    return [Path(folder, f"{name}.png") for name in charts]


def _panels(analysis: AnalysisData, shown_factors: Sequence[tuple]) -> Figure:
    columns = min(len(shown_factors), _PANELS_A_ROW)
    rows = math.ceil(len(shown_factors) / columns)
    figure = style.new_figure((4.0 * columns, 3.2 * rows))
    for place, (factor, by) in enumerate(shown_factors, 1):
        first = figure.axes[0] if figure.axes else None
        plot_factor(analysis, factor, by, figure.add_subplot(rows, columns, place, sharey=first))
    return figure


def _response(analysis: AnalysisData) -> str:
    return analysis.response + " (% of instance mean)" * analysis.relative


def _interval(values: Floats, confidence: float) -> tuple[float, float]:
    if len(values) < 2:
        return (values[0] if len(values) else math.nan), 0.0
    error = values.std(ddof=1) / math.sqrt(len(values))
    return values.mean(), t_value(confidence, len(values) - 1) * error


def _groups(analysis: AnalysisData, factor: str, most: int) -> _Groups:
    points, point, *_ = analysis._responses
    levels: list = [each[analysis.factors.index(factor)] for each in points]
    distinct = list(dict.fromkeys(levels))
    if all(map(is_number, distinct)):
        distinct.sort()
        if len(distinct) > most:
            spaced = np.geomspace if is_logarithmic(np.array(distinct)) else np.linspace
            edges = spaced(distinct[0], distinct[-1], most // 2 + 2)
            labels = [f"{a:.3g} to {b:.3g}" for a, b in itertools.pairwise(edges)]
            return _Groups(labels, np.searchsorted(edges[1:-1], levels)[point])
    places = {level: place for place, level in enumerate(distinct)}
    labels = [style.literal(shown(level), 24) for level in distinct]
    return _Groups(labels, np.array([places[level] for level in levels])[point])
