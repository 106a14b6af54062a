"""The results in a store, as a tidy table."""

import itertools
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from frccp_fast.files.cells import write_csv
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.settings import changes_of
from frccp_fast.studies.definition.sources import unpacked
from frccp_fast.studies.definition.starts import unpacked_plan
from frccp_fast.studies.extras import extra
from frccp_fast.studies.store import database
from frccp_fast.studies.store.layout import HASH_LENGTH, Layout, StoredStudy, result_row
from frccp_fast.studies.store.parquet import write_parquet
from frccp_fast.studies.store.plan_folder import Kept, write_plan_folder
from frccp_fast.studies.store.records import Measures, RunKey
from frccp_fast.support.atomic import PathLike, check_writable, checked_path
from frccp_fast.support.errors import InputError

if TYPE_CHECKING:
    import pandas

# A run shows under the latest study that has it. CROSS JOIN fixes the order of SQLite's loops.
_RUNS_OF_STUDY = """
FROM cells c CROSS JOIN points p CROSS JOIN settings t CROSS JOIN instances i
CROSS JOIN seeds s CROSS JOIN runs r
WHERE c.study = :study AND p.study = :study AND s.study = :study
AND p.point = c.point AND t.id = c.settings AND i.id = c.instance
AND r.instance = c.instance AND r.settings = c.settings AND r.seed = s.seed
AND (:alone OR NOT EXISTS (
    SELECT 1 FROM cells other CROSS JOIN studies later CROSS JOIN seeds again
    WHERE other.instance = c.instance AND other.settings = c.settings
    AND later.id = other.study AND later.turn > :turn
    AND again.study = later.id AND again.seed = s.seed))
"""
_ROWS = f"""
SELECT c.source, c.instance, c.settings, s.seed, p.levels,
coalesce((SELECT text FROM former_settings f
    WHERE f.settings = c.settings AND f.version = r.version), t.text), i.digest,
{", ".join(f"r.{column}" for column in Measures._fields)}
{_RUNS_OF_STUDY} ORDER BY c.source, c.point, s.seed
"""
_MISSING = """
SELECT count(*) FROM (
SELECT DISTINCT instance, settings, seed FROM cells c JOIN seeds s USING (study)
WHERE study = coalesce(?, study) AND NOT EXISTS (SELECT 1 FROM runs r
    WHERE r.instance = c.instance AND r.settings = c.settings AND r.seed = s.seed))
"""
_SCENARIO = "SELECT packed, text FROM instances i, settings t WHERE i.id = ? AND t.id = ?"
_PLAN = "SELECT packed FROM plans WHERE instance = ? AND settings = ? AND seed = ?"
_KEEP_PLANS = "sweep again with keep_plans = true"
_OTHER_FORMATS = (".db", ".sqlite", ".toml", ".json", ".xlsx")


