"""The hours that can still be had: ordered ones are free, and late ones are gone."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.flatten import resource_hours
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import ALL_HOUR_KINDS, Resource
from frccp_fast.replanning.ledger import ChangedHours, Order
from frccp_fast.support.errors import warn

_REGULAR = 0


def as_planned(
    instance: Instance, orders: Sequence[Order], lead_times: Sequence[int], now: int
) -> tuple[list[Resource], tuple[ChangedHours, ...]]:
    """Ordered hours move from their tier to the regular hours."""
    resources, changes = [], []
    for resource in instance.resources:
        given = resource_hours(resource, instance.periods)
        hours = given.copy()
        for name, tier, period, ordered in orders:
            if name == resource.name and period <= instance.periods:
                cell, kind = hours[period - 1], ALL_HOUR_KINDS.index(tier)
                if ordered > math.ceil(min(cell[kind], ordered)):
                    warn(
                        f"{name!r} has {ordered:g} {tier} hours ordered for "
                        f"{instance.period_text(period)}, where the instance offers "
                        f"{cell[kind]:g}; the plan uses them all"
                    )
                cell[_REGULAR], cell[kind] = cell[_REGULAR] + ordered, max(cell[kind] - ordered, 0)
        for kind, lead in enumerate(lead_times, 1):
            hours[now - 1 : now - 1 + lead, kind] = 0
        for t, kind in np.argwhere(hours != given).tolist():
            pair = (None if x[t, kind] == math.inf else float(x[t, kind]) for x in (given, hours))
            changes.append(ChangedHours(resource.name, ALL_HOUR_KINDS[kind], t + 1, *pair))
        resources.append(_with_hours(resource, given, hours))
    return resources, tuple(changes)


def as_given(instance: Instance, changes: Iterable[ChangedHours]) -> list[Resource]:
    """The reverse. A figure that the planner has changed since is their own, without orders."""
    planned = {r.name: resource_hours(r, instance.periods) for r in instance.resources}
    hours = {name: table.copy() for name, table in planned.items()}
    for name, kind, period, *pair in changes:
        if name in hours and period <= instance.periods:
            before, after = (math.inf if each is None else each for each in pair)
            place = period - 1, ALL_HOUR_KINDS.index(kind)
            if math.isclose(found := hours[name][place], after):
                hours[name][place] = before
            elif kind == "regular" and found != before:
                warn(
                    f"{name!r} now has {found:g} regular hours in {instance.period_text(period)}; "
                    f"the {after - before:g} ordered hours are taken to come on top"
                )
    return [_with_hours(r, planned[r.name], hours[r.name]) for r in instance.resources]


def _with_hours(resource: Resource, old: Floats, new: Floats) -> Resource:
    changed = {}
    for kind, before, after in zip(ALL_HOUR_KINDS, old.T, new.T, strict=True):
        if (before != after).any():
            listed = [None if hours == math.inf else hours for hours in after.tolist()]
            changed[kind] = listed[0] if len(set(listed)) == 1 else listed
    return resource.replace(**changed) if changed else resource
