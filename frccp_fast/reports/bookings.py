"""The hours to book, by when, and where those that are too late to order can go instead."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.parts import TIERS
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.terms import Terms

REGULAR, UNMET = "regular", "unmet"


class Fallback(NamedTuple):
    """Hours still to be had, from a tier or from spare `regular` capacity; or else `unmet`."""

    tier: str
    period: int
    hours: float


class Booking(NamedTuple):
    """Hours for `period`, to order no later than in period `order_by`."""

    resource: str
    tier: str
    period: int
    hours: float
    cost: float
    order_by: int
    too_late: bool
    fallbacks: tuple[Fallback, ...]  # if too late: where all of the hours fit, earliest first


@dataclass
class _Opening:
    tier: str
    period: int
    room: float


def list_bookings(instance: Instance, loading: Loading, terms: Terms) -> tuple[Booking, ...]:
    """Bookings for the periods from `now` on, the most urgent first."""
    point = DEGREES.index(terms.certainty)
    bookings = []
    for i, resource in enumerate(instance.resources):
        needed = loading.extra_hours[i, :, point]
        is_late = needed[: max(0, terms.now + max(terms.lead_times))].any()
        openings = deque(_openings(loading, i, terms) if is_late else ())
        for t, k in np.argwhere(needed > 0).tolist():
            period, hours = t + 1, float(needed[t, k])
            if period < terms.now:
                continue
            order_by = period - terms.lead_times[k]
            too_late = order_by < terms.now
            bookings.append(
                Booking(
                    resource=resource.name,
                    tier=TIERS[k],
                    period=period,
                    hours=hours,
                    cost=hours * (resource.costs[k] or 0.0),
                    order_by=order_by,
                    too_late=too_late,
                    fallbacks=_absorb(hours, period, openings) if too_late else (),
                )
            )
    return tuple(sorted(bookings, key=lambda booking: booking.order_by))


def _openings(loading: Loading, resource: int, terms: Terms) -> Iterator[_Opening]:
    """Room that the bookings leave and that can still be ordered: by period, cheapest first.

    It ends with room that has no limit: subcontracting, if need be past the horizon, or none.
    """
    point = DEGREES.index(terms.certainty)
    spare_regular: Floats = loading.regular[resource] - loading.workload[resource, :, point]
    spare = loading.tier_room[resource] - loading.extra_hours[resource, :, point]
    last_late = terms.now + max(terms.lead_times) - 1
    for period in range(max(terms.now, 1), len(spare) + 1):
        rooms = [(REGULAR, spare_regular[period - 1])]
        for k in loading.tier_order[resource]:
            if period - terms.lead_times[k] >= terms.now:
                rooms.append((TIERS[k], spare[period - 1, k]))
        for tier, room in rooms:
            if room > loading.negligible:
                yield _Opening(tier, period, float(room))
        if period > last_late and spare[period - 1, -1] == math.inf:
            return
    after_horizon = max(len(spare) + 1, terms.now + terms.lead_times.subcontracted)
    yield _Opening(TIERS[-1] if spare[-1, -1] == math.inf else UNMET, after_horizon, math.inf)


def _absorb(hours: float, period: int, openings: deque[_Opening]) -> tuple[Fallback, ...]:
    """Take the hours from the earliest openings. Calls must come in the order of their periods."""
    fallbacks = []
    left = hours
    while left > TOLERANCE * hours:
        opening = openings[0]
        if opening.period < period or opening.room == 0:
            openings.popleft()
            continue
        taken = min(left, opening.room)
        fallbacks.append(
            Fallback(opening.tier, period if opening.tier == UNMET else opening.period, taken)
        )
        opening.room -= taken
        left -= taken
    return tuple(fallbacks)
