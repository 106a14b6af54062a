"""An .xlsx workbook, with a sheet for each table."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from frccp_fast.files.tables.layout.faults import Faults
from frccp_fast.files.tables.layout.grid import MAX_BYTES, Grid, Source, contents, pick_tables
from frccp_fast.support.errors import InputError, blamed_on
from frccp_fast.support.quiet import ignoring_warnings

SUFFIXES = (".xlsx", ".xlsm")

Pick = Callable[[Iterable[str]], dict[str, str]]  # from all titles to that of each table

# Real sheets pack to between a fifth and a fortieth.
_MOST_PACKING = 100
_ALWAYS_UNPACKED = 10_000_000
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
_AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def read(path: Path, faults: Faults, pick: Pick | None = None) -> Source:
    """The sheets of an instance, unless `pick` chooses others."""
    from openpyxl import load_workbook

    from frccp_fast.files.tables.sources.sheet import is_blank, read_rows

    data = contents(path)
    with _reading(path), zipfile.ZipFile(_packed(data)) as archive:
        _check_size(archive, len(data))
        main_part = (
            archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
        )
        book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    source = Source(path, path.stem, {}, faults)
    titles = {sheet.title: sheet.title for sheet in book.worksheets}
    awaits_calculation = _AWAITS_CALCULATION.search(main_part) is not None

    def holds_nothing(title: str) -> bool:
        with _reading(path):
            return is_blank(book[title])

    picked = pick(titles) if pick else pick_tables(path, "sheet", titles, faults, holds_nothing)
    for table, title in picked.items():
        with _reading(path):
            rows = read_rows(book[title], awaits_calculation)
        source.grids[table] = Grid(f"{path}, sheet {title}", rows)
    return source


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """On a damaged file openpyxl raises errors of any class. Its warnings are about styles."""
    with blamed_on(path), ignoring_warnings(module="openpyxl"):
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:
            cause = str(error).partition("\n")[0]
            raise InputError(
                f"it is damaged or no .xlsx workbook ({cause}); open it and save it as .xlsx"
            ) from error


def _packed(data: bytes) -> io.BytesIO:
    if data.startswith(_OLD_OR_LOCKED):
        raise InputError("it has a password or the old .xls format; save it as .xlsx, without one")
    return io.BytesIO(data)


def _check_size(archive: zipfile.ZipFile, packed: int) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    most = min(MAX_BYTES, max(_ALWAYS_UNPACKED, _MOST_PACKING * packed))
    if unpacked > most:
        raise InputError(
            f"it is too large: it unpacks to {unpacked:,} bytes, where the limit for this file is "
            f"{most:,}; remove sheets that are not needed, or use CSV files"
        )
    if any(part.compress_type not in _METHODS for part in archive.infolist()):
        raise zipfile.BadZipFile("unknown compression")
    # This reads in small steps and stops at each stated size, so a false one shows at once.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(f"{damaged} fails its checksum")
