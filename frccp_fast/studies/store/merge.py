"""Gather the runs of several stores, such as the shards of a study, in one."""

import json
import math
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from frccp_fast.model.scores import SCORE_NAMES
from frccp_fast.studies.store import database, entries
from frccp_fast.studies.store.ledger import store_record
from frccp_fast.studies.store.records import Measures, Record, RunKey
from frccp_fast.studies.store.runs import read_runs
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, warn

_RESULTS = (*SCORE_NAMES, "value", "lower_bound", "lateness_cost", "unmet_hours")
_ROUNDING = 1e-9
_RUNS = f"""
SELECT r.instance, r.settings, r.seed, {", ".join(f"r.{name}" for name in Measures._fields)}, {{}}
FROM runs r LEFT JOIN plans p USING (instance, settings, seed)
"""
_ONE_RUN = _RUNS.format("p.seed") + "WHERE r.instance = ? AND r.settings = ? AND r.seed = ?"


class Merged(NamedTuple):
    """Counts of runs. `missing` are those of the latest study that no store had."""

    added: int
    known: int
    conflicting: int
    missing: int


def merge(
    target: PathLike, sources: PathLike | Iterable[PathLike], *, keep_first: bool = False
) -> Merged:
    """Add the runs, plans and studies of the `sources`, which stay as they are, to `target`.

    A result replaces a failure. Two different results of one run are refused, and then nothing
    is merged; with `keep_first`, the one that came first stands.
    """
    paths = list(map(checked_path, sources if values.is_list(sources) else [sources]))  # type: ignore[arg-type]
    if not paths:
        raise InputError("there is nothing to merge; name at least one store after the target")
    is_new = not checked_path(target).exists()
    for path in paths:
        read_runs(path)  # A mistyped name shows before the work.
    counts: Counter[str] = Counter()
    with (
        database.writing(target, database.warning_of_wait(target), removed_on_failure=is_new) as db,
        database.transaction(db),
    ):
        for path in paths:
            if not path.samefile(target):
                with database.up_to_date(path) as source:
                    counts.update(_Merger(db, source, path, keep_first).run())
        releases = [row[0] for row in db.execute("SELECT DISTINCT version FROM runs ORDER BY 1")]
    if len(releases) > 1:
        warn(
            f"{target} holds runs of the releases {' and '.join(releases)}, which are not "
            "comparable; see the column 'version'"
        )
    missing = read_runs(target, latest=True).missing
    return Merged(counts["added"], counts["known"], counts["conflicting"], missing)


class _Merger:
    """Copies one store. Taking its rows in their order keeps the names of a study's runs."""

    def __init__(
        self, db: sqlite3.Connection, source: sqlite3.Connection, path: Path, keep_first: bool
    ) -> None:
        self._db, self._source, self._path, self._keep_first = db, source, path, keep_first
        self._instances = {
            number: entries.instance_id(db, digest, packed)
            for number, digest, packed in source.execute("SELECT * FROM instances ORDER BY id")
        }
        self._settings = {
            number: entries.settings_id(db, text)
            for number, text in source.execute("SELECT * FROM settings ORDER BY id")
        }

    def run(self) -> Iterator[str]:
        """Yields what became of each run."""
        db, source = self._db, self._source
        db.executemany(
            "INSERT OR IGNORE INTO starts VALUES (?, ?)", source.execute("SELECT * FROM starts")
        )
        db.executemany(
            "INSERT OR IGNORE INTO former_settings VALUES (?, ?, ?)",
            (
                (self._settings[n], *rest)
                for n, *rest in source.execute("SELECT * FROM former_settings")
            ),
        )
        for number, digest, about in source.execute(
            "SELECT id, digest, about FROM studies ORDER BY turn"
        ):
            if not entries.known_study(db, digest):
                self._copy_study(number, digest, about)
        for instance, settings, seed, *measures, plan in source.execute(_RUNS.format("p.packed")):
            key = RunKey(self._instances[instance], self._settings[settings], seed)
            yield self._add(Record(key, Measures(*measures), plan))

    def _copy_study(self, number: int, digest: str, about: str) -> None:
        db = self._db
        row = "studies VALUES (NULL, ?, (SELECT coalesce(max(turn), 0) + 1 FROM studies), ?)"
        own = entries.insert(db, row, digest, about)

        def rows(table: str) -> Iterator[tuple]:
            found = self._source.execute(f"SELECT * FROM {table} WHERE study = ?", (number,))
            return ((own, *rest) for _, *rest in found)

        db.executemany("INSERT INTO seeds VALUES (?, ?)", rows("seeds"))
        db.executemany("INSERT INTO points VALUES (?, ?, ?)", rows("points"))
        db.executemany(
            "INSERT INTO cells VALUES (?, ?, ?, ?, ?)",
            ((*cell, self._instances[i], self._settings[s]) for *cell, i, s in rows("cells")),
        )

    def _add(self, record: Record) -> str:
        row = self._db.execute(_ONE_RUN, record.key).fetchone()
        stored = row and Measures(*row[3:-1])
        if not stored or (stored.error is not None and record.measures.error is None):
            store_record(self._db, record)
            return "added"
        if record.measures.error is not None:
            return "known"
        if differing := _first_difference(stored, record.measures):
            if self._keep_first:
                return "conflicting"
            raise self._conflict(record, stored, differing)
        if record.plan is not None and row[-1] is None:
            store_record(self._db, record._replace(measures=stored))
        return "known"

    def _conflict(self, record: Record, stored: Measures, name: str) -> InputError:
        key, new = record.key, record.measures
        if new.version != stored.version:
            cause = f"They come from the releases {new.version} and {stored.version}"
        else:
            cause = "Only a budget of moves repeats exactly, and only on one type of processor"
        return InputError(
            f"{self._path}: its run of {self._instance_name(key)!r} with seed {key.seed} conflicts "
            f"with one from an earlier store: {name} is {getattr(new, name)} against "
            f"{getattr(stored, name)}. {cause}. Nothing was merged; keep the stores apart, or add "
            "--keep-first"
        )

    def _instance_name(self, key: RunKey) -> str:
        query = "SELECT about, source FROM cells c, studies s WHERE s.id = c.study AND instance = ?"
        with suppress(TypeError):  # No study has it.
            about, source = self._db.execute(query, (key.instance,)).fetchone()
            return json.loads(about)["sources"][source][0]
        return "an instance"


def _first_difference(first: Measures, second: Measures) -> str | None:
    for name in _RESULTS:
        a, b = getattr(first, name), getattr(second, name)
        if a != b and (
            None in (a, b) or not math.isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
        ):
            return name
    return None
