"""How a file shows that a command wrote it. All signs hold for the files of 0.1.0 too."""

import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

_LOOKED_AT = 1 << 16  # bytes


class Kind(NamedTuple):
    what: str
    is_own: Callable[[Path], bool]


def _matches(pattern: str, at_end: bool = False) -> Callable[[Path], bool]:
    def is_own(file: Path) -> bool:
        with file.open("rb") as stream:
            stream.seek(max(file.stat().st_size - _LOOKED_AT, 0) * at_end)
            text = stream.read(_LOOKED_AT).decode("utf-8-sig", "replace")
        return re.match(pattern, text.replace("\r\n", "\n"), re.DOTALL) is not None

    return is_own


def _workbook_with(*sheets: str) -> Callable[[Path], bool]:
    """Any program that saves it again adds the sheet's extent, which our streaming writer omits."""

    def is_own(file: Path) -> bool:
        parts = ("docProps/core.xml", "xl/workbook.xml", "xl/worksheets/sheet1.xml")
        try:
            with zipfile.ZipFile(file) as archive:
                about, book, first = (archive.open(part).read(_LOOKED_AT) for part in parts)
        except Exception:  # A damaged archive raises errors of many classes.
            return False
        is_unchanged = b"<dimension" not in first and b"lastModifiedBy" not in about
        has_sheets = all(f'name="{sheet}"'.encode() in book for sheet in sheets)
        return b">frccp-fast<" in about and is_unchanged and has_sheets

    return is_own


def _lies_beside(name: str, is_own: Callable[[Path], bool]) -> Callable[[Path], bool]:
    return lambda file: file.with_name(name).is_file() and is_own(file.with_name(name))


def is_replaced_with_tables(file: Path) -> bool:
    from frccp_fast.files.tables.sources.folder import is_stale

    return is_stale(file)


_PLAN, _ROUND = r'\s*\{\s*"format":\s*"frccp-plan"', r'.*\n\s*"round":\s*\{'
_REPORT_HEADERS = (
    "item,value\ninstance,",
    "resource,tier,period,(hours,cost,order|fallback_tier,)",
    "resource,first_period,last_period,expected_hours,",
    "resource,period,(tier,certain|load_min|certain,quite_certain|project,task,hours,starts),",
    "project,task,(period,fraction|start,end,release|change,earlier_start|predecessor_project),",
    r"project,task,hours(,[\d-]+(W\d+)?)*\n",
    "project,(hours,extra_hours|milestone,end,due),",
)

PLAN = Kind("a plan that this command writes", _matches(f"(?!{_ROUND}){_PLAN}"))
ROUND_PLAN = Kind("the plan of a round", _matches(_PLAN + _ROUND))
INSTANCE = Kind(
    "an instance that frccp wrote", _matches(r'\{"format": "frccp-instance",\n "version": \d+,\n "')
)
ROUND_INSTANCE = Kind(
    "the instance of a round", _matches(r'.{0,200}"frccp-instance".*?\(from period \d+\)"')
)
INSTANCE_WORKBOOK = Kind(
    "an instance just as frccp wrote it", _workbook_with("tasks", "resources", "projects")
)
INSTANCE_TABLE = Kind(
    "a table of an instance that frccp wrote",
    _lies_beside("instance.csv", _matches("format,version,[^\n]*\nfrccp-tables,")),
)
# Project keeps the author when it saves the file again, but puts other fields before it.
PROJECT_XML = Kind(
    "a plan that frccp wrote",
    _matches(".{0,200}</SaveVersion>(<Title>[^<]*</Title>)?<Author>frccp-fast</Author>"),
)
PAGE = Kind("a report's page", _matches(r".*Made by frccp-fast \d", at_end=True))
REPORT_WORKBOOK = Kind("a report just as frccp wrote it", _workbook_with("summary", "bookings"))
REPORT_TABLE = Kind("a table of a report", _matches("|".join(_REPORT_HEADERS)))
PROGRESS_WORKBOOK = Kind("an untouched progress sheet", _workbook_with("progress", "orders"))
# These are written to be filled in, and do not show whether they have been.
TO_FILL_IN = Kind("known to be untouched", lambda _: False)
CHART = Kind("a chart that frccp drew", _matches(".PNG.{0,100}Software.Matplotlib"))
QUOTE_TABLE = Kind("the table of a quote", _matches("deadline,(date,)?possible,extra_cost,"))
FRONT_TABLE = Kind("the table of a front", _matches("plan,cost,defuzzified_cost,r1,r2,"))
MODEL = Kind("a model that frccp wrote", _matches(r"NAME *\nROWS\n N  Obj *\n .  r0\s"))
PARAMS = Kind("a parameter file that frccp wrote", _matches('format = "frccp-params"\nversion = '))
RUNS_CSV = Kind("a table of runs", _matches("instance,seed,[^\n]*,instance_hash,run"))
RUNS_PARQUET = Kind("a table of runs", _matches(r".*instance_hash.*PAR1\Z", at_end=True))
