"""Hours that are ordered, and that the plan does not need."""

from collections import defaultdict
from typing import NamedTuple

from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import TIERS
from frccp_fast.reports.certainty import DEGREES
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.terms import Terms

_FEWEST_HOURS = 1.0  # Less comes from ordering whole hours.


class Cancellation(NamedTuple):
    """`cost` is the price of these hours, and `ordered` the whole order's hours."""

    resource: str
    tier: str
    period: int
    hours: float
    cost: float
    ordered: float


def list_cancellations(
    instance: Instance, loading: Loading, terms: Terms
) -> tuple[Cancellation, ...]:
    """By period, the dearest tier first. The instance has the ordered hours as regular ones."""
    numbers = {resource.name: i for i, resource in enumerate(instance.resources)}
    cells: dict[tuple[int, int], dict[str, float]] = defaultdict(dict)
    for name, tier, period, hours in terms.ordered:
        if name in numbers and terms.now <= period <= instance.periods:
            cells[period, numbers[name]][tier] = hours
    point, found = DEGREES.index(terms.certainty), []
    for (period, i), by_tier in sorted(cells.items()):
        resource = instance.resources[i]
        spare = float(loading.regular[i, period - 1] - loading.workload[i, period - 1, point])
        for k in loading.tier_order[i, ::-1].tolist():
            ordered = by_tier.get(TIERS[k], 0.0)
            spare -= (hours := min(spare, ordered))
            if hours >= _FEWEST_HOURS or hours == ordered > 0:
                cost = hours * (resource.costs[k] or 0.0)
                found.append(Cancellation(resource.name, TIERS[k], period, hours, cost, ordered))
    return tuple(found)
