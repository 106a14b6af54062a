"""What only a workbook can hold."""

import datetime
import shutil
import subprocess

import openpyxl
import pytest

import frccp_fast as frccp
from frccp_fast.files.tables.template import example
from tests.tables.sheets import patch_workbook, refusal, save_workbook, task, with_cells
from tests.tables.test_round_trip import AWKWARD, named


def test_formulas_give_their_saved_values(tmp_path, tables, yard):
    path = save_workbook(tmp_path, with_cells(tables, "tasks", work_max={2: "=1"}, after={2: "=2"}))
    patch_workbook(path, b"<f>1</f><v />", b"<f>50*2</f><v>100</v>")
    patch_workbook(path, b"><f>2</f><v />", b' t="str"><f>""</f><v></v>')
    assert frccp.read(path) == yard


@pytest.mark.parametrize("saved", [b"<v />", b"<v>0</v>"], ids=["nothing", "a placeholder"])
def test_a_formula_that_was_never_calculated_is_no_empty_cell(tmp_path, tables, saved):
    path = save_workbook(tmp_path, with_cells(tables, "resources", overtime={2: "=24"}))
    patch_workbook(path, b"<v />", saved)
    assert "resources, row 2, column C (overtime): its formula has no saved value" in refusal(path)


def test_a_calculated_zero_is_zero(tmp_path, tables):
    path = save_workbook(tmp_path, with_cells(tables, "resources", overtime={3: "=0"}))
    patch_workbook(path, b"<v />", b"<v>0</v>")
    patch_workbook(path, b'fullCalcOnLoad="1"', b"")
    assert frccp.read(path).resources[1].overtime == 0


def test_merged_cells_count_in_every_row(tmp_path, tables, yard):
    def merge(book):
        for area in ("A2:A7", "A8:A12", "H4:H5", "C7:F7"):
            book["tasks"].merge_cells(area)

    assert frccp.read(save_workbook(tmp_path, tables, merge)) == yard


def test_a_far_formatted_cell_and_a_wrong_size_do_no_harm(tmp_path, tables, yard):
    path = save_workbook(tmp_path, tables)
    far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    patch_workbook(path, b"</sheetData>", far)
    patch_workbook(path, b'ref="A1:I12"', b'ref="A1:A1"')
    assert frccp.read(path) == yard


def test_numbers_may_be_names(tmp_path, tables):
    with_cells(tables, "tasks", task={2: 10, 3: 1.5}, after={3: 10.0, 4: "1.5", 5: 1.5})
    assert task(frccp.read(save_workbook(tmp_path, tables)), "1.5").after == ("10",)


def test_dates_and_percentages_are_not_taken_for_their_inner_numbers(tmp_path, tables):
    def percent(book):
        book["resources"]["C2"].number_format = "0%"

    with_cells(tables, "tasks", work_max={2: datetime.date(2027, 3, 1)})
    with_cells(tables, "resources", overtime={2: 0.15})
    message = refusal(save_workbook(tmp_path, tables, percent))
    assert "row 2, column F (work_max): it holds a date" in message
    assert "row 2, column C (overtime): '15%' is a percentage" in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "no .xlsx"), (b"a,b\n", "no .xlsx"), (b"\xd0\xcf\x11\xe0" * 9, "password")],
)
def test_other_files_are_refused(tmp_path, content, cause):
    (tmp_path / "a.xlsx").write_bytes(content)
    assert cause in refusal(tmp_path / "a.xlsx")


def test_a_damaged_sheet_is_refused(tmp_path, tables):
    patch_workbook(path := save_workbook(tmp_path, tables), b"</sheetData>", b"")
    assert "damaged" in refusal(path)


def test_the_template_is_an_instance_with_a_guide(tmp_path, cli):
    assert cli("template", tmp_path / "mine.xlsx").exit_code == 0
    assert frccp.read(tmp_path / "mine.xlsx") == example().replace(name="mine")
    assert openpyxl.load_workbook(tmp_path / "mine.xlsx").active.title == "guide"


def test_the_template_replaces_a_file_only_if_told_to(tmp_path, cli):
    (path := tmp_path / "mine.xlsx").write_text("a week of typing")
    assert cli("template", path).exit_code == 2
    assert path.read_text() == "a week of typing"
    assert cli("template", path, "--force").exit_code == 0
    assert frccp.read(path).projects == example().projects
    assert cli("template", tmp_path / "mine.csv").exit_code == 2


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_saves_what_it_was_given(tmp_path, tables, yard):
    with_cells(tables, "tasks", work_max={2: "=E2+20"}, after={2: '=""'})
    frccp.write(named(AWKWARD), tmp_path / "names.xlsx")
    books = [save_workbook(tmp_path, tables), tmp_path / "names.xlsx"]
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", tmp_path / "saved", *books]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    assert frccp.read(tmp_path / "saved" / "yard.xlsx") == yard
    assert frccp.read(tmp_path / "saved" / "names.xlsx") == named(AWKWARD)
