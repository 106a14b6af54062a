"""One study in the store: its cells, the runs that it still lacks, and new results."""

import json
import sqlite3
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from frccp_fast.studies.definition.settings import settings_text
from frccp_fast.studies.definition.sources import Source
from frccp_fast.studies.definition.study import Study
from frccp_fast.studies.store.database import transaction
from frccp_fast.studies.store.records import Measures, Record, RunKey

_PAGE = 2_000  # runs
_SIZES_REMEMBERED = 10_000
_INSERT_RUN = f"INSERT INTO runs VALUES ({', '.join('?' * (3 + len(Measures._fields)))})"
_SAME_RUN = "{0}.instance = c.instance AND {0}.settings = c.settings AND {0}.seed = s.seed"


class Ledger:
    def __init__(self, db: sqlite3.Connection, study: Study) -> None:
        """Enter the study, unless it is there already, and make it the store's latest."""
        self._db, self._study = db, study
        digest = study.digest()
        with transaction(db):
            known = db.execute("SELECT id FROM studies WHERE digest = ?", (digest,)).fetchone()
            self.id = known[0] if known else self._enter(digest)
            db.execute(
                "UPDATE studies SET turn = (SELECT max(turn) + 1 FROM studies) WHERE id = ?",
                (self.id,),
            )
        # A failed run has no result, so it is tried again.
        done = f"SELECT 1 FROM runs r WHERE {_SAME_RUN.format('r')} AND r.error IS NULL"
        if study.keep_plans:
            done = f"SELECT 1 FROM plans p WHERE {_SAME_RUN.format('p')}"
        self._lacking = f"CROSS JOIN seeds s WHERE s.study = :study AND NOT EXISTS ({done})"

    def count(self) -> tuple[int, int]:
        """All runs, and the missing ones. Cells that make the same run count once."""
        cells = "(SELECT DISTINCT instance, settings FROM cells WHERE study = :study) c"
        distinct, missing = (
            self._db.execute(f"SELECT count(*) FROM {cells} {rest}", {"study": self.id}).fetchone()
            for rest in ("", self._lacking)
        )
        return distinct[0] * len(self._study.seeds), missing[0]

    def missing(self) -> Iterator[tuple[RunKey, str]]:
        """The runs to make, instance by instance, each with its settings."""
        after = (0, 0)
        cells_a_page = max(1, _PAGE // len(self._study.seeds))
        while cells := self._db.execute(
            "SELECT DISTINCT instance, settings FROM cells WHERE study = ? "
            "AND (instance, settings) > (?, ?) ORDER BY instance, settings LIMIT ?",
            (self.id, *after, cells_a_page),
        ).fetchall():
            for instance, settings in cells:
                seeds = self._db.execute(
                    "SELECT s.seed FROM (SELECT :instance AS instance, :settings AS settings) c "
                    + self._lacking,
                    {"study": self.id, "instance": instance, "settings": settings},
                ).fetchall()
                text = self._one("SELECT text FROM settings WHERE id = ?", settings)
                for (seed,) in seeds:
                    yield RunKey(instance, settings, seed), text
            after = cells[-1]

    def source(self, instance: int) -> tuple[str, bytes]:
        query = "SELECT digest, packed FROM instances WHERE id = ?"
        return self._db.execute(query, (instance,)).fetchone()

    def add(self, records: list[Record]) -> None:
        """A result replaces a failure, and one with a plan replaces one without. Nothing else."""
        where = "WHERE instance = ? AND settings = ? AND seed = ?"
        with transaction(self._db):
            for key, measures, plan in records:
                if plan is not None:
                    self._db.execute(f"DELETE FROM runs {where}", key)
                    self._db.execute("REPLACE INTO plans VALUES (?, ?, ?, ?)", (*key, plan))
                else:
                    self._db.execute(f"DELETE FROM runs {where} AND error IS NOT NULL", key)
                self._db.execute(f"{_INSERT_RUN} ON CONFLICT DO NOTHING", (*key, *measures))

    def _one(self, query: str, *arguments: object) -> Any:
        row = self._db.execute(query, arguments).fetchone()
        return row and row[0]

    def _enter(self, digest: str) -> int:
        db, study = self._db, self._study
        contents = [source.digest for source in study.files] + [""] * len(study.generator_seeds)
        about = {
            "columns": study.columns,
            "fixed": study.fixed,
            "sources": list(zip(study.instances, contents, strict=True)),
        }
        number = self._insert("studies VALUES (NULL, ?, 0, ?)", digest, json.dumps(about))
        db.executemany("INSERT INTO seeds VALUES (?, ?)", ((number, s) for s in study.seeds))
        files = [self._instance_id(source) for source in study.files]
        size_names = [name for name in study.columns if name.startswith("generate.")]

        @lru_cache(_SIZES_REMEMBERED)
        def instances(*sizes: Any) -> list[int]:
            generated = study.generated(study.fixed | dict(zip(size_names, sizes, strict=True)))
            return files + [self._instance_id(source) for source in generated]

        for point, levels in enumerate(study.design_points().each):
            given = study.fixed | dict(zip(study.columns, levels, strict=True))
            settings = self._settings_id(settings_text(given))
            self._insert("points VALUES (?, ?, ?)", number, point, json.dumps(levels))
            sources = enumerate(instances(*(given[name] for name in size_names)))
            db.executemany(
                "INSERT INTO cells VALUES (?, ?, ?, ?, ?)",
                [(number, source, point, instance, settings) for source, instance in sources],
            )
        return number

    def _insert(self, row: str, *arguments: object) -> int:
        return self._db.execute(f"INSERT INTO {row}", arguments).lastrowid or 0

    def _instance_id(self, source: Source) -> int:
        known = self._one("SELECT id FROM instances WHERE digest = ?", source.digest)
        return known or self._insert("instances VALUES (NULL, ?, ?)", source.digest, source.packed)

    def _settings_id(self, text: str) -> int:
        known = self._one("SELECT id FROM settings WHERE text = ?", text)
        return known or self._insert("settings VALUES (NULL, ?)", text)
