"""Count a study's runs without making any, and without writing to the store."""

import sqlite3
from pathlib import Path
from typing import NamedTuple

from frccp_fast.studies.definition.study import Study, as_study
from frccp_fast.studies.store import database
from frccp_fast.studies.store.ledger import Ledger
from frccp_fast.support.atomic import PathLike

_STORED_SEEDS = """
SELECT r.seed FROM instances i, settings t, runs r
WHERE i.digest = ? AND t.text = ? AND r.instance = i.id AND r.settings = t.id AND r.error IS NULL
AND (NOT ? OR EXISTS (SELECT 1 FROM plans p
    WHERE p.instance = r.instance AND p.settings = r.settings AND p.seed = r.seed))
"""
_CELLS = """
SELECT i.digest, t.text FROM (SELECT DISTINCT instance, settings FROM cells) c
JOIN instances i ON i.id = c.instance JOIN settings t ON t.id = c.settings
"""


class RunCount(NamedTuple):
    """`runs` is below `rows` where two instances, or two points, make the same run."""

    rows: int
    runs: int
    missing: int


def dry_run(study: Study | PathLike, store: PathLike | None = None) -> RunCount:
    """Check a study, and count the runs that a sweep into this store would still have to make."""
    study = as_study(study)
    with database.scratch() as planned:
        runs, missing = Ledger(planned, study).count()
        if store is not None and Path(store).exists():
            with database.reading(store) as stored:
                missing -= _count_stored(study, planned, stored)
    return RunCount(study.runs, runs, missing)


def _count_stored(study: Study, planned: sqlite3.Connection, stored: sqlite3.Connection) -> int:
    seeds = set(study.seeds)
    return sum(
        seed in seeds
        for cell in planned.execute(_CELLS)
        for (seed,) in stored.execute(_STORED_SEEDS, (*cell, study.keep_plans))
    )
