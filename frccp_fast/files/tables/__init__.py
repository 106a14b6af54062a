"""An instance as tables: a folder of CSV files, or the sheets of a workbook.

Reading goes from a file (`sources`) to a grid of cells (`layout`), to `records` with named
columns, to the `parts` of the model. `spelling` says what one cell's text means.
"""

from contextlib import suppress
from pathlib import Path

from frccp_fast.files.cells import Sheet, write_workbook
from frccp_fast.files.tables.layout.faults import Faults, TooManyFaults
from frccp_fast.files.tables.own_additions import read_leniently
from frccp_fast.files.tables.sources import folder, workbook
from frccp_fast.files.tables.writing import sheets_of
from frccp_fast.model.instance import Instance
from frccp_fast.support.atomic import PathLike, checked_path

__all__ = ["read_tables", "write_tables"]


def read_tables(path: PathLike) -> Instance:
    """Read a workbook, a folder of CSV files, or the folder that holds this CSV file."""
    source = checked_path(path)
    read, faults = workbook.read if _is_workbook(source) else folder.read, Faults()
    with suppress(TooManyFaults):
        if instance := read_leniently(read(source, faults)):
            return instance
    raise faults.error()


def write_tables(instance: Instance, path: PathLike, assumptions: Sheet | None = None) -> None:
    """Write an .xlsx workbook or, for any other path, a folder of CSV files.

    `assumptions` come first, as a table for people that is never read back.
    """
    target = checked_path(path)
    write = write_workbook if _is_workbook(target) else folder.write
    write(target, ({"assumptions": assumptions} if assumptions else {}) | sheets_of(instance))


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() in workbook.SUFFIXES and not path.is_dir()
