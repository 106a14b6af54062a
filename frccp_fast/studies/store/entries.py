"""Entering a study in the store: its instances, settings and cells."""

import json
import sqlite3
from functools import lru_cache
from typing import Any

from frccp_fast.studies.definition.settings import settings_text
from frccp_fast.studies.definition.study import Study
from frccp_fast.support.version import VERSION

_REMEMBERED = 10_000


def enter_study(db: sqlite3.Connection, study: Study) -> int:
    """Its number. One that is there already only becomes the latest. Call it in a transaction."""
    digest = study.digest()
    number = known_study(db, digest) or _enter(db, study, digest)
    db.execute(
        "UPDATE studies SET turn = (SELECT max(turn) + 1 FROM studies) WHERE id = ?", (number,)
    )
    return number


def known_study(db: sqlite3.Connection, digest: str) -> int | None:
    return _one(db, "SELECT id FROM studies WHERE digest = ?", digest)


def instance_id(db: sqlite3.Connection, digest: str, packed: bytes) -> int:
    known = _one(db, "SELECT id FROM instances WHERE digest = ?", digest)
    return known or insert(db, "instances VALUES (NULL, ?, ?)", digest, packed)


def settings_id(db: sqlite3.Connection, text: str) -> int:
    known = _one(db, "SELECT id FROM settings WHERE text = ?", text)
    return known or insert(db, "settings VALUES (NULL, ?)", text)


def insert(db: sqlite3.Connection, row: str, *arguments: object) -> int:
    return db.execute(f"INSERT INTO {row}", arguments).lastrowid or 0


def _one(db: sqlite3.Connection, query: str, *arguments: object) -> Any:
    row = db.execute(query, arguments).fetchone()
    return row and row[0]


def _enter(db: sqlite3.Connection, study: Study, digest: str) -> int:
    number = insert(db, "studies VALUES (NULL, ?, 0, ?)", digest, json.dumps(_about(study)))
    db.executemany("INSERT INTO seeds VALUES (?, ?)", ((number, seed) for seed in study.seeds))
    db.executemany("INSERT OR IGNORE INTO starts VALUES (?, ?)", study.starts.loaded())
    files = [instance_id(db, source.digest, source.packed) for source in study.files]
    size_names = [name for name in study.columns if name.startswith("generate.")]
    names = study.instances

    @lru_cache(_REMEMBERED)
    def instances(*sizes: Any) -> list[int]:
        generated = study.generated(study.fixed | dict(zip(size_names, sizes, strict=True)))
        return files + [instance_id(db, source.digest, source.packed) for source in generated]

    for point, levels in enumerate(study.design_points().each):
        given = study.fixed | dict(zip(study.columns, levels, strict=True))
        insert(db, "points VALUES (?, ?, ?)", number, point, json.dumps(levels))
        starts = study.starts.digests(given.get("start"), names)
        settings = {
            start: settings_id(db, settings_text(given, start)) for start in dict.fromkeys(starts)
        }
        cells = enumerate(zip(instances(*(given[n] for n in size_names)), starts, strict=True))
        db.executemany(
            "INSERT INTO cells VALUES (?, ?, ?, ?, ?)",
            [(number, source, point, found, settings[start]) for source, (found, start) in cells],
        )
    return number


def _about(study: Study) -> dict[str, Any]:
    contents = [source.digest for source in study.files] + [""] * len(study.generator_seeds)
    return {
        "columns": study.columns,
        "fixed": study.fixed,
        "sources": list(zip(study.instances, contents, strict=True)),
        "places": {source.name: source.place for source in study.files if source.place},
        "release": VERSION,
    }
