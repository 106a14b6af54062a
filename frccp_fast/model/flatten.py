"""From the parts of an instance to its arrays, with the checks that span several parts."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from frccp_fast.model import limits, network
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, fewest_periods, offsets_of
from frccp_fast.model.parts import Project, Resource
from frccp_fast.support.errors import InputError, blamed_on, unknown


def flatten(
    periods: int, resources: Sequence[Resource], projects: Sequence[Project]
) -> InstanceArrays:
    tasks = [task for project in projects for task in project.tasks]
    if not resources:
        raise InputError("there are no resources; add at least one")
    check_size("tasks", len(tasks), limits.MAX_TASKS)
    check_size("resources", len(resources), limits.MAX_RESOURCES)
    check_size("resources times periods", len(resources) * periods, limits.MAX_CELLS)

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
            local_order = _order(project, links)
            starts, ends = _windows(project, links, local_order, periods)
        base = len(order)
        predecessors += [[base + other for other in before] for before in links]
        order += [base + task for task in local_order]
        earliest += starts
        latest += ends
    slots = sum(latest) - sum(earliest) + len(tasks)
    check_size("periods open to tasks, summed over the tasks", slots, limits.MAX_SLOTS)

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


def check_size(what: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(f"too many {what}: {count:,}, where the limit is {most:,}")


def _ints(numbers: Sequence[int]) -> Ints:
    return np.array(numbers, np.int64)


def _capacity(resource: Resource, periods: int) -> Floats:
    steps = np.empty((periods, 3))
    for column, tier in enumerate(("regular", "overtime", "hired")):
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
        rows.append({resource_numbers[name]: share for name, share in loaded if share > 0})
    return rows


def _links(project: Project) -> list[list[int]]:
    numbers = {task.name: j for j, task in enumerate(project.tasks)}
    for task in project.tasks:
        for name in task.after:
            if name not in numbers:
                with blamed_on(f"task {task.name!r}"):
                    raise unknown("predecessor", name, numbers)
    return [[numbers[name] for name in dict.fromkeys(task.after)] for task in project.tasks]


def _path(project: Project, tasks: Sequence[int]) -> str:
    return " -> ".join(project.tasks[task].name for task in tasks)


def _order(project: Project, links: network.Links) -> list[int]:
    order = network.topological_order(links)
    if len(order) < len(links):
        cycle = _path(project, network.find_cycle(links, order))
        raise InputError(f"tasks wait for each other in a cycle: {cycle}; remove one link")
    return order


def _windows(
    project: Project, links: network.Links, order: Sequence[int], periods: int
) -> tuple[list[int], list[int]]:
    """Each task's earliest start and latest end, counted from 1."""
    tasks = project.tasks
    due = min(periods, project.deadline or periods)
    lengths = fewest_periods(np.array([task.min_duration for task in tasks])).tolist()
    releases = [max(project.release, task.release or 1) for task in tasks]
    deadlines = [min(due, task.deadline or due) for task in tasks]
    starts = network.earliest_starts(links, order, lengths, releases)
    ends = [start + length - 1 for start, length in zip(starts, lengths, strict=True)]
    if late := [j for j, end in enumerate(ends) if end > deadlines[j]]:
        worst = max(late, key=lambda j: ends[j] - deadlines[j])
        critical = network.critical_chain(links, lengths, starts, worst)
        raise InputError(
            f"the deadline, period {deadlines[worst]}, cannot be met: the earliest possible end "
            f"of task {tasks[worst].name!r} is period {ends[worst]}. The critical chain, from "
            f"period {starts[critical[0]]}, is {_path(project, critical)}. "
            "Move the deadline or shorten the chain"
        )
    return starts, network.latest_ends(links, order, lengths, deadlines)
