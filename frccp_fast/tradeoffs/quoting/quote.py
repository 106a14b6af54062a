"""What each delivery date of one project would cost."""

import os
from collections.abc import Iterable
from typing import Unpack

from frccp_fast.files.instances import read
from frccp_fast.methods.options import PlanOptions, with_options
from frccp_fast.methods.registry import DEFAULT_METHOD
from frccp_fast.methods.result import Interrupted, Result
from frccp_fast.methods.settings import budget_of, default_time_limit
from frccp_fast.model.calendar import DateLike
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.scores import DEFAULT_BETA, Objective, ObjectiveLike
from frccp_fast.replanning.baseline import Baseline, checked_baseline
from frccp_fast.replanning.pins import Pin
from frccp_fast.replanning.restart import Restart
from frccp_fast.support.atomic import PathLike
from frccp_fast.tradeoffs.quoting.dates import Portfolio, checked_dates
from frccp_fast.tradeoffs.quoting.result import Quote
from frccp_fast.tradeoffs.series.solves import SolveSeries

# Efforts, where a plain `solve` takes 1. Every find is passed on to the later dates, so no single
# search needs to be thorough.
_FIRST = 0.6
_ONWARD = 0.3
# Small instances are solved at once either way, and planners expect their optimum.
_SMALL_TASKS = 50
_SMALL_EFFORT = 4


@with_options
def quote(
    instance: Instance | PathLike,
    project: str,
    deadlines: Iterable[int | DateLike],
    *,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    method: str = DEFAULT_METHOD,
    **options: Unpack[PlanOptions],
) -> Quote:
    """Plan the portfolio for each delivery date of one project: `{deadline: result}`.

    `instance` may be a file's path. The project's deadline in it may then be impossible.
    With a calendar, `deadlines` may be dates; the keys are their periods.

    Each date starts from the plan for the date before, so a later one never scores worse.
    `time_limit` covers the whole call. `moves` is what a `solve` of one date would get; the quote
    aims at that quality with about a third of it for each date. The other arguments are those of
    `solve`.
    """
    if isinstance(instance, str | os.PathLike):
        with deadlines_unchecked():  # until each date has taken the place of the project's own
            instance = read(instance)
    checked_instance(instance)
    dates = checked_dates(deadlines, instance.calendar)
    weights = Objective.of(objective)
    start = options["start"]
    baseline = checked_baseline(instance, start, options["frozen_until"], options["pinned"])
    portfolio = Portfolio.of(instance, project, dates[-1])
    earliest, pins = _earliest_date_and_pins(portfolio, baseline)
    cost_name = "defuzzified_cost" if weights.defuzzified_cost > weights.cost else "cost"
    quoted = Quote(portfolio, dates, earliest, cost_name)

    possible = dates[len(quoted.impossible) :]
    effort = _FIRST + _ONWARD * len(possible)
    time_limit, moves = budget_of(options, effort * default_time_limit(instance))
    if moves is not None and instance.graph.tasks <= _SMALL_TASKS:
        moves *= _SMALL_EFFORT
    series = SolveSeries(effort, time_limit, moves, options)
    arguments = {"objective": weights, "beta": beta, "method": method}

    def planned(date: int | None, pins: Iterable[Pin]) -> Result:
        effort, plan = (_ONWARD, quoted[max(quoted)].plan) if quoted else (_FIRST, start)
        return series.solve(portfolio.at(date), effort, start=plan, pinned=pins, **arguments)

    try:
        for date in possible:
            result = planned(date, pins)
            if series.stopped:  # A search that was cut short would overprice its date.
                break
            quoted[date] = result
        else:
            # Taking work out of the best plan cannot raise its cost: no extra cost is negative.
            without = planned(None, [pin for pin in pins if pin[0] != project])
            quoted.without = None if series.stopped else without
    except KeyboardInterrupt:
        series.interrupted = True
    if series.interrupted:
        raise Interrupted(quoted)
    return quoted


def _earliest_date_and_pins(
    portfolio: Portfolio, baseline: Baseline | None
) -> tuple[int, tuple[Pin, ...]]:
    """Pins come back task by task, or a pinned project's new tasks would stick after one date."""
    if baseline is None:
        return portfolio.earliest_date(portfolio.given.graph.earliest_finish), ()
    restart = Restart(portfolio.at(portfolio.horizon), baseline)
    return portfolio.earliest_date(restart.earliest_finish()), restart.pinned()
