"""From the parts of an instance to its arrays, with the checks that span several parts."""

import operator
from collections.abc import Sequence
from itertools import chain

import numpy as np

from frccp_fast.model import limits, network
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, fewest_periods, offsets_of
from frccp_fast.model.parts import HOUR_KINDS, Project, Resource
from frccp_fast.support.errors import InputError, blamed_on, unknown

_SHOWN_AT_EACH_END = 20


def flatten(
    periods: int, resources: Sequence[Resource], projects: Sequence[Project]
) -> InstanceArrays:
    tasks = [task for project in projects for task in project.tasks]
    if not resources:
        raise InputError("there are no resources; add at least one")
    limits.check_sizes(len(tasks), len(resources), periods)

    resource_numbers = {resource.name: i for i, resource in enumerate(resources)}
    predecessors: list[list[int]] = []
    shares: list[dict[int, float]] = []
    order: list[int] = []
    earliest: list[int] = []
    latest: list[int] = []
    for project in projects:
        with blamed_on(f"project {project.name!r}"):
            shares += _shares(project, resource_numbers)
            links = _links(project)
            local_order = order_of([task.name for task in project.tasks], links)
            starts, ends = _windows(project, links, local_order, periods)
        base = len(order)
        predecessors += [[base + other for other in before] for before in links]
        order += [base + task for task in local_order]
        earliest += starts
        latest += ends
    slots = sum(latest) - sum(earliest) + len(tasks)
    limits.check_size("periods open to tasks", slots, limits.MAX_SLOTS)

    return InstanceArrays(
        work=np.array([task.work for task in tasks], np.float64).reshape(-1, 4),
        min_duration=np.array([task.min_duration for task in tasks], np.float64),
        earliest=_ints(earliest) - 1,
        latest=_ints(latest) - 1,
        project=np.repeat(np.arange(len(projects)), _ints([len(p.tasks) for p in projects])),
        order=_ints(order),
        predecessor_offsets=offsets_of(_ints([len(before) for before in predecessors])),
        predecessors=_ints(list(chain.from_iterable(predecessors))),
        share_offsets=offsets_of(_ints([len(row) for row in shares])),
        share_resources=_ints(list(chain.from_iterable(shares))),
        shares=np.array([share for row in shares for share in row.values()], np.float64),
        capacity=np.array([_capacity(resource, periods) for resource in resources]),
        prices=np.array([resource.costs for resource in resources], np.float64),
        fixed_workload=np.zeros((len(resources), periods, 4)),
    )


def order_of(names: Sequence[str], links: network.Links) -> list[int]:
    """A project's tasks, each after its predecessors."""
    order = network.topological_order(links)
    if len(order) < len(links):
        cycle = _path([names[task] for task in network.find_cycle(links, order)])
        raise InputError(f"tasks wait for each other in a cycle: {cycle}; remove one link")
    return order


def earliest_end(project: Project) -> int:
    """The period in which the project's critical path ends."""
    links = _links(project)
    order = order_of([task.name for task in project.tasks], links)
    lengths = _lengths(project)
    starts = network.earliest_starts(links, order, lengths, _releases(project))
    return max(map(operator.add, starts, lengths), default=2) - 1


def _ints(numbers: Sequence[int]) -> Ints:
    return np.array(numbers, np.int64)


def _capacity(resource: Resource, periods: int) -> Floats:
    steps = np.empty((periods, 3))
    for column, tier in enumerate(HOUR_KINDS):
        hours = getattr(resource, tier)
        if isinstance(hours, tuple) and len(hours) != periods:
            raise InputError(
                f"resource {resource.name!r}: {tier} lists {len(hours)} numbers for {periods} "
                "periods; give one for each period, or a single number"
            )
        steps[:, column] = hours
    return steps.cumsum(axis=1)


def _shares(project: Project, resource_numbers: dict[str, int]) -> list[dict[int, float]]:
    rows = []
    for task in project.tasks:
        for name in task.shares:
            if name not in resource_numbers:
                with blamed_on(f"task {task.name!r}"):
                    raise unknown("resource", name, resource_numbers)
        loaded = task.shares.items() if task.work[-1] > 0 else ()
        # Sorted, so that equal instances give equal plans.
        rows.append(dict(sorted((resource_numbers[name], v) for name, v in loaded if v > 0)))
    return rows


def _links(project: Project) -> list[list[int]]:
    numbers = {task.name: j for j, task in enumerate(project.tasks)}
    for task in project.tasks:
        for name in task.after:
            if name not in numbers:
                with blamed_on(f"task {task.name!r}"):
                    raise unknown("predecessor", name, numbers)
    return [sorted({numbers[name] for name in task.after}) for task in project.tasks]


def _path(names: Sequence[str]) -> str:
    if (hidden := len(names) - 2 * _SHOWN_AT_EACH_END) > 1:
        names = [*names[:_SHOWN_AT_EACH_END], f"({hidden:,} more)", *names[-_SHOWN_AT_EACH_END:]]
    return " -> ".join(names)


def _lengths(project: Project) -> list[int]:
    return fewest_periods(np.array([task.min_duration for task in project.tasks])).tolist()


def _releases(project: Project) -> list[int]:
    return [max(project.release, task.release or 1) for task in project.tasks]


def _windows(
    project: Project, links: network.Links, order: Sequence[int], periods: int
) -> tuple[list[int], list[int]]:
    """Each task's earliest start and latest end, counted from 1."""
    tasks = project.tasks
    due = project.due(periods)
    lengths = _lengths(project)
    deadlines = [min(due, task.deadline or due) for task in tasks]
    starts = network.earliest_starts(links, order, lengths, _releases(project))
    ends = [start + length - 1 for start, length in zip(starts, lengths, strict=True)]
    if late := [j for j, end in enumerate(ends) if end > deadlines[j]]:
        worst = max(late, key=lambda j: ends[j] - deadlines[j])
        critical = network.critical_chain(links, lengths, starts, worst)
        raise InputError(
            f"the deadline, period {deadlines[worst]}, cannot be met: the earliest possible end "
            f"of task {tasks[worst].name!r} is period {ends[worst]}. The critical chain, from "
            f"period {starts[critical[0]]}, is {_path([tasks[j].name for j in critical])}. "
            "Move the deadline or shorten the chain"
        )
    return starts, network.latest_ends(links, order, lengths, deadlines)
