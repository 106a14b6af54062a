import pytest

import frccp_fast as frccp
from frccp_fast.files.tables.spelling.numbers import NumberReader
from tests.tables.sheets import refusal, save_folder, task, with_cells


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 1250.5) for text in ("1,250.5", "1.250,5", "1 250,50", "1’250.5", "1.2505E+03")),
        *((text, 1250000) for text in ("1,250,000", "1.250.000", "1\u202f250\u202f000")),
        *((text, 0.125) for text in ("0,125", "0.125", ".125", "'0.125", "+0.125", "０．１２５")),
        ("1234,567", 1234.567),
        ("1,2500", 1.25),
    ],
)
def test_numbers_with_one_reading(text, value):
    assert NumberReader([], ";").read(text) == value


@pytest.mark.parametrize(
    "text", ["1,25,0", "12 5", "1.250,000.5", "1_000", "nan", "inf", ".", "-", "10²", "1/2", "e5"]
)
def test_what_is_no_number(text):
    with pytest.raises(frccp.InputError, match="is not a number"):
        NumberReader([], ",").read(text)


@pytest.mark.parametrize(
    ("text", "others", "separator", "value"),
    [
        ("1,250", ["72,5"], ";", 1.25),
        ("1,250", ["2,000.5"], ",", 1250),
        ("1,250", ["1,000,000"], "", 1250),
        ("1.250", ["72,5"], ";", 1250),
        ("1.250", ["72.5"], ";", 1.25),
        ("1.250", [], ",", 1.25),
    ],
)
def test_other_numbers_settle_a_mark(text, others, separator, value):
    assert NumberReader(others, separator).read(text) == value


@pytest.mark.parametrize(
    ("text", "others", "separator"),
    [
        *(("1,250", others, s) for others in ([], ["72.5"], ["3,500"]) for s in (",", ";", "")),
        ("1.250", [], ";"),
        ("1.250", [], ""),
        ("1.250", ["72,5"], ","),
        ("1.250", ["72,5", "2.5"], ";"),
    ],
)
def test_ambiguous_numbers_are_refused(text, others, separator):
    with pytest.raises(frccp.InputError, match=r"ambiguous.* write 1250 or 1\.2500"):
        NumberReader(others, separator).read(text)


def test_a_european_file(tmp_path, tables):
    with_cells(tables, "tasks", work_max={3: "72,5", 4: "1.820 h"}, min_duration={9: "2,5"})
    with_cells(tables, "resources", overtime_cost={4: "52,50 €"}, hired_cost={4: "€44"})
    instance = frccp.read(save_folder(tmp_path, tables, ";"))
    assert task(instance, "Plate renewal").work[-1] == 1820
    assert instance.resources[2].costs == (52.5, 44, 80)


def test_an_ambiguous_number_is_located(tables, save):
    message = refusal(save(with_cells(tables, "tasks", work_max={4: "1,250"})))
    assert "tasks" in message
    assert "row 4, column F (work_max): '1,250' is ambiguous" in message
