"""The store's format, and how to open it."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from urllib.parse import quote

from frccp_fast.files.documents import check_format
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, blamed_on

STORE_FORMAT = "frccp-runs"
STORE_VERSION = 1
_APPLICATION_ID = 0x46524350  # "FRCP"
_BUSY_SECONDS = 60
_LOCK_POLL_SECONDS = 0.2

# A run belongs to no study. A study is a list of cells, each of which it runs with all its seeds.
_SCHEMA = f"""
BEGIN IMMEDIATE;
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
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {STORE_VERSION};
COMMIT;
"""


@contextmanager
def reading(path: PathLike) -> Iterator[sqlite3.Connection]:
    """One snapshot of the store, which a sweep may be adding to."""
    if not checked_path(path).is_file():
        raise InputError(f"{path}: there is no such store; make one with frccp sweep")
    with _explained(path), closing(_connect(path, "rw")) as db:
        db.execute("BEGIN")
        if _is_blank(db, path):
            with scratch() as empty:
                yield empty
        else:
            yield db


@contextmanager
def scratch() -> Iterator[sqlite3.Connection]:
    """An empty store in a temporary file."""
    with closing(sqlite3.connect("", isolation_level=None, uri=True)) as db:
        db.executescript(_SCHEMA)
        yield db


@contextmanager
def writing(path: PathLike, on_wait: Callable[[], object]) -> Iterator[sqlite3.Connection]:
    """The store, made if need be, once no other sweep is writing to it."""
    target = checked_path(path)
    if target.is_dir() or not target.resolve().parent.is_dir():
        fault = "it is a folder" if target.is_dir() else "its folder does not exist"
        raise InputError(f"{path}: cannot be a store: {fault}")
    with _explained(path), _turn(target, on_wait), closing(_connect(path, "rwc")) as db:
        if _is_blank(db, path):
            db.executescript(_SCHEMA)
        db.execute("PRAGMA journal_mode = WAL")  # readers and the writer never wait for each other
        db.execute("PRAGMA synchronous = NORMAL")
        try:
            yield db
        finally:
            # At rest it is one plain file, which also opens in a read-only folder.
            with suppress(sqlite3.Error):
                db.execute("PRAGMA busy_timeout = 0")
                db.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def transaction(db: sqlite3.Connection) -> Iterator[None]:
    with db:
        db.execute("BEGIN IMMEDIATE")
        yield


def _connect(path: PathLike, mode: str) -> sqlite3.Connection:
    address = f"{file_uri(Path(path).resolve())}?mode={mode}"
    return sqlite3.connect(address, uri=True, isolation_level=None, timeout=_BUSY_SECONDS)


def file_uri(path: PurePath) -> str:
    """`as_uri` makes the server of a UNC path the authority, which SQLite wants empty."""
    text = path.as_posix()
    if text.startswith("//?/"):  # Windows' mark on a long path
        text = text.replace("//?/UNC/", "//").removeprefix("//?/")
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


def _is_blank(db: sqlite3.Connection, path: PathLike) -> bool:
    """Whether it holds nothing yet. Anything but that, or a store that we can read, is refused."""
    if not db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
        return True
    with blamed_on(path):
        if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise InputError("this database is not a store of runs; name another file")
        version = db.execute("PRAGMA user_version").fetchone()[0]
        check_format({"version": version}, STORE_FORMAT, STORE_VERSION)
    return False


@contextmanager
def _turn(store: Path, on_wait: Callable[[], object]) -> Iterator[None]:
    """Hold the lock beside the store; the system frees it if this process is killed.

    It only saves work. Two sweeps that both got past it would still store each run once.
    """
    lock = Path(f"{store.resolve()}-lock")
    while True:
        with closing(sqlite3.connect(lock, isolation_level=None, timeout=0)) as holder:
            try:
                holder.execute("PRAGMA journal_mode = OFF")
                holder.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY and lock.exists():
                    raise
            else:
                try:
                    yield
                    return
                finally:
                    if os.name == "nt":  # which removes no file that is open
                        holder.close()
                    with suppress(OSError):
                        lock.unlink()
        on_wait()
        time.sleep(_LOCK_POLL_SECONDS)


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_NOTADB:
            raise InputError(f"{path}: this file is not a store of runs; name another") from None
        if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise InputError(
                f"{path}: {error}. The stored runs are safe; free some disk space, then run the "
                "same command to go on"
            ) from None
        raise InputError(f"{path}: the store cannot be used: {error}") from error
