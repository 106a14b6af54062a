"""How to open a store."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from pathlib import Path, PurePath
from urllib.parse import quote

from frccp_fast.files.documents import check_format
from frccp_fast.studies.store import releases, schema
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, blamed_on, warn

_BUSY_SECONDS = 60
_LOCK_POLL_SECONDS = 0.2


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
            schema.show_as_newest(db)
            yield db


@contextmanager
def scratch(original: PathLike | None = None) -> Iterator[sqlite3.Connection]:
    """A store in a temporary file: an empty one, or a copy that is brought up to date."""
    with (
        _explained(original or "a temporary store"),
        closing(sqlite3.connect("", isolation_level=None)) as db,
    ):
        if original is not None:
            with reading(original) as stored:
                stored.backup(db)
        _bring_up_to_date(db)
        yield db


@contextmanager
def up_to_date(path: PathLike) -> Iterator[sqlite3.Connection]:
    """For reading: the store as this release would have written it. The file stays as it is."""
    with reading(path) as db:
        if schema.version_of(db) == schema.STORE_VERSION and not releases.studies_of_other_releases(
            db
        ):
            yield db
            return
    with scratch(path) as copy:
        yield copy


@contextmanager
def writing(
    path: PathLike, on_wait: Callable[[], object], removed_on_failure: bool = False
) -> Iterator[sqlite3.Connection]:
    """The store, made or brought up to date if need be, once no other sweep is writing to it."""
    target = checked_path(path)
    if target.is_dir() or not target.resolve().parent.is_dir():
        fault = "it is a folder" if target.is_dir() else "its folder does not exist"
        raise InputError(f"{path}: cannot be a store: {fault}")
    with _explained(path), _turn(target, on_wait), ExitStack() as undo:
        with closing(_connect(path, "rwc")) as db:
            if _is_blank(db, path) and removed_on_failure:
                undo.callback(target.unlink)
            _bring_up_to_date(db)
            db.execute("PRAGMA journal_mode = WAL")  # readers and the writer never wait
            db.execute("PRAGMA synchronous = NORMAL")
            try:
                yield db
            finally:
                # At rest it is one plain file, which also opens in a read-only folder.
                with suppress(sqlite3.Error):
                    db.execute("PRAGMA busy_timeout = 0")
                    db.execute("PRAGMA journal_mode = DELETE")
        undo.pop_all()


def warning_of_wait(path: PathLike) -> Callable[[], object]:
    """An `on_wait` that says so, once."""
    return cache(
        lambda: warn(f"{path}: another sweep is writing to this store; waiting for it to end")
    )


def _bring_up_to_date(db: sqlite3.Connection) -> None:
    with transaction(db):
        has_tables = db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]
        schema.migrate(db, schema.version_of(db) if has_tables else 0)
        releases.adopt_runs(db)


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
        if db.execute("PRAGMA application_id").fetchone()[0] != schema.APPLICATION_ID:
            raise InputError("this database is not a store of runs; name another file")
        check_format({"version": schema.version_of(db)}, schema.STORE_FORMAT, schema.STORE_VERSION)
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
