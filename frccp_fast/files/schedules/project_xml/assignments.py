"""A plan's hours as Project's assignments, with the work of each period."""

from collections.abc import Iterator, Mapping

import numpy as np

from frccp_fast.files.schedules.project_xml.elements import element, span, stamp
from frccp_fast.files.schedules.project_xml.timetable import Timetable
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Task
from frccp_fast.model.plan import Plan

_CONTOURED, _REMAINING_WORK, _BY_DAY = 8, 1, 2


def assignments(
    instance: Instance, plan: Plan, table: Timetable, numbers: Mapping[tuple[str, str], int]
) -> Iterator[str]:
    resources = {resource.name: number for number, resource in enumerate(instance.resources, 1)}
    tasks = [task for project in instance.projects for task in project.tasks]
    number = 0
    for j, (key, task) in enumerate(zip(instance.task_keys, tasks, strict=True)):
        start, finish = int(plan.first[j]), int(plan.last[j]) + 1
        done = plan.values[plan.offsets[j] : plan.offsets[j + 1]].cumsum()
        edges = [*map(table.start_stamp, range(start, finish)), stamp(table.finish(finish))]
        for resource, seconds in likely_seconds(task).items():
            number += 1
            # The running sum is rounded, so that the pieces add up exactly.
            pieces = np.diff(np.rint(seconds * done / done[-1]), prepend=0)
            yield element(
                "Assignment",
                UID=number,
                TaskUID=numbers[key],
                ResourceUID=resources[resource],
                Finish=edges[-1],
                RegularWork=span(seconds),
                RemainingWork=span(seconds),
                Start=edges[0],
                Units=pieces.max() / 60 / max(1, table.minutes(start, start + 1)),
                Work=span(seconds),
                WorkContour=_CONTOURED,
                TimephasedData=list(_timephased(number, edges, pieces.tolist())),
            )


def likely_seconds(task: Task) -> dict[str, int]:
    likely = (task.work[1] + task.work[2]) / 2
    shares = task.shares.items()
    return {name: seconds for name, share in shares if (seconds := round(3600 * likely * share))}


def _timephased(assignment: int, edges: list[str], pieces: list[float]) -> Iterator[str]:
    """One record for each period of work, and one for each pause."""
    firsts = [t for t, piece in enumerate(pieces) if piece or t == 0 or pieces[t - 1]]
    for first, stop in zip(firsts, [*firsts[1:], len(pieces)], strict=True):
        yield (
            f"<TimephasedData><Type>{_REMAINING_WORK}</Type><UID>{assignment}</UID>"
            f"<Start>{edges[first]}</Start><Finish>{edges[stop]}</Finish><Unit>{_BY_DAY}</Unit>"
            f"<Value>{span(int(pieces[first]))}</Value></TimephasedData>\n"
        )
