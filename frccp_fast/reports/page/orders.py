"""The booking list as the page shows it: what to order in each period, a line a resource."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from frccp_fast.model.parts import TIERS
from frccp_fast.reports.bookings import Booking

OPEN_LINES = 40
MOST_LINES = 1200


class OrderLine(NamedTuple):
    resource: str
    by_tier: list[Booking | None]
    cost: float


class OrderRound(NamedTuple):
    order_by: int
    lines: list[OrderLine]


class Orders(NamedTuple):
    first: list[OrderRound]  # shown and printed
    later: list[OrderRound]  # folded away
    left_out: int  # lines that only the exported tables hold


def arrange_orders(bookings: Sequence[Booking]) -> Orders:
    """From bookings in their own order, which is by last period to order and then by resource."""
    first: list[OrderRound] = []
    later: list[OrderRound] = []
    seen = 0
    for order_by, due in groupby(bookings, lambda booking: booking.order_by):
        lines = [_line(list(same)) for _, same in groupby(due, lambda booking: booking.resource)]
        if seen < MOST_LINES:
            kept = OrderRound(order_by, lines[: MOST_LINES - seen])
            (first if seen < OPEN_LINES else later).append(kept)
        seen += len(lines)
    return Orders(first, later, max(0, seen - MOST_LINES))


def _line(bookings: list[Booking]) -> OrderLine:
    by_tier = {booking.tier: booking for booking in bookings}
    cost = sum(booking.cost for booking in bookings)
    return OrderLine(bookings[0].resource, [by_tier.get(tier) for tier in TIERS], cost)
