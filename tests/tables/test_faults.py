import pytest

import frccp_fast as frccp
from frccp_fast.files.tables.layout.faults import MOST_FAULTS
from frccp_fast.support.errors import InputWarning
from tests.tables.sheets import csv_text, refusal, save_folder, with_cells

BAD_CELLS = [
    ("tasks", "work_min", 2, "-1", "at least 0"),
    ("tasks", "work_min", 2, "lots", "'lots' is not a number"),
    ("tasks", "work_min", 2, "60 min", "a minimum or minutes"),
    ("tasks", "work_min", 2, "#REF!", "the error #REF!"),
    ("tasks", "work_max", 2, "=C2*2", "saved value"),
    ("tasks", "work_max", 2, "1e999", "finite"),
    ("tasks", "work_max", 2, "", "empty"),
    ("tasks", "work_high", 2, "65", "65 is below work_low, 70"),
    ("tasks", "min_duration", 2, "0.5", "at least 1"),
    ("tasks", "release", 2, "1.5", "whole number"),
    ("tasks", "project", 2, "Fery", "did you mean 'Ferry'"),
    ("tasks", "project", 2, "", "empty"),
    ("tasks", "task", 7, "Coating", "also in row 6"),
    ("tasks", "after", 3, "Dockng", "did you mean 'Docking'"),
    ("tasks", "after", 7, "Curing", "cycle: Curing -> Curing"),
    ("tasks", "resources", 2, "steal", "did you mean 'steel'"),
    ("tasks", "resources", 2, "", "work but no shares"),
    ("tasks", "resources", 2, "steel[50%]", "sum to 0.5"),
    ("tasks", "resources", 2, "steel[100]", "write [100%]"),
    ("tasks", "resources", 2, "steel 100", "write [100%]"),
    ("tasks", "resources", 2, "steel[half]", "not a number"),
    ("tasks", "resources", 2, "steel[50%]; paint", "'paint' has no share"),
    ("tasks", "resources", 2, "steel[50%]; steel[50%]", "twice"),
    ("resources", "regular", 3, "", "empty"),
    ("resources", "overtime", 2, "15%", "percentage"),
    ("resources", "hired_cost", 2, "", "no price"),
    ("projects", "deadline", 2, "5", "cannot be met"),
    ("projects", "deadline", 3, "2027-03-12", "nothing says when period 1 begins"),
    ("projects", "deadline", 3, "soon", "neither the number of a period nor a date"),
    ("capacity", "resource", 2, "iron", "unknown resource"),
    ("capacity", "period", 2, "0", "at least 1"),
]


@pytest.mark.parametrize(("table", "column", "row", "value", "cause"), BAD_CELLS)
def test_a_bad_cell_is_one_located_fault(tables, save, table, column, row, value, cause):
    message = refusal(save(with_cells(tables, table, **{column: {row: value}})))
    letter = "ABCDEFGHIJK"[tables[table][0].index(column)]
    place, _, reason = message.partition(f", row {row}, column {letter} ({column}): ")
    assert place.removesuffix(".csv").endswith(table)
    assert cause in reason
    assert "\n" not in message


def test_all_faults_are_listed_at_once(tables, save, cli):
    with_cells(tables, "tasks", work_min={2: "x", 9: "y"}, after={2: "Curing", 9: "Nothing"})
    with_cells(tables, "resources", regular={3: "-1"})
    with_cells(tables, "projects", deadline={3: "7"})
    with_cells(tables, "capacity", resource={3: "steel"}, period={3: "6"})
    result = cli("convert", path := save(tables), path.parent / "out.json")
    assert result.exit_code == 2
    for part in ("7 faults", "'x'", "'y'", "cycle", "'Nothing'", "-1", "be met", "also in row 2"):
        assert part in result.stderr


@pytest.mark.parametrize("row", [["steel", "x"], ["steel", 1, 2, 3, 4, 5]], ids=["value", "width"])
def test_endless_faults_are_cut_short(tmp_path, tables, row):
    tables["capacity"] += [row] * (2 * MOST_FAULTS)
    message = refusal(save_folder(tmp_path, tables))
    assert f"at least {MOST_FAULTS} faults" in message
    assert message.count("\n") == MOST_FAULTS