class Runs:
    """One row a run, each a dict; `pandas.DataFrame(runs)` works.

    Rows stream from the file on each use, so they take no memory and follow a running sweep.
    """

    def __init__(self, store: PathLike, study: int | None = None) -> None:
        self._store, self._study = Path(store).absolute(), study

    @property
    def columns(self) -> list[str]:
        with self._snapshot() as (_, layout):
            return list(layout.columns)

    @property
    def factors(self) -> list[str]:
        with self._snapshot() as (_, layout):
            return list(layout.factors.values())

    @property
    def failed(self) -> int:
        """The number of rows with an `error`."""
        return self._count("r.error")

    @property
    def missing(self) -> int:
        """The number of runs without a row: a sweep was stopped, or a shard is not merged."""
        with database.reading(self._store) as db:
            return db.execute(_MISSING, (self._study,)).fetchone()[0]

    def errors(self) -> dict[str, int]:
        """Each reason for failing, with its number of rows; the commonest first."""
        counts: dict[str, int] = {}
        for error, count in self._select("r.error, count(*)", "AND r.error IS NOT NULL GROUP BY 1"):
            counts[error] = counts.get(error, 0) + count
        return dict(sorted(counts.items(), key=lambda item: -item[1]))

    def __len__(self) -> int:
        return self._count("*")

    def __iter__(self) -> Iterator[dict[str, Any]]:
        with self._snapshot() as (db, layout):
            for row in _rows(db, layout):
                yield dict(zip(layout.columns, row, strict=True))

    def __repr__(self) -> str:
        return f"<Runs: {len(self):,} rows in {self._store.name}, {self.failed:,} failed>"

    def to_pandas(self) -> "pandas.DataFrame":
        frame = extra("pandas", "pandas").DataFrame
        with self._snapshot() as (db, layout):
            return frame.from_records(list(_rows(db, layout)), columns=layout.columns)

    def write_csv(self, path: PathLike) -> int:
        """Returns the number of rows."""
        self._check_target(path, ".parquet", "CSV; name a .csv file, or a .parquet file")
        numbers = itertools.count()
        with self._snapshot() as (db, layout):
            rows = (row for row, _ in zip(_rows(db, layout), numbers, strict=False))
            write_csv(path, layout.columns, rows)
        return next(numbers)

    def write_parquet(self, path: PathLike) -> int:
        """Returns the number of rows. It needs the extra `parquet`."""
        self._check_target(path, ".csv", "Parquet; name a .parquet file")
        with self._snapshot() as (db, layout):
            return write_parquet(path, layout.columns, lambda: _rows(db, layout))

    def write_plans(self, folder: PathLike, *, overwrite: bool = False) -> int:
        """Write each kept plan as RUN.json, after its row's `run`. Returns how many.

        Each names its `instance_file`, which has the what-if changes. Files of the same names and
        other contents are refused, unless `overwrite`.
        """
        with self._snapshot() as (db, layout):
            written = write_plan_folder(folder, lambda: _kept(db, layout), overwrite)
        if not written:
            raise InputError(f"{self._store}: no plan was kept; {_KEEP_PLANS}")
        return written

    def instance(self, run: str | Mapping[str, Any]) -> Instance:
        """The instance that a run solved, with its what-if changes. Takes a row or its `run`."""
        key = _key(run)
        return _scenario(*self._fetch(_SCENARIO, key[:2], f"there is no run {_label(*key)}"))

    def plan(self, run: str | Mapping[str, Any]) -> Plan:
        """The plan of a run from a study with `keep_plans`. Takes a row or its `run`."""
        key = _key(run)
        return unpacked_plan(
            *self._fetch(_PLAN, key, f"run {_label(*key)} has no plan; {_KEEP_PLANS}")
        )

    def _check_target(self, path: PathLike, other: str, advice: str) -> None:
        check_writable(path, [self._store])
        if checked_path(path).suffix.lower() in (other, *_OTHER_FORMATS):
            raise InputError(f"{path}: runs are exported as {advice}")

    @contextmanager
    def _snapshot(self) -> Iterator[tuple[sqlite3.Connection, Layout]]:
        query = "SELECT id, turn, about FROM studies WHERE id = coalesce(?, id) ORDER BY turn"
        with database.reading(self._store) as db:
            yield db, Layout([StoredStudy.of(row) for row in db.execute(query, (self._study,))])

    def _select(self, what: str, rest: str = "") -> Iterator[tuple[Any, ...]]:
        with self._snapshot() as (db, layout):
            for study in layout.studies:
                query = f"SELECT {what} {_RUNS_OF_STUDY} {rest}"
                yield from db.execute(query, _arguments(study, layout))

    def _count(self, what: str) -> int:
        return sum(count for (count,) in self._select(f"count({what})"))

    def _fetch(self, query: str, arguments: tuple[int, ...], absent: str) -> tuple[Any, ...]:
        with database.reading(self._store) as db:
            if row := db.execute(query, arguments).fetchone():
                return row
        raise InputError(f"{self._store}: {absent}")


def read_runs(store: PathLike, *, latest: bool = False) -> Runs:
    """Every run in a store, or only those of the study that was last swept into it."""
    with database.reading(store) as db:
        last = db.execute("SELECT id FROM studies ORDER BY turn DESC LIMIT 1").fetchone()
    return Runs(store, last[0] if latest and last else None)


def _arguments(study: StoredStudy, layout: Layout) -> dict[str, int]:
    return {"study": study.id, "turn": study.turn, "alone": study is layout.studies[-1]}


def _rows(db: sqlite3.Connection, layout: Layout) -> Iterator[tuple[Any, ...]]:
    for study in layout.studies:
        names = layout.instance_names(study)
        last_point, levels = None, []
        for row in db.execute(_ROWS, _arguments(study, layout)):
            source, instance, settings, seed, point, text, digest = row[:7]
            if (point, text) != last_point:
                last_point, levels = (point, text), layout.levels(study, point, text)
            # Without the letter, a spreadsheet would read some hashes as numbers.
            tags = f"h{digest[:HASH_LENGTH]}", _label(instance, settings, seed)
            yield names[source], seed, *levels, *result_row(row[7:], *tags)


def _kept(db: sqlite3.Connection, layout: Layout) -> Iterator[Kept]:
    """Each run once, although copies of an instance give it several rows."""
    run_column, seen = layout.columns.index("run"), set()
    for row in _rows(db, layout):
        key = _key(run := row[run_column])
        if key not in seen and (plan := db.execute(_PLAN, key).fetchone()):
            seen.add(key)
            scenario = db.execute(_SCENARIO, key[:2]).fetchone()
            yield run, row[0], partial(unpacked_plan, *plan), partial(_scenario, *scenario)


def _scenario(packed: bytes, settings: str) -> Instance:
    return what_if.changed(unpacked(packed), changes_of(settings))


def _label(instance: int, settings: int, seed: int) -> str:
    return f"r{instance}.{settings}.{seed}"


def _key(run: Any) -> RunKey:
    label = run if isinstance(run, str) else run["run"]
    parts = label.removeprefix("r").split(".")
    if len(parts) != 3 or not all(part.isdecimal() and int(part) < 2**63 for part in parts):
        raise InputError(f"{label!r} is not a run; take one from the column 'run', such as r1.2.3")
    return RunKey(*map(int, parts))
