"""The yard's tables, to be changed and saved in other ways."""

import csv
import io
import zipfile

import openpyxl
import pytest

import frccp_fast as frccp
from tests.builders import YARD

YARD_FOLDER = YARD.with_suffix("")


def yard_tables():
    return {
        file.stem: list(csv.reader(file.read_text().splitlines()))
        for file in sorted(YARD_FOLDER.iterdir())
    }


def with_cells(tables, table, **changes):
    """Set cells by column: `work_max={3: "80"}` is row 3 as a spreadsheet counts."""
    rows = tables[table]
    for column, cells in changes.items():
        if column not in rows[0]:
            for row in rows:
                row.append(column if row is rows[0] else "")
        place = rows[0].index(column)
        for number, value in cells.items():
            rows[number - 1][place] = value
    return tables


def csv_text(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def save_folder(parent, tables, separator=",", encoding="utf-8"):
    folder = parent / "yard"
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_bytes(csv_text(rows, separator).encode(encoding))
    return folder


def save_workbook(parent, tables, edit=lambda book: None):
    book = openpyxl.Workbook()
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    edit(book)
    book.save(parent / "yard.xlsx")
    return parent / "yard.xlsx"


def patch_workbook(path, old, new):
    """Replace bytes in the parts of a workbook, for what openpyxl cannot write."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))


def refusal(path):
    with pytest.raises(frccp.InputError) as caught:
        frccp.read(path)
    return str(caught.value)


def task(instance, name):
    return next(task for task in instance.projects[0].tasks if task.name == name)
