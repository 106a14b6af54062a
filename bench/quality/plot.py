"""Cost against time."""

import math

import click

from bench.quality.bench import Bench, middle
from bench.quality.cases import Case
from bench.quality.measure import Figures
from frccp_fast.methods.registry import METHOD_NAMES
from frccp_fast.reports.charts import style

_COLUMNS = 3


def cost_against_time(bench: Bench, results: dict[Case, dict[str, list[Figures]]]) -> None:
    """One panel for each case, with each method's median run."""
    results = {case: by_method for case, by_method in results.items() if any(by_method.values())}
    if not results:
        return
    columns, rows = min(_COLUMNS, len(results)), math.ceil(len(results) / _COLUMNS)
    figure = style.new_figure((max(7.0, 4.0 * columns), 2.8 * rows + 0.8))
    lines = {}
    for place, (case, by_method) in enumerate(results.items(), 1):
        ax = style.axes(figure.add_subplot(rows, columns, place))
        runs = {method: run for method in by_method if (run := middle(by_method[method]))}
        for method, run in runs.items():
            seconds, costs = zip(*run.trace, (run.seconds, run.value), strict=True)
            colour = style.PALETTE[METHOD_NAMES.index(method)]
            [lines[method]] = ax.step(seconds, costs, "o-", where="post", c=colour, markevery=[-1])
        best = bench.best(case) or 0.0
        lines["best known"] = ax.axhline(best, color=style.MUTED, linestyle=":")
        # The first plans cost many times the last, and would flatten all that matters.
        span = max(best / 2, 1.5 * (max(run.value for run in runs.values()) - best)) or 1.0
        ax.set(title=case.name, xscale="log", ylim=(best - span / 20, best + span))
        ax.set(xlabel="seconds", ylabel="cost")
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=4, frameon=False)
    path = bench.runs.folder / "cost-against-time.png"
    style.save_figure(figure, path)
    click.echo(f"\nThe plot of cost against time is in {path}.")
