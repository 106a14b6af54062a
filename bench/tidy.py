"""What tidying gains and takes: the same search, left as it is, tidied, and tidied at a price.

python bench/tidy.py [INSTANCE...] [--seconds S] [--share SHARE]

Without instances it takes the grid and the families.
"""

import time
from pathlib import Path
from unittest import mock

import click
import numpy as np

import frccp_fast as frccp
from frccp_fast.methods import stages
from frccp_fast.methods.tidying.mess import Mess

CASES = Path(__file__).parent / "cases"
PATTERNS = [f"{kind}-*[0-9].json" for kind in ("grid", "daily", "weekly", "planted")]
HEADER = f"""\
{"":20}{"search":^21}{"default":^36}{"at a price":^29}
{"case":20}{"pieces sliver breaks":>21}{"pieces sliver breaks  dearer   time":>36}\
{"pieces sliver breaks  dearer":>29}"""


def plans(instance, seconds, share):
    """The search's plan and its two tidied forms, and the default's part of the time limit."""
    kept, tidy_stage = {}, stages.tidy_stage

    def both(job, settings, found):
        began = time.perf_counter()
        default = tidy_stage(job, settings, found)
        kept["time"] = (time.perf_counter() - began) / seconds
        # The second gets as long as the first could have.
        job.monitor.time_limit += seconds
        with mock.patch.dict(settings.options, tidy=share):
            kept["plans"] = found.slots, default.slots, tidy_stage(job, settings, found).slots
        return default

    with mock.patch.object(stages, "tidy_stage", both):
        frccp.solve(instance, time_limit=seconds)
    return kept["plans"], kept["time"]


def figures(instance, slots):
    mess = Mess.of(instance.arrays, slots)
    cost = frccp.score(instance, frccp.Plan.from_slots(instance, slots)).cost
    return *mess, instance.arrays.min_periods.sum(), cost


def row(name, shapes, dearer, part):
    raw, default, priced = (f"{p:7.2f}{s:7.1%}{b:7.0f}" for p, s, b in shapes)
    return f"{name:20}{raw}{default}{dearer[1]:8.2%}{part:7.1%}{priced}{dearer[2]:8.2%}"


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, type=Path)
@click.option("--seconds", default=2.0, show_default=True)
@click.option("--share", default=0.02, show_default=True)
def main(paths, seconds, share):
    frccp.solve(frccp.generate(2, 10), moves=10_000)  # Compile.
    print(HEADER)
    rows, totals = [], 0
    for path in paths or sorted(path for pattern in PATTERNS for path in CASES.glob(pattern)):
        instance = frccp.read(path)
        three, part = plans(instance, seconds, share)
        counted = np.array([figures(instance, slots) for slots in three])
        pieces, slivers, breaks, steps, cost = counted.T
        shapes = np.column_stack((pieces / steps, slivers / pieces, breaks))
        rows.append((shapes, cost / cost[0] - 1 if cost[0] else cost, part))
        totals += counted
        print(row(path.stem, *rows[-1]), flush=True)
    shapes, dearer, parts = map(np.array, zip(*rows, strict=True))
    print(row("mean", shapes.mean(axis=0), dearer.mean(axis=0), parts.mean()))
    print(row("worst", shapes.max(axis=0), dearer.max(axis=0), parts.max()))
    pieces, slivers, breaks, steps, _ = totals.T
    together = np.column_stack((pieces / steps, slivers / pieces, breaks))
    print(row("all tasks together", together, dearer.mean(axis=0), parts.mean()))


if __name__ == "__main__":
    main()
