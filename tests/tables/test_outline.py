"""Rows that are not planned: summaries, inactive tasks and totals."""

import pytest
from openpyxl.styles import Alignment, Font

import frccp_fast as frccp
from frccp_fast import Link
from tests.tables.sheets import refusal, save_folder, save_workbook
from tests.tables.typed import by_name, read_with_warnings, typed

ROWS = [
    ("Dock", 10, ""),
    ("Hull", 160, "Dock"),
    ("Cut", 60, ""),
    ("Weld", 100, "Cut"),
    ("Trial", 5, "Hull"),
]


def outlined(column, marks, rows=ROWS):
    body = [["Tug", *row, "steel", mark] for row, mark in zip(rows, marks, strict=True)]
    return typed(tasks=[["project", "task", "work", "after", "resources", column], *body])


def hours(instance):
    return {task.name: task.work[0] for task in instance.projects[0].tasks}


@pytest.mark.parametrize(
    ("column", "marks"),
    [
        ("Outline Level", [1, 1, 2, 2, 1]),
        ("Level", [0, 0, 1, 1, 0]),
        ("WBS", ["1", "2", "2.1", "2.2", "3"]),
        ("ID", ["1.0", "2.0", "2.1", "2.2", "3.0"]),
        ("WBS", ["A", "B", "B-1", "B-2", "C"]),
        ("Parent", ["", "", "Hull", "Hull", ""]),
        ("Summary", ["No", "Yes", "No", "No", "No"]),
    ],
)
def test_a_summary_gives_way_to_its_parts(save, column, marks):
    instance, said = read_with_warnings(save(outlined(column, marks)))
    assert hours(instance) == {"Dock": 10, "Cut": 60, "Weld": 100, "Trial": 5}
    after = {name: set(names) for name, names in by_name(instance, "after").items()}
    assert after == {
        "Dock": set(),
        "Cut": {"Dock"},
        "Weld": {"Cut", "Dock"},
        "Trial": {"Cut", "Weld"},
    }
    assert "left out 1 summary row" in said
    assert "\n" not in said


def test_indented_parts_that_add_up(tmp_path):
    def indent(book):
        for cell in ("B4", "B5"):
            book["tasks"][cell].alignment = Alignment(indent=1)

    tables = outlined("# mine", [""] * 5)
    assert "Hull" not in hours(read_with_warnings(save_workbook(tmp_path, tables, indent))[0])
    tables["tasks"][3][1], tables["tasks"][4][1] = "   Cut", "   Weld"
    assert "Hull" not in hours(read_with_warnings(save_folder(tmp_path, tables))[0])
    tables["tasks"][2][2] = 150
    assert "Hull" in hours(frccp.read(save_folder(tmp_path, tables)))


@pytest.mark.parametrize(
    "rows", ["1 Hull|160|steel\nTug|1.1 Cut|60|steel", "Hull|160\nTug|Cut|60|steel"]
)
def test_summaries_known_by_their_sums(save, rows):
    tasks = f"project|task|work|resources\nTug|{rows}\nTug|1.2 Weld|100|steel"
    instance, said = read_with_warnings(save(typed(tasks=tasks)))
    assert (sum(hours(instance).values()), "1 summary row" in said) == (160, True)


def test_written_tables_have_no_summaries(tmp_path, yard):
    tasks = [frccp.Task(n, w, {"steel": 1}) for n, w in (("A", 3), ("A.1", 1), ("A.2", 2))]
    instance = yard.replace(projects=[frccp.Project("p", tasks)])
    frccp.write(instance, tmp_path)
    assert frccp.read(tmp_path) == instance


def test_nested_summaries_pass_on_their_dates_and_starts(save):
    tasks = """project|task|work|resources|outline level|after|release|deadline
        Tug|All|30||1||2|15
        Tug|Hull|||2|||9
        Tug|Cut|10|steel|3
        Tug|Weld|10|steel|3|Cut|5
        Tug|Paint|10|paint|2|Hull SS+1"""
    instance, _ = read_with_warnings(save(typed(tasks=tasks)))
    assert by_name(instance, "release") == {"Cut": 2, "Weld": 5, "Paint": 2}
    assert by_name(instance, "deadline") == {"Cut": 9, "Weld": 9, "Paint": 15}
    assert by_name(instance, "after")["Paint"] == (Link("Cut", "SS", 1),)


def test_the_hours_of_a_summary_beyond_its_parts_stay(save):
    rows = [("All", 220, ""), ("Hull", 200, ""), ("Cut", 60, ""), ("Weld", 100, "")]
    instance, said = read_with_warnings(save(outlined("outline level", [1, 2, 3, 3], rows)))
    assert hours(instance) == {"All": 20, "Hull": 40, "Cut": 60, "Weld": 100}
    assert "the rest is planned" in said


def test_a_wbs_code_that_tasks_share_is_no_outline(save):
    assert len(hours(frccp.read(save(outlined("WBS", ["2", "2", "2.1", "2.1", "3"]))))) == 5


@pytest.mark.parametrize(
    ("column", "on", "off"),
    [
        ("Active", "Yes", "No"),
        ("active", "", "FALSE"),
        ("Inactive", 0, 1),
        ("Status", "", "Cancelled"),
    ],
)
def test_an_inactive_task_is_left_out_and_bridged(save, cli, column, on, off):
    path = save(outlined(column, [on, off, on, on, on]))
    instance, _ = read_with_warnings(path)
    assert by_name(instance, "after") == {
        "Dock": (),
        "Cut": (),
        "Weld": ("Cut",),
        "Trial": ("Dock",),
    }
    assert "Left out 1 inactive task, with 160 hours: 'Hull'" in cli("check", path).stdout


def test_an_inactive_project_is_left_out(save):
    tasks = "project|task|work|resources\nTug|Cut|4|steel\nBid|Cut|9|steel"
    projects = "project|deadline|active\nTug|4|yes\nBid|9|no"
    instance, said = read_with_warnings(save(typed(tasks=tasks, projects=projects)))
    assert (instance.task_keys, instance.periods) == ((("Tug", "Cut"),), 4)
    assert "1 inactive project: 'Bid'" in said


def test_a_task_that_is_struck_through_is_said(tmp_path):
    def strike(book):
        book["tasks"]["B2"].font = Font(strike=True)

    assert "struck through" in read_with_warnings(save_workbook(tmp_path, typed(), strike))[1]


@pytest.mark.parametrize(
    "row", ["Total||100|3", "Tug|Sum|100", "|Grand total:|100|3", "Tug Total||100", "||100|3",
            "Tug|Total Tug|100||steel"]
)  # fmt: skip
def test_a_row_of_totals_is_one_fault(save, row):
    tasks = f"project|task|work|min_duration|resources\nTug|a|40|1|steel\nTug|b|60|2|steel\n{row}"
    message = refusal(save(typed(tasks=tasks)))
    assert "row 4" in message
    assert "row of totals" in message
    assert "\n" not in message


def test_a_task_may_be_named_like_a_total(save):
    tasks = "project|task|work|resources\nTug|Total refit|40|steel\nTug|Total shutdown"
    assert len(hours(frccp.read(save(typed(tasks=tasks))))) == 2
