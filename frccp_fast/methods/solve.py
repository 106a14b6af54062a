"""The one entry point to every method."""

import copy
import dataclasses
from typing import Unpack

from frccp_fast.methods.monitor import Monitor
from frccp_fast.methods.options import SolveOptions, with_options
from frccp_fast.methods.registry import DEFAULT_METHOD
from frccp_fast.methods.result import Interrupted, Result, Timings, proof_of
from frccp_fast.methods.settings import Settings, default_time_limit
from frccp_fast.methods.stages import load_stages, run_stages
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, ObjectiveLike, point_weights
from frccp_fast.model.tiers import unmet_hours
from frccp_fast.model.timing import lateness_cost
from frccp_fast.replanning.baseline import Baseline, checked_baseline
from frccp_fast.replanning.restart import Restart
from frccp_fast.scoring.encoding import score_slots, slot_workload
from frccp_fast.support.version import VERSION


@with_options
def solve(
    instance: Instance,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    method: str = DEFAULT_METHOD,
    **options: Unpack[SolveOptions],
) -> Result:
    """Find a feasible plan within a budget of seconds, of moves, or the first reached of both.

    `objective` is a score's name or a mapping of names to weights. The same `moves`, `seed` and
    `chains` give the same plan on any number of threads.

    `start` is an earlier plan, matched by task names and repaired if the instance has changed; the
    result is never worse. Its periods 1..`frozen_until` stay as they are, and so do the `pinned`
    projects and (project, task) pairs. Other work moves only for a gain, and `change_price` adds a
    price for each hour moved to the value; None lets work move freely.

    The plan is then tidied into fewer pieces and breaks. `tidy` is the share by which that may make
    it dearer, such as 0.02; None leaves it out.

    For the two costs, `polish` ends with an exact LP within the plan's windows, and `bound` proves
    a lower bound. `callback` gets a `Progress` many times a second, and stops the run by returning
    True. Ctrl-C raises `Interrupted`, which holds the best result so far.
    """
    checked_instance(instance)
    baseline = checked_baseline(
        instance, options["start"], options["frozen_until"], options["pinned"]
    )
    settings = Settings.of(instance, objective, beta, method, options)
    load_stages(settings)
    monitor = Monitor(settings.time_limit, settings.moves, options["callback"])
    result = _run(instance, settings, baseline, monitor)
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def _run(
    instance: Instance, settings: Settings, baseline: Baseline | None, monitor: Monitor
) -> Result:
    change_price = settings.options["change_price"]

    def value_of(slots: Floats) -> float:
        value = settings.objective.value(score_slots(instance.arrays, slots, settings.beta))
        return (
            value + change_price * restart.hours_moved(slots) if restart and change_price else value
        )

    restart = None if baseline is None else Restart(instance, baseline)
    arrays, start = (restart.arrays, restart.slots) if restart else (instance.arrays, None)
    anchor = restart.anchor(change_price) if restart and change_price is not None else None
    prepared = monitor.elapsed()

    # Merging and comparing plans afterwards takes about as long as preparing did.
    with monitor.reserving(prepared):
        job = dataclasses.replace(settings.job(arrays, start, monitor), anchor=anchor)
        found = run_stages(job, settings, default_time_limit(instance))
    searched = monitor.elapsed()

    slots = restart.finished(found.slots, value_of) if restart else found.slots
    scores = score_slots(instance.arrays, slots, settings.beta)
    changes = restart.changes(slots, scores, settings.beta) if restart else None
    value = value_of(slots) if change_price else settings.objective.value(scores)
    bound, optimal = proof_of(value, found, settings.objective)
    monitor.note(value, found.moves, bound)
    recipe = settings.to_dict() | (baseline.settings() if baseline else {})
    run = {"frccp_version": VERSION, **copy.deepcopy(recipe)}
    if baseline:
        run["start"] = baseline.identity()
    record = {"instance": instance.name, "scores": scores._asdict(), "run": run}
    return Result(
        plan=dataclasses.replace(Plan.from_slots(instance, slots), record=record),
        scores=scores,
        value=value,
        bound=bound,
        optimal=optimal,
        stop_reason=found.stop_reason,
        moves=found.moves,
        lateness_cost=lateness_cost(instance.arrays, slots),
        unmet_hours=_unmet_hours(instance.arrays, slots, settings.beta),
        changes=changes,
        settings=recipe,
        trace=tuple(monitor.trace),
        acceptance=dict(found.acceptance),
        details=dict(found.details),
        timings=Timings(
            prepared, searched - prepared, monitor.elapsed() - searched, monitor.compile_seconds()
        ),
    )


def _unmet_hours(arrays: InstanceArrays, slots: Floats, beta: float) -> float:
    if not arrays.limits_subcontracting:
        return 0.0
    return float((unmet_hours(arrays, slot_workload(arrays, slots)) @ point_weights(beta)).sum())
