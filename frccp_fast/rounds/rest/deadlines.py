"""Deadlines that can no longer hold move to the first period that can."""

from frccp_fast.model import limits, steps
from frccp_fast.model.changes import resource_within
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.graph import Graph, name_in_path
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Milestone, Task
from frccp_fast.replanning.ledger import MissedDeadline


def with_possible_deadlines(
    instance: Instance, now: int
) -> tuple[Instance, tuple[MissedDeadline, ...]]:
    """All of them can hold together, since one plan does everything at its earliest."""
    graph, ends = instance.graph, instance.graph.earliest_finish.tolist()
    periods = max(instance.periods, now, *ends)
    if periods == instance.periods and not (graph.earliest_finish > graph.deadline).any():
        return instance, ()
    limits.check_sizes(0, len(instance.resources), periods)
    missed: list[MissedDeadline] = []
    parts: dict[tuple[str, str], Task | Milestone] = {}
    last: dict[str, int] = {}
    for node in graph.order.tolist():
        project, item = graph.nodes[node]
        if ends[node] >= ends[last.setdefault(project.name, node)]:
            last[project.name] = node
        if item.deadline and item.deadline < ends[node]:
            missed.append(_missed(graph, node, item.name, item.deadline))
            item = item.replace(deadline=ends[node])
        parts[graph.key(node)] = item
    projects = []
    for project in instance.projects:
        # A longer horizon is no more time for the projects that do not need it.
        deadline = project.last_period(instance.periods)
        if project.name in last and deadline < ends[last[project.name]]:
            missed.append(_missed(graph, last[project.name], "", deadline))
            deadline = missed[-1].earliest
        elif periods == instance.periods:
            deadline = project.deadline or periods
        projects.append(
            project.replace(
                tasks=[parts[project.name, task.name] for task in project.tasks],
                milestones=[parts[project.name, item.name] for item in project.milestones],
                deadline=deadline,
            )
        )
    resources = [resource_within(each, periods, instance) for each in instance.resources]
    missed.sort(key=lambda each: (each.name != "", -each.periods_late))
    with deadlines_unchecked():
        moved = instance.replace(periods=periods, resources=resources, projects=projects)
    return moved, tuple(missed)


def _missed(graph: Graph, node: int, name: str, deadline: int) -> MissedDeadline:
    links = steps.critical_links(graph.links, graph.early, graph.release, node)
    project = graph.nodes[node][0]
    chain = tuple(name_in_path(graph.nodes[n], project) for n in (*graph.links.before[links], node))
    return MissedDeadline(project.name, name, deadline, int(graph.earliest_finish[node]), chain)
