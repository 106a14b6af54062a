"""The one entry point to every method."""

import dataclasses
from typing import Any

from frccp_fast.kernels.compiling import seconds_compiling
from frccp_fast.kernels.threads import available_threads
from frccp_fast.methods.job import Job, Outcome
from frccp_fast.methods.monitor import Callback, Monitor
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.result import Interrupted, Result, Timings
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, Objective, ObjectiveLike, checked_beta
from frccp_fast.scoring.encoding import score_slots
from frccp_fast.support import values
from frccp_fast.support.errors import InputError
from frccp_fast.support.version import VERSION

MAX_CHAINS = 1024
OPTIMALITY_TOLERANCE = 1e-6


def default_time_limit(instance: Instance) -> float:
    """One second for each hundred tasks, from 1 to 30."""
    return min(30.0, max(1.0, instance.arrays.tasks / 100))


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
    callback: Callback | None = None,
) -> Result:
    """Find a plan within a budget of seconds or of moves."""
    compiled_before = seconds_compiling()
    chosen = method_named(method)
    weights = Objective.of(objective)
    if chosen.costs_only and not weights.is_cost:
        raise InputError(f"{method} takes only the two costs; use anneal for r1 and r2")
    if moves is not None:
        moves = values.whole_number("moves", moves, 1)
    if time_limit is not None:
        time_limit = values.number("time_limit", time_limit)
    elif moves is None:
        time_limit = default_time_limit(instance)
    monitor = Monitor(time_limit, moves, callback)
    threads = available_threads() if threads is None else values.whole_number("threads", threads, 1)
    # A budget of moves must give the same plan on any number of threads.
    default_chains = 2 if moves is not None else min(threads, available_threads())
    chains = default_chains if chains is None else chains
    job = Job(
        arrays=instance.arrays,
        objective=weights,
        beta=checked_beta(beta),
        seed=values.whole_number("seed", seed),
        threads=threads,
        chains=values.whole_number("chains", chains, 1, MAX_CHAINS),
        params=chosen.checked_params(params),
        start=None if start is None else start.to_slots(instance),
        monitor=monitor,
    )
    prepared = monitor.elapsed()
    empty = Outcome(job.arrays.earliest_slots(), "optimal")
    outcome = chosen.run(job) if job.arrays.tasks else empty
    searched = monitor.elapsed()

    scores = score_slots(job.arrays, outcome.slots, job.beta)
    value = weights.value(scores)
    bound = value if outcome.stop_reason == "optimal" and outcome.bound is None else outcome.bound
    settings = {
        "objective": weights.weights(),
        "beta": job.beta,
        "method": method,
        "time_limit": time_limit,
        "moves": moves,
        "seed": job.seed,
        "chains": job.chains,
        "params": dataclasses.asdict(job.params),
    }
    record = {"scores": scores._asdict(), "run": {"frccp_version": VERSION, **settings}}
    result = Result(
        plan=dataclasses.replace(Plan.from_slots(instance, outcome.slots), record=record),
        scores=scores,
        value=value,
        bound=None if bound is None else min(bound, value),
        optimal=bound is not None and value - bound <= OPTIMALITY_TOLERANCE * abs(value),
        stop_reason=outcome.stop_reason,
        moves=outcome.moves,
        timings=Timings(
            prepared,
            searched - prepared,
            monitor.elapsed() - searched,
            seconds_compiling() - compiled_before,
        ),
        settings=settings,
        trace=tuple(monitor.trace),
        acceptance=outcome.acceptance,
        details=outcome.details,
    )
    if outcome.stop_reason == "interrupted":
        raise Interrupted(result)
    return result
