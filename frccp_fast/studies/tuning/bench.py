"""Runs points of the search space beside the defaults."""

import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.scores import Objective
from frccp_fast.studies.definition.settings import settings_text, solve_arguments
from frccp_fast.studies.definition.sources import Source
from frccp_fast.studies.definition.study import Study
from frccp_fast.studies.running.batch import Pool
from frccp_fast.studies.running.dispatch import Dispatcher
from frccp_fast.studies.running.progress import Watcher
from frccp_fast.studies.store.ledger import Ledger
from frccp_fast.studies.store.runs import Runs
from frccp_fast.studies.tuning.result import relative_change
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError

_ROUNDING = 1e-9

Point = tuple[Any, ...]


@dataclass(frozen=True)
class Bench:
    fixed: Mapping[str, Any]
    names: list[str]
    store: PathLike
    db: sqlite3.Connection
    pool: Pool
    watcher: Watcher
    other_releases: set[str] = field(default_factory=set)  # that made any of its runs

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
        runs = self._swept(
            Study(sources, seeds=seeds, solve=self.fixed, factors=factors, design="listed")
        )
        found = np.array([row["value"] for row in runs], np.float64)
        above_ideal = found - Objective.of(self.fixed["objective"]).ideal
        losses = np.where(above_ideal < _ROUNDING, 0.0, above_ideal)
        losses = losses.reshape(len(sources), len(distinct), len(seeds)).swapaxes(0, 1)
        if np.isnan(losses[0]).any():
            raise InputError(f"runs with the default parameters fail: {next(iter(runs.errors()))}")
        return relative_change(losses[[distinct.index(point) for point in points]], losses[0])

    def _swept(self, study: Study) -> Runs:
        ledger = Ledger(self.db, study)
        self.other_releases.update(ledger.other_releases())
        Dispatcher(ledger, self.pool, keep_plans=False).run(self.watcher)
        return Runs(self.store, ledger.id)
