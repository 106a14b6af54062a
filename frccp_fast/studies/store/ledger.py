"""One study in the store, or one shard of it: the runs that it still lacks, and new results."""

import sqlite3
from collections.abc import Iterator

from frccp_fast.studies.definition.study import Study
from frccp_fast.studies.store.database import transaction
from frccp_fast.studies.store.entries import enter_study
from frccp_fast.studies.store.records import Measures, Record, RunKey
from frccp_fast.studies.store.shards import WHOLE, Shard
from frccp_fast.support.version import VERSION

_PAGE = 2_000  # runs
_INSERT_RUN = f"INSERT INTO runs VALUES ({', '.join('?' * (3 + len(Measures._fields)))})"
_SAME_RUN = "{0}.instance = c.instance AND {0}.settings = c.settings AND {0}.seed = s.seed"
# The study's distinct cells and its seeds, each numbered from 1 in an order that no store affects.
_IN_ORDER = (
    "CREATE TEMP TABLE IF NOT EXISTS own_cells (place INTEGER PRIMARY KEY, instance, settings)",
    "CREATE TEMP TABLE IF NOT EXISTS own_seeds (place INTEGER PRIMARY KEY, seed)",
    "DELETE FROM own_cells",
    "DELETE FROM own_seeds",
    "INSERT INTO own_cells SELECT NULL, instance, settings FROM cells WHERE study = :study "
    "GROUP BY instance, settings ORDER BY min((source << 32) + point)",
    "INSERT INTO own_seeds SELECT NULL, seed FROM seeds WHERE study = :study ORDER BY seed",
)


class Ledger:
    """A connection serves one at a time."""

    def __init__(self, db: sqlite3.Connection, study: Study, shard: Shard = WHOLE) -> None:
        """Enter the whole study, unless it is there already, and make it the store's latest."""
        self._db, self._seeds = db, len(study.seeds)
        with transaction(db):
            self.id = enter_study(db, study)
            for statement in _IN_ORDER:
                db.execute(statement, {"study": self.id})
        is_own = (
            "1" if shard == WHOLE else shard.holds(f"(c.place - 1) * {self._seeds} + s.place - 1")
        )
        self._runs = f"own_cells c CROSS JOIN own_seeds s ON {is_own}"
        # A failed run has no result, so it is tried again.
        done = f"SELECT 1 FROM runs r WHERE {_SAME_RUN.format('r')} AND r.error IS NULL"
        if study.keep_plans:
            done = f"SELECT 1 FROM plans p WHERE {_SAME_RUN.format('p')}"
        self._is_done = f"EXISTS ({done})"

    def count(self) -> tuple[int, int]:
        """All runs, and the missing ones. Cells that make the same run count once."""
        query = f"SELECT count(*), total(NOT {self._is_done}) FROM {self._runs}"
        runs, missing = self._db.execute(query).fetchone()
        return runs, int(missing)

    def other_releases(self) -> dict[str, int]:
        """The finished runs that this release did not make, counted by the one that did."""
        query = (
            f"SELECT made.version, count(*) FROM {self._runs} CROSS JOIN runs made "
            f"WHERE {_SAME_RUN.format('made')} AND made.version != ? AND {self._is_done} GROUP BY 1"
        )
        return dict(self._db.execute(query, (VERSION,)))

    def missing(self) -> Iterator[tuple[RunKey, str]]:
        """The runs to make, instance by instance, each with its settings."""
        query = (
            f"SELECT c.instance, c.settings, s.seed, t.text FROM {self._runs} "
            "CROSS JOIN settings t WHERE c.place BETWEEN ? AND ? "
            f"AND t.id = c.settings AND NOT {self._is_done}"
        )
        [cells] = self._db.execute("SELECT count(*) FROM own_cells").fetchone()
        cells_a_page = max(1, _PAGE // self._seeds)
        for first in range(1, cells + 1, cells_a_page):
            for *key, text in self._db.execute(query, (first, first + cells_a_page - 1)).fetchall():
                yield RunKey(*key), text

    def source(self, instance: int) -> tuple[str, bytes]:
        query = "SELECT digest, packed FROM instances WHERE id = ?"
        return self._db.execute(query, (instance,)).fetchone()

    def start(self, digest: str) -> tuple[str, bytes]:
        query = "SELECT digest, packed FROM starts WHERE digest = ?"
        return self._db.execute(query, (digest,)).fetchone()

    def add(self, records: list[Record]) -> None:
        with transaction(self._db):
            for record in records:
                store_record(self._db, record)


def store_record(db: sqlite3.Connection, record: Record) -> None:
    """A result replaces a failure, and one with a plan replaces one without. Nothing else."""
    key, measures, plan = record
    where = "WHERE instance = ? AND settings = ? AND seed = ?"
    if plan is not None:
        db.execute(f"DELETE FROM runs {where}", key)
        db.execute("REPLACE INTO plans VALUES (?, ?, ?, ?)", (*key, plan))
    else:
        db.execute(f"DELETE FROM runs {where} AND error IS NOT NULL", key)
    db.execute(f"{_INSERT_RUN} ON CONFLICT DO NOTHING", (*key, *measures))
