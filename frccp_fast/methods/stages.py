"""A run's stages within one time limit: the search and then, on request, a polish and a bound."""

import dataclasses
import math
from collections.abc import Callable
from importlib import import_module

from frccp_fast.methods.job import Job, Outcome
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.settings import Settings

# Parts of the time limit.
_POLISH_SHARE = 0.15
_BOUND_SHARE = 0.25

_FINAL = ("optimal", "callback", "interrupted")


def load_stages(settings: Settings) -> None:
    """Import the LP solver if it is needed: like compiling, a cost that is paid once."""
    for wanted, module in ((settings.polish, "polish"), (settings.bound, "bound")):
        if wanted:
            import_module(f"frccp_fast.methods.linear.steps.{module}")


def run_stages(job: Job, settings: Settings, untimed_bound_seconds: float) -> Outcome:
    if job.arrays.tasks == 0:
        # There is only one plan, so the bound is whatever that scores.
        return Outcome(job.arrays.earliest_slots(), "optimal", bound=math.inf)
    monitor = job.monitor
    polish_share, bound_share = _POLISH_SHARE * settings.polish, _BOUND_SHARE * settings.bound
    seconds = 0.0 if settings.time_limit is None else max(monitor.remaining(), 0.0)
    monitor.search_share = 1 - polish_share - bound_share
    with monitor.reserving((polish_share + bound_share) * seconds):
        outcome = method_named(settings.method).run(job)
    if settings.polish:
        outcome = _then(_polished, job, outcome, monitor.remaining() - bound_share * seconds)
    if settings.bound:
        left = untimed_bound_seconds if settings.time_limit is None else monitor.remaining()
        outcome = _then(_bounded, job, outcome, left)
    return outcome


def _then(
    stage: Callable[[Job, Outcome, float], Outcome], job: Job, outcome: Outcome, seconds: float
) -> Outcome:
    if outcome.stop_reason in _FINAL:
        return outcome
    try:
        return stage(job, outcome, max(seconds, 0.0))
    except KeyboardInterrupt:
        return dataclasses.replace(outcome, stop_reason="interrupted")


def _polished(job: Job, outcome: Outcome, seconds: float) -> Outcome:
    from frccp_fast.methods.linear.steps.polish import polish

    return dataclasses.replace(outcome, slots=polish(job, outcome.slots, seconds))


def _bounded(job: Job, outcome: Outcome, seconds: float) -> Outcome:
    from frccp_fast.methods.linear.steps.bound import lower_bound

    bound = lower_bound(job, seconds, outcome.slots)
    return dataclasses.replace(outcome, bound=max(bound, outcome.bound or 0.0))
