"""The table of hours that are ordered, and how they carry from round to round."""

from collections import defaultdict

from frccp_fast.files.tables.layout import faults
from frccp_fast.files.tables.records.table import Table
from frccp_fast.files.tables.spelling.names import Known, key
from frccp_fast.model.parts import TIERS
from frccp_fast.replanning.ledger import Order
from frccp_fast.rounds.standing import Standing
from frccp_fast.rounds.tables.cells import period_in
from frccp_fast.support.errors import unknown, warn

_SPELLINGS = {
    "overtime": "ot",
    "hired": "hire hiring hiredin agency",
    "subcontracted": "sub subcontract subcontracting subcontractor",
}
_TIER_OF = {word: tier for tier, words in _SPELLINGS.items() for word in (tier, *words.split())}


def read_orders(table: Table, standing: Standing) -> list[Order]:
    resources = Known("resource", (resource.name for resource in standing.whole.resources))
    orders = []
    for record in table.records:
        record.require("tier", "period", "hours")
        resource, text = record.reference("resource", resources), record.text("tier")
        period, hours = period_in(record, "period"), record.number("hours")
        if text and key(text) not in _TIER_OF:
            record.fault("tier", unknown("tier", text[:40], TIERS))
        elif resource and text and period is not None and hours is not None:
            orders.append(Order(resource, _TIER_OF[key(text)], period, hours))
    if beyond := [order.period for order in orders if order.period > standing.whole.periods]:
        when = standing.whole.period_text(max(beyond))
        faults.warn(table.place, f"hours are ordered for {when}, which is after the horizon")
    return orders


def open_orders(standing: Standing, entered: list[Order] | None) -> tuple[Order, ...]:
    """From now on. Rows for one resource, tier and period add up, and replace the ledger's."""
    totals: dict[tuple[str, str, int], float] = defaultdict(float)
    for order in entered or ():
        totals[order[:3]] += order.hours
    names = {resource.name for resource in standing.whole.resources}
    carried = [
        o for o in standing.ledger.orders if o.period >= standing.now and o[:3] not in totals
    ]
    if gone := sorted({order.resource for order in carried} - names):
        warn(f"the instance has no {' or '.join(map(repr, gone))} now, so its orders are dropped")
    carried = [order for order in carried if order.resource in names]
    if carried and entered is not None:
        warn(
            f"{sum(order.hours for order in carried):,.6g} hours that were ordered before are not "
            "in the table, and still count; to cancel an order, list it with 0 hours"
        )
    listed = [Order(*place, hours) for place, hours in totals.items() if hours]
    orders = [order for order in (*carried, *listed) if order.period >= standing.now]
    return tuple(sorted(orders, key=lambda o: (o.period, o.resource, TIERS.index(o.tier))))
