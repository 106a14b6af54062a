"""Time the commands on a large generated schedule: `python -m bench.schedules`.

The targets are 10 s to convert and 30 s to a plan. Each time is also given as a ratio to
`frccp check` on the converted JSON, which only starts and reads.
"""

import tempfile
from pathlib import Path

import click

from bench.report import timed
from tests.schedules.files import random_xer, saved

TASKS, RESOURCES = 4000, 120


def measure(source: Path, unit: str, repeats: int) -> None:
    instance, plan = source.with_name("instance.json"), source.with_name("plan.json")
    commands = {
        "json": ("convert", source, instance),
        "workbook": ("convert", source, source.with_name("instance.xlsx")),
        "plan": ("solve", source, "--out", plan),
        "export": ("report", source, plan, "--out", source.with_name("plan.xml")),
    }
    timed(1, "solve", source, "--unit", unit, "--moves", 1000)  # compiles, if need be
    seconds = [timed(repeats, *command, "--unit", unit)[0] for command in commands.values()]
    reading, printed = timed(repeats, "check", instance, plan)
    if "the plan is feasible" not in printed:
        raise SystemExit(f"the plan does not fit the converted instance: {printed}")
    print(f"| {unit} | " + " | ".join(f"{s:.1f} ({s / reading:.1f})" for s in seconds) + " |")


@click.command(help=__doc__)
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(repeats: int) -> None:
    print("| Unit | To JSON | To a workbook | To a plan | Plan to Project XML |")
    print("|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        source = saved(random_xer(1, TASKS, RESOURCES, constrained=0.01), Path(folder))
        for unit in ("day", "week", "month"):
            measure(source, unit, repeats)


if __name__ == "__main__":
    main()
