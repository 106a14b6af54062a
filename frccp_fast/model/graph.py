"""The tasks and milestones of some projects as one network, even if it misses its dates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frccp_fast.model import network
from frccp_fast.model.arrays import Ints, fewest_periods
from frccp_fast.model.flat_parts import FS, Links
from frccp_fast.model.links import LINK_TYPES, Link
from frccp_fast.model.parts import Milestone, Project, Task
from frccp_fast.model.steps import Demands, forward
from frccp_fast.support.errors import InputError, unknown

_SHOWN_AT_EACH_END = 20

Key = tuple[str, str]
Node = tuple[Project, Task | Milestone]


class NetworkError(InputError):
    """A fault that involves several parts, with the one at which it shows."""

    key: Key  # the project, and the task or milestone
    field: str  # "after" or "deadline"


def network_error(message: str, key: Key, field: str) -> NetworkError:
    error = NetworkError(f"project {key[0]!r}: {message}")
    error.key, error.field = key, field
    return error


@dataclass(frozen=True, eq=False)
class Graph:
    """Nodes and moments are as in `flat_parts`."""

    nodes: Sequence[Node]
    tasks: int
    project: Ints
    steps: Ints
    release: Ints  # the first moment that its own and its project's release allow
    deadline: Ints  # and the last, within the horizon
    links: Links
    order: Ints  # each node after its predecessors

    @classmethod
    def of(cls, projects: Sequence[Project], periods: int) -> "Graph":
        nodes: list[Node] = [(p, task) for p in projects for task in p.tasks]
        tasks = len(nodes)
        nodes += [(p, milestone) for p in projects for milestone in p.milestones]
        numbers = {project.name: number for number, project in enumerate(projects)}
        project = ints([numbers[p.name] for p, _ in nodes])
        durations = [item.min_duration if isinstance(item, Task) else 0 for _, item in nodes]
        lengths = np.array(durations, np.float64)
        counts = fewest_periods(lengths)
        into = _links_into(nodes, projects)
        columns = ints([x for rows in into for row in rows for x in row]).reshape(-1, 4).T.copy()
        links = Links.of(columns, counts, lengths)
        order = _order(nodes, [[row[0] for row in rows] for rows in into])
        if len(projects) > 1 and (project[links.before] == project[links.after]).all():
            order = order[project[order].argsort(kind="stable")]
        release = ints([max(p.release, item.release or 1) - 1 for p, item in nodes])
        last = [min(periods, p.deadline or periods, x.deadline or periods) for p, x in nodes]
        return cls(nodes, tasks, project, counts, release, ints(last), links, order)

    @cached_property
    def early(self) -> Demands:
        return forward(self.links, self.order, self.release)

    @cached_property
    def earliest_finish(self) -> Ints:
        """By node, the earliest moment at which it can finish. Deadlines play no part."""
        return self.early.met(self.release) + self.steps

    def key(self, node: int) -> Key:
        project, item = self.nodes[node]
        return project.name, item.name

    def kind(self, node: int) -> str:
        return "task" if node < self.tasks else "milestone"

    def label(self, node: int) -> str:
        project, name = self.key(node)
        return f"{self.kind(node)} {name!r} of project {project!r}"

    def name(self, node: int, seen_from: int) -> str:
        """Quoted, and with its project if that is not the other node's."""
        project, name = self.key(node)
        at_home = self.project[node] == self.project[seen_from]
        return repr(name) if at_home else f"{name!r} of project {project!r}"


def ints(numbers: Sequence[int] | Sequence[Sequence[int]]) -> Ints:
    return np.array(numbers, np.int64)


def path_text(names: Sequence[str]) -> str:
    if (hidden := len(names) - 2 * _SHOWN_AT_EACH_END) > 1:
        names = [*names[:_SHOWN_AT_EACH_END], f"({hidden:,} more)", *names[-_SHOWN_AT_EACH_END:]]
    return " -> ".join(names)


def name_in_path(node: Node, home: Project) -> str:
    project, item = node
    return item.name if project is home else f"{item.name} [{project.name}]"


def cycle_text(names: Sequence[str]) -> str:
    return f"tasks wait for each other in a cycle: {path_text(names)}; remove one link"


def _links_into(nodes: Sequence[Node], projects: Sequence[Project]) -> list[list[tuple[int, ...]]]:
    """For each node its distinct links, as predecessor, successor, type and lag."""
    numbers: dict[str, dict[str, int]] = {project.name: {} for project in projects}
    for j, (project, item) in enumerate(nodes):
        numbers[project.name][item.name] = j
    into = []
    for j, (project, item) in enumerate(nodes):
        own = numbers[project.name]
        rows: set[tuple[int, ...]] = set()
        for entry in item.after:
            if isinstance(entry, str) and entry in own:
                rows.add((own[entry], j, FS, 0))
                continue
            link = Link(entry) if isinstance(entry, str) else entry
            home = link.project or project.name
            if link.task not in numbers.get(home, ()):
                raise _unknown_predecessor(nodes[j], link, numbers)
            rows.add((numbers[home][link.task], j, LINK_TYPES.index(link.type), link.lag))
        into.append(sorted(rows))
    return into


def _unknown_predecessor(
    node: Node, link: Link, numbers: dict[str, dict[str, int]]
) -> NetworkError:
    project, item = node
    home = link.project or project.name
    if home not in numbers:
        error = unknown("project in a link", home, numbers)
    elif link.project:
        error = InputError(
            f"in project {home!r}: {unknown('predecessor', link.task, numbers[home])}"
        )
    else:
        error = unknown("predecessor", link.task, numbers[home])
    place = f"{type(item).__name__.lower()} {item.name!r}"
    return network_error(f"{place}: {error}", (project.name, item.name), "after")


def _order(nodes: Sequence[Node], predecessors: network.Links) -> Ints:
    order = network.topological_order(predecessors)
    if len(order) < len(nodes):
        cycle = [nodes[j] for j in network.find_cycle(predecessors, order)]
        home, item = cycle[0]
        words = cycle_text([name_in_path(node, home) for node in cycle])
        raise network_error(words, (home.name, item.name), "after")
    return ints(order)
