"""What-if changes made straight to an instance's arrays.

Building and checking every task again would take longer than a short run. `what_if.changed`
defines the result, and takes over wherever a change may be refused or alters the network.
"""

import dataclasses
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from frccp_fast.model import limits
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.changes import ordinary_hours
from frccp_fast.model.flatten import UNMET_PRICE_FACTOR, resource_hours
from frccp_fast.model.instance import Instance
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.what_if import Changes

# What arrays work out once from their network alone, and from their windows too.
_OF_NETWORK = (
    *("min_periods", "max_fraction", "successor_offsets", "successors", "node_steps", "links"),
    *("link_offsets", "node_order", "step_offsets", "earliest_steps"),
)
_OF_WINDOWS = ("slot_offsets", "slot_origin", "latest_steps")

Fields = dict[str, Any]


class _NeedsParts(Exception):
    pass


class _Scenario(Instance):
    """Has its arrays, and builds its parts only if something asks for them."""

    def __init__(self, base: Instance, changes: Changes, arrays: InstanceArrays) -> None:
        same = {name: getattr(base, name) for name in ("name", "calendar", "task_keys")}
        vars(self).update(same, periods=arrays.periods, arrays=arrays, _recipe=(base, changes))

    _recipe: tuple[Instance, Changes]
    resources: Any = property(attrgetter("_whole.resources"))
    projects: Any = property(attrgetter("_whole.projects"))
    graph: Any = property(attrgetter("_whole.graph"))

    @cached_property
    def _whole(self) -> Instance:
        return what_if.changed(*self._recipe)

    def replace(self, **changes: Any) -> Any:
        return self._whole.replace(**changes)


class Scenarios:
    """Of one instance."""

    def __init__(self, instance: Instance) -> None:
        self._base, self._arrays = instance, instance.arrays

    def changed(self, changes: Changes) -> Instance:
        if not changes:
            return self._base
        heads = {name.partition(".")[0] for name in changes}
        fields: Fields = {}
        try:
            for concerns, change in (
                ({"work", "fuzziness"}, self._work),
                ({"capacity", "subcontracting", "deadlines", "periods"}, self._hours),
                ({"prices"}, self._prices),
                ({"deadlines"}, self._deadlines),
                ({"due_dates", "lateness_prices"}, self._dues),
            ):
                fields |= change(changes) if heads & concerns else {}
        except _NeedsParts:
            return what_if.changed(self._base, changes)
        arrays = dataclasses.replace(self._arrays, **fields)
        for name in _OF_NETWORK if "latest" in fields else _OF_NETWORK + _OF_WINDOWS:
            vars(arrays)[name] = getattr(self._arrays, name)
        return _Scenario(self._base, changes, arrays)

    def _amounts(self, changes: Changes, change: str) -> Any:
        """By resource or by project."""
        parts = getattr(self._base, f"{what_if.PART[change]}s")
        kind = np.int64 if change in what_if.IN_PERIODS else np.float64
        return np.array([what_if.amount(changes, change, part.name) for part in parts], kind)

    def _work(self, changes: Changes) -> Fields:
        work, project = self._arrays.work, self._arrays.project
        if ((spread := self._amounts(changes, "fuzziness")) != 1).any():
            spread, middle = spread[project, None], (work[:, 1:2] + work[:, 2:3]) / 2
            work = np.where(spread == 1, work, np.maximum(0.0, middle + (work - middle) * spread))
        work = _within_limits(work * self._amounts(changes, "work")[project, None])
        _require(np.count_nonzero(work[:, 3]) == np.count_nonzero(self._arrays.work[:, 3]))
        return {"work": work}

    def _hours(self, changes: Changes) -> Fields:
        hours, periods = self._given_hours, what_if.horizon(self._base, changes)
        if periods > self._base.periods:
            _require(periods <= limits.MAX_PERIODS)
            limits.check_sizes(self._arrays.nodes, self._arrays.resources, periods)
            if self._base.calendar:
                self._base.calendar.last_day(periods)
            added = self._ordinary_hours[:, None].repeat(periods - self._base.periods, axis=1)
            hours = np.concatenate((hours, added), axis=1)
        own = _within_limits(hours[..., :3] * self._amounts(changes, "capacity")[:, None, None])
        bought = hours[..., 3].copy()
        if self._arrays.limits_subcontracting:
            by, limited = self._amounts(changes, "subcontracting")[:, None], np.isfinite(bought)
            _within_limits(np.multiply(bought, by, out=bought, where=limited)[limited])
        capacity, fixed = np.ascontiguousarray(own.cumsum(axis=2)), np.zeros((*bought.shape, 4))
        return {"capacity": capacity, "subcontracted": bought, "fixed_workload": fixed}

    def _prices(self, changes: Changes) -> Fields:
        prices = self._given_prices * self._amounts(changes, "prices")[:, None]
        _within_limits(known := np.where(np.isnan(prices), 0.0, prices))
        usual = UNMET_PRICE_FACTOR * known[:, :3].max()
        unmet = np.where(np.isnan(prices[:, 3]), usual, prices[:, 3])
        tiers = np.where(np.isnan(prices[:, :3]), unmet[:, None], prices[:, :3])
        return {"prices": tiers, "unmet_prices": unmet}

    def _deadlines(self, changes: Changes) -> Fields:
        """Where linked tasks move together, their windows only get longer or shorter."""
        arrays, graph, base = self._arrays, self._base.graph, self._base
        by_project = self._amounts(changes, "deadlines")
        shift = by_project[graph.project]
        _require((shift[graph.links.before] == shift[graph.links.after]).all())
        _require((np.maximum(graph.earliest_finish, 1) <= graph.deadline + shift).all())
        _require(
            all(
                p.last_period(base.periods) + by_project[n] > 0 for n, p in enumerate(base.projects)
            )
        )
        latest = arrays.latest + shift[: arrays.tasks]
        _require((latest - arrays.earliest + 1).sum() <= limits.MAX_SLOTS)
        deadline = arrays.milestones.deadline + shift[arrays.tasks :]
        return {"latest": latest, "milestones": arrays.milestones._replace(deadline=deadline)}

    def _dues(self, changes: Changes) -> Fields:
        dues = self._arrays.dues
        moment = dues.moment + self._amounts(changes, "due_dates")[dues.project]
        _require(((moment > 0) & (moment <= limits.MAX_PERIODS)).all())
        price = _within_limits(dues.price * self._amounts(changes, "lateness_prices")[dues.project])
        return {"dues": dues._replace(moment=moment, price=price)}

    @cached_property
    def _given_hours(self) -> Floats:
        """(resources, periods, 4): by tier."""
        return np.array([resource_hours(r, self._base.periods) for r in self._base.resources])

    @cached_property
    def _ordinary_hours(self) -> Floats:
        """(resources, 4)"""
        return np.array([list(ordinary_hours(r).values()) for r in self._base.resources])

    @cached_property
    def _given_prices(self) -> Floats:
        """(resources, 4): the tiers and unmet hours; NaN where none is given."""
        return np.array([(*r.costs, r.unmet_price) for r in self._base.resources], np.float64)


def _require(condition: object) -> None:
    if not condition:
        raise _NeedsParts


def _within_limits(amounts: Floats) -> Floats:
    _require(amounts.max(initial=0) <= limits.MAX_AMOUNT)
    return amounts
