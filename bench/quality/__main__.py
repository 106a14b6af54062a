"""`python -m bench.quality`; docs/benchmarks.md explains the parts."""

from pathlib import Path
from typing import Any

import click

import frccp_fast as frccp
from bench.quality import cases, gaps, grid, public, reach, robustness, size
from bench.quality.bench import Bench
from bench.quality.runs import Runs
from frccp_fast.methods.registry import METHOD_NAMES, method_named

PARTS = {
    "grid": grid.report,
    "families": gaps.families,
    "short": gaps.short,
    "optima": gaps.optima,
    "risk": gaps.risk,
    "dear": gaps.dear,
    "lateness": gaps.lateness,
    "networks": gaps.networks,
    "reach": reach.report,
    "robustness": robustness.report,
    "public": public.report,
    "scale": size.scale,
    "growth": size.growth,
    "horizon": size.horizon,
}
# Each option's value in a full run, and in a quick one.
_DEFAULTS = {
    "cases": ("*", "1x10,3x10,5x20"),
    "seeds": (3, 1),
    "seconds": (2.0, 0.2),
    "peer_seconds": (60.0, 1.0),
    "longest": (5.0, 0.3),
    "long_run": (30.0, 2.0),
    "public_seconds": (20.0, 0.2),
}
_COUNT, _SECONDS = click.IntRange(1), click.FloatRange(0)


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _methods(text: str) -> list[str]:
    names = [name for name in METHOD_NAMES if name != "polish"] if text == "all" else _listed(text)
    for name in names:
        method_named(name)
    return names


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--quick", is_flag=True, help="Few cases and short limits, unless given.")
@click.option("--methods", default="all", help="Names with commas between them.")
@click.option("--cases", help="Sizes or patterns, such as 1x10,*x50.")
@click.option("--fresh", type=click.IntRange(0), metavar="SEED", help="Generate new cases instead.")
@click.option("--seeds", type=_COUNT, help="How many for anneal.  [default: 3]")
@click.option("--peer-seeds", type=_COUNT, default=1, help="How many for peers.  [default: 1]")
@click.option("--threads", type=_COUNT, default=2, help="For anneal.  [default: 2]")
@click.option("--seconds", type=_SECONDS, help="The limit of anneal.  [default: 2]")
@click.option("--peer-seconds", type=_SECONDS, help="The limit of peers.  [default: 60]")
@click.option("--longest", type=_SECONDS, help="The top of the ladder of limits.  [default: 5]")
@click.option("--public", type=click.Path(path_type=Path), help="A folder with makespans.csv.")
@click.option("--public-seconds", type=_SECONDS, help="The limit on its files.  [default: 20]")
@click.option("--networks", type=click.Path(path_type=Path), help="A folder with reference.csv.")
@click.option("--long-run", type=_SECONDS, help="Times the limit, for dear.  [default: 30]")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default="out/quality")
@click.option("--reuse", default="", metavar="METHODS", help="Keep saved runs of these, or of all.")
@click.option("--saved", is_flag=True, help="Run nothing; print from the saved runs.")
@click.option("--record", is_flag=True, help="Store new best known costs in reference.csv.")
def main(parts: tuple[str, ...], out: Path, saved: bool, record: bool, **given: Any) -> None:
    """Measure plan quality against time. Without PARTS it runs them all."""
    for name, values in _DEFAULTS.items():
        if given[name] is None:
            given[name] = values[given["quick"]]
    try:
        if saved and not (out / "runs.csv").exists():
            raise frccp.InputError(f"there are no saved runs in {out}")
        runs = Runs(out, _methods(given.pop("reuse")), frozen=saved, record=record)
        given["cases"] = cases.grid(_listed(given["cases"]), given.pop("fresh"))
        given["methods"] = _methods(given["methods"])
        bench = Bench(runs=runs, **given)
        for part in parts or PARTS:
            PARTS[part](bench)
    except frccp.InputError as error:
        raise click.UsageError(str(error)) from error


if __name__ == "__main__":
    main()
