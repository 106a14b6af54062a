"""One planning round."""

import dataclasses
from collections.abc import Mapping
from typing import Any, Unpack

from frccp_fast.files.tables.lone import TableLike
from frccp_fast.methods.options import SolveOptions, with_options
from frccp_fast.methods.registry import DEFAULT_METHOD
from frccp_fast.methods.result import Interrupted, Result
from frccp_fast.methods.solve import solve
from frccp_fast.model.calendar import DateLike
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.graph import Key
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, recorded_run
from frccp_fast.model.scores import DEFAULT_BETA, ObjectiveLike
from frccp_fast.replanning.comparison import from_period
from frccp_fast.replanning.ledger import LEDGER_KEY, Ledger, Order, Past
from frccp_fast.replanning.pins import checked_pins
from frccp_fast.reports.certainty import DEFAULT_CERTAINTY, checked_certainty
from frccp_fast.reports.report import report
from frccp_fast.reports.terms import LeadTimesLike
from frccp_fast.rounds.progress import progress_of
from frccp_fast.rounds.rest import capacity
from frccp_fast.rounds.rest.deadlines import with_possible_deadlines
from frccp_fast.rounds.rest.network import Remainder
from frccp_fast.rounds.round import Round
from frccp_fast.rounds.standing import Standing, marked_name
from frccp_fast.rounds.tables.orders import open_orders
from frccp_fast.rounds.tables.progress import some
from frccp_fast.rounds.tables.reading import read_tables
from frccp_fast.support.errors import InputError, warn

_NOTICEABLE = 1e-6  # of a task's work


@with_options
def replan(
    instance: Instance,
    plan: Plan,
    now: int | DateLike,
    progress: TableLike | None = None,
    *,
    orders: TableLike | None = None,
    lead_times: LeadTimesLike = None,
    certainty: str = DEFAULT_CERTAINTY,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    method: str = DEFAULT_METHOD,
    **options: Unpack[SolveOptions],
) -> Round:
    """Plan the work that remains at the start of period `now`, beginning from the last `plan`.

    `instance` is the last round's, or the whole one. `progress` and `orders` are each a CSV file,
    a workbook, or a mapping for each row. A task without a row went as planned. Orders and
    `lead_times` carry over from the last round. The other arguments are those of `solve` and
    `report`, but for `start`.
    """
    if options["start"] is not None:
        raise InputError("replan starts from its plan; leave out start")
    checked_certainty(certainty)
    standing = Standing.of(instance, plan, now)
    reports, entered = read_tables(standing, progress, orders)
    waits = dict(standing.ledger.waits) if standing.is_rest else {}
    remainder = Remainder(standing.whole, progress_of(standing, reports), standing.now, waits)
    if assumed := [task for task, before in remainder.out_of_order if task not in reports]:
        warn(
            f"{some(list(dict.fromkeys(assumed)))} has no progress, so it is taken to have gone as "
            "planned, although what it waits for has not; if it was held up, give it a row"
        )
    rest, ledger = _rest(standing, remainder, open_orders(standing, entered), lead_times)

    def finished(result: Result) -> Round:
        result = _recorded(result, ledger)
        return Round(
            now=standing.now,
            instance=rest,
            result=result,
            report=report(rest, result.plan, certainty=certainty, earlier=_earlier(plan, rest)),
            out_of_order=tuple(remainder.out_of_order),
            **_news(standing, remainder.history),
        )

    options["start"] = _start(plan, rest, standing.now)
    gone = {*standing.parts, *(p for p, _ in standing.parts)} - {*rest.task_keys}
    gone -= {project.name for project in rest.projects}
    options["pinned"] = [pin for pin in checked_pins(options["pinned"]) if pin not in gone]
    try:
        return finished(solve(rest, objective, beta, method, **options))
    except Interrupted as interruption:
        raise Interrupted(finished(interruption.result)) from None


def _rest(
    standing: Standing, remainder: Remainder, orders: tuple[Order, ...], lead_times: LeadTimesLike
) -> tuple[Instance, Ledger]:
    whole, now, leads = standing.whole, standing.now, standing.lead_times(lead_times)
    with deadlines_unchecked():
        rest = whole.replace(projects=remainder.projects(), name=marked_name(whole.name, now))
    if now > whole.periods and not rest.graph.nodes:
        raise InputError(
            f"now is {whole.period_text(now)}, but the horizon ends with "
            f"{whole.period_text(whole.periods)}, and no work is left"
        )
    rest, missed = with_possible_deadlines(rest, now)
    resources, hours = capacity.as_planned(rest, orders, leads, now)
    earlier = {key: past for key, past in standing.ledger.history.items() if past.is_finished}
    history = {key: past for key, past in earlier.items() if key not in standing.parts}
    return rest.replace(resources=resources), Ledger(
        now=now,
        date=whole.calendar.label(now) if whole.calendar else "",
        lead_times=tuple(leads),
        history=history | remainder.history,
        orders=orders,
        missed_deadlines=missed,
        lags=tuple(remainder.lags),
        waits=tuple(remainder.waits.items()),
        hours=hours,
    )


def _start(plan: Plan, rest: Instance, now: int) -> Plan:
    known = set(rest.task_keys)
    rows = [row for row in from_period(plan, now).tasks() if (row.project, row.name) in known]
    return Plan.from_tasks(rows)


def _earlier(plan: Plan, rest: Instance) -> Plan | None:
    return None if {*plan.task_keys}.isdisjoint(rest.task_keys) else plan


def _recorded(result: Result, ledger: Ledger) -> Result:
    run = {**recorded_run(result.plan), "now": ledger.now}
    record = {**result.plan.record, "run": run, LEDGER_KEY: ledger.to_json()}
    return dataclasses.replace(result, plan=dataclasses.replace(result.plan, record=record))


def _news(standing: Standing, history: Mapping[Key, Past]) -> dict[str, Any]:
    tasks = [key for key in standing.whole.task_keys if not standing.before(key).is_finished]
    left = {key: history.get(key, Past()).left for key in tasks}
    excess = {k: left[k] - standing.as_planned(k).left for k in tasks if k in standing.rows}
    return {
        "finished": tuple(key for key in tasks if left[key] == 0),
        "behind": tuple(key for key in excess if excess[key] > _NOTICEABLE),
        "ahead": tuple(key for key in excess if excess[key] < -_NOTICEABLE),
        "added": tuple(key for key in tasks if key not in standing.rows),
        "removed": tuple(key for key in standing.rows if key not in standing.parts),
    }
