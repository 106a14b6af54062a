"""Small portfolios for one round, each planned as early as it can be."""

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Task

CREW = Resource("crew", 100, 20, 30, costs=(1, 2, 3))


def task(name, periods, *after, **more):
    return Task(name, 100 * periods, {"crew": 1}, periods, after, **more)


def boat(*tasks, periods=20, calendar=None, **more):
    instance = Instance(periods, [CREW], [Project("boat", tasks, **more)], "yard", calendar)
    return instance, Plan.from_slots(instance, instance.arrays.earliest_slots())


def rows(**done):
    return [{"project": "boat", "task": name, "done": part} for name, part in done.items()]


def replan(start, now, progress=None, **more):
    """`start` is an instance with its plan, or the last round. The plan is only repaired."""
    given = (start.instance, start.plan) if isinstance(start, frccp.Round) else start
    return frccp.replan(*given, now, progress, **{"time_limit": 0} | more)


def part(made, name):
    project = made.instance.projects[0]
    return next(item for item in (*project.tasks, *project.milestones) if item.name == name)


def earliest_end(made, name):
    graph = made.instance.graph
    return graph.earliest_finish[[item.name for _, item in graph.nodes].index(name)]
