"""A run's stages within one time limit: the search, a polish and a bound if asked, tidying."""

import dataclasses
import math
from collections.abc import Callable
from importlib import import_module

import numpy as np

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.settings import Settings
from frccp_fast.methods.tidying.stage import reserved_seconds, tidy_stage

# Parts of the time limit.
_POLISH_SHARE = 0.15
_BOUND_SHARE = 0.25

_STOPPED = ("callback", "interrupted")
_FINAL = ("optimal", *_STOPPED)


def load_stages(settings: Settings) -> None:
    """Import the LP solver if it is needed: like compiling, a cost that is paid once."""
    for wanted, module in (
        (settings.options["polish"], "polish"),
        (settings.options["bound"], "bound"),
    ):
        if wanted:
            import_module(f"frccp_fast.methods.linear.steps.{module}")


def run_stages(job: Job, settings: Settings, untimed_bound_seconds: float) -> Found:
    if job.arrays.tasks == 0:
        # There is only one plan, so the bound is whatever that scores.
        return Found(np.zeros(0), "optimal", bound=math.inf)
    with job.monitor.reserving(reserved_seconds(job, settings)):
        found = _searched(job, settings, untimed_bound_seconds)
    if settings.tidy is None or found.stop_reason in _STOPPED:
        return found
    try:
        return tidy_stage(job, settings, found)
    except KeyboardInterrupt:
        return dataclasses.replace(found, stop_reason="interrupted")


def _searched(job: Job, settings: Settings, untimed_bound_seconds: float) -> Found:
    monitor = job.monitor
    polish_share = _POLISH_SHARE * settings.options["polish"]
    bound_share = _BOUND_SHARE * settings.options["bound"]
    seconds = 0.0 if settings.time_limit is None else max(monitor.remaining(), 0.0)
    monitor.search_share = 1 - polish_share - bound_share
    with monitor.reserving((polish_share + bound_share) * seconds):
        found = method_named(settings.method).run(job)
    if settings.options["polish"]:
        found = _then(_polished, job, found, monitor.remaining() - bound_share * seconds)
    if settings.options["bound"]:
        left = untimed_bound_seconds if settings.time_limit is None else monitor.remaining()
        found = _then(_bounded, job, found, left)
    return found


def _then(
    stage: Callable[[Job, Found, float], Found], job: Job, found: Found, seconds: float
) -> Found:
    if found.stop_reason in _FINAL:
        return found
    try:
        return stage(job, found, max(seconds, 0.0))
    except KeyboardInterrupt:
        return dataclasses.replace(found, stop_reason="interrupted")


def _polished(job: Job, found: Found, seconds: float) -> Found:
    from frccp_fast.methods.linear.steps.polish import polish

    return dataclasses.replace(found, slots=polish(job, found.slots, seconds))


def _bounded(job: Job, found: Found, seconds: float) -> Found:
    from frccp_fast.methods.linear.steps.bound import lower_bound

    bound = lower_bound(job, seconds, found.slots)
    return dataclasses.replace(found, bound=max(bound, found.bound or 0.0))
