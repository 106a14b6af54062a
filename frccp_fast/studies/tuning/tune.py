"""Tune a method's parameters for a budget, and test the winner on runs that played no part."""

import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.scores import DEFAULT_BETA, Objective, ObjectiveLike
from frccp_fast.studies.definition.parsing import parse_seeds
from frccp_fast.studies.definition.settings import settings_text, solve_arguments
from frccp_fast.studies.definition.sources import Instances, Source
from frccp_fast.studies.definition.study import Study
from frccp_fast.studies.running.sweep import complete, pool_of
from frccp_fast.studies.store import database
from frccp_fast.studies.store.runs import Runs
from frccp_fast.studies.tuning.proposals import Proposer
from frccp_fast.studies.tuning.result import Comparison, Trial, Tuning, relative_change
from frccp_fast.studies.tuning.space import search_space
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError

_TRIALS_A_ROUND = 4  # run together; the same on every machine, so that the proposals are too
_MOST_TRIALS = 100_000
_HELD_OUT = 3  # one instance in this many
_HOLDOUT_RUNS = 12  # at least
_ROUNDING = 1e-9

Point = tuple[Any, ...]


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
    deadline: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    client: Any = None,
    callback: Callable[[Trial], object] | None = None,
) -> Tuning:
    """Find the parameters that do best in `moves` or `time_limit` for each run.

    `space` gives lists or ranges, as a study's factors do; `params` stay fixed. Without `holdout`,
    every third instance is held out. With a `store`, a second call repeats no run, and goes on
    if given more `trials`. `callback` gets each `Trial`.
    """
    if moves is None and time_limit is None:
        raise InputError("parameters suit a budget; give moves or a time limit for each run")
    trials = values.whole_number("trials", trials, 1, _MOST_TRIALS)
    solve = {"method": method, "objective": objective, "beta": beta, "chains": chains}
    solve |= {"moves": moves, "time_limit": time_limit, "params": params or {}}
    given = Study(instances, solve=solve, deadline=deadline)
    fixed = {n.removeprefix("params."): v for n, v in given.fixed.items() if "params." in n}
    factors = search_space(method, space, fixed)
    proposer = Proposer(factors, values.whole_number("seed", seed, 0, 2**32 - 1))
    others = None if holdout is None else Study(holdout, deadline=deadline).files
    tuned_on, held_out = _split(given.files, others)
    tuning_seeds = list(parse_seeds(seeds))
    count = max(len(tuning_seeds), -(-_HOLDOUT_RUNS // len(held_out)))
    fresh_seeds = [max(tuning_seeds) + 1 + k for k in range(count)]

    with ExitStack() as stack:
        path = store or Path(stack.enter_context(tempfile.TemporaryDirectory())) / "tuning.db"
        pool = stack.enter_context(pool_of(workers, scheduler, client))
        db = stack.enter_context(database.writing(path, lambda: None))
        bench = _Bench(
            given.fixed, list(factors), lambda s: Runs(path, complete(s, db, pool, lambda _: None))
        )
        history = _search(bench, proposer, (tuned_on, tuning_seeds), trials, callback)
        best = min(history, key=lambda trial: trial.change)
        if best.change >= 0:
            best = Trial(0, bench.params(bench.defaults), 0.0)
        changes = bench.changes([bench.point(best.params)], held_out, fresh_seeds)[0]
    return Tuning(
        method=method,
        params=best.params,
        defaults=bench.params(bench.defaults),
        change=best.change,
        holdout=Comparison.of([source.name for source in held_out], fresh_seeds, changes),
        tuned_on=tuple(source.name for source in tuned_on),
        trials=tuple(history),
    )


def _split(sources: list[Source], others: list[Source] | None) -> tuple[list[Source], list[Source]]:
    """Copies of an instance count once. A single instance serves both ends, with other seeds."""
    distinct = list({source.digest: source for source in sources}.values())
    if others is None:
        if len(distinct) == 1:
            return distinct, distinct
        others = distinct[1::_HELD_OUT]
    held_out = {source.digest: source for source in others}
    if not (tuned_on := [source for source in distinct if source.digest not in held_out]):
        raise InputError("every instance is held out, which leaves none to tune on")
    return tuned_on, list(held_out.values())


@dataclass(frozen=True)
class _Bench:
    """Runs points of the search space beside the defaults."""

    fixed: Mapping[str, Any]
    names: list[str]
    sweep: Callable[[Study], Runs]

    @property
    def defaults(self) -> Point:
        return self.point(solve_arguments(settings_text(self.fixed))[0]["params"])

    def point(self, params: Mapping[str, Any]) -> Point:
        return tuple(params[name.removeprefix("params.")] for name in self.names)

    def params(self, point: Point) -> dict[str, Any]:
        given = {**self.fixed, **dict(zip(self.names, point, strict=True))}
        return solve_arguments(settings_text(given))[0]["params"]

    def changes(self, points: Sequence[Point], sources: list[Source], seeds: list[int]) -> Floats:
        """(points, instances, seeds): each run against the defaults' run with the same seed."""
        distinct = list(dict.fromkeys([self.defaults, *points]))
        factors = dict(zip(self.names, zip(*distinct, strict=True), strict=True))
        runs = self.sweep(
            Study(sources, seeds=seeds, solve=self.fixed, factors=factors, design="listed")
        )
        found = np.array([row["value"] for row in runs], np.float64)
        above_ideal = found - Objective.of(self.fixed["objective"]).ideal
        losses = np.where(above_ideal < _ROUNDING, 0.0, above_ideal)
        losses = losses.reshape(len(sources), len(distinct), len(seeds)).swapaxes(0, 1)
        if np.isnan(losses[0]).any():
            raise InputError(f"runs with the default parameters fail: {next(iter(runs.errors()))}")
        return relative_change(losses[[distinct.index(point) for point in points]], losses[0])


def _search(
    bench: _Bench,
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
