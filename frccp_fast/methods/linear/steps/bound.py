"""Lower bounds on the cost of any plan."""

import contextlib
import dataclasses

from frccp_fast.methods.job import Job
from frccp_fast.methods.linear.state import SearchState, Stopped, TooLarge, with_own_clock
from frccp_fast.methods.linear.steps.branch_and_cut import branch_and_cut
from frccp_fast.methods.linear.steps.relaxations import prove_roughly
from frccp_fast.model.arrays import Floats
from frccp_fast.model.scores import Objective


def lower_bound(job: Job, seconds: float, slots: Floats | None = None) -> float:
    """A value that no plan's objective is below, as high as can be proven in `seconds`.

    A good plan in `slots` speeds up the proof. Robustness counts at its ideal.
    It neither reads nor reports to the job's monitor.
    """
    costs = Objective(job.objective.cost, job.objective.defuzzified_cost)
    if not any(costs):
        return job.objective.ideal
    plan = job.arrays.earliest_slots() if slots is None else slots
    state = SearchState(dataclasses.replace(with_own_clock(job, seconds), objective=costs), plan)
    if not job.arrays.tasks:
        return state.value + job.objective.ideal
    with contextlib.suppress(Stopped, TooLarge):
        prove_roughly(state)
        branch_and_cut(state)
    return (state.bound or 0.0) + job.objective.ideal
