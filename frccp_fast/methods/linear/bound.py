"""Lower bounds on the cost of any plan."""

import contextlib
import dataclasses

from frccp_fast.methods.job import Job
from frccp_fast.methods.linear.exact import branch_and_cut
from frccp_fast.methods.linear.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    whole_windows,
)
from frccp_fast.methods.linear.simplex import Simplex
from frccp_fast.methods.linear.watch import Stopped, TooLarge, Watch, with_own_clock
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
    watch = Watch(dataclasses.replace(with_own_clock(job, seconds), objective=costs), plan)
    if not job.arrays.tasks:
        return watch.value + job.objective.ideal
    with contextlib.suppress(Stopped, TooLarge):
        relax_precedences(watch)
        branch_and_cut(watch)
    return (watch.bound or 0.0) + job.objective.ideal


def relax_precedences(watch: Watch) -> None:
    """Prove the cost of letting each task use every period that it ever could."""
    job = watch.job
    arrays, windows = job.arrays, whole_windows(job.arrays)
    points = Points.of(arrays, job.objective, job.beta)
    watch.prove(0.0)
    watch.before_building(schedule_entries(arrays, points, windows))
    schedule = build_schedule(arrays, points, windows)
    simplex = Simplex(schedule.program, watch, simplex_strategy=1)
    ended = False
    while not ended:
        ended = simplex.advance()
        watch.prove(schedule.program.dual_bound(simplex.duals()) * schedule.cost_unit)
        watch.check()
