import pytest
from openpyxl import load_workbook

import frccp_fast as frccp
from tests.builders import ROOT, YARD
from tests.schedules.files import earliest_plan, likely_hours, random_xer, saved

REFIT = ROOT / "examples" / "refit.xer"


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_convert_prints_its_account(cli):
    done = cli("convert", REFIT, "a.json", "--unit", "week", "--uncertainty", "0.5,2")
    conversion = frccp.read_schedule(REFIT, unit="week", uncertainty=(0.5, 2))
    assert done.stdout == f"{conversion}\n"
    assert "Work is 0.5, 2 times the file's hours" in done.stdout
    assert frccp.read("a.json") == conversion.instance
    assert conversion.instance.projects[0].tasks[0].work == (48, 48, 192, 192)


@pytest.mark.filterwarnings("error::frccp_fast.InputWarning")
@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_the_workbook_holds_the_instance_and_the_whole_account(unit, cli, tmp_path):
    xer = random_xer(2, 60, constrained=0.3)
    for key in range(5):
        xer.link(f"elsewhere {key}", 1)
    source = saved(xer, tmp_path)
    assert cli("convert", source, "a.xlsx", "--unit", unit).exit_code == 0
    assert frccp.read("a.xlsx") == frccp.read_schedule(source, unit=unit).instance
    rows = list(load_workbook("a.xlsx").worksheets[0].values)
    assert rows[1] == ("Assumed", "Work is 0.9, 1, 1.3 times the file's hours (--uncertainty).")
    assert sum(topic == "Links that reach outside the file" for topic, _ in rows) == 5


def test_read_gives_the_account_as_a_warning():
    with pytest.warns(frccp.InputWarning, match=r"(?s)Hours: .*Assumed:"):
        instance = frccp.read(REFIT, 10, unit="week")
    assert (instance.periods, instance.calendar.unit) == (10, "week")


def test_report_writes_project_xml(cli):
    instance = frccp.read_schedule(REFIT, unit="week").instance
    earliest_plan(instance).write("plan.json")
    assert cli("check", REFIT, "plan.json", "--unit=week").exit_code == 0
    assert cli("report", REFIT, "plan.json", "--unit=week", "--out=plan.xml").exit_code == 0
    back = frccp.read_schedule("plan.xml").instance
    assert likely_hours(back) == pytest.approx(likely_hours(instance))


def test_a_plan_that_project_saved_again_is_not_overwritten(cli, tmp_path):
    command = ("solve", REFIT, "--moves=100", "--out=plan.xml")
    assert [cli(*command).exit_code for _ in range(2)] == [0, 0]
    path = tmp_path / "plan.xml"
    path.write_bytes(path.read_bytes().replace(b"<Title>", b"\r\n\t<Name>plan.xml</Name><Title>"))
    assert "add --overwrite" in cli(*command).stderr


def test_solve_writes_project_xml(cli, yard):
    assert cli("solve", YARD, "--moves=2000", "--out=plan.XML").exit_code == 0
    back = frccp.read_schedule("plan.XML").instance
    assert likely_hours(back) == pytest.approx(likely_hours(yard))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([REFIT, "a.json", "--unit=weeks"], "did you mean 'week'?"),
        ([REFIT, "a.json", "--uncertainty=1.3,1"], "one to four rising factors"),
        ([REFIT, "a.json", "--uncertainty=10%"], "one to four rising factors"),
        ([REFIT, "a.json", "--uncertainty=1", "--fuzziness=0.1"], "give either"),
        ([REFIT, "a.json", "--encoding=hex"], "unknown encoding 'hex'"),
        ([REFIT, "a.xml"], "`frccp report` writes a plan as Project XML"),
        ([YARD, "a.json", "--unit=week"], "only for a P6 or Project file"),
    ],
)
def test_bad_options(cli, arguments, message):
    done = cli("convert", *arguments)
    assert done.exit_code == 2
    assert message in done.stderr