@pytest.mark.parametrize(
    ("table", "column", "typed"),
    [
        ("tasks", "after", "aftre"),
        ("tasks", "min_duration", "min_duraton"),
        ("tasks", "work_low", "work_lo"),
        ("resources", "hired", "hierd (h)"),
        ("resources", "overtime_cost", "overtme_cost"),
        ("projects", "release", "relase"),
        ("projects", "deadline", "dedline"),
        ("capacity", "regular", "reguler"),
    ],
)
def test_a_misspelt_column_is_no_extra_column(tables, save, table, column, typed):
    message = refusal(save(with_cells(tables, table, **{column: {1: typed}})))
    assert f"unknown column {typed!r}; did you mean {column!r}?" in message
    assert "\n" not in message


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: t.pop("projects"), "named 'projects'"),
        (lambda t: t.update(capacities=t.pop("capacity")), "if 'capacities"),
        (lambda t: t.update({"tasks_": t["tasks"]}), "are each the tasks table"),
        (lambda t: t["tasks"].pop(0), "no header row"),
        (lambda t: t["resources"].clear(), "it is empty"),
        (lambda t: t.update(resources=t["resources"][:1]), "there are no resources"),
        (lambda t: t["tasks"][0].append("After"), "columns H and J are each 'after'"),
        (lambda t: with_cells(t, "tasks", resources={1: "who"}), "'resources' is missing"),
        (lambda t: with_cells(t, "tasks", work_low={1: "a"}), "a column for work is missing"),
        (lambda t: with_cells(t, "tasks", work={2: "5"}), "do not go together"),
        (lambda t: with_cells(t, "projects", deadline={2: "", 3: ""}), "no project has a deadline"),
        (lambda t: t["resources"].append(["Total", 360, 56, 104, 9, 9, 9]), "row of totals"),
        (lambda t: t["projects"].append(["Total", 4, 22]), "row of totals"),
        (lambda t: t.update(instance=[["periods"], [12], [13]]), "one row of values"),
    ],
)
def test_faults_of_a_whole_table(tables, save, change, cause):
    change(tables)
    message = refusal(save(tables))
    assert cause in message
    assert "\n" not in message


@pytest.mark.parametrize(
    ("change", "doubt"),
    [
        (lambda t: with_cells(t, "tasks", Due={2: "3"}), "if it means 'deadline'"),
        (lambda t: with_cells(t, "tasks", after={1: ""}), "column H: it has no title"),
        (lambda t: t["capacity"].append(["steel", 13, 0]), "row 4: the horizon ends at period 12"),
        (lambda t: t["capacity"].clear(), "it is empty"),
        (lambda t: t.update({"capacity next year": t.pop("capacity")}), "if 'capacity next"),
        (lambda t: t["projects"].append(["Saved on Monday"]), "if it is a note"),
        (lambda t: with_cells(t, "tasks", resources={2: "steel[33%]; paint[66%]"}), "scaled"),
    ],
)
def test_what_is_in_doubt_is_said(tables, save, change, doubt):
    change(tables)
    with pytest.warns(InputWarning, match=doubt):
        frccp.read(save(tables))


def test_a_newer_version_is_refused_before_all_else(tables, save):
    tables["instance"] = [["format", "version"], ["frccp-tables", 3]]
    del tables["tasks"]
    message = refusal(save(tables))
    assert "format version 3" in message
    assert "\n" not in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("52.5", "52,5", "row 4: it has 8 cells and the header has 7"),
        ("piping", '"piping', "quotation mark in row 3 is not closed"),
    ],
)
def test_broken_quoting_is_not_misread(tmp_path, tables, old, new, cause):
    folder = save_folder(tmp_path, tables)
    (folder / "resources.csv").write_text(csv_text(tables["resources"]).replace(old, new))
    assert cause in refusal(folder)


def test_a_name_is_suggested_among_many(tmp_path, tables):
    tables["tasks"] += [["Ferry", f"{k} wait"] for k in range(300)]
    message = refusal(save_folder(tmp_path, with_cells(tables, "tasks", after={3: "dockin"})))
    assert "did you mean 'Docking'" in message


def test_a_folder_without_tables(tmp_path):
    assert "holds no tables" in refusal(tmp_path)
