"""The model in plain Python: the slow twin that the kernels are compared with.

It reads only an instance's public parts. `fractions` is indexed [task][period], both from 0.
"""

from itertools import product

from frccp_fast.model.scores import Scores

TOLERANCE = 1e-9


def tasks_of(instance):
    return [(project, task) for project in instance.projects for task in project.tasks]


def dates(instance, project, task):
    """The task's own release and deadline, counted from 1."""
    deadlines = [instance.periods, project.deadline, task.deadline]
    return max(project.release, task.release or 1), min(filter(None, deadlines))


def limits(resource, period):
    """κ1, κ2 and κ3."""
    regular, overtime, hired = (
        hours[period] if isinstance(hours, tuple) else hours
        for hours in (resource.regular, resource.overtime, resource.hired)
    )
    return regular, regular + overtime, regular + overtime + hired


def workload(instance, fractions):
    """The fuzzy load, indexed [resource][period][point]."""
    loads = {r.name: [[0.0] * 4 for _ in range(instance.periods)] for r in instance.resources}
    for (_, task), row in zip(tasks_of(instance), fractions, strict=True):
        busy = [(period, float(fraction)) for period, fraction in enumerate(row) if fraction]
        for (name, share), (period, fraction), m in product(task.shares.items(), busy, range(4)):
            loads[name][period][m] += task.work[m] * share * fraction
    return list(loads.values())


def tier_hours(load, cell_limits, prices):
    """Overtime, hired and subcontracted hours for a crisp load, the cheapest filled first."""
    room = [cell_limits[1] - cell_limits[0], cell_limits[2] - cell_limits[1], float("inf")]
    hours = [0.0, 0.0, 0.0]
    for tier in sorted(range(3), key=lambda tier: prices[tier]):
        hours[tier] = max(0.0, min(room[tier], load - cell_limits[0] - sum(hours)))
    return hours


def price(load, cell_limits, prices):
    return sum(h * p for h, p in zip(tier_hours(load, cell_limits, prices), prices, strict=True))


def ramp(limit, low, high):
    """Π for the edge (W1, W2), and N for (W3, W4)."""
    if high - limit <= TOLERANCE * max(1.0, limit):
        return 1.0
    return (limit - low) / (high - low) if limit > low else 0.0


def area(limit, low, high):
    """S' for the edge (W1, W2), and S for (W3, W4)."""
    if low < limit < high:
        return (high - limit) * (high - limit) / (high - low) / 2
    return max(0.0, (low + high) / 2 - limit)


def scores(instance, fractions, beta=0.6):
    """The four scores, whether or not the plan is feasible."""
    q = [(1 - beta) / 2, (1 - beta) / 2, beta / 2, beta / 2]
    all_free = all(max(resource.costs) == 0 for resource in instance.resources)
    cost = defuzzified = r1 = r2 = weights = 0.0
    for resource, loads in zip(instance.resources, workload(instance, fractions), strict=True):
        for period, load in enumerate(loads):
            cell = limits(resource, period)
            cost += sum(q[m] * price(load[m], cell, resource.costs) for m in range(4))
            defuzzified += price(sum(q[m] * load[m] for m in range(4)), cell, resource.costs)
            for limit, tier_price in zip(cell, resource.costs, strict=True):
                weight = 1.0 if all_free else tier_price
                weights += weight
                for edge, caution in ((load[:2], 1 - beta), (load[2:], beta)):
                    r1 += weight * caution * ramp(limit, *edge)
                    r2 += weight * caution / (1 + area(limit, *edge))
    return Scores(cost, defuzzified, r1 / weights, r2 / weights)


def value(instance, fractions, objective, beta=0.6):
    return objective.value(scores(instance, fractions, beta))


def violations(instance, fractions):
    """Every broken rule, as (rule, task number). A feasible plan gives an empty list."""
    tasks = tasks_of(instance)
    busy = {
        (project.name, task.name): [t for t, fraction in enumerate(row, 1) if fraction > 0]
        for (project, task), row in zip(tasks, fractions, strict=True)
    }
    found = []
    for j, (project, task) in enumerate(tasks):
        row, own = fractions[j], busy[project.name, task.name]
        release, deadline = dates(instance, project, task)
        before = [t for name in task.after for t in busy[project.name, name]]
        holds = {
            "negative": min(row) >= 0,
            "sum": abs(sum(row) - 1) <= TOLERANCE,
            "min_duration": max(row) <= 1 / task.min_duration + TOLERANCE,
            "release": all(t >= release for t in own),
            "deadline": all(t <= deadline for t in own),
            "precedence": not (own and before) or max(before) < own[0],
        }
        found += [(rule, j) for rule, held in holds.items() if not held]
    return found


def assert_feasible(instance, fractions):
    found = violations(instance, fractions)
    assert not found, [(rule, instance.task_keys[j]) for rule, j in found]
