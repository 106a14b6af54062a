"""How near plain evolution strategies on the keys come to the best known costs.

python -m bench.speed.evolution           # the grid cases of 30 to 100 tasks
python -m bench.speed.evolution --fresh   # generated ones, against 3 million moves of `anneal`
"""

import argparse
import csv

import numpy as np

import frccp_fast as frccp
from bench.speed.cases import instance_of
from tests.builders import CASES

PARENTS, CHILDREN, EVALUATIONS, SEEDS = 15, 100, 30_000, 3
GENERATIONS = EVALUATIONS // CHILDREN
FRESH_SIZES = [(3, 10), (2, 20), (1, 50), (5, 10), (3, 20), (7, 10), (2, 50), (5, 20)]


def evolve(scorer, seed, recombine):
    """Children of the parents' mean by a shrinking step, or of one parent by a fixed step."""
    rng, best = np.random.default_rng(seed), np.inf
    keys = rng.random((CHILDREN, scorer.key_count))
    for step in np.geomspace(0.2, 0.03, GENERATIONS) if recombine else [0.1] * GENERATIONS:
        costs = scorer.score_keys(keys, threads=1)[:, 0]
        parents, best = keys[costs.argsort()[:PARENTS]], min(best, costs.min())
        centres = parents.mean(axis=0) if recombine else rng.choice(parents, CHILDREN)
        keys = np.clip(centres + step * rng.standard_normal(keys.shape), 0, 1)
    return best


def grid_cases():
    for row in csv.DictReader((CASES / "reference.csv").read_text("utf-8").splitlines()):
        if 30 <= int(row["tasks"]) <= 100:
            yield instance_of(row["case"]), float(row["best_known"])


def fresh_cases():
    for number, size in enumerate(FRESH_SIZES):
        resources, slack = (3, 10, 10)[number % 3], (10, 20)[number % 2]
        instance = frccp.generate(*size, resources, slack=slack, seed=900 + number)
        yield instance, frccp.solve(instance, moves=3_000_000, threads=1, chains=1).value


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fresh", action="store_true")
    gaps = []
    print(f"{'Gap, the median of the seeds':<30}{'recombining':>12}{'mutating':>12}")
    for instance, known in fresh_cases() if parser.parse_args().fresh else grid_cases():
        scorer = frccp.Scorer(instance)
        costs = [[evolve(scorer, seed, way) for seed in range(SEEDS)] for way in (True, False)]
        gaps.append(np.median(costs, axis=1) / known - 1)
        print(f"{instance.name:<30}{gaps[-1][0]:>12.1%}{gaps[-1][1]:>12.1%}", flush=True)
    print("{:<30}{:>12.1%}{:>12.1%}".format("median", *np.median(gaps, axis=0)))


if __name__ == "__main__":
    main()
