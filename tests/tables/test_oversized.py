import os
import struct
import zipfile

import pytest

from frccp_fast.files.tables.layout.grid import MAX_BYTES
from tests.tables.sheets import patch_workbook, refusal, save_folder, save_workbook


def test_a_huge_file_is_refused_unread(tables, save):
    path = save(tables)
    os.truncate(path / "tasks.csv" if path.is_dir() else path, MAX_BYTES + 1)
    assert "too large" in refusal(path)


def test_too_many_lines_are_refused_unparsed(tmp_path, tables):
    folder = save_folder(tmp_path, tables)
    (folder / "tasks.csv").write_text("project,task\n" + "a,b\n" * 1_100_000)
    assert "tasks.csv: too many lines" in refusal(folder)


def test_a_huge_cell_is_refused(tmp_path, tables):
    tables["tasks"][1][7] = "x" * 1_000_001
    assert "row 2, column H (after): it is too long" in refusal(save_folder(tmp_path, tables))


def test_too_many_cells_of_capacity_are_refused(tmp_path, tables):
    tables["resources"] += [[f"r{i}", 1, 0, 0, 1, 1, 1] for i in range(200)]
    tables["projects"][1][2] = 100_000
    assert "too many resources times periods" in refusal(save_folder(tmp_path, tables))


@pytest.fixture
def swollen(tmp_path, tables):
    path = save_workbook(tmp_path, tables)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 20_000_000)
    return path


def test_a_workbook_that_unpacks_to_a_huge_size_is_refused(swollen):
    assert "it unpacks to 20," in refusal(swollen)


def test_a_false_size_does_not_get_past(swollen):
    true, false = struct.pack("<I", 20_000_000), struct.pack("<I", 100)
    swollen.write_bytes(swollen.read_bytes().replace(true, false))
    assert "fails its checksum" in refusal(swollen)


def test_a_row_past_the_end_of_a_sheet_is_refused(tmp_path, tables):
    path = save_workbook(tmp_path, tables)
    patch_workbook(path, b"</sheetData>", b'<row r="999999999"/></sheetData>')
    assert "too many rows" in refusal(path)
