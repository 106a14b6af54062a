"""Ten delivery dates: one `quote` against ten cold solves of the same quality.

    python bench/quote.py [--moves N] [--seeds N] [--case NAME] [--project NAME]

Quality is the mean cost over the dates and the seeds. The cold solves get a budget that doubles
until they are as good as the quote. The time that they need for exactly that quality is
interpolated between the last two budgets.
"""

import math
import time
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import click

import frccp_fast as frccp

CASES = Path(__file__).parent / "cases"
DATES = 10
TARGET = 0.5
COLD_BUDGETS = (0.5, 1, 2, 4)  # as multiples of the quote's moves


class Measured(NamedTuple):
    seconds: float
    cost: float


def measured(run, seeds):
    began = time.perf_counter()
    costs = [result.scores.cost for seed in seeds for result in run(seed)]
    return Measured((time.perf_counter() - began) / len(seeds), fmean(costs))


def seconds_for(cost, worse, better):
    """Cost falls about evenly with the logarithm of the time."""
    part = (worse.cost - cost) / (worse.cost - better.cost)
    return worse.seconds * math.pow(better.seconds / worse.seconds, part)


def show(label, run):
    print(f"{label:<32}{run.seconds:>8.2f} s   mean cost {run.cost:,.2f}", flush=True)


@click.command(help=__doc__)
@click.option("--case", default="grid-7x50", show_default=True)
@click.option("--project", default="p4", show_default=True)
@click.option("--moves", default=2_000_000, show_default=True)
@click.option("--seeds", default=3, show_default=True)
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

    warm = measured(quoted, seeds)
    show(f"quote, {moves:,} moves", warm)
    worse = None
    for budget in (int(moves * factor) for factor in COLD_BUDGETS):
        cold = measured(
            lambda seed, n=budget: [frccp.solve(one, moves=n, seed=seed) for one in variants], seeds
        )
        show(f"cold, {DATES} x {budget:,} moves", cold)
        if cold.cost <= warm.cost:
            seconds = seconds_for(warm.cost, worse, cold) if worse else cold.seconds
            ratio = f"{'' if worse else 'at least '}{warm.seconds / seconds:.2f}"
            break
        worse = cold
    else:
        ratio = f"under {warm.seconds / worse.seconds:.2f}"
    print(f"The quote takes {ratio} of the time for the same quality (target: under {TARGET}).")


if __name__ == "__main__":
    main()
