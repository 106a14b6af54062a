"""What a sweep costs beyond its runs: `python -m bench.sweeps`.

The targets: with 20 ms runs, 90% of all cores' time is spent in the search; 100,000 tiny runs
take no more memory than a tenth as many; and that finished study resumes in under 10 s. Every
figure is for the whole `frccp sweep` command, start-up included. Needs a Unix.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import click

import frccp_fast as frccp
from frccp_fast.studies.running.local import usable_cores

CASE = Path(__file__).parent / "cases" / "grid-3x20.json"
RUN_SECONDS = 0.02
SEEDS = 10
TINY_MOVES = 100
# A child's peak memory starts at its parent's, so a small process in between does the measuring.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Swept(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process: the command, or a worker
    made: int


def sweep(study: Path) -> Swept:
    command = ["-m", "frccp_fast", "sweep", study, "--store", study.with_suffix(".db"), "--json"]
    began = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", LAUNCHER, sys.executable, *command])
    seconds = time.perf_counter() - began
    counts, peak = printed.splitlines()
    unit = 1 if sys.platform == "darwin" else 1024
    return Swept(seconds, int(peak) * unit / 1e6, json.loads(counts)["made"])


def write_study(path: Path, instance: Path, budget: str, runs: int) -> Path:
    path.write_text(
        f"instances = [{json.dumps(os.fspath(instance.resolve()))}]\nseeds = {SEEDS}\n"
        f"solve.{budget}\nfactors.beta = {{low = 0.5, high = 1, steps = {runs // SEEDS}}}\n"
    )
    return path


def checked_rows(study: Path, swept: Swept) -> list[float]:
    """Each run's seconds of search, once it is sure that all runs were made."""
    runs = frccp.read_runs(study.with_suffix(".db"))
    searches = [row["search_seconds"] for row in runs if math.isfinite(row["cost"])]
    assert len(searches) == swept.made == frccp.read_study(study).runs
    return searches


def measure_use(folder: Path, seconds: float) -> None:
    cores = usable_cores()
    runs = max(2 * SEEDS, round(seconds * cores / RUN_SECONDS))
    study = write_study(folder / "short.toml", CASE, f"time_limit = {RUN_SECONDS}", runs)
    swept = sweep(study)
    searches = checked_rows(study, swept)
    share = sum(searches) / (cores * swept.seconds)
    print(
        f"{swept.made:,} runs of {RUN_SECONDS * 1000:g} ms on {cores} cores, in "
        f"{swept.seconds:.1f} s: {share:.1%} of all cores' time in the search (target 90%)"
    )


def measure_scale(folder: Path, runs: int) -> None:
    tiny = folder / "tiny.json"
    frccp.write(frccp.generate(1, 5, 2, slack=3, utilisation=1.2), tiny)
    peaks = []
    for size in (runs // 10, runs):
        study = write_study(folder / f"tiny{size}.toml", tiny, f"moves = {TINY_MOVES}", size)
        swept = sweep(study)
        checked_rows(study, swept)
        peaks.append(swept.megabytes)
        print(
            f"{swept.made:,} tiny runs in {swept.seconds:.1f} s "
            f"({swept.made / swept.seconds:,.0f} a second); peak {swept.megabytes:.0f} MB"
        )
    print(f"ten times the runs take {peaks[1] / peaks[0]:.2f} times the memory (target 1)")
    resumed = sweep(study)
    assert resumed.made == 0
    print(
        f"resuming the finished study takes {resumed.seconds:.2f} s (target 10 s), "
        f"{resumed.seconds / swept.seconds:.1%} of running it"
    )


@click.command()
@click.option("--runs", type=click.IntRange(200), default=100_000, show_default=True)
@click.option("--seconds", default=60.0, show_default=True, help="Length of the 20 ms study.")
def main(runs: int, seconds: float) -> None:
    frccp.solve(frccp.read(CASE), moves=1000, threads=1)  # compiling is paid once, and not timed
    with tempfile.TemporaryDirectory() as folder:
        measure_use(Path(folder), seconds)
        measure_scale(Path(folder), runs)


if __name__ == "__main__":
    main()
