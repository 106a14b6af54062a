"""Ten delivery dates: one `quote` against ten cold solves of the same quality.

    python bench/quote.py [--moves N] [--seeds N] [--case NAME] [--project NAME]

Quality is the mean cost over the dates and the seeds. The cold solves run at three budgets, and
the time that they need for the quote's quality is interpolated between two of them.
"""

import math
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import click
import numpy as np

import frccp_fast as frccp

CASES = Path(__file__).parent / "cases"
DATES = 10
TARGET = 0.5
COLD_BUDGETS = (0.5, 1, 2)  # as multiples of the quote's moves


class Measured(NamedTuple):
    seconds: float
    cost: float


def timed(run, seed):
    began = time.perf_counter()
    cost = fmean(result.scores.cost for result in run(seed))
    return time.perf_counter() - began, cost


def measured(runs, seeds):
    """The runs take turns, so that a change in the machine's speed affects all alike."""
    by_seed = [[timed(run, seed) for run in runs] for seed in seeds]
    return [Measured(*means) for means in np.mean(by_seed, axis=0)]


def seconds_for(cost, worse, better):
    """Cost falls about evenly with the logarithm of the time."""
    part = (worse.cost - cost) / (worse.cost - better.cost)
    return worse.seconds * math.pow(better.seconds / worse.seconds, part)


def time_ratio(warm, colds):
    if colds[0].cost <= warm.cost:
        return f"at least {warm.seconds / colds[0].seconds:.2f}"
    for worse, better in pairwise(colds):
        if better.cost <= warm.cost:
            return f"{warm.seconds / seconds_for(warm.cost, worse, better):.2f}"
    return f"under {warm.seconds / colds[-1].seconds:.2f}"


def show(label, run):
    print(f"{label:<32}{run.seconds:>8.2f} s   mean cost {run.cost:,.2f}")


@click.command(help=__doc__)
@click.option("--case", default="grid-7x50", show_default=True)
@click.option("--project", default="p4", show_default=True)
@click.option("--moves", default=2_000_000, show_default=True)
@click.option("--seeds", default=10, show_default=True)
def main(case, project, moves, seeds):
    instance = frccp.read(CASES / f"{case}.json")
    probe = frccp.quote(instance, project, [instance.periods], moves=1000)  # This compiles too.
    first = probe.earliest_possible  # The first dates are those that differ most.
    dates, seeds = range(first, first + DATES), range(1, seeds + 1)
    dated = frccp.quote(instance, project, dates, moves=1)
    variants = [dated.instance(date) for date in dates]
    print(f"{case}, project {project}, dates {dates[0]} to {dates[-1]}, {len(seeds)} seeds")

    def quoted(seed):
        return frccp.quote(instance, project, dates, moves=moves, seed=seed).values()

    def solved(budget, seed):
        return [frccp.solve(one, moves=budget, seed=seed) for one in variants]

    budgets = [int(moves * factor) for factor in COLD_BUDGETS]
    warm, *colds = measured([quoted, *(partial(solved, budget) for budget in budgets)], seeds)
    show(f"quote, {moves:,} moves", warm)
    for budget, cold in zip(budgets, colds, strict=True):
        show(f"cold, {DATES} x {budget:,} moves", cold)
    ratio = time_ratio(warm, colds)
    print(f"The quote takes {ratio} of the time for the same quality (target: under {TARGET}).")


if __name__ == "__main__":
    main()
