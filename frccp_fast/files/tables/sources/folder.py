"""A folder of CSV files, one for each table."""

import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from frccp_fast.files.cells import Sheet, write_csv
from frccp_fast.files.tables.layout.faults import Faults, warn
from frccp_fast.files.tables.layout.grid import Grid, Source, contents, is_own, pick_tables
from frccp_fast.files.tables.layout.header import find_header, is_table
from frccp_fast.files.tables.layout.schema import SCHEMAS
from frccp_fast.files.tables.sources.code_pages import decode, pick_code_page
from frccp_fast.files.tables.sources.delimited import read_grid, top_rows
from frccp_fast.files.tables.spelling.names import key
from frccp_fast.files.text import unicode_encoding
from frccp_fast.support.atomic import blaming, check_writable
from frccp_fast.support.errors import InputError

SUFFIXES = (".csv", ".tsv", ".txt")
_NEEDED = "tasks.csv, resources.csv and projects.csv"


def read(path: Path, faults: Faults) -> Source:
    folder = _folder_of(path)
    with blaming(path, "cannot be read"):
        files = _candidates(folder, path)
    titles = {file.name: file.stem for file in files}
    picked = pick_tables(folder, "CSV file", titles, faults, lambda name: _is_blank(folder / name))
    # Spreadsheets save each sheet as "Yard - tasks.csv"; the faults then say what to rename.
    if not picked and not any("tasks" in key(file.stem) for file in files):
        raise InputError(f"{folder}: this folder holds no tables; an instance needs {_NEEDED}")
    saved = {table: contents(folder / name) for table, name in picked.items()}
    code_page = pick_code_page(saved.values())
    source = Source(folder, folder.resolve().name, {}, faults)
    for table, data in saved.items():
        place = str(folder / picked[table])
        try:
            text = decode(place, data, code_page)
            source.grids[table] = read_grid(place, text, SCHEMAS[table])
        except InputError as error:
            if SCHEMAS[table].is_further and _is_foreign(folder / picked[table]):
                warn(place, f"it is not read: {error}")
            else:
                source.grids[table] = Grid(place, {}, flaws=((0, error),))
    return source


def write(path: Path, sheets: Mapping[str, Sheet]) -> None:
    """Replace all the tables or none, and leave other files alone."""
    folder = _folder_of(path)
    with blaming(path, "cannot be written"), ExitStack() as undo:
        if not folder.is_dir():
            folder.mkdir()
            undo.callback(folder.rmdir)
        stale = [file for file in folder.iterdir() if _is_table(file) and _is_csv(file)]
        for file in [file for file in stale if _is_foreign(file)]:
            if key(file.stem) in sheets:
                raise InputError(f"{file}: it is in the way of a table of that name; rename it")
            stale.remove(file)
        stale += {folder / f"{name}.csv" for name in sheets}.intersection(folder.iterdir()) - {
            *stale
        }
        for file in stale:
            check_writable(file)
        scratch = _new_subfolder(folder, ".new-")
        try:
            _swap(folder, stale, [_staged(scratch, *sheet) for sheet in sheets.items()])
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        undo.pop_all()


def is_stale(file: Path) -> bool:
    """Whether writing an instance to its folder would replace or remove it."""
    return _is_table(file) and _is_csv(file) and not _is_foreign(file)


def table_files(path: Path) -> list[Path]:
    return [file for file in _folder_of(path).glob("*") if _is_table(file)]


def _new_subfolder(folder: Path, prefix: str) -> Path:
    """Not `tempfile`'s, which is private: on Windows a file that is made in it stays private."""
    (subfolder := folder / f"{prefix}{os.urandom(4).hex()}").mkdir()
    return subfolder


def _staged(scratch: Path, name: str, sheet: Sheet) -> Path:
    file = scratch / f"{name}.csv"
    try:
        write_csv(file, *sheet)
    except InputError as error:  # It names the scratch file, which means nothing to the user.
        raise error.__cause__ or error from None
    with suppress(OSError):  # A new table, or a disk without permissions.
        shutil.copymode(scratch.parent / file.name, file)
    return file


def _swap(folder: Path, stale: list[Path], fresh: list[Path]) -> None:
    """The tasks leave first and arrive last: if the power fails, no mix of old and new reads."""
    aside = _new_subfolder(folder, ".old-")
    moves = [(file, aside / file.name) for file in sorted(stale, key=_is_not_tasks)]
    moves += [(file, folder / file.name) for file in sorted(fresh, key=_is_not_tasks)[::-1]]
    with ExitStack() as undo:
        undo.callback(aside.rmdir)  # It stays if an old table could not be put back.
        for source, target in moves:
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()
    shutil.rmtree(aside, ignore_errors=True)


def _folder_of(path: Path) -> Path:
    if path.is_dir() or path.suffix.lower() not in SUFFIXES:
        return path
    if key(path.stem) not in SCHEMAS:
        raise InputError(
            f"{path}: an instance takes several CSV files ({_NEEDED}); "
            "name their folder, or an .xlsx workbook"
        )
    return path.parent


def _candidates(folder: Path, named: Path) -> list[Path]:
    """Every CSV file, and .tsv or .txt files for the tables that have none."""
    files = sorted(file for file in folder.iterdir() if file.is_file() and file.name[0] != ".")
    if named != folder:
        named.stat()
        files = [file for file in files if key(file.stem) != key(named.stem)] + [named]
    in_csv = {key(file.stem) for file in files if _is_csv(file)}
    return [f for f in files if _is_csv(f) or (_is_table(f) and key(f.stem) not in in_csv)]


def _is_table(file: Path) -> bool:
    is_text = file.suffix.lower() in SUFFIXES and not file.name.startswith(".")
    return is_text and key(file.stem) in SCHEMAS and not is_own(file.stem) and file.is_file()


def _is_foreign(file: Path) -> bool:
    """Whether it has only the name of a table, as a user's list of web links would."""
    schema = SCHEMAS[key(file.stem)]
    if not schema.is_further:
        return False
    data = contents(file)
    rows = top_rows(data.decode(unicode_encoding(data), "replace"), schema)[1]
    return not is_table(find_header(rows, schema), schema)


def _is_blank(file: Path) -> bool:
    return file.stat().st_size == 0


def _is_csv(file: Path) -> bool:
    return file.suffix.lower() == ".csv"


def _is_not_tasks(file: Path) -> bool:
    return key(file.stem) != "tasks"
