"""`frccp analyze`"""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console, options, outputs
from frccp_fast.cli.outputs import kinds

if TYPE_CHECKING:
    from frccp_fast.studies.analysis.result import Analysis

_BEST_SHOWN = 5


@click.command()
@click.argument("results", metavar="RUNS.db|RUNS.csv", type=options.PATH)
@click.option("--response", help="The column to explain.  [default: the runs' objective]")
@click.option("--factor", "factors", multiple=True, help="A column to use.  [default: all factors]")
@click.option("--relative", is_flag=True, help="In percent of each instance's mean.")
@click.option("--confidence", default=0.95, show_default=True, help="Of all intervals at once.")
@click.option(
    "--maximise/--minimise", default=None, help="What is best.  [default: least, but for r1 and r2]"
)
@click.option("--plots", type=options.PATH, metavar="FOLDER", help="Write charts to this folder.")
@options.as_json
@outputs.overwrite
def command(factors: tuple[str, ...], plots: str | None, as_json: bool, **arguments: Any) -> None:
    """Show which factors matter, and the best settings.

    Of a store, it takes the study that was last swept into it.
    """
    from frccp_fast import analyze

    if plots is not None and Path(plots).exists():
        charts = ("effects", "factors", "interactions")
        outputs.check_folder(plots, ((f"{name}.png", kinds.CHART) for name in charts))
    analysis = analyze(factors=factors or None, **arguments)
    if plots is not None:
        console.note(f"Wrote {', '.join(map(str, analysis.write_plots(plots)))}")
    if as_json:
        console.print_json(_document(analysis))
    else:
        parts = (_heading(analysis), _effects(analysis), _best(analysis), "\n".join(analysis.notes))
        console.say("\n\n".join(filter(None, parts)))


def _document(analysis: "Analysis") -> dict[str, Any]:
    def entry(row: Any) -> dict[str, Any]:
        return {key: None if value != value else value for key, value in row._asdict().items()}

    document = {key: value for key, value in vars(analysis).items() if not key.startswith("_")}
    return document | {key: list(map(entry, document[key])) for key in ("effects", "best")}


def _heading(analysis: "Analysis") -> str:
    from frccp_fast.reports.wording import count

    unit = ", in percent of each instance's mean" if analysis.relative else ""
    sample = f"{count(analysis.runs, 'run')} on {count(analysis.instances, 'instance')}"
    return f"{analysis.response}{unit}: {sample}"


def _effects(analysis: "Analysis") -> str:
    from frccp_fast.cli.summary import table
    from frccp_fast.studies.analysis.notes import some

    largest = max((abs(effect.estimate) for effect in analysis.effects), default=0)
    rows = [
        (
            e.name,
            e.contrast,
            *_figures(e.estimate, e.low, e.high, largest),
            "yes" * e.significant,
            some(list(e.aliases)),
        )
        for e in analysis.effects
    ]
    interval = f"{100 * analysis.confidence:g}% interval"
    aliased = "aliased with" * any(effect.aliases for effect in analysis.effects)
    return table(("Effect", "from, to", "change", interval, "significant", aliased), rows, "<<>><<")


def _best(analysis: "Analysis") -> str:
    from frccp_fast.cli.summary import table
    from frccp_fast.studies.analysis.terms import shown

    best = analysis.best[:_BEST_SHOWN]
    largest = max(abs(point.mean) for point in best)
    rows = [
        (
            str(rank),
            *map(shown, point.settings.values()),
            *_figures(point.mean, point.low, point.high, largest),
            str(point.runs),
            "may be as good" if point.tied and rank > 1 else "",
        )
        for rank, point in enumerate(best, 1)
    ]
    header = ("Best", *analysis.factors, "mean", "interval", "runs", "")
    return table(header, rows, "<" * (1 + len(analysis.factors)) + ">>><")


def _figures(middle: float, low: float, high: float, largest: float) -> tuple[str, str]:
    """With the decimals that give the table's largest number five digits."""
    form = f"z,.{min(max(0, 4 - math.floor(math.log10(largest or 1))), 9)}f"
    return f"{middle:{form}}", "-" if math.isnan(low) else f"{low:{form}} to {high:{form}}"
