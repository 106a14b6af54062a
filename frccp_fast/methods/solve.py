"""The one entry point to every method."""

from collections.abc import Iterable
from typing import Any

from frccp_fast.methods.answer import answer_of, recorded_plan
from frccp_fast.methods.monitor import Callback, Monitor
from frccp_fast.methods.replanning.pins import Pin
from frccp_fast.methods.replanning.restart import Restart
from frccp_fast.methods.result import Interrupted, Result, Timings, proof_of
from frccp_fast.methods.settings import Settings, default_time_limit
from frccp_fast.methods.stages import load_stages, run_stages
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, ObjectiveLike


def solve(
    instance: Instance,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    method: str = "anneal",
    *,
    time_limit: float | None = None,
    moves: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    chains: int | None = None,
    params: Any = None,
    start: Plan | None = None,
    frozen_until: int | None = None,
    pinned: Iterable[Pin] | None = None,
    bound: bool = False,
    polish: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Find a feasible plan within a budget of seconds, of moves, or the first reached of both.

    `objective` is a score's name or a mapping of names to weights. The same `moves`, `seed` and
    `chains` give the same plan on any number of threads.

    `start` is an earlier plan, matched by task names and repaired if the instance has changed; the
    result is never worse. Its periods 1..`frozen_until` stay as they are, and so do the `pinned`
    projects and (project, task) pairs.

    For the two costs, `polish` ends with an exact LP within the plan's windows, and `bound` proves
    a lower bound. `callback` gets a `Progress` many times a second, and stops the run by returning
    True. Ctrl-C raises `Interrupted`, which holds the best result so far.
    """
    settings = Settings.checked(
        instance,
        objective,
        start,
        beta=beta,
        method=method,
        time_limit=time_limit,
        moves=moves,
        seed=seed,
        threads=threads,
        chains=chains,
        params=params,
        frozen_until=frozen_until,
        pinned=pinned,
        bound=bound,
        polish=polish,
    )
    load_stages(settings)
    monitor = Monitor(settings.time_limit, settings.moves, callback)
    result = _run(instance, settings, start, monitor)
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def _run(instance: Instance, settings: Settings, start: Plan | None, monitor: Monitor) -> Result:
    if start is None:
        restart, job = None, settings.job(instance.arrays, None, monitor)
    else:
        restart = Restart(instance, start, settings.frozen_until, settings.pinned)
        job = settings.job(restart.arrays, restart.slots, monitor)
    prepared = monitor.elapsed()

    # Merging and comparing plans afterwards takes about as long as preparing did.
    with monitor.reserving(prepared):
        outcome = run_stages(job, settings, default_time_limit(instance))
    searched = monitor.elapsed()

    answer = answer_of(instance, settings, outcome, restart)
    bound, optimal = proof_of(answer.value, outcome, settings.objective)
    monitor.note(answer.value, outcome.moves, bound)
    return Result(
        plan=recorded_plan(instance, answer, settings, start),
        scores=answer.scores,
        value=answer.value,
        bound=bound,
        optimal=optimal,
        stop_reason=outcome.stop_reason,
        moves=outcome.moves,
        changes=answer.changes,
        settings=settings.to_dict(),
        trace=tuple(monitor.trace),
        acceptance=dict(outcome.acceptance),
        details=dict(outcome.details),
        timings=Timings(
            prepared, searched - prepared, monitor.elapsed() - searched, monitor.compile_seconds()
        ),
    )
