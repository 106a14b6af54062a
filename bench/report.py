"""Time `frccp report` from start to exit: `python -m bench.report`.

The target is 15 s for the page at 20 resources and 350 tasks. Each time is also given as a ratio
to `frccp score` on the same files, which starts, reads and scores but draws nothing.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

import frccp_fast as frccp

PROJECTS = (7, 70)  # of 50 tasks each
RESOURCES = 20
OUTPUTS = ("report.html", "report.xlsx")
MOVES_PER_TASK = 2000


def timed(repeats: int, *arguments: object) -> tuple[float, str]:
    """The median seconds of a command, and what it printed."""
    command = [sys.executable, "-m", "frccp_fast", *map(str, arguments)]
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        run = subprocess.run(command, check=True, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), run.stdout


def measure(projects: int, folder: Path, repeats: int) -> None:
    instance = frccp.generate(projects=projects, tasks=50, resources=RESOURCES, seed=1)
    tasks = len(instance.task_keys)
    result = frccp.solve(instance, moves=MOVES_PER_TASK * tasks, seed=1)
    files = folder / "instance.json", folder / "plan.json"
    frccp.write(instance, files[0])
    result.plan.write(files[1])

    timed(1, "score", *files)  # anything still to compile is compiled here
    scoring, _ = timed(repeats, "score", *files)
    for name in OUTPUTS:
        seconds, printed = timed(repeats, "report", *files, "--out", folder / name)
        if f"{result.scores.cost:,.0f}" not in printed:
            raise SystemExit(f"the report gives another cost than the plan's: {printed}")
        megabytes = (folder / name).stat().st_size / 1e6
        print(
            f"| {tasks:,} | {RESOURCES} | {instance.periods} | {name} | {seconds:.1f} "
            f"| {seconds / scoring:.1f} | {megabytes:.1f} |"
        )


@click.command(help=__doc__)
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(repeats: int) -> None:
    print("| Tasks | Resources | Periods | Output | Seconds | Times `score` | MB |")
    print("|---:|---:|---:|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        for projects in PROJECTS:
            measure(projects, Path(folder), repeats)


if __name__ == "__main__":
    main()
