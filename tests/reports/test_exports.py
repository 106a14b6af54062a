import csv
import json
import shutil

import numpy as np
import openpyxl
import pytest

import frccp_fast as frccp
from frccp_fast.reports.sheets import names_for
from tests import plain
from tests.builders import YARD, random_instance, random_plan
from tests.reports.cases import earliest, fixed_loads, named_after


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def plan_file(yard, tmp_path):
    earliest(yard).plan.write(tmp_path / "plan.json")
    return tmp_path / "plan.json"


@pytest.mark.parametrize("seed", range(5))
def test_the_tables_hold_the_exact_plan_and_add_up(seed, tmp_path):
    instance = random_instance(seed)
    report = frccp.report(instance, random_plan(instance, seed))
    report.write(tmp_path / "tables")
    tables = {name: read_csv(tmp_path / "tables" / f"{name}.csv") for name in names_for(report)}

    fractions = np.zeros_like(report.plan.fractions)
    for row in tables["plan"]:
        task = instance.task_keys.index((row["project"], row["task"]))
        fractions[task, int(row["period"]) - 1] = float(row["fraction"])
    assert np.array_equal(fractions, report.plan.fractions)
    for name in ("extra_hours", "workload"):
        total = sum(float(row["expected_cost"]) for row in tables[name])
        assert total == pytest.approx(report.scores.cost)
    for row, parts, work in zip(
        tables["schedule"], plain.tasks_of(instance), fractions, strict=True
    ):
        assert (int(row["release"]), int(row["deadline"])) == plain.dates(instance, *parts)
        assert [int(row["start"]), int(row["end"])] == list(np.flatnonzero(work)[[0, -1]] + 1)


def test_the_workbook_has_the_same_tables_with_numbers_as_numbers(tmp_path):
    fixed_loads([87.5, 70]).write(tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert book.sheetnames == [
        *("summary", "bookings", "fallbacks", "drivers"),
        *("extra_hours", "workload", "schedule", "plan"),
        *("grid", "this_period", "project_costs"),
    ]
    assert dict(zip(*book["bookings"].values, strict=True)) == {
        **{"resource": "welding", "tier": "overtime", "period": 1, "hours": 12.5, "cost": 12.5},
        **{"order_by": 0, "too_late": True, "fallback_tier": "regular", "fallback_period": 2},
    }
    assert [row[3:] for row in book["fallbacks"].values][1:] == [
        ("regular", 2, 5),
        ("overtime", 2, 7.5),
    ]
    for sheet in book:
        header, *rows = sheet.values
        assert rows
        assert None not in header


def test_no_name_becomes_a_formula(tmp_path):
    report = named_after(["=1+1"])
    report.write(tmp_path / "report.xlsx")
    for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx"):
        named = [cell for row in sheet.rows for cell in row if cell.value == "=1+1"]
        assert {cell.data_type for cell in named} == {"s"}
    report.write(tmp_path / "plan.csv")
    assert read_csv(tmp_path / "plan.csv")[0]["task"] == "'=1+1"


def test_the_command_writes_every_output_with_its_settings(cli, plan_file, tmp_path):
    outputs = [f"--out={tmp_path / name}" for name in ("r.html", "r.xlsx", "r.csv", "all")]
    settings = ["--certainty=possible", "--lead-times=hired=3", "--now=2", "--beta=0.8"]
    run = cli("report", YARD, plan_file, *outputs, *settings, "--table=bookings")
    assert run.exit_code == 0
    summary = dict(openpyxl.load_workbook(tmp_path / "r.xlsx")["summary"].values)
    wanted = {"certainty": "possible", "hired_lead_time": 3, "now": 2, "beta": 0.8}
    assert {item: summary[item] for item in wanted} == wanted
    assert f"will likely cost {summary['forecast_likely']:,.0f} in" in run.stdout
    assert f"not a forecast, is {summary['cost']:,.0f};" in run.stdout
    assert "can no longer be ordered" in run.stdout
    assert f"{summary['cost']:,.0f}" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert read_csv(tmp_path / "r.csv") == read_csv(tmp_path / "all" / "bookings.csv") != []


def test_the_commands_defaults_are_the_librarys(cli, yard, plan_file, tmp_path):
    cli("report", YARD, plan_file, "--out", tmp_path / "a.csv", "--table", "summary")
    earliest(yard).write(tmp_path / "b.csv", table="summary")
    assert read_csv(tmp_path / "a.csv") == read_csv(tmp_path / "b.csv")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--out=r.csv", "--out=r.pdf"], "r.pdf: a report is written as .html"),
        (["--out=nowhere/r.csv"], "there is no folder"),
        (["--out=nowhere/tables"], "there is no folder"),
        (["--out=r.csv", "--table=booking"], "did you mean 'bookings'"),
        (["--table=bookings"], "a single table is written to a .csv file"),
        (["--certainty=sure"], "unknown degree of certainty"),
        (["--now=13"], "now must be at most 12"),
    ],
)
def test_bad_options_exit_with_2_and_write_nothing(cli, plan_file, monkeypatch, arguments, message):
    monkeypatch.chdir(plan_file.parent)
    run = cli("report", YARD, plan_file, *arguments)
    assert run.exit_code == 2
    assert message in run.stderr
    assert list(plan_file.parent.iterdir()) == [plan_file]


def test_an_infeasible_plan_leaves_the_earlier_report_whole(cli, plan_file, tmp_path):
    document = json.loads(plan_file.read_text())
    document["tasks"][0]["fractions"] = [0.5]
    plan_file.write_text(json.dumps(document))
    (tmp_path / "r.html").write_text("earlier")
    run = cli("report", YARD, plan_file, "--out", tmp_path / "r.html", "--overwrite")
    assert run.exit_code == 2
    assert "plan.json" in run.stderr
    assert "Docking" in run.stderr
    assert (tmp_path / "r.html").read_text() == "earlier"


@pytest.mark.parametrize(
    ("instance", "target"),
    [("y.xlsx", "y.xlsx"), ("y", "y/tasks.csv"), ("y/tasks.csv", "y/capacity.csv")],
)
def test_the_instance_is_never_overwritten(cli, plan_file, tmp_path, instance, target):
    shutil.copytree(YARD.with_suffix(""), tmp_path / "y")
    (tmp_path / "y.xlsx").write_text("the planner's workbook")
    before = (tmp_path / target).read_bytes()
    run = cli("report", tmp_path / instance, plan_file, "--out", tmp_path / target)
    assert (run.exit_code, (tmp_path / target).read_bytes()) == (2, before)
    assert "would overwrite the input" in run.stderr


def test_the_tables_can_lie_beside_those_of_the_instance(cli, plan_file, tmp_path):
    folder = shutil.copytree(YARD.with_suffix(""), tmp_path / "yard")
    before = frccp.read(folder)
    assert cli("report", folder, plan_file, "--out", folder).exit_code == 0
    assert (folder / "bookings.csv").is_file()
    assert frccp.read(folder) == before
