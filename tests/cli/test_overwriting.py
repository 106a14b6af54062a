"""No command replaces a file that it would not have written itself, unless told to."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import frccp_fast as frccp
from frccp_fast.cli import main
from frccp_fast.cli.outputs import kinds
from frccp_fast.reports.sheets import SHEETS
from tests.builders import ROOT, YARD

RELEASED = ROOT / "tests" / "released"
REPLAN = "replan yard.json plan.json --now 3 --moves 500 --out out"
QUOTE = "quote yard.json --project Ferry --deadlines 10 --moves 500 --out out"
# Each command, with the files that it writes.
WRITERS = {
    "solve yard.json --moves 500 --out out/x.json": "x.json",
    "solve yard.json --moves 500 --out out/x.xml": "x.xml",
    "report yard.json plan.json --out out/x.html": "x.html",
    "report yard.json plan.json --out out/x.xlsx": "x.xlsx",
    "report yard.json plan.json --out out/x.csv": "x.csv",
    "report yard.json plan.json --out out": "bookings.csv",
    "convert yard.json out/x.json": "x.json",
    "convert yard.json out/x.xlsx": "x.xlsx",
    "convert yard.json out": "instance.csv",
    "generate --tasks 3 --out out/x.json": "x.json",
    "mps yard.json out/x.mps": "x.mps",
    "export runs.db out/x.csv": "x.csv",
    "export runs.db out/x.parquet": "x.parquet",
    "analyze runs.db --plots out": "effects.png",
    "progress yard.json plan.json --now 3 --out out/x.xlsx": "x.xlsx",
    "pareto yard.json --plans 2 --moves 500 --out out": "pareto.csv pareto.png plan-01.json",
    QUOTE: "quote.csv quote.png plan-10.json instance-10.json",
    REPLAN: "instance.json plan.json report.html progress-4.xlsx",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(RELEASED / "finished.db", "runs.db")
    for name in ("yard.json", "plan.json"):
        shutil.copy(RELEASED / name, name)
    Path("out").mkdir()


def run(line, code=0):
    done = CliRunner().invoke(main, line.split())
    assert done.exit_code == code, done.output
    return done.output


@pytest.mark.parametrize("line", WRITERS)
def test_it_replaces_its_own_files_and_others_only_when_told(line):
    files = [Path("out", name) for name in WRITERS[line].split()]
    for file in files:
        file.write_bytes(b"my,own\n1,2\n")
        assert "--overwrite" in run(line, 2)
        assert [each.read_bytes() for each in Path("out").iterdir()] == [b"my,own\n1,2\n"]
        file.unlink()
    files[0].write_bytes(b"my,own\n1,2\n")
    run(f"{line} --overwrite")
    assert files[0].read_bytes() != b"my,own\n1,2\n"
    run(line)


@pytest.mark.parametrize(
    ("source", "line"),
    [
        (RELEASED / "yard.xlsx", "report yard.json plan.json --out x.xlsx"),
        (RELEASED / "yard/tasks.csv", "report yard.json plan.json --out x.csv"),
        (RELEASED / "yard.json", "solve yard.json --moves 500 --out x.json"),
        (RELEASED / "plan.json", "convert yard.json x.json"),
        (RELEASED / "study.toml", "tune yard.json --moves 500 --out x.toml"),
        (ROOT / "examples/yard.json", "generate --out x.json"),
    ],
)
def test_a_file_of_another_kind_or_by_hand_stays(source, line):
    target = shutil.copy(source, line.split()[-1])
    assert "--overwrite" in run(line, 2)
    assert Path(target).read_bytes() == source.read_bytes()


def test_a_workbook_that_was_saved_again_is_the_users():
    run("convert yard.json x.xlsx")
    openpyxl.load_workbook("x.xlsx").save("x.xlsx")
    run("convert yard.json x.xlsx", 2)


def test_an_empty_file_is_replaced_and_an_input_never():
    Path("x.json").touch()
    run("convert yard.json x.json")
    assert "input" in run("solve x.json --out x.json --overwrite", 2)
    assert "input" in run("replan yard.json plan.json --now 3 --out . --overwrite", 2)


@pytest.mark.parametrize("line", ["merge x.db runs.db", "sweep study.toml --store x.db"])
def test_a_store_is_only_added_to(line):
    Path("study.toml").write_text('instances = ["yard.json"]\n[solve]\nmoves = 9', encoding="utf-8")
    Path("x.db").write_bytes(b"my own")
    assert "x.db" in run(line, 2)
    assert Path("x.db").read_bytes() == b"my own"


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("plan.json", kinds.PLAN),
        ("yard.json", kinds.INSTANCE),
        ("yard.xlsx", kinds.INSTANCE_WORKBOOK),
        ("yard/tasks.csv", kinds.INSTANCE_TABLE),
        ("params.toml", kinds.PARAMS),
        ("finished.csv", kinds.RUNS_CSV),
    ],
)
def test_files_of_the_first_release_count_as_own(name, kind):
    assert kind.is_own(RELEASED / name)


@pytest.mark.parametrize("calendar", [None, frccp.Calendar("2027-01-04", "week")])
def test_every_table_of_a_report_counts_as_own(calendar):
    yard = frccp.read(YARD).replace(calendar=calendar)
    report = frccp.report(yard, frccp.solve(yard, moves=500).plan)
    for name in SHEETS:
        report.write(f"{name}.csv", table=name)
    assert [name for name in SHEETS if not kinds.REPORT_TABLE.is_own(Path(f"{name}.csv"))] == []
