"""Make a plan as cheap as its windows allow."""

import contextlib
import math

from frccp_fast.methods.job import Job
from frccp_fast.methods.linear.formulation.windows import Windows
from frccp_fast.methods.linear.state import SearchState, Stopped, TooLarge, with_own_clock
from frccp_fast.methods.linear.steps.window_lp import WindowLp
from frccp_fast.model.arrays import Floats


def polish(job: Job, slots: Floats, seconds: float = math.inf) -> Floats:
    """The cheapest plan within this plan's windows, widened into the free periods around them.

    Returns `slots` itself if that is no better by the job's objective, or takes over `seconds`.
    It neither reads nor reports to the job's monitor.
    """
    if not job.arrays.tasks or not (job.objective.cost or job.objective.defuzzified_cost):
        return slots
    state = SearchState(with_own_clock(job, seconds), slots)
    with contextlib.suppress(Stopped, TooLarge):
        polish_best(state)
    return state.slots


def polish_best(state: SearchState) -> None:
    offer_best_within(state, state.precedences.around(state.slots))


def offer_best_within(state: SearchState, windows: Windows) -> None:
    lp = WindowLp(state, windows)
    if lp.solve(windows) < math.inf:
        state.offer(lp.plan())
