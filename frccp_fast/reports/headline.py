"""The forecast in words. The page and the terminal both begin with these sentences."""

from functools import partial

from frccp_fast.reports import wording
from frccp_fast.reports.forecast import Forecast
from frccp_fast.reports.loading import Loading

_BOUGHT = "overtime, hiring and subcontracting"
_ORDERED = "the hours already ordered"


def forecast_sentences(loading: Loading, has_orders: bool = False) -> list[str]:
    """Hours that are ordered already count as regular ones in the instance, and cost nothing."""
    forecast, lateness = Forecast.of(loading), loading.timing.lateness_cost
    amount = partial(wording.amount, largest=forecast.most)
    likely, low, high, least, most = map(amount, forecast)
    besides = f", on top of {_ORDERED}" if has_orders else ""
    if not loading.bills[-1]:
        late = [f"Lateness will cost {amount(lateness)}."] if lateness else []
        return [_without_a_bill(loading, has_orders), *late]
    cost = [f"This plan will likely cost {likely} in {_BOUGHT}{besides}."]
    if lateness:
        bill = amount(forecast.likely - lateness)
        cost = [
            f"This plan will likely cost {likely}{besides}.",
            f"Of that, {bill} is for {_BOUGHT}, and {amount(lateness)} for lateness.",
        ]
    if least == most:
        return [*cost, "The estimates of work leave no range around that."]
    extremes = f"If every task takes its least, the cost is {least}; if its most, {most}."
    if low == high:
        return [*cost, extremes]
    return [*cost, f"The likely range is {low} to {high}.", extremes]


def unmet_sentence(loading: Loading) -> str:
    if not loading.is_unmet.any():
        return ""
    likely, most = (
        wording.hours(float(case.unmet[:, :, -1].sum()), loading.negligible)
        for case in (loading.likely, loading)
    )
    if likely == most:
        return f"{most} hours cannot be had at any price"
    if likely == wording.hours(0):
        return f"If work runs high, up to {most} hours cannot be had at any price"
    return f"Likely {likely} hours, and at most {most}, cannot be had at any price"


def shape_sentence(loading: Loading) -> str:
    plan, fewest = loading.plan, int(loading.arrays.min_periods.sum())
    breaks = wording.count(plan.breaks, "break") if plan.breaks else "no break"
    pieces = wording.count(plan.pieces, "piece")
    return f"The work comes in {pieces} (at full pace: {fewest:,}), with {breaks}."


def _without_a_bill(loading: Loading, has_orders: bool) -> str:
    if len(loading.arrays.work) and not loading.arrays.work.any():
        return "No task has any hours of work, so this plan only gives dates."
    has_unmet = loading.unmet.any()
    if loading.extra_hours.any():
        which = "those that can be had" if has_unmet else "they"
        return f"This plan may need hours above regular capacity, but {which} cost nothing."
    if has_unmet:
        return "This plan buys no extra hours."
    hours = f"regular hours and {_ORDERED}" if has_orders else "regular hours"
    return f"All work fits within {hours}, even if every task takes its most."
