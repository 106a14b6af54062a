"""The progress sheet and the orders, as people save and type them, and the commands."""

import json
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import frccp_fast as frccp
from frccp_fast import InputError, InputWarning
from frccp_fast.cli import main, solve
from frccp_fast.cli import replan as replan_command
from tests.rounds.small import boat, part, replan, task

WEEKS = frccp.Calendar("2027-01-04", "week")
START = boat(task("Hull", 4), task("=1+1", 3), task("1.10", 2, "Hull"), calendar=WEEKS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, encoding="utf-8"):
    Path("table.csv").write_text(text, encoding=encoding)
    return "table.csv"


@pytest.mark.parametrize(
    "text",
    [
        "project,task,done\nboat,Hull,60%",
        "project,task,done\n BOAT ,hull,0.6",
        "Week 2\n\nVessel;Activity;% complete\nboat;Hull;60",
        "project;task;done\nboat;Hull;0,6",
        "task\tproject\tdone\nHull\tboat\t60,0 %",
        "project,task,done,remaining hours\nboat,Hull,10%,160 h",
    ],
)
def test_progress_as_it_is_typed(text):
    assert part(replan(START, 2, saved(text, "utf-16")), "Hull").work[0] == 160


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("project,task,done\nboat,Hul,60%", "row 2, column B .task.: .* did you mean 'Hull'"),
        ("project,task,done\nbaot,Hull,60%", "did you mean 'boat'"),
        ("project,task,done\nboat,Hull,60%\nboat,hull,70%", "also in row 2"),
        ("project,task,done\nboat,Hull,120%", "fill in remaining"),
        ("project,task,done\nboat,Hull,half", "write it like 60%"),
        ("project,task,done\nboat,Hull,60\nboat,1.10,1", "may be 100% or 1%"),
        ("project,task,done (%)\nboat,Hull,0.6", "may be 60% or 0.6%"),
        ("project,task,done (hours)\nboat,Hull,60", "is no percentage"),
        ("", "it is empty"),
        ("project,task,note\nboat,Hull,60%", "'done' is missing"),
        ("project,task,done,finished_in\nboat,Hull,60%,1", "work remains"),
        ("project,task,done,finished_in\nboat,Hull,100%,2027-W09", "has not come yet"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*not read")
def test_a_fault_is_named(text, words):
    with pytest.raises(InputError, match=words):
        replan(START, 2, saved(text))


def test_orders_take_dates_and_name_their_faults():
    text = "Trade;Kind;Week;Hours\nCREW;Sub;2027-W05;12,5\ncrew;hired;18.1.2027;8"
    assert replan(START, 2, orders=saved(text)).orders == (
        ("crew", "hired", 3, 8),
        ("crew", "subcontracted", 5, 12.5),
    )
    coded = "resource,tier,period,hours\ncrew,hired,46405,8\ncrew,hired,2705,9"
    assert [order.period for order in replan(START, 2, orders=saved(coded)).orders] == [3, 5]
    with pytest.raises(InputError, match=r"(?s)2 faults.*mean 'crew'.*mean 'hired'"):
        replan(START, 2, orders=saved("resource,tier,period,hours\ncrow,hierd,3,8"))


@pytest.mark.parametrize("name", ["sheet.csv", "sheet.xlsx"])
def test_an_untouched_sheet_means_as_planned(name):
    frccp.write_progress(*START, 2, name)
    assert replan(START, 2, name).instance == replan(START, 2).instance
    with pytest.warns(InputWarning, match="filled in for the start of period 2"):
        replan(START, 3, name)


def test_two_rounds_on_the_command_line_with_a_corrected_sheet():
    def run(line, code=0):
        done = CliRunner().invoke(main, line.split())
        assert done.exit_code == code, done.output
        return done.stdout

    frccp.write(START[0], "yard.xlsx")
    START[1].write("first.json")
    first = "replan yard.xlsx first.json --now 11.1.2027 --time-limit 0 --out week"
    assert "--progress week" in run(first)
    book = openpyxl.load_workbook(sheet := "week/progress-2027-W03.xlsx")
    assert [cell.value for cell in book["progress"][2]][:6] == [
        "boat",
        "Hull",
        0.5,
        None,
        None,
        0.25,
    ]
    book["progress"]["C2"] = 0.3
    book["orders"].append(["crew", "hired", "2027-W04", 30])
    book.save(sheet)
    run(first, 2)
    line = f"replan week/instance.json week/plan.json --now 3 --progress {sheet} --out week"
    told = json.loads(run(f"{line} --moves 500 --json"))
    assert (told["behind"], len(told["orders"])) == ([["boat", "Hull"]], 1)
    instance = frccp.read("week/instance.json")
    assert instance.projects[0].tasks[0].work[0] == 280
    assert frccp.score(instance, frccp.read_plan("week/plan.json")).cost == told["scores"]["cost"]


def test_replan_has_the_options_of_solve():
    own, others = ({p.name for p in each.command.params} for each in (replan_command, solve))
    assert others - own == {"start"}
