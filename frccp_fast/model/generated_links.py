"""What the generator can add to plain networks: other link types, milestones and shared links."""

import numpy as np

from frccp_fast.model.links import Link
from frccp_fast.model.parts import Milestone, Project, Task

# Each type with its chance, and its least and greatest lag.
_KINDS = (("SS", 0.4, 0, 3), ("FF", 0.25, 0, 3), ("FS", 0.3, -2, 3), ("SF", 0.05, 1, 6))


def with_link_types(project: Project, share: float, rng: np.random.Generator) -> Project:
    """About this share of the links gets a type and a lag."""
    chances = [chance for _, chance, _, _ in _KINDS]

    def varied(link: Link) -> Link:
        if rng.random() >= share:
            return link
        kind, _, least, most = _KINDS[rng.choice(len(_KINDS), p=chances)]
        lags = [lag for lag in range(least, most + 1) if lag or kind != "FS"]
        return Link(link.task, kind, int(rng.choice(lags)))

    return project.replace(tasks=[t.replace(after=map(varied, t.links)) for t in project.tasks])


def with_milestones(project: Project, count: int) -> Project:
    """Each ends an equal run of tasks: it follows their last three, and precedes the next."""
    tasks, milestones = list(project.tasks), []
    for number in range(1, count + 1):
        end = -(-len(tasks) * number // count)
        milestones.append(Milestone(f"m{number}", [task.name for task in tasks[:end][-3:]]))
        if end < len(tasks):
            tasks[end] = _also_after(tasks[end], Link(f"m{number}"))
    return project.replace(tasks=tasks, milestones=milestones)


def with_cross_links(
    projects: list[Project], count: int, rng: np.random.Generator
) -> list[Project]:
    """Each runs from a task of one project to a task, no earlier in its list, of a later one."""
    tasks = [list(project.tasks) for project in projects]
    for _ in range(count):
        source, target = sorted(rng.choice(len(projects), 2, replace=False))
        before, after = sorted(rng.integers(len(tasks[0]), size=2))
        link = Link(tasks[source][before].name, project=projects[source].name)
        tasks[target][after] = _also_after(tasks[target][after], link)
    return [project.replace(tasks=own) for project, own in zip(projects, tasks, strict=True)]


def _also_after(task: Task, link: Link) -> Task:
    return task if link in task.after else task.replace(after=(*task.after, link))
