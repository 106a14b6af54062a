"""Tune a method's parameters for a budget, and test the winner on runs that played no part."""

import dataclasses
import itertools
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

from frccp_fast.methods.registry import method_named
from frccp_fast.model.scores import DEFAULT_BETA, ObjectiveLike
from frccp_fast.studies.definition.parsing import parse_seeds
from frccp_fast.studies.definition.sources import Instances, Source
from frccp_fast.studies.definition.study import Study
from frccp_fast.studies.running.sweep import pool_of, warning_of_waits
from frccp_fast.studies.store import database
from frccp_fast.studies.tuning import validation
from frccp_fast.studies.tuning.bench import Bench, Point
from frccp_fast.studies.tuning.proposals import Proposer
from frccp_fast.studies.tuning.result import Comparison, Trial, Tuning
from frccp_fast.studies.tuning.space import search_space
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, warn

_TRIALS_A_ROUND = 4  # run together; the same on every machine, so that the proposals are too
_MOST_TRIALS = 100_000
_HOLDOUT_RUNS = 12  # at least
_SEEDS_AN_INSTANCE = 4  # at least
_RESIZED_SEEDS = 8


def tune(
    instances: Instances,
    *,
    method: str = "anneal",
    moves: int | None = None,
    time_limit: float | None = None,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    chains: int | None = None,
    params: Mapping[str, Any] | None = None,
    space: Mapping[str, Any] | None = None,
    trials: int = 60,
    seeds: int | Iterable[int] = 2,
    holdout: Instances | None = None,
    other_sizes: bool = True,
    deadline: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    client: Any = None,
    callback: Callable[[Trial], object] | None = None,
) -> Tuning:
    """Find the parameters that do best in `moves` or `time_limit` for each run.

    `space` gives lists or ranges, as a study's factors do; `params` stay fixed. The winner is
    recommended only if it clearly beats the defaults with new seeds on the `holdout` instances, by
    default every third, and does not lose on smaller and larger copies (`other_sizes`). With a
    `store`, a second call repeats no run, and goes on if given more `trials`. `callback` gets each
    `Trial`.
    """
    if moves is None and time_limit is None:
        raise InputError("parameters suit a budget; give moves or a time limit for each run")
    trials = values.whole_number("trials", trials, 1, _MOST_TRIALS)
    solve = {"method": method, "objective": objective, "beta": beta, "chains": chains}
    solve |= {"moves": moves, "time_limit": time_limit, "params": params or {}}
    given = Study(instances, solve=solve, deadline=deadline)
    retired = {f"params.{name}" for name in method_named(method).retired}
    settings = {name: value for name, value in given.fixed.items() if name not in retired}
    fixed = {n.removeprefix("params."): v for n, v in settings.items() if "params." in n}
    factors = search_space(method, space, fixed)
    proposer = Proposer(factors, values.whole_number("seed", seed, 0, 2**32 - 1))
    others = None if holdout is None else Study(holdout, deadline=deadline).files
    tuned_on, held_out = validation.split(given.files, others)
    tuning_seeds = list(parse_seeds(seeds))
    count = max(len(tuning_seeds), _SEEDS_AN_INSTANCE, -(-_HOLDOUT_RUNS // len(held_out)))
    unused_seeds = itertools.count(max(tuning_seeds) + 1)

    with ExitStack() as stack:
        path = store or Path(stack.enter_context(tempfile.TemporaryDirectory())) / "tuning.db"
        pool = stack.enter_context(pool_of(workers, scheduler, client))
        db = stack.enter_context(database.writing(path, database.warning_of_wait(path)))
        bench = Bench(settings, list(factors), path, db, pool, warning_of_waits(path))
        history = _search(bench, proposer, (tuned_on, tuning_seeds), trials, callback)
        defaults = Trial(0, bench.params(bench.defaults), 0.0)
        best = min(defaults, *history, key=lambda trial: trial.change)
        winner = bench.point(best.params)
        test, *by_instance = _compared(bench, winner, held_out, [*islice(unused_seeds, count)])
        needs_sizes = other_sizes and test.verdict == "better"
        resized = [
            _compared(bench, winner, [copy], [*islice(unused_seeds, _RESIZED_SEEDS)])[0]
            for copy in (validation.resized(tuned_on + held_out) if needs_sizes else ())
        ]
    if releases := " and ".join(sorted(bench.other_releases)):
        warn(
            f"{path}: runs of release {releases} were reused, and are not comparable with this "
            "release's; use a new store"
        )
    tuning = Tuning(
        method=method,
        params=best.params,
        defaults=defaults.params,
        winner=best.params,
        change=best.change,
        holdout=test,
        by_instance=tuple(by_instance),
        other_sizes=tuple(resized),
        tuned_on=tuple(source.name for source in tuned_on),
        trials=tuple(history),
    )
    return dataclasses.replace(tuning, params=tuning.defaults) if tuning.doubt else tuning


def _compared(
    bench: Bench, point: Point, sources: list[Source], seeds: list[int]
) -> list[Comparison]:
    """Over all the sources, and then for each."""
    changes, names = bench.changes([point], sources, seeds)[0], [source.name for source in sources]
    each = (Comparison.of([name], seeds, changes[k : k + 1]) for k, name in enumerate(names))
    return [Comparison.of(names, seeds, changes), *each]


def _search(
    bench: Bench,
    proposer: Proposer,
    runs: tuple[list[Source], list[int]],
    trials: int,
    callback: Callable[[Trial], object] | None,
) -> list[Trial]:
    history: list[Trial] = []
    while len(history) < trials:
        asked = dict(proposer.ask() for _ in range(min(_TRIALS_A_ROUND, trials - len(history))))
        changes = bench.changes(list(asked.values()), *runs).mean(axis=(1, 2)).tolist()
        for (number, point), change in zip(asked.items(), changes, strict=True):
            proposer.tell(number, change)
            history.append(Trial(number + 1, bench.params(point), change))
            if callback is not None:
                callback(history[-1])
    return history
