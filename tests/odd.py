"""Small seeded instances that mix every feature of the model, and feasible plans for them."""

import math
import random

import numpy as np

from frccp_fast import Instance, Link, Milestone, Plan, Project, Resource, Task
from frccp_fast.model import features
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.links import LINK_TYPES
from tests import plain
from tests.builders import random_shares, random_work

_DURATIONS = (1, 1, 1.5, 2, 2.25, 3, 3.9)
_LAGS = (0, 0, 0, 1, 1, 2, 3, 5, -1, -1, -2, -4)


def odd_instance(
    seed, *, projects=None, tasks=None, resources=None, slack=None, using=features.ALL_FEATURES
):
    """A feasible instance. `tasks` is for each project; a size that is left out is drawn too.

    `using` names the features that it may have. Deadlines are often as tight as they can be.
    """
    rng = random.Random(f"odd {seed}")
    names = [f"r{i}" for i in range(resources or rng.randint(1, 3))]
    sizes = [tasks or rng.randint(1, 5) for _ in range(projects or rng.randint(1, 3))]
    undated = _network(rng, sizes, names, using)
    with deadlines_unchecked():
        graph = Instance(1, [Resource(n, 0, costs=(0, 0, 0)) for n in names], undated).graph
    ends = {graph.key(j): max(int(end), 1) for j, end in enumerate(graph.earliest_finish)}
    spare = rng.choice([0, 1, 2, 4, 6]) if slack is None else slack
    hours = sum(task.work[1] for project in undated for task in project.tasks)
    built = [_dated(rng, project, ends, spare, using) for project in undated]
    periods = max(ends.values()) + spare
    mean_load = max(1.0, hours / periods / len(names))
    pool = [_resource(rng, name, periods, mean_load, using) for name in names]
    return Instance(periods, pool, built, name=f"odd-{seed}")


def odd_fractions(instance, seed):
    """A feasible plan as float64 (tasks, periods), with pauses and steps that share a period.

    It walks from a plan of whole steps, by random shifts of work that `plain` finds feasible.
    """
    rng, arrays = random.Random(seed), instance.arrays
    mix = rng.choice([0, 1, rng.random(), rng.random()])
    periods = np.floor(arrays.earliest_steps + mix * (arrays.latest_steps - arrays.earliest_steps))
    slots = arrays.step_slots(periods.astype(np.int64))
    rows = Plan.from_slots(instance, slots).fractions.tolist()
    for _ in range(5 * arrays.tasks):
        j = rng.randrange(arrays.tasks)
        before, row = rows[j], rows[j].copy()
        source = rng.choice([t for t, fraction in enumerate(row) if fraction])
        target = min(max(source + rng.choice([-3, -2, -1, -1, 1, 1, 2, 3]), 0), len(row) - 1)
        amount = min(row[source], arrays.max_fraction[j] - row[target])
        amount *= rng.choice([1, 1, 0.5, rng.uniform(0.1, 0.9)])
        if amount > 1e-3 and not 0 < row[source] - amount < 1e-3:
            row[source] -= amount
            row[target] += amount
            rows[j] = row
            if plain.violations(instance, rows):
                rows[j] = before
    return np.array(rows).reshape(arrays.tasks, arrays.periods)


def odd_plan(instance, seed):
    return Plan.from_fractions(instance, odd_fractions(instance, seed))


def _network(rng, sizes, resources, using):
    """Projects without deadlines. Links run along a shuffled order, and so between them too."""
    nodes = [(f"p{p}", f"t{j}") for p, size in enumerate(sizes) for j in range(size)]
    if features.MILESTONES in using:
        nodes += [(f"p{p}", f"m{j}") for p in range(len(sizes)) for j in range(rng.randint(0, 3))]
    rng.shuffle(nodes)
    parts = {f"p{p}": ([], []) for p in range(len(sizes))}
    for place, (project, name) in enumerate(nodes):
        crosses = features.CROSS_LINKS in using and rng.random() < 0.3
        earlier = [key for key in nodes[:place] if crosses or key[0] == project]
        count = rng.choice([0, 1, 1, 2, 3]) if earlier else 0
        after = [_link(rng, *rng.choice(earlier), using) for _ in range(count)]
        release = rng.randint(1, 6) if rng.random() < 0.2 else None
        if name.startswith("m"):
            parts[project][1].append(Milestone(name, after, release))
            continue
        waits = rng.random() < 0.12
        work, shares = (0, {}) if waits else (random_work(rng), random_shares(rng, resources))
        parts[project][0].append(Task(name, work, shares, rng.choice(_DURATIONS), after, release))
    for tasks, milestones in parts.values():
        rng.shuffle(tasks)
        rng.shuffle(milestones)
    return [Project(p, t, rng.randint(1, 3), milestones=m) for p, (t, m) in parts.items()]


def _link(rng, project, name, using):
    kind = rng.choice(("FS", *LINK_TYPES)) if features.LINK_KINDS in using else "FS"
    return Link(name, kind, rng.choice(_LAGS) if features.LAGS in using else 0, project)


def _dated(rng, project, ends, spare, using):
    def deadline(end, chance):
        return {"deadline": end + rng.randint(0, spare)} if rng.random() < chance else {}

    def due(end):
        if features.DUE_DATES not in using or rng.random() < 0.4:
            return {}
        price = rng.choice([0, 5, 40, 300])
        return {"due": max(1, end + rng.randint(-1, spare)), "lateness_price": price}

    own = {name: end for (home, name), end in ends.items() if home == project.name}
    return project.replace(
        tasks=[task.replace(**deadline(own[task.name], 0.15)) for task in project.tasks],
        milestones=[
            item.replace(**deadline(own[item.name], 0.3), **due(own[item.name]))
            for item in project.milestones
        ],
        **deadline(max(own.values()), 0.5),
        **due(max(own.values())),
    )


def _resource(rng, name, periods, mean_load, using):
    limited = features.LIMITED_SUBCONTRACTING in using and rng.random() < 0.7
    closed = {t for t in range(periods) if limited and rng.random() < 0.1}

    def draw(mean):
        return 0.0 if rng.random() < 0.1 else round(mean * rng.uniform(0.5, 1.5), 1)

    def hours(mean):
        if rng.random() < 0.2 and mean < mean_load:
            return 0.0
        listed = [0.0 if t in closed else draw(mean) for t in range(periods)]
        return listed if closed or rng.random() < 0.6 else draw(mean)

    most = hours(mean_load / 3) if limited else None
    if isinstance(most, list) and rng.random() < 0.3:
        most = [math.inf if rng.random() < 0.4 else limit for limit in most]
    prices = [draw(3) for _ in range(3)]
    prices[rng.randrange(3)] += 0.5
    prices = sorted(prices) if rng.random() < 0.5 else prices
    unmet = max(prices) * rng.choice([1, 2, 20]) if limited and rng.random() < 0.5 else None
    extra = hours(mean_load / 4), hours(mean_load / 3), most
    resource = Resource(name, hours(mean_load), *extra, costs=prices, unmet_price=unmet)
    if not limited or unmet is None:
        return resource
    costs = resource.costs._asdict().items()
    return resource.replace(costs={tier: price for tier, price in costs if resource.offers(tier)})
