"""Seeded random instances and feasible plans, with every oddity that the model allows."""

import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np

from frccp_fast import Instance, Plan, Project, Resource, Task

ROOT = Path(__file__).resolve().parent.parent
YARD = ROOT / "examples" / "yard.json"
CASES = ROOT / "bench" / "cases"


def random_instance(seed, *, projects=None, tasks=None, resources=None, slack=None):
    """A small instance. `tasks` is for each project; a size that is left out is drawn too."""
    rng = random.Random(seed)
    names = [f"r{i}" for i in range(resources or rng.randint(1, 4))]
    built = [
        _project(rng, f"p{p}", tasks or rng.randint(1, 6), names, slack)
        for p in range(projects or rng.randint(1, 3))
    ]
    periods = max(project.deadline for project in built) + rng.choice([0, 0, 1])
    hours = sum(task.work[1] for project in built for task in project.tasks)
    mean_load = max(1.0, hours / periods / len(names))
    all_free = rng.random() < 0.05
    pool = [_resource(rng, name, periods, mean_load, all_free) for name in names]
    return Instance(periods, pool, built, name=f"random-{seed}")


def random_fractions(instance, seed):
    """A feasible plan as float64 (tasks, periods); tasks may have empty periods inside."""
    rng = random.Random(seed)
    arrays = instance.arrays
    fractions = np.zeros((arrays.tasks, arrays.periods))
    ends = {}
    for j in arrays.order.tolist():
        links = slice(*arrays.predecessor_offsets[j : j + 2])
        first = max([arrays.earliest[j], *(ends[k] + 1 for k in arrays.predecessors[links])])
        fewest = int(arrays.min_periods[j])
        last = rng.randint(first + fewest - 1, arrays.latest[j])
        used = rng.sample(range(first, last + 1), rng.randint(fewest, last + 1 - first))
        fractions[j, used] = _split(rng, len(used), arrays.max_fraction[j])
        ends[j] = max(used)
    return fractions


def random_plan(instance, seed):
    return Plan.from_fractions(instance, random_fractions(instance, seed))


def with_tasks(instance, changes):
    """A copy in which each task has the fields that `changes(task)` maps."""
    projects = [
        replace(project, tasks=[replace(task, **changes(task)) for task in project.tasks])
        for project in instance.projects
    ]
    return instance.replace(projects=projects)


def _split(rng, count, most):
    """Positive parts of 1, none above `most`, and often one exactly at it."""
    parts = np.array([rng.uniform(0.05, 1) for _ in range(count)])
    parts /= parts.sum()
    if parts.max() <= most:
        return parts
    even = 1 / count
    return np.minimum(even + (parts - even) * (most - even) / (parts.max() - even), most)


def _project(rng, name, count, resources, slack):
    release = rng.randint(1, 3)
    spare = rng.choice([0, 1, 2, 4, 6]) if slack is None else slack
    tasks, ends = [], {}
    for j in range(count):
        after = rng.sample(list(ends), min(j, rng.choice([0, 1, 1, 2])))
        min_duration = rng.choice([1, 1, 1.5, 2, 2.25, 3])
        own_release = rng.randint(1, release + 3) if rng.random() < 0.2 else None
        start = max([release, own_release or 1, *(ends[other] + 1 for other in after)])
        end = ends[f"t{j}"] = start + math.ceil(min_duration) - 1
        own_deadline = end + rng.randint(0, spare + 1) if rng.random() < 0.2 else None
        work, shares = (
            (0, {}) if rng.random() < 0.12 else (random_work(rng), random_shares(rng, resources))
        )
        tasks.append(Task(f"t{j}", work, shares, min_duration, after, own_release, own_deadline))
    rng.shuffle(tasks)
    return Project(name, tasks, release, max(ends.values()) + spare)


def random_work(rng):
    typical = rng.uniform(10, 100)
    return sorted(round(typical * rng.uniform(0.6, 1.4), 1) for _ in range(rng.randint(1, 4)))


def random_shares(rng, resources):
    used = rng.sample(resources, rng.randint(1, len(resources)))
    parts = {name: rng.randint(1, 9) for name in used}
    return {name: part / sum(parts.values()) for name, part in parts.items()}


def _resource(rng, name, periods, mean_load, all_free):
    def draw(mean):
        return 0.0 if rng.random() < 0.1 else round(mean * rng.uniform(0.5, 1.5), 1)

    def hours(mean):
        return [draw(mean) for _ in range(periods)] if rng.random() < 0.6 else draw(mean)

    prices = [0.0 if all_free else draw(3) for _ in range(3)]
    if rng.random() < 0.5:
        prices.sort()
    return Resource(
        name, hours(mean_load), hours(mean_load / 4), hours(mean_load / 3), costs=prices
    )
