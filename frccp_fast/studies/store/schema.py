"""The store's tables, and the way to them from earlier formats."""

import sqlite3

STORE_FORMAT = "frccp-runs"
STORE_VERSION = 2
APPLICATION_ID = 0x46524350  # "FRCP"

# A run belongs to no study. A study is a list of cells, each of which it runs with all its seeds.
_TO_VERSION_1 = f"""
CREATE TABLE instances (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE, packed BLOB NOT NULL);
CREATE TABLE settings (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE);
CREATE TABLE runs (
    instance INTEGER NOT NULL, settings INTEGER NOT NULL, seed INTEGER NOT NULL,
    cost REAL, defuzzified_cost REAL, r1 REAL, r2 REAL, value REAL, lower_bound REAL,
    stop_reason TEXT, moves_made INTEGER, seconds REAL, search_seconds REAL,
    error TEXT, version TEXT NOT NULL,
    PRIMARY KEY (instance, settings, seed)) WITHOUT ROWID;
CREATE TABLE plans (
    instance INTEGER NOT NULL, settings INTEGER NOT NULL, seed INTEGER NOT NULL,
    packed BLOB NOT NULL, PRIMARY KEY (instance, settings, seed));
CREATE TABLE studies (
    id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE, turn INTEGER NOT NULL,
    about TEXT NOT NULL);
CREATE TABLE seeds (study INTEGER, seed INTEGER, PRIMARY KEY (study, seed)) WITHOUT ROWID;
CREATE TABLE points (
    study INTEGER, point INTEGER, levels TEXT NOT NULL, PRIMARY KEY (study, point)) WITHOUT ROWID;
CREATE TABLE cells (
    study INTEGER, source INTEGER, point INTEGER, instance INTEGER NOT NULL,
    settings INTEGER NOT NULL, PRIMARY KEY (study, source, point)) WITHOUT ROWID;
CREATE INDEX cells_of_study ON cells (study, instance, settings);
CREATE INDEX cells_of_run ON cells (instance, settings);
PRAGMA application_id = {APPLICATION_ID};
"""
# `former_settings` has what an earlier release's runs were made with, where its defaults differed.
_TABLES_OF_VERSION_2 = """
CREATE {temporary} TABLE starts (digest TEXT PRIMARY KEY, packed BLOB NOT NULL);
CREATE {temporary} TABLE former_settings (
    settings INTEGER, version TEXT, text TEXT NOT NULL, PRIMARY KEY (settings, version));
"""
_NONE_IF_SOLVED = "CASE WHEN error IS NULL THEN 0.0 END"
_TO_VERSION_2 = f"""
ALTER TABLE runs ADD COLUMN lateness_cost REAL;
ALTER TABLE runs ADD COLUMN unmet_hours REAL;
UPDATE runs SET lateness_cost = {_NONE_IF_SOLVED}, unmet_hours = {_NONE_IF_SOLVED};
{_TABLES_OF_VERSION_2.format(temporary="")}
"""
_VERSION_1_AS_2 = f"""
CREATE TEMP VIEW runs AS
SELECT *, {_NONE_IF_SOLVED} AS lateness_cost, {_NONE_IF_SOLVED} AS unmet_hours FROM main.runs;
{_TABLES_OF_VERSION_2.format(temporary="TEMP")}
"""


def version_of(db: sqlite3.Connection) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def migrate(db: sqlite3.Connection, version: int) -> None:
    """Bring the tables from this version, 0 for none, to the newest. Call it in a transaction."""
    for script in (_TO_VERSION_1, _TO_VERSION_2)[version:]:
        _run(db, f"{script} PRAGMA user_version = {STORE_VERSION}")


def show_as_newest(db: sqlite3.Connection) -> None:
    """Let this connection read an older store, without a change to the file."""
    if version_of(db) == 1:
        _run(db, _VERSION_1_AS_2)


def _run(db: sqlite3.Connection, script: str) -> None:
    for statement in script.split(";"):  # `executescript` would end the transaction.
        db.execute(statement)
