"""A run's stages within one time limit: the search and then, on request, a polish and a bound."""

import dataclasses
from collections.abc import Callable
from importlib import import_module

from frccp_fast.methods.job import Job, Outcome
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.settings import Settings
from frccp_fast.scoring.encoding import score_slots

# Parts of the time limit.
_POLISH_SHARE = 0.15
_BOUND_SHARE = 0.25

_FINAL = ("optimal", "callback", "interrupted")


def load_stages(settings: Settings) -> None:
    """Import the LP solver if it is needed: like compiling, a cost that is paid once."""
    for wanted, module in ((settings.polish, "polish"), (settings.bound, "bound")):
        if wanted:
            import_module(f"frccp_fast.methods.linear.{module}")


def run_stages(job: Job, settings: Settings, untimed_bound_seconds: float) -> Outcome:
    if job.arrays.tasks == 0:
        return Outcome(job.arrays.earliest_slots(), "optimal")
    monitor = job.monitor
    seconds = 0.0 if settings.time_limit is None else max(monitor.remaining(), 0.0)
    for_polish = _POLISH_SHARE * seconds * settings.polish
    for_bound = _BOUND_SHARE * seconds * settings.bound
    with monitor.reserving(for_polish + for_bound):
        outcome = method_named(settings.method).run(job)
    if settings.polish:
        with monitor.reserving(for_bound):
            outcome = _after(outcome, lambda found: _polished(job, found))
    if settings.bound:
        seconds = untimed_bound_seconds if settings.time_limit is None else monitor.remaining()
        outcome = _after(outcome, lambda found: _bounded(job, found, max(seconds, 0.0)))
    return outcome


def _after(outcome: Outcome, stage: Callable[[Outcome], Outcome]) -> Outcome:
    if outcome.stop_reason in _FINAL:
        return outcome
    try:
        return stage(outcome)
    except KeyboardInterrupt:
        return dataclasses.replace(outcome, stop_reason="interrupted")


def _polished(job: Job, outcome: Outcome) -> Outcome:
    from frccp_fast.methods.linear.polish import polish

    slots = min(
        (outcome.slots, polish(job, outcome.slots)),
        key=lambda slots: job.objective.value(score_slots(job.arrays, slots, job.beta)),
    )
    return dataclasses.replace(outcome, slots=slots)


def _bounded(job: Job, outcome: Outcome, seconds: float) -> Outcome:
    from frccp_fast.methods.linear.bound import lower_bound

    bounds = [bound for bound in (outcome.bound, lower_bound(job, seconds)) if bound is not None]
    return dataclasses.replace(outcome, bound=max(bounds, default=None))
