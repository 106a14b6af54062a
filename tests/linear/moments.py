"""The optimum of a tiny instance with any features, straight from the definition of a link.

It tries every moment for each link's predecessor, and every end for each priced project. Each
choice limits the running sums of the fractions, and leaves a plain LP. A partial choice is given
up when its LP has no plan, or none cheaper than the best.
"""

import graphlib
import math
from itertools import product

import numpy as np
from scipy.optimize import linprog

from tests import plain
from tests.linear.enumeration import capacity_program


class Enumeration:
    def __init__(self, instance, weights, beta=0.6, fixed=None):
        """`fixed` is (tasks, periods), with NaN for the fractions that are free."""
        self.instance, self.weight, self.best = instance, sum(weights.values()), math.inf
        self.items = plain.Timeline(instance, instance.task_keys).items
        self.numbers = {key: j for j, key in enumerate(instance.task_keys)}
        self.cost, self.rows, self.limits, self.sums, room = capacity_program(
            instance, weights, beta
        )
        periods = np.arange(1, instance.periods + 1)
        dates = np.array([plain.dates(instance, *pair) for pair in plain.tasks_of(instance)])
        durations = np.array([[task.min_duration] for _, task in plain.tasks_of(instance)])
        most = ((periods >= dates[:, :1]) & (periods <= dates[:, 1:])) / durations
        fixed = np.full(most.shape, np.nan) if fixed is None else fixed
        self.possible = not (fixed > most + 1e-9).any()
        low, high = (np.where(np.isnan(fixed), free, fixed).ravel() for free in (0, most))
        self.bounds = [*zip(low, high, strict=True), *room]
        into = {
            key: [(link.project or key[0], link.task) for link in item.links]
            for key, (_, item) in self.items.items()
        }
        self.links = [
            (before, key, link)
            for key in graphlib.TopologicalSorter(into).static_order()
            for before, link in zip(into[key], self.items[key][1].links, strict=True)
        ]
        self.solved = {}
        self.priced = [project for project in instance.projects if project.lateness_price]

    def optimum(self):
        """Infinite if there is no plan."""
        dates = {key: plain.dates(self.instance, *self.items[key]) for key in self.items}
        moments = {key: dates[key][0] - 1 for key in self.instance.milestone_keys}
        if not self.possible:
            return self.best
        periods = self.instance.periods
        for ends in product(*(range(min(p.due_period, periods), periods + 1) for p in self.priced)):
            pairs = list(zip(self.priced, ends, strict=True))
            end_of = {project.name: end for project, end in pairs}
            last = {key: min(dates[key][1], end_of.get(key[0], periods)) for key in dates}
            self.deadlines = {key: last[key] for key in moments}
            self.late = sum(p.lateness_price * max(0, end - p.due_period) for p, end in pairs)
            self._choose(0, [(j, last[key], -1, 1) for key, j in self.numbers.items()], moments)
        return self.best

    def _choose(self, depth, rules, moments):
        """A rule is (task, period, sign, part): sign · progress by that period <= sign · part."""
        late = self.weight * (self.late + self._milestone_lateness(moments))
        if late >= self.best or any(moments[key] > last for key, last in self.deadlines.items()):
            return
        if (value := self._lp(rules) + late) >= self.best - 1e-9:
            return
        if depth == len(self.links):
            self.best = value
            return
        for more, reached in self._link_choices(*self.links[depth], moments):
            self._choose(depth + 1, rules + more, reached)

    def _link_choices(self, before, after, link, moments):
        periods = self.instance.periods
        for moment in [moments[before]] if before in moments else range(periods + 1):
            rules, allowed = [], moment + link.lag
            if before not in moments:
                duration, _, k = self._steps(before, link)
                head = moment + k, -1, min(1, k / duration)
                rules.append(
                    (self.numbers[before], *(head if link.type[0] == "S" else (moment, -1, 1)))
                )
            if after in moments:
                yield rules, moments | {after: max(moments[after], allowed)}
                continue
            duration, steps, k = self._steps(after, link)
            tail = allowed - k, 1, (steps - k) / duration
            rules.append((self.numbers[after], *(tail if link.type[1] == "F" else (allowed, 1, 0))))
            yield rules, moments

    def _steps(self, key, link):
        duration = self.items[key][1].min_duration
        return duration, math.ceil(duration), min(max(link.lag, 1), math.ceil(duration))

    def _milestone_lateness(self, moments):
        items = [(self.items[key][1], moment) for key, moment in moments.items()]
        return sum(m.lateness_price * max(0, moment - m.due) for m, moment in items if m.due)

    def _lp(self, rules):
        key = frozenset(rules)
        if key not in self.solved:
            self.solved[key] = math.inf if self._plainly_impossible(rules) else self._solve(rules)
        return self.solved[key]

    def _solve(self, rules):
        periods = self.instance.periods
        rows = np.zeros((len(rules), len(self.cost)))
        for row, (task, period, sign, _) in zip(rows, rules, strict=True):
            row[task * periods : task * periods + min(max(period, 0), periods)] = sign
        limits = self.limits + [sign * part for *_, sign, part in rules]
        ones = [1] * len(self.sums)
        found = linprog(
            self.cost, np.vstack([self.rows, rows]), limits, self.sums, ones, self.bounds
        )
        return found.fun if found.success else math.inf

    def _plainly_impossible(self, rules):
        """Only to save LPs: a task at its fastest misses what a rule asks for."""
        periods = self.instance.periods
        for task in {rule[0] for rule in rules}:
            own, done = [rule[1:] for rule in rules if rule[0] == task], [0.0]
            for period, (_, most) in enumerate(self.bounds[task * periods :][:periods], 1):
                caps = [part for until, sign, part in own if sign > 0 and period <= until]
                done.append(min([done[-1] + most, *caps]))
            needs = [(periods, 1), *((until, part) for until, sign, part in own if sign < 0)]
            if any(done[min(until, periods)] < part - 1e-7 for until, part in needs):
                return True
        return False
