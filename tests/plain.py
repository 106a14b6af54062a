"""The model in plain Python: the slow twin that the kernels are compared with.

It reads only an instance's public parts. `fractions` is indexed [task][period], both from 0.
"""

import math
from itertools import accumulate, product

from frccp_fast.model.scores import Scores

TOLERANCE = 1e-9


def tasks_of(instance):
    return [(project, task) for project in instance.projects for task in project.tasks]


def dates(instance, project, task):
    """The task's own release and deadline, counted from 1."""
    deadlines = [instance.periods, project.deadline, task.deadline]
    return max(project.release, task.release or 1), min(filter(None, deadlines))


def hours_in(hours, period):
    return hours[period] if isinstance(hours, tuple) else math.inf if hours is None else hours


def limits(resource, period):
    """κ1, κ2 and κ3."""
    kinds = resource.regular, resource.overtime, resource.hired
    return tuple(accumulate(hours_in(hours, period) for hours in kinds))


def prices(instance, resource):
    """The prices of the three tiers, and of unmet hours."""
    highest = max(price or 0 for other in instance.resources for price in other.costs)
    unmet = 10 * highest if resource.unmet_price is None else resource.unmet_price
    return [unmet if price is None else price for price in resource.costs] + [unmet]


def workload(instance, fractions):
    """The fuzzy load, indexed [resource][period][point]."""
    loads = {r.name: [[0.0] * 4 for _ in range(instance.periods)] for r in instance.resources}
    for (_, task), row in zip(tasks_of(instance), fractions, strict=True):
        busy = [(period, float(fraction)) for period, fraction in enumerate(row) if fraction]
        for (name, share), (period, fraction), m in product(task.shares.items(), busy, range(4)):
            loads[name][period][m] += task.work[m] * share * fraction
    return list(loads.values())


def tier_hours(load, cell_limits, prices, subcontracted=math.inf):
    """A crisp load's hours in each tier, the cheapest filled first. A fourth price is for unmet."""
    regular, with_overtime, with_hired = cell_limits
    room = [with_overtime - regular, with_hired - with_overtime, subcontracted, math.inf]
    hours = [0.0] * len(prices)
    for tier in sorted(range(len(prices)), key=lambda tier: prices[tier]):
        hours[tier] = max(0.0, min(room[tier], load - regular - sum(hours)))
    return hours


def price(load, cell_limits, prices, subcontracted=math.inf):
    hours = tier_hours(load, cell_limits, prices, subcontracted)
    return sum(h * p for h, p in zip(hours, prices, strict=True))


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
    price_lists = [prices(instance, resource) for resource in instance.resources]
    all_free = not any(any(listed[:3]) for listed in price_lists)
    cost = defuzzified = lateness_cost(instance, fractions)
    r1 = r2 = weights = 0.0
    rows = zip(instance.resources, price_lists, workload(instance, fractions), strict=True)
    for resource, listed, loads in rows:
        for period, load in enumerate(loads):
            cell = limits(resource, period)
            terms = cell, listed, hours_in(resource.subcontracted, period)
            cost += sum(q[m] * price(load[m], *terms) for m in range(4))
            defuzzified += price(sum(q[m] * load[m] for m in range(4)), *terms)
            for limit, tier_price in zip(cell, listed[:3], strict=True):
                weight = 1.0 if all_free else tier_price
                weights += weight
                for edge, caution in ((load[:2], 1 - beta), (load[2:], beta)):
                    r1 += weight * caution * ramp(limit, *edge)
                    r2 += weight * caution / (1 + area(limit, *edge))
    return Scores(cost, defuzzified, r1 / weights, r2 / weights)


def value(instance, fractions, objective, beta=0.6):
    return objective.value(scores(instance, fractions, beta))


def moments(task, row, lag):
    """The start and finish of a task with some work: as a predecessor, and as a successor."""
    busy = [t for t, fraction in enumerate(row, 1) if fraction]
    steps = math.ceil(task.min_duration - TOLERANCE)
    k = min(max(lag, 1), steps)
    done = list(enumerate(accumulate(row), 1))[busy[0] - 1 : busy[-1]]
    head = [t for t, part in done if part >= k / task.min_duration - TOLERANCE]
    tail = [t for t, part in done if part > (steps - k) / task.min_duration + TOLERANCE]
    return (
        {"S": min(head, default=busy[-1]) - k, "F": busy[-1]},
        {"S": busy[0] - 1, "F": min(tail, default=busy[-1]) - 1 + k},
    )


class Timeline:
    """The moments of a plan. A task without any work binds nothing, and finishes at 0."""

    def __init__(self, instance, fractions):
        self.instance = instance
        self.rows = dict(zip(instance.task_keys, fractions, strict=True))
        self.items = {
            (p.name, item.name): (p, item)
            for p in instance.projects
            for item in p.tasks + p.milestones
        }
        self._finishes = {}

    def finish(self, key):
        if key not in self._finishes:
            project, item = self.items[key]
            if key in self.rows:
                found = [0, *(t for t, fraction in enumerate(self.rows[key], 1) if fraction)]
            else:
                found = [dates(self.instance, project, item)[0] - 1]
                found += [self.allowed(project, link) for link in item.links]
            self._finishes[key] = max(found)
        return self._finishes[key]

    def allowed(self, project, link):
        """The earliest moment that a link into this project allows."""
        key = link.project or project.name, link.task
        if key not in self.rows:
            return self.finish(key) + link.lag
        if not any(self.rows[key]):
            return -math.inf
        return moments(self.items[key][1], self.rows[key], link.lag)[0][link.type[0]] + link.lag

    def keeps_links(self, project, task):
        row = self.rows[project.name, task.name]
        return not any(row) or all(
            moments(task, row, link.lag)[1][link.type[1]] >= self.allowed(project, link)
            for link in task.links
        )

    def end(self, project):
        items = project.tasks + project.milestones
        return max((self.finish((project.name, item.name)) for item in items), default=0)


def lateness_cost(instance, fractions):
    timeline, cost = Timeline(instance, fractions), 0.0
    for project in instance.projects:
        if project.due_period:
            cost += project.lateness_price * max(0, timeline.end(project) - project.due_period)
        for item in project.milestones:
            if item.due:
                moment = timeline.finish((project.name, item.name))
                cost += item.lateness_price * max(0, moment - item.due)
    return cost


def violations(instance, fractions):
    """Every broken rule, as (rule, number). A feasible plan gives an empty list.

    Milestones are numbered on from the tasks.
    """
    timeline, found = Timeline(instance, fractions), []
    for j, (project, task) in enumerate(tasks_of(instance)):
        row = fractions[j]
        own = [t for t, fraction in enumerate(row, 1) if fraction > 0]
        release, deadline = dates(instance, project, task)
        holds = {
            "negative": min(row) >= 0,
            "sum": abs(sum(row) - 1) <= TOLERANCE,
            "min_duration": max(row) <= 1 / task.min_duration + TOLERANCE,
            "release": all(t >= release for t in own),
            "deadline": all(t <= deadline for t in own),
            "precedence": timeline.keeps_links(project, task),
        }
        found += [(rule, j) for rule, held in holds.items() if not held]
    for j, key in enumerate(instance.milestone_keys, len(fractions)):
        if timeline.finish(key) > dates(instance, *timeline.items[key])[1]:
            found.append(("milestone", j))
    return found


def assert_feasible(instance, fractions):
    found = violations(instance, fractions)
    keys = instance.task_keys + instance.milestone_keys
    assert not found, [(rule, keys[j]) for rule, j in found]
