"""Seeded random instances of a chosen size and tightness."""

import numpy as np

from frccp_fast.model import limits
from frccp_fast.model.changes import PAPER_FUZZINESS, fuzzy_points
from frccp_fast.model.generated_links import with_cross_links, with_link_types, with_milestones
from frccp_fast.model.graph import Graph
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_MOST_RESOURCES_A_TASK = 5
_MOST_HOURS_A_RESOURCE = 50
_LONGEST_MIN_DURATION = 5
_PREDECESSOR_COUNTS = (1, 1, 2, 2, 3)
_OPENING_TASKS = 2  # have no predecessors
_REACH = 15  # predecessors come from this many tasks back
_OVERTIME, _HIRED = 0.2, 0.3  # as parts of the mean regular hours
_PRICE_STEPS = (1.0, 1.5, 2.5)


def generate(
    projects: int = 3,
    tasks: int = 20,
    resources: int = 10,
    *,
    slack: int = 10,
    utilisation: float = 0.9,
    fuzziness: float = PAPER_FUZZINESS,
    links: float = 0.0,
    milestones: int = 0,
    cross_links: int = 0,
    lateness_price: float = 0.0,
    subcontracting: float | None = None,
    seed: int = 0,
) -> Instance:
    """A random instance with `tasks` tasks in each project.

    `slack` is the periods that a project has beyond its critical path. `utilisation` is each
    resource's work divided by its regular hours. `fuzziness` is as in `fuzzify`. Changing one of
    these three leaves the networks and the crisp work as they were.

    `links` is the share of links that get another type or a lag. `milestones` is for each project,
    and `cross_links` for all. A `lateness_price` makes projects and milestones due halfway through
    their slack. `subcontracting` limits it to this part of the mean regular hours.
    """
    projects = values.whole_number("projects", projects, 1)
    tasks = values.whole_number("tasks", tasks, 1)
    resources = values.whole_number("resources", resources, 1)
    slack = values.whole_number("slack, in periods,", slack, 0, limits.MAX_PERIODS)
    utilisation = values.number("utilisation", utilisation, 0.001, 1000)
    links = values.number("links", links, 0, 1)
    milestones = values.whole_number("milestones", milestones, 0, tasks)
    cross_links = values.whole_number("cross_links", cross_links, 0, limits.MAX_TASKS)
    if cross_links and projects == 1:
        raise InputError("cross_links needs at least two projects")
    lateness_price = values.number("lateness_price", lateness_price, 0, limits.MAX_AMOUNT)
    if subcontracting is not None:
        subcontracting = values.number("subcontracting", subcontracting, 0, 1000)
    limits.check_sizes(projects * (tasks + milestones), resources, slack + 1)
    rng = np.random.default_rng(values.whole_number("seed", seed))

    demands = _demands(rng, projects * tasks, resources)
    crisp = np.array([sum(demand.values()) for demand in demands], np.float64)
    work = fuzzy_points(crisp, fuzziness, rng).round(2).tolist()
    parts = [slice(p * tasks, (p + 1) * tasks) for p in range(projects)]
    built = [_project(rng, p, work[part], demands[part]) for p, part in enumerate(parts)]
    if links:
        built = [with_link_types(project, links, rng) for project in built]
    built = with_cross_links([with_milestones(p, milestones) for p in built], cross_links, rng)
    built = _dated(built, slack, lateness_price)

    periods = max(project.deadline or 1 for project in built)
    limits.check_sizes(projects * tasks, resources, periods)
    hours = [0] * resources
    for demand in demands:
        for resource, amount in demand.items():
            hours[resource] += amount
    pool = [
        _resource(stream, i, hours[i] / periods / utilisation, periods, subcontracting)
        for i, stream in enumerate(rng.spawn(resources))
    ]
    return Instance(periods, pool, built, f"generated-{projects}x{tasks}-{seed}")


def _distinct(draws: list[float], count: int, among: int) -> list[int]:
    """`count` different numbers below `among`, by Floyd's method, from uniform draws."""
    chosen: set[int] = set()
    for draw, top in zip(draws, range(max(0, among - count), among), strict=False):
        pick = int(draw * (top + 1))
        chosen.add(top if pick in chosen else pick)
    return sorted(chosen)


def _demands(rng: np.random.Generator, tasks: int, resources: int) -> list[dict[int, int]]:
    """Each task's crisp hours by resource."""
    most = min(resources, _MOST_RESOURCES_A_TASK)
    counts = rng.integers(1, most + 1, tasks).tolist()
    draws = rng.random((tasks, most)).tolist()
    hours = rng.integers(1, _MOST_HOURS_A_RESOURCE + 1, (tasks, most)).tolist()
    return [
        dict(zip(_distinct(draws[j], counts[j], resources), hours[j], strict=False))
        for j in range(tasks)
    ]


def _project(
    rng: np.random.Generator,
    number: int,
    work: list[list[float]],
    demands: list[dict[int, int]],
) -> Project:
    durations = rng.integers(1, _LONGEST_MIN_DURATION + 1, len(work)).tolist()
    counts = rng.choice(_PREDECESSOR_COUNTS, len(work)).tolist()
    draws = rng.random((len(work), max(_PREDECESSOR_COUNTS))).tolist()
    tasks = []
    ends: list[int] = []
    for j, demand in enumerate(demands):
        reach = min(j, _REACH) if j >= _OPENING_TASKS else 0
        before = [j - reach + k for k in _distinct(draws[j], counts[j], reach)]
        ends.append(max((ends[k] for k in before), default=0) + durations[j])
        total = sum(demand.values())
        shares = {f"r{i + 1}": hours / total for i, hours in demand.items()}
        tasks.append(
            Task(f"t{j + 1}", work[j], shares, durations[j], [f"t{k + 1}" for k in before])
        )
    release = 1 + int(rng.integers(max(ends) // 2 + 1)) if number else 1
    return Project(f"p{number + 1}", tasks, release)


def _dated(projects: list[Project], slack: int, lateness_price: float) -> list[Project]:
    graph = Graph.of(projects, limits.MAX_PERIODS)
    ends = np.zeros(len(projects), np.int64)
    np.maximum.at(ends, graph.project, graph.earliest_finish)
    limits.check_size("periods", ends.max() + slack, limits.MAX_PERIODS)
    reached = iter(graph.earliest_finish[graph.tasks :].tolist())

    def due(end: int) -> dict[str, float]:
        return {"due": end + slack // 2, "lateness_price": lateness_price} if lateness_price else {}

    return [
        project.replace(
            deadline=end + slack,
            milestones=[item.replace(**due(next(reached))) for item in project.milestones],
            **due(end),
        )
        for project, end in zip(projects, ends.tolist(), strict=True)
    ]


def _resource(
    rng: np.random.Generator, number: int, mean_hours: float, periods: int, most: float | None
) -> Resource:
    price = round(rng.uniform(1, 1.5), 2)
    swings = rng.uniform(0.5, 1.5, periods)
    return Resource(
        f"r{number + 1}",
        regular=(mean_hours * swings / swings.mean()).round(2).tolist(),
        overtime=round(_OVERTIME * mean_hours, 2),
        hired=round(_HIRED * mean_hours, 2),
        subcontracted=None if most is None else round(most * mean_hours, 2),
        costs=[round(price * step, 3) for step in _PRICE_STEPS],
    )
