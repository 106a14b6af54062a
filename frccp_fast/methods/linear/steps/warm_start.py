"""The first plan of the exact methods."""

import dataclasses
import math
from dataclasses import dataclass

from frccp_fast.methods.job import Job
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.state import SearchState, Stopped
from frccp_fast.methods.linear.steps.polish import polish_best
from frccp_fast.methods.monitor import Monitor, Progress, StopReason
from frccp_fast.methods.registry import method_named
from frccp_fast.model.arrays import Floats
from frccp_fast.support import values

_ANNEAL_SECONDS_A_TASK = 0.01
_ANNEAL_MOVES_A_TASK = 10_000


@dataclass(frozen=True, kw_only=True)
class ExactParams:
    """`anneal_share` is the most of the time limit that goes to annealing a first plan."""

    anneal_share: float = 0.1

    def __post_init__(self) -> None:
        values.number("anneal_share", self.anneal_share, 0, 1)


def first_plan(job: Job) -> Floats:
    """The caller's plan. Else, with plain links and no due dates, work spread evenly over windows
    that share out the slack; else the earliest plan.
    """
    if job.start is not None:
        return job.start
    precedences = Precedences(job.arrays)
    if len(job.arrays.other_links.before) or precedences.nodes > job.arrays.tasks:
        return job.arrays.earliest_slots()
    return job.arrays.even_slots(*precedences.proportional())


def warm_up(state: SearchState) -> None:
    state.prove(state.least_lateness())
    state.check()
    if state.job.params.anneal_share > 0:
        _anneal(state)
    polish_best(state)


def _anneal(state: SearchState) -> None:
    job = state.job
    seconds = job.params.anneal_share * job.monitor.remaining()
    moves = None if job.monitor.moves is None else _ANNEAL_MOVES_A_TASK * job.arrays.tasks
    if moves is None:
        seconds = min(seconds, _ANNEAL_SECONDS_A_TASK * job.arrays.tasks)
    stop: StopReason | None = None

    def relay(progress: Progress) -> bool:
        nonlocal stop
        stop = stop or job.monitor.report(min(progress.best, state.value), 0, state.bound)
        return stop is not None

    anneal = method_named("anneal")
    monitor = Monitor(None if seconds == math.inf else seconds, moves, relay)
    found = anneal.run(dataclasses.replace(job, params=anneal.params(), monitor=monitor))
    state.offer(found.slots)
    if found.stop_reason == "interrupted":
        stop = "interrupted"
    if stop is not None:
        raise Stopped(stop)
