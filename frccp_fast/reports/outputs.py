"""Which kind of file a report is written as, by its name."""

from pathlib import Path

from frccp_fast.files.cells import write_csv, write_workbook
from frccp_fast.files.schedules import PROJECT_XML
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.grid import HEADINGS
from frccp_fast.reports.sheets import SHEETS, names_for, sheet_of
from frccp_fast.support.atomic import PathLike, blaming, checked_path, write_text
from frccp_fast.support.errors import InputError, unknown

PAGE_SUFFIXES = (".html", ".htm")
WORKBOOK, CSV = ".xlsx", ".csv"
DEFAULT_TABLE = "plan"
_FOLDER = ""


def checked_output(path: PathLike, table: str | None) -> str:
    """The file's suffix, or nothing for a folder."""
    kind = checked_path(path).suffix.lower()
    if kind not in (*PAGE_SUFFIXES, WORKBOOK, CSV, PROJECT_XML):
        if kind and not (Path(path).is_dir() or str(path).endswith(("/", "\\"))):
            raise InputError(
                f"{path}: a report is written as .html, .xlsx or .csv, or as CSV files in a folder;"
                " the plan for Project as .xml"
            )
        kind = _FOLDER
    if table is not None and table not in SHEETS:
        raise unknown("table", table, SHEETS)
    if table is not None and kind != CSV:
        raise InputError(f"{path}: a single table is written to a .csv file")
    return kind


def write_report(report: ReportData, path: PathLike, table: str | None) -> None:
    kind = checked_output(path, table)
    if kind in PAGE_SUFFIXES:
        from frccp_fast.reports.page.render import render_page

        write_text(path, render_page(report))
    elif kind == WORKBOOK:
        sheets = {name: sheet_of(report, name) for name in names_for(report)}
        write_workbook(path, sheets, row_headings={"grid": len(HEADINGS)})
    elif kind == PROJECT_XML:
        from frccp_fast.files.schedules.project_xml.writing import write_schedule

        write_schedule(report.instance, report.plan, path)
    elif kind == CSV:
        write_csv(path, *sheet_of(report, table or DEFAULT_TABLE))
    else:
        _write_folder(report, Path(path))


def _write_folder(report: ReportData, folder: Path) -> None:
    with blaming(folder, "the folder cannot be made"):
        folder.mkdir(exist_ok=True)
    wanted = names_for(report)
    for name in SHEETS:
        if name in wanted or (folder / f"{name}.csv").exists():  # One of an earlier plan's.
            write_csv(folder / f"{name}.csv", *sheet_of(report, name))
