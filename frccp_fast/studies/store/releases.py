"""Let runs that another release made keep their place under this one.

A run's settings spell out the method's default parameters, which change between releases. So each
stored study is asked what its points mean today, and their settings are respelt in place.
"""

import json
import sqlite3
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from frccp_fast.studies.definition.settings import settings_text, start_of
from frccp_fast.support.errors import InputError
from frccp_fast.support.version import VERSION

_FIRST_RELEASE = "0.1.0"  # the only one that does not name itself in its studies
_SETTINGS_OF_STUDY = """
SELECT t.id, t.text, p.levels
FROM (SELECT settings, min(point) AS point FROM cells WHERE study = :study GROUP BY settings) c
JOIN settings t ON t.id = c.settings JOIN points p ON p.study = :study AND p.point = c.point
"""


def studies_of_other_releases(db: sqlite3.Connection) -> list[tuple[int, dict[str, Any]]]:
    """The latest first."""
    rows = db.execute("SELECT id, about FROM studies ORDER BY turn DESC")
    studies = ((number, json.loads(about)) for number, about in rows)
    return [(number, about) for number, about in studies if about.get("release") != VERSION]


def adopt_runs(db: sqlite3.Connection) -> None:
    """Call it in a transaction. Settings that two studies now read differently follow the later."""
    settled: set[int] = set()
    for study, about in studies_of_other_releases(db):
        for settings, text, levels in db.execute(_SETTINGS_OF_STUDY, {"study": study}).fetchall():
            if settings not in settled:
                settled.add(settings)
                given = about["fixed"] | dict(
                    zip(about["columns"], json.loads(levels), strict=True)
                )
                with suppress(InputError):  # A method that this release lacks.
                    _respell(db, settings, text, given, about.get("release", _FIRST_RELEASE))
        adopted = json.dumps(about | {"release": VERSION})
        db.execute("UPDATE studies SET about = ? WHERE id = ?", (adopted, study))


def _respell(
    db: sqlite3.Connection, settings: int, text: str, given: Mapping[str, Any], release: str
) -> None:
    today = settings_text(given, start_of(text))
    respell = "UPDATE OR IGNORE settings SET text = ? WHERE id = ?"
    if today != text and db.execute(respell, (today, settings)).rowcount:
        db.execute(
            "INSERT OR IGNORE INTO former_settings VALUES (?, ?, ?)", (settings, release, text)
        )


def mixed_releases(counts: Mapping[str, int]) -> str:
    """What to tell of stored runs, counted by the other release that made them."""
    runs = " and ".join(f"{count:,} by release {version}" for version, count in counts.items())
    return (
        f"of the stored runs, {runs} are kept, and this is release {VERSION}. Runs of different "
        "releases are not comparable: see the column 'version', or use a new store"
    )
