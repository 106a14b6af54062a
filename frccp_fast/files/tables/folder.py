"""A folder of CSV files, one for each table."""

import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from frccp_fast.files.cells import Sheet, write_csv
from frccp_fast.files.tables.code_pages import decode, pick_code_page
from frccp_fast.files.tables.delimited import read_grid
from frccp_fast.files.tables.faults import Faults
from frccp_fast.files.tables.grid import Source, contents, pick_tables
from frccp_fast.files.tables.schema import SCHEMAS, key
from frccp_fast.support.errors import InputError

SUFFIXES = (".csv", ".tsv", ".txt")
_NEEDED = "tasks.csv, resources.csv and projects.csv"


def read(path: Path) -> Source:
    folder = _folder_of(path)
    try:
        files = _candidates(folder, path)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    faults = Faults()
    picked = pick_tables(folder, "CSV file", {file.name: file.stem for file in files}, faults)
    if not picked:
        raise InputError(f"{folder}: this folder holds no tables; an instance needs {_NEEDED}")
    saved = {table: contents(folder / name) for table, name in picked.items()}
    code_page = pick_code_page(saved.values())
    source = Source(folder, folder.resolve().name, {}, faults)
    for table, data in saved.items():
        place = str(folder / picked[table])
        with faults.caught(place):
            text = decode(place, data, code_page)
            source.grids[table] = read_grid(place, text, SCHEMAS[table], faults)
    return source


def write(path: Path, sheets: Mapping[str, Sheet]) -> None:
    """Replace all the tables or none, and leave other files alone."""
    folder = _folder_of(path)
    try:
        with ExitStack() as undo:
            if not folder.is_dir():
                folder.mkdir()
                undo.callback(folder.rmdir)
            with tempfile.TemporaryDirectory(prefix=".", dir=folder) as scratch:
                fresh = [Path(scratch, f"{name}.csv") for name in sheets]
                for file, (header, rows) in zip(fresh, sheets.values(), strict=True):
                    write_csv(file, header, rows)
                _swap(folder, fresh, Path(scratch))
            undo.pop_all()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def _swap(folder: Path, fresh: list[Path], scratch: Path) -> None:
    """The tasks leave first and arrive last: if the power fails, no mix of old and new reads."""
    stale = [file for file in folder.iterdir() if _is_table(file) and _is_csv(file)]
    moves = [(file, scratch / f"old {file.name}") for file in sorted(stale, key=_is_not_tasks)]
    moves += [(file, folder / file.name) for file in sorted(fresh, key=_is_not_tasks)[::-1]]
    with ExitStack() as undo:
        for source, target in moves:
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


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
    return is_text and key(file.stem) in SCHEMAS and file.is_file()


def _is_csv(file: Path) -> bool:
    return file.suffix.lower() == ".csv"


def _is_not_tasks(file: Path) -> bool:
    return key(file.stem) != "tasks"
