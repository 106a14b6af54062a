"""Resources with hours per period and prices. What a file lacks is assumed, and said."""

import math
import statistics
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable

from frccp_fast.files.schedules.ledger import Ledger, figure
from frccp_fast.files.schedules.mapping.axis import Axis
from frccp_fast.files.schedules.mapping.timing import Timing
from frccp_fast.files.schedules.source import Activity, Trade
from frccp_fast.files.schedules.working_time import WorkingTime
from frccp_fast.model import limits
from frccp_fast.model.parts import Resource

OVERTIME, HIRED = 0.25, 0.5  # hours, as parts of the regular ones
PRICE_FACTORS = (1.5, 2.0, 2.5)  # of the rate, for overtime, hired and subcontracted hours
USUAL_RATE = 50.0
_FAR_OVER = 2.0
_DAY_HOURS = 8


def resources_of(
    names: dict[Trade, str],
    timings: dict[Activity, Timing],
    axis: Axis,
    periods: int,
    ledger: Ledger,
) -> list[Resource]:
    limits.check_sizes(0, len(names), periods)
    rates = {trade: _rate(trade, name, axis, ledger) for trade, name in names.items()}
    usual = statistics.median([rate for rate in rates.values() if rate] or [USUAL_RATE])
    loads = _loads(timings)
    ledger = ledger if loads else Ledger()  # without any work, nothing here is worth a remark
    calendars = defaultdict(set)
    for activity in timings:
        for trade in activity.hours:
            calendars[trade].add(activity.time)
    resources = []
    for trade, name in names.items():
        regular = _regular(trade, name, loads.get(trade), axis, periods, ledger)
        more = _days_off_factor(trade, calendars[trade], axis)
        regular = [more * hours for hours in regular]
        if not rates[trade]:
            ledger.remark(f"Resources without a rate, given {figure(usual)} an hour", name)
        prices = [round((rates[trade] or usual) * factor, 4) for factor in PRICE_FACTORS]
        prices[0] = trade.overtime_rate or prices[0]
        hours = (_compact([part * each for each in regular]) for part in (1, OVERTIME, HIRED))
        resources.append(Resource(name, *hours, costs=prices))
    overtime, hired, subcontracted = map(figure, PRICE_FACTORS)
    ledger.assumed.append(
        f"Overtime adds up to {OVERTIME:.0%} to regular hours, at the file's overtime rate or "
        f"{overtime} times the rate. Hiring adds up to {HIRED:.0%}, at {hired} times. "
        f"Subcontracting has no limit, at {subcontracted} times."
    )
    if any(isinstance(resource.regular, tuple) for resource in resources):
        ledger.assumed.append(
            "Hours vary with calendars and availability. In a workbook, correct a resource's "
            "usual hours under resources, and its exceptions under capacity."
        )
    return resources


def lateness_price(
    resources: dict[Trade, Resource], activities: Iterable[Activity], periods: int
) -> float:
    """What subcontracting a mean period's work costs, and at least one worker's day."""
    prices = {trade: resource.costs.subcontracted or 0 for trade, resource in resources.items()}
    worth = sum(prices[trade] * hours for each in activities for trade, hours in each.hours.items())
    return float(f"{max(worth / periods, _DAY_HOURS * min(prices.values())):.2g}")


def _rate(trade: Trade, name: str, axis: Axis, ledger: Ledger) -> float:
    current = max(0, bisect_right(trade.rates, (axis.first_day, math.inf)) - 1)
    rates = [rate for day, rate in trade.rates[current:] if rate and day < axis.days[-1].stop]
    if len(set(rates)) > 1:
        ledger.remark("Resources whose rate changes, priced at their first", name)
    return rates[0] if rates else trade.overtime_rate / PRICE_FACTORS[0]


def _loads(timings: dict[Activity, Timing]) -> dict[Trade, float]:
    """Each trade's mean load in workers, over the time in which it has any work."""
    hours: Counter[Trade] = Counter()
    busy: Counter[Trade] = Counter()
    until: dict[Trade, int] = {}
    for activity, timing in sorted(timings.items(), key=lambda item: item[1].start):
        for trade, assigned in activity.hours.items():
            hours[trade] += assigned  # type: ignore[assignment]
            start = max(timing.start, until.get(trade, 0))
            until[trade] = max(start, timing.finish)
            busy[trade] += activity.time.between(start, until[trade])
    return {trade: hours[trade] / max(_DAY_HOURS, busy[trade] / 60) for trade in hours}


def _regular(
    trade: Trade, name: str, load: float | None, axis: Axis, periods: int, ledger: Ledger
) -> list[float]:
    steps = trade.units
    if not (most := max((units for _, units in steps), default=0)):
        steps = [(0, float(math.ceil(round(load or 1, 6))))]
        ledger.remark("Resources without capacity, given enough for their mean load", name)
    elif load and load > _FAR_OVER * most:
        text = "Resources whose mean load is over twice their capacity in the file (check it)"
        ledger.remark(text, name)
    firsts = [day for day, _ in steps]
    return [
        sum(
            trade.time.minutes_on(day) / 60 * steps[bisect_right(firsts, day) - 1][1]
            for day in days
            if day >= axis.first_day
        )
        for days in axis.days[:periods]
    ]


def _days_off_factor(trade: Trade, calendars: set[WorkingTime], axis: Axis) -> float:
    """Its hours on weekdays that are no periods are shared out, if its tasks can use them."""
    if axis.calendar.unit != "day":
        return 1.0
    minutes = [sum(end - start for start, end in shifts) for shifts in trade.time.week]
    counted = sum(minutes[day] for day in range(7) if axis.time.week[day])
    times = {axis.time, *calendars}
    usable = sum(minutes[day] for day in range(7) if any(time.week[day] for time in times))
    return usable / counted if counted else 1.0


def _compact(hours: list[float]) -> float | list[float]:
    rounded = [round(each, 4) for each in hours]
    return rounded[0] if len(set(rounded)) == 1 else rounded
