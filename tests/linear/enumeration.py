"""The optimum of a tiny instance, from one plain LP for each choice of windows."""

import itertools
import math

import numpy as np
from scipy.optimize import linprog

from tests import plain


def all_windows(instance):
    """Every choice of windows that leaves no period free between a task and its successors."""
    tasks = plain.tasks_of(instance)
    number = {(project.name, task.name): j for j, (project, task) in enumerate(tasks)}
    links = [(number[p.name, name], j) for j, (p, t) in enumerate(tasks) for name in t.after]
    dates = [plain.dates(instance, project, task) for project, task in tasks]
    arrays = instance.arrays
    choices = [
        range(first + 1, last - periods + 3)
        for first, last, periods in zip(
            arrays.earliest, arrays.latest, arrays.min_periods, strict=True
        )
    ]
    found = set()
    for starts in itertools.product(*choices):
        ends = [
            min([deadline] + [starts[b] - 1 for a, b in links if a == j])
            for j, (_, deadline) in enumerate(dates)
        ]
        windows = tuple(
            (max([release] + [ends[a] + 1 for a, b in links if b == j]), ends[j])
            for j, (release, _) in enumerate(dates)
        )
        if all(
            end - start + 1 >= math.ceil(task.min_duration)
            for (start, end), (_, task) in zip(windows, tasks, strict=True)
        ):
            found.add(windows)
    return sorted(found)


def capacity_program(instance, weights, beta):
    """Costs, rows, their limits, the rows of the sums, and the bounds of the extra hours."""
    tasks = [task for _, task in plain.tasks_of(instance)]
    periods = instance.periods
    q = np.array([1 - beta, 1 - beta, beta, beta]) / 2
    points = [(np.eye(4)[m], weights.get("cost", 0) * q[m]) for m in range(4)]
    points.append((q, weights.get("defuzzified_cost", 0)))
    loads, regular, prices, room = [], [], [], []
    for resource, period, (mix, weight) in itertools.product(
        instance.resources, range(periods), [point for point in points if point[1]]
    ):
        load = np.zeros((len(tasks), periods))
        load[:, period] = [mix @ t.work * t.shares.get(resource.name, 0) for t in tasks]
        limits = plain.limits(resource, period)
        loads.append(load.ravel())
        regular.append(limits[0])
        prices += [weight * price for price in plain.prices(instance, resource)]
        hours = *np.diff(limits), plain.hours_in(resource.subcontracted, period), math.inf
        room += [(0, most) for most in hours]
    rows = np.hstack([loads, -np.kron(np.eye(len(loads)), np.ones(4))])
    sums = np.pad(np.kron(np.eye(len(tasks)), np.ones(periods)), ((0, 0), (0, len(prices))))
    return [0] * len(tasks) * periods + prices, rows, regular, sums, room


def least_cost(instance, choices_of_windows, weights, beta=0.6):
    """The least objective within any of these windows, which count from 1."""
    tasks = [task for _, task in plain.tasks_of(instance)]
    cost, rows, regular, sums, room = capacity_program(instance, weights, beta)

    def within(windows):
        fractions = [
            (0, (start <= period <= end) / task.min_duration)
            for (start, end), task in zip(windows, tasks, strict=True)
            for period in range(1, instance.periods + 1)
        ]
        return linprog(cost, rows, regular, sums, [1] * len(tasks), fractions + room).fun

    return min(map(within, choices_of_windows))
