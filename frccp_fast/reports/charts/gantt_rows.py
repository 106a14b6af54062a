"""The rows of a Gantt chart: each task and milestone or, for a large plan, the chief ones."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.flat_parts import FS
from frccp_fast.model.links import LINK_TYPES
from frccp_fast.model.parts import Milestone
from frccp_fast.reports.data import ReportData

MOST_TASKS = 500
MOST_PROJECTS = 200
_CHIEF_PART = 0.3  # of MOST_TASKS, in a large plan: for milestones, and for tasks that hold an end


class Arrow(NamedTuple):
    """A link into a row."""

    before: int  # the predecessor's node
    name: str  # its name, with its project if that is another
    type: str
    lag: int
    binds: bool
    is_plain: bool


class Row(NamedTuple):
    """`intensity` runs from 0 to 1, for each period from `start`. A heading has none."""

    project: str
    task: str | None  # None for a project's own row
    release: int
    deadline: int
    start: int
    end: int  # a milestone is reached at the end of this period, and has no other
    intensity: Floats = np.empty(0)
    waits: bool = False  # it takes time and no hours
    due: int | None = None
    node: int | None = None
    arrows: tuple[Arrow, ...] = ()

    @property
    def is_milestone(self) -> bool:
        return self.task is not None and self.end < self.start

    @property
    def is_heading(self) -> bool:
        return self.task is None and not len(self.intensity)


def is_large(report: ReportData) -> bool:
    return report.instance.arrays.nodes > MOST_TASKS


def gantt_rows(report: ReportData, project: str | None = None) -> list[Row]:
    """Projects in file order, each with its tasks and milestones in the order of their starts."""
    graph = report.instance.graph
    members = defaultdict(list)
    for node in np.argsort(graph.project, kind="stable").tolist():
        if project in (None, graph.nodes[node][0].name):
            members[int(graph.project[node])].append(node)
    groups = list(members.values())
    is_summed = project is None and is_large(report)
    shown = groups
    if is_summed:
        work = [-report.loading.expected_work[_tasks(report, g)].sum() for g in groups]
        groups = [groups[n] for n in np.sort(np.argsort(work, kind="stable")[:MOST_PROJECTS])]
        shown = _chief(report, groups)
    rows = []
    for group, nodes in zip(groups, shown, strict=True):
        rows.append(_project_row(report, group, is_summed))
        rows += sorted((_row(report, node) for node in nodes), key=lambda r: (r.start, r.end))
    return rows


def _tasks(report: ReportData, group: Sequence[int]) -> list[int]:
    return [node for node in group if node < report.instance.arrays.tasks]


def _chief(report: ReportData, groups: list[list[int]]) -> list[list[int]]:
    """Milestones, first those with dates; and if they are few, the chains that hold the ends."""
    graph, most = report.instance.graph, int(_CHIEF_PART * MOST_TASKS)
    marks = {n: item for g in groups for n in g if isinstance(item := graph.nodes[n][1], Milestone)}
    from_end = {node: rank for group in groups for rank, node in enumerate(reversed(group))}
    by_weight = sorted(marks, key=lambda n: (not marks[n].due, not marks[n].deadline, from_end[n]))
    chosen = set(by_weight[:most])
    chains = {node for group in groups for node in _holding_the_end(report, group)}
    chosen |= chains if len(chains) <= most else set()
    return [[node for node in group if node in chosen] for group in groups]


def _holding_the_end(report: ReportData, group: list[int]) -> list[int]:
    """Back from the last to finish, along links that bind. None where it stands alone."""
    arrays, timing = report.instance.arrays, report.loading.timing
    chain = [max(group, key=lambda node: timing.finish[node])]
    while True:
        into = slice(*arrays.link_offsets[chain[-1] : chain[-1] + 2])
        binding = arrays.links.before[into][timing.slack[into] == 0]
        if not len(binding):
            return chain if chain[1:] else []
        chain.append(int(binding[timing.finish[binding].argmax()]))


def _fractions(report: ReportData, task: int) -> Floats:
    return report.plan.values[report.plan.offsets[task] : report.plan.offsets[task + 1]]


def _row(report: ReportData, node: int) -> Row:
    """A task's intensity is the part of its fastest pace."""
    arrays, graph = report.instance.arrays, report.instance.graph
    end, item = int(report.loading.timing.finish[node]), graph.nodes[node][1]
    dates = int(graph.release[node]) + 1, int(graph.deadline[node]), end + 1, end
    row = Row(*graph.key(node), *dates, node=node, arrows=_arrows(report, node))
    if isinstance(item, Milestone):
        return row._replace(due=item.due)
    pace = _fractions(report, node) / arrays.max_fraction[node]
    return row._replace(start=end - len(pace) + 1, intensity=pace, waits=item.work[-1] == 0)


def _arrows(report: ReportData, node: int) -> tuple[Arrow, ...]:
    arrays, graph = report.instance.arrays, report.instance.graph
    links, arrows = arrays.links, []
    for link in range(*arrays.link_offsets[node : node + 2]):
        before, kind, lag = int(links.before[link]), links.type[link], int(links.lag[link])
        project, name = graph.key(before)
        at_home = graph.project[before] == graph.project[node]
        binds, is_plain = report.loading.timing.slack[link] == 0, kind == FS and not lag and at_home
        name = name if at_home else f"{project} / {name}"
        arrows.append(Arrow(before, name, LINK_TYPES[kind], lag, bool(binds), bool(is_plain)))
    return tuple(arrows)


def _project_row(report: ReportData, group: list[int], is_summed: bool) -> Row:
    """Summed, its intensity is the part of the hours of the project's busiest period."""
    project, tasks = report.instance.graph.nodes[group[0]][0], _tasks(report, group)
    end = int(report.loading.timing.finish[group].max())
    start = int(report.plan.first[tasks].min(initial=end)) + 1
    hours = np.zeros(end - start + 1 if is_summed else 0)
    for j in tasks if is_summed else ():
        fractions, offset = _fractions(report, j), report.plan.first[j] + 1 - start
        hours[offset : offset + len(fractions)] += report.loading.expected_work[j] * fractions
    dates = project.release, project.last_period(report.instance.periods), start, end
    intensity = hours / (hours.max(initial=0) or 1.0)
    return Row(project.name, None, *dates, intensity, due=project.due_period)
