"""Read or write an instance in the form that its path names."""

from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from frccp_fast.files.instance_json import read_instance_json, write_instance_json
from frccp_fast.files.libraries import read_library
from frccp_fast.files.library_text import LIBRARY_SUFFIXES
from frccp_fast.files.schedules import is_schedule
from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.changes import with_deadline
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.support.atomic import PathLike, checked_path, is_stream
from frccp_fast.support.errors import InputError, blamed_on, warn

if TYPE_CHECKING:
    from frccp_fast.files.cells import Sheet

_TEXT_TABLES = (".csv", ".tsv")
_TABLES = (".xlsx", ".xlsm", *_TEXT_TABLES)
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")


def read(
    path: PathLike,
    deadline: int | DateLike | None = None,
    *,
    unit: str | None = None,
    uncertainty: str | float | Iterable[float] | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read JSON, tables, a P6 or Project schedule, or a `.sm`, `.rcp` or `.rcmp` file.

    `deadline` sets the horizon and every project's deadline. The library files need one. The other
    arguments are those of `read_schedule`, whose account of the conversion comes as a warning.
    """
    source = checked_path(path)
    suffix = source.suffix.lower()
    # The file's own deadlines need not hold if they are about to be replaced.
    is_replaced = deadline is not None and suffix not in LIBRARY_SUFFIXES
    with deadlines_unchecked() if is_replaced else nullcontext():
        if is_schedule(source):
            from frccp_fast.files.schedules.reading import read_schedule

            conversion = read_schedule(path, unit=unit, uncertainty=uncertainty, encoding=encoding)
            warn(f"{path}: read as {conversion}\nTo correct any of this, convert it to a workbook.")
            instance = conversion.instance
        elif any(option is not None for option in (unit, uncertainty, encoding)):
            raise InputError(
                f"{path}: unit, uncertainty and encoding are only for a P6 or Project file"
            )
        elif source.is_dir() or suffix in _TABLES:
            from frccp_fast.files.tables import read_tables

            instance = read_tables(source)
        elif suffix in LIBRARY_SUFFIXES:
            return read_library(source, as_period("deadline", deadline, None))
        elif suffix in _OTHER_SPREADSHEETS:
            raise InputError(f"{path}: {suffix} files cannot be read; save it as an .xlsx workbook")
        else:
            instance = read_instance_json(source)
    with blamed_on(path):
        return instance if deadline is None else with_deadline(instance, deadline)


def write(instance: Instance, path: PathLike, *, assumptions: "Sheet | None" = None) -> None:
    """Write `.json`, an `.xlsx` workbook or, for a path without a suffix, a folder of tables.

    `assumptions`, a header and rows, become a first table that is only for people to read.
    """
    checked_instance(instance)
    target = checked_path(path)
    suffix = target.suffix.lower()
    if is_stream(target) or (suffix == ".json" and not target.is_dir()):
        write_instance_json(instance, target)
    elif suffix in ("", ".xlsx") or target.is_dir() or str(path).endswith(("/", "\\")):
        from frccp_fast.files.tables import write_tables

        write_tables(instance, target, assumptions)
    else:
        hint = ". `frccp report` writes a plan as Project XML" if suffix == ".xml" else ""
        raise InputError(
            f"{path}: an instance cannot be written as {suffix}; "
            f"name a .json file, an .xlsx workbook, or a folder for CSV tables{hint}"
        )


def files_of(path: PathLike) -> list[Path]:
    """The files that hold the instance at this path. One CSV table stands for its whole folder."""
    source = checked_path(path)
    if source.is_dir() or source.suffix.lower() in _TEXT_TABLES:
        from frccp_fast.files.tables.sources.folder import table_files

        return table_files(source)
    return [source]
