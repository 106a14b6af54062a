"""From the parts of an instance to its arrays."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from frccp_fast.model import limits, network, steps
from frccp_fast.model.arrays import Floats, InstanceArrays, offsets_of
from frccp_fast.model.flat_parts import FS, Dues, Milestones
from frccp_fast.model.graph import Graph, cycle_text, ints
from frccp_fast.model.parts import ALL_HOUR_KINDS, Project, Resource
from frccp_fast.support.errors import InputError, blamed_on, unknown, warn

UNMET_PRICE_FACTOR = 10  # times the highest price of a tier, unless a resource has its own
_NO_DUES = Dues(ints([]), np.zeros(0), ints([]), ints([]), ints([0]), ints([]))


def check_resources(
    periods: int, resources: Sequence[Resource], projects: Sequence[Project]
) -> None:
    """The checks that involve resources and any other part."""
    if not resources:
        raise InputError("there are no resources; add at least one")
    nodes = sum(len(project.tasks) + len(project.milestones) for project in projects)
    limits.check_sizes(nodes, len(resources), periods)
    names = dict.fromkeys(resource.name for resource in resources)
    for project in projects:
        for task in project.tasks:
            for name in task.shares:
                if name not in names:
                    with blamed_on(f"project {project.name!r}: task {task.name!r}"):
                        raise unknown("resource", name, names)
    for resource in resources:
        for kind in ALL_HOUR_KINDS:
            if isinstance(hours := getattr(resource, kind), tuple) and len(hours) != periods:
                raise InputError(
                    f"resource {resource.name!r}: {kind} lists {len(hours)} numbers for {periods} "
                    "periods; give one for each period, or a single number"
                )


def flatten(
    periods: int, resources: Sequence[Resource], projects: Sequence[Project], graph: Graph
) -> InstanceArrays:
    """For checked parts, whose deadlines can be met."""
    tasks = [task for project in projects for task in project.tasks]
    count, links = len(tasks), graph.links
    late = steps.backward(links, graph.order, graph.steps, graph.deadline)
    windows = steps.windows(links, graph.early, late, graph.release, graph.deadline, graph.steps)
    earliest, latest = (bound[:count] for bound in windows)
    limits.check_size("periods open to tasks", (latest - earliest + 1).sum(), limits.MAX_SLOTS)
    plain = (links.type == FS) & (links.lag == 0) & (np.maximum(links.before, links.after) < count)
    shares = _shares(projects, resources)
    hours = np.array([resource_hours(resource, periods) for resource in resources])
    prices = _prices(resources)
    return InstanceArrays(
        work=np.array([task.work for task in tasks], np.float64).reshape(-1, 4),
        min_duration=np.array([task.min_duration for task in tasks], np.float64),
        earliest=earliest,
        latest=latest,
        project=graph.project[:count],
        order=graph.order[graph.order < count],
        predecessor_offsets=links.after[plain].searchsorted(np.arange(count + 1)),
        predecessors=links.before[plain],
        share_offsets=offsets_of(ints([len(row) for row in shares])),
        share_resources=ints(list(chain.from_iterable(shares))),
        shares=np.array([share for row in shares for share in row.values()], np.float64),
        capacity=hours[..., :3].cumsum(axis=2),
        subcontracted=hours[..., 3].copy(),
        prices=prices[:, :3].copy(),
        unmet_prices=prices[:, 3].copy(),
        fixed_workload=np.zeros((len(resources), periods, 4)),
        other_links=links.chosen((~plain).nonzero()[0]),
        milestones=Milestones(graph.project[count:], graph.release[count:], graph.deadline[count:]),
        dues=_dues(projects, graph),
    )


def order_of(names: Sequence[str], links: network.Links) -> list[int]:
    """A project's tasks, each after its predecessors."""
    order = network.topological_order(links)
    if len(order) < len(links):
        raise InputError(cycle_text([names[task] for task in network.find_cycle(links, order)]))
    return order


def earliest_end(project: Project) -> int:
    """The period in which the critical path ends, for a project without links to others."""
    return int(Graph.of([project], limits.MAX_PERIODS).earliest_finish.max(initial=1))


def resource_hours(resource: Resource, periods: int) -> Floats:
    hours = np.empty((periods, 4))
    for column, kind in enumerate(ALL_HOUR_KINDS):
        hours[:, column] = math.inf if (given := getattr(resource, kind)) is None else given
    return hours


def _prices(resources: Sequence[Resource]) -> Floats:
    """(resources, 4): the tiers and unmet hours. A tier without a price has that of unmet hours."""
    usual = UNMET_PRICE_FACTOR * max(price or 0.0 for r in resources for price in r.costs)
    rows = []
    for resource in resources:
        unmet = usual if resource.unmet_price is None else resource.unmet_price
        if usual == 0 and resource.unmet_price is None and resource.subcontracted is not None:
            warn(f"resource {resource.name!r}: unmet hours cost nothing; give them a price")
        rows.append([unmet if price is None else price for price in (*resource.costs, unmet)])
    return np.array(rows, np.float64)


def _shares(projects: Sequence[Project], resources: Sequence[Resource]) -> list[dict[int, float]]:
    numbers = {resource.name: i for i, resource in enumerate(resources)}
    # Sorted, so that equal instances give equal plans.
    return [
        dict(sorted((numbers[name], v) for name, v in task.shares.items() if v and task.work[-1]))
        for project in projects
        for task in project.tasks
    ]


def _dues(projects: Sequence[Project], graph: Graph) -> Dues:
    rows, prices, members = [], [], []
    task, milestone = 0, graph.tasks
    for number, project in enumerate(projects):
        own_tasks = range(task, task := task + len(project.tasks))
        own_milestones = range(milestone, milestone := milestone + len(project.milestones))
        if project.due_period is not None:
            rows.append((project.due_period, number, -1))
            prices.append(project.lateness_price)
            members.append([*own_tasks, *own_milestones])
        for node, item in zip(own_milestones, project.milestones, strict=True):
            if item.due is not None:
                rows.append((item.due, number, node - graph.tasks))
                prices.append(item.lateness_price)
                members.append([node])
    if not rows:
        return _NO_DUES
    moment, project_numbers, milestones = ints(rows).reshape(-1, 3).T.copy()
    offsets = offsets_of(ints([len(row) for row in members]))
    flat = ints(list(chain.from_iterable(members)))
    return Dues(moment, np.array(prices, np.float64), project_numbers, milestones, offsets, flat)
