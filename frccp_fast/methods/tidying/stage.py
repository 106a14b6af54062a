"""Tidying as the last stage of a run, and its part of the budget."""

import dataclasses

from frccp_fast.methods.anneal.home import with_needless_moves_undone
from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.settings import Settings
from frccp_fast.methods.tidying import schedule
from frccp_fast.methods.tidying.run import tidied
from frccp_fast.methods.tidying.schedule import Budget

_TIME_SHARE = 0.045  # of the limit; a last slice may run over, and 5% is promised
_AT_A_PRICE = 2  # times the budget
_EFFORT_A_MOVE, _LEAST_EFFORT = 1, 30_000


def reserved_seconds(job: Job, settings: Settings) -> float:
    """What the stages before must leave of the time limit."""
    useful = schedule.useful_effort(job.arrays) * schedule.SECONDS_AN_EFFORT
    return 0.0 if settings.time_limit is None else min(_seconds(job, settings), 2 * useful)


def tidy_stage(job: Job, settings: Settings, found: Found) -> Found:
    budget = _budget(job, settings, found)
    if budget.seconds <= 0:
        return found
    slots = tidied(job, found.slots, settings.tidy or 0.0, budget)
    is_calm = job.anchor is not None and method_named(settings.method).prices_change
    if is_calm and not settings.tidy and slots is not found.slots:
        # Tidying may have cleared the place that a task had in the start plan.
        slots = with_needless_moves_undone(job, slots)
    return dataclasses.replace(found, slots=slots)


def _seconds(job: Job, settings: Settings) -> float:
    """Its part of the time limit, or 0 if setting out would take that."""
    if settings.tidy is None or settings.time_limit is None:
        return 0.0
    seconds = _TIME_SHARE * settings.time_limit * (_AT_A_PRICE if settings.tidy else 1)
    return seconds if seconds > 2 * schedule.fixed_seconds(job.arrays) else 0.0


def _budget(job: Job, settings: Settings, found: Found) -> Budget:
    left = job.monitor.remaining()
    if settings.moves is None or found.stop_reason == "time_limit":
        # A search that ran a little over must not leave the plan in crumbs.
        seconds = _seconds(job, settings)
        return Budget(seconds=min(seconds, max(left, seconds / 2)))
    if method_named(settings.method).costs_only:  # Each of their moves is a whole LP.
        return Budget(seconds=left, repeats=True)
    effort = max(_EFFORT_A_MOVE * settings.moves, _LEAST_EFFORT)
    return Budget(left, effort * (_AT_A_PRICE if settings.tidy else 1), repeats=True)
