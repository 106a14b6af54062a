import codecs
import csv

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.escape import unescape

from frccp_fast import InputError
from frccp_fast.files import cells
from frccp_fast.files.cells import write_csv, write_workbook

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1+1", "\t=1+1", "\r=1+1"]
NUMBERS = [0.1 + 0.2, -1 / 3, 5e-324, 1e15, -7, np.float64(2 / 3), np.int64(4)]
WRITERS = {
    "out.csv": write_csv,
    "out.xlsx": lambda path, header, rows: write_workbook(path, {"out": (header, rows)}),
}


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_csv_text_never_starts_a_formula(tmp_path):
    write_csv(tmp_path / "a.csv", ["=name"], [[text] for text in FORMULAS])
    assert csv_rows(tmp_path / "a.csv") == [[f"'{text}"] for text in ["=name", *FORMULAS]]


def test_csv_keeps_text_and_every_digit(tmp_path):
    texts = ['say "hi"', "a,b", "a;=b", "two\nlines", "Förde 船", "it's", "a-b"]
    write_csv(tmp_path / "a.csv", ["text", "number"], zip(texts, NUMBERS, strict=True))
    frame = pd.read_csv(tmp_path / "a.csv", converters={"number": float})
    assert frame.to_dict("list") == {"text": texts, "number": NUMBERS}


def test_csv_has_a_mark_only_where_excel_needs_one(tmp_path):
    write_csv(tmp_path / "a.csv", ["a", "b", "c"], [["x", None, float("nan")]])
    assert (tmp_path / "a.csv").read_bytes() == b"a,b,c\nx,,\n"
    write_csv(tmp_path / "a.csv", ["a"], [["é"]])
    assert (tmp_path / "a.csv").read_bytes() == codecs.BOM_UTF8 + "a\né\n".encode()


def test_workbook_keeps_text_and_every_digit(tmp_path):
    texts = [*FORMULAS, "#N/A", "007", " a ", "bell\x07", "_x0041_", "\ud800"]
    write_workbook(tmp_path / "a.xlsx", {"t": (["=h"], [texts]), "n": (["h"], iter([NUMBERS]))})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {cell.data_type for cell in [book["t"]["A1"], *book["t"][2]]} == {"s"}
    assert [unescape(cell.value) for cell in book["t"][2]] == texts
    assert [cell.value for cell in book["n"][2]] == NUMBERS
    assert book["n"].freeze_panes == "A2"


def test_workbook_holds_as_text_what_its_numbers_cannot(tmp_path):
    write_workbook(tmp_path / "a.xlsx", {"n": (["h"], [[2**63 + 1, np.inf, np.nan, np.True_]])})
    row = openpyxl.load_workbook(tmp_path / "a.xlsx")["n"][2]
    assert [cell.value for cell in row] == [str(2**63 + 1), "inf", None, True]


@pytest.mark.parametrize("rows", [[[1]] * 3, [["x" * 40_000]]], ids=["rows", "text"])
def test_workbook_refuses_what_it_would_cut_off(tmp_path, monkeypatch, rows):
    monkeypatch.setattr(cells, "MAX_SHEET_ROWS", 3)
    with pytest.raises(InputError, match="write CSV instead"):
        write_workbook(tmp_path / "a.xlsx", {"big": (["h"], rows)})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", WRITERS)
def test_a_failed_write_leaves_the_earlier_file(tmp_path, name):
    def rows():
        yield from [[1]] * 300
        raise KeyboardInterrupt

    (tmp_path / name).write_text("earlier")
    with pytest.raises(KeyboardInterrupt):
        WRITERS[name](tmp_path / name, ["h"], rows())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize("name", WRITERS)
def test_a_missing_folder_is_an_input_error(tmp_path, name):
    with pytest.raises(InputError, match="there is no folder"):
        WRITERS[name](tmp_path / "missing" / name, ["h"], [])
