"""PSPLIB, Patterson and MPLIB instances, converted to capacity planning."""

from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from frccp_fast.files.library_text import parse_library
from frccp_fast.model import limits, network
from frccp_fast.model.flatten import earliest_end, order_of
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Costs, Project, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on

_PRICES = Costs(1.0, 1.5, 2.5)


class _Job(NamedTuple):
    project: int  # from 1, as in the file
    number: int  # within its project, from 1
    duration: int
    demands: list[int]
    after: list[int]  # places in the list of all jobs
    release: int


def read_library(path: Path, deadline: int | None) -> Instance:
    """Projects are named P1, P2, ..., resources R1, R2, ... and tasks by their job number."""
    data = parse_library(path)
    with blamed_on(path):
        limits.check_sizes(len(data.activities), len(data.resources), 1)
        if not all(resource.renewable for resource in data.resources):
            raise InputError("it has non-renewable resources; only renewable ones can be planned")
        resources = [
            Resource(f"R{i}", resource.capacity, costs=_PRICES)
            for i, resource in enumerate(data.resources, 1)
        ]
        projects = _projects(_bridged(_jobs(data)))
        if deadline is None:
            raise InputError(
                "this format has no deadline; give one with --deadline, or deadline= in Python. "
                f"The critical path ends in period {max(map(earliest_end, projects), default=1)}"
            )
        periods = values.whole_number("deadline", deadline, 1, limits.MAX_PERIODS)
        dated = [project.replace(deadline=periods) for project in projects]
        return Instance(periods, resources, dated, path.stem)


def _jobs(data: Any) -> list[_Job]:
    jobs = []
    for p, project in enumerate(data.projects, 1):
        for number, index in enumerate(project.activities, 1):
            mode = data.activities[index].modes[0]
            if min(mode.duration, project.release_date, *mode.demands) < 0:
                raise InputError(f"job {number} has a negative duration, demand or release date")
            jobs.append(_Job(p, number, mode.duration, mode.demands, [], project.release_date + 1))
    for j, activity in enumerate(data.activities):
        for successor in activity.successors:
            if not 0 <= successor < len(jobs):
                raise InputError(
                    f"job {j + 1} has the successor {successor + 1}; jobs run to {len(jobs)}"
                )
            jobs[successor].after.append(j)
    return jobs


def _bridged(jobs: list[_Job]) -> list[_Job]:
    """Each job takes over the links and releases of the jobs of no duration before it."""
    several = bool(jobs) and jobs[-1].project > 1
    links = [job.after for job in jobs]
    order = order_of([_name(job, several) for job in jobs], links)
    after = network.bridged(links, order, [job.duration > 0 for job in jobs])
    releases = [job.release for job in jobs]
    for j in order:
        releases[j] = max([releases[j], *(releases[k] for k in links[j] if not jobs[k].duration)])
    return [job._replace(after=after[j], release=releases[j]) for j, job in enumerate(jobs)]


def _projects(jobs: list[_Job]) -> list[Project]:
    """Predecessors must be in one project, so projects with links between them are joined."""
    joined = {job.project: {job.project} for job in jobs}
    for job in jobs:
        for other in (jobs[k].project for k in job.after):
            if other not in joined[job.project]:
                union = joined[job.project] | joined[other]
                joined.update(dict.fromkeys(union, union))
    members = defaultdict(list)
    for job in jobs:
        members[min(joined[job.project])].append(job)
    return [_project(sorted(joined[first]), own, jobs) for first, own in members.items()]


def _project(numbers: list[int], own: list[_Job], jobs: list[_Job]) -> Project:
    release, several = min(job.release for job in own), len(numbers) > 1
    tasks = [
        Task(
            _name(job, several),
            work=job.duration * sum(job.demands),
            shares={f"R{i}": d / sum(job.demands) for i, d in enumerate(job.demands, 1) if d},
            min_duration=job.duration,
            after=[_name(jobs[k], several) for k in job.after],
            release=job.release if job.release > release else None,
        )
        for job in own
        if job.duration
    ]
    return Project("+".join(f"P{number}" for number in numbers), tasks, release)


def _name(job: _Job, with_project: bool) -> str:
    return f"{job.project}:{job.number}" if with_project else str(job.number)
