"""How many non-dominated cost/r1 plans a time limit gives, and how cheap the cheapest is.

python bench/pareto.py [--case NAME] [--seconds S] [--seeds N]
"""

import csv
import time
from pathlib import Path

import click

import frccp_fast as frccp

CASES = Path(__file__).parent / "cases"
FEWEST_PLANS = 8
WIDEST_GAP = 0.02


def best_known(case):
    rows = csv.DictReader((CASES / "reference.csv").read_text().splitlines())
    return {row["case"]: float(row["best_known"]) for row in rows}[case]


def non_dominated(scores):
    def beaten(one):
        return any(other != one and other[0] <= one[0] and other[1] >= one[1] for other in scores)

    return sorted(one for one in scores if not beaten(one))


@click.command(help=__doc__)
@click.option("--case", default="grid-3x20", show_default=True)
@click.option("--seconds", default=10.0, show_default=True)
@click.option("--seeds", default=5, show_default=True)
def main(case, seconds, seeds):
    instance, best = frccp.read(CASES / f"{case}.json"), best_known(case)
    frccp.pareto(instance, moves=10_000)  # Compile.
    print(f"{case}, {seconds:g} s; best known cost {best:,.2f}")
    print("seed  seconds  plans  cheapest      gap   dearest  r1 from       to")
    met = 0
    for seed in range(1, seeds + 1):
        began = time.perf_counter()
        front = frccp.pareto(instance, ("cost", "r1"), time_limit=seconds, seed=seed)
        took = time.perf_counter() - began
        scored = [frccp.score(instance, result.plan) for result in front]
        points = non_dominated({(scores.cost, scores.r1) for scores in scored})
        (cheapest, weakest), (dearest, strongest) = points[0], points[-1]
        gap = cheapest / best - 1
        met += len(points) >= FEWEST_PLANS and gap <= WIDEST_GAP
        print(
            f"{seed:>4}{took:>9.2f}{len(points):>7}{cheapest:>10.2f}{gap:>9.2%}{dearest:>10.2f}"
            f"{weakest:>9.5f}{strongest:>9.5f}",
            flush=True,
        )
    print(f"{met} of {seeds} runs have {FEWEST_PLANS} plans or more, within {WIDEST_GAP:.0%}.")


if __name__ == "__main__":
    main()
