import csv
import json

import pytest

import frccp_fast as frccp
from tests.builders import YARD

FERRY = ("quote", YARD, "--project", "Ferry", "--moves", 5000)


def test_it_answers_in_words(cli):
    limits = "--max-extra-cost", 1e6, "--min-r1", 0.1
    run = cli(*FERRY, "--deadlines", "7-9,13", "--lateness-price", 1e6, "--due", 8, *limits)
    assert run.exit_code == 0
    assert "Dates before period 8 are impossible" in run.stdout
    assert "The horizon was extended to period 13" in run.stdout
    assert "At 1,000,000 for each period after 8, the cheapest date is period 8." in run.stdout
    assert "at most 1,000,000 and an r1 of at least 0.1 is period 8." in run.stdout


def test_the_files_agree_with_the_json(cli, tmp_path):
    out = tmp_path / "dates"
    run = cli(*FERRY, "--deadlines", "7..9,13", "--min-r2", 1, "--json", "--out", out)
    document = json.loads(run.stdout)
    assert (document["impossible"], document["earliest"]) == ([7], None)
    rows = list(csv.DictReader((out / "quote.csv").read_text().splitlines()))
    assert [row["deadline"] for row in rows] == ["7", "8", "9", "13"]
    for row, entry in zip(rows[1:], document["dates"], strict=True):
        instance = frccp.read(out / f"instance-{entry['deadline']}.json")
        plan = frccp.read_plan(out / f"plan-{entry['deadline']}.json", instance)
        assert frccp.score(instance, plan)._asdict() == entry["scores"]
        assert float(row["extra_cost"]) == entry["extra_cost"]
    assert (out / "quote.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "dates", ["2027-W07..2027-W09", "19.2.2027-5.3.2027", "2027-02-19 to 2027-02-26,2027-W09"]
)
def test_it_takes_and_shows_dates(cli, yard, tmp_path, dates):
    frccp.write(yard.replace(calendar=frccp.Calendar("2027-01-04")), path := tmp_path / "y.json")
    flags = "--deadlines", dates, "--lateness-price", 1e6, "--due", "26/2/2027", "--moves", 200
    run = cli("quote", path, "--project", "Ferry", *flags, "--out", tmp_path)
    assert "after 8 (2027-W08), the cheapest date is period 8 (2027-W08)." in run.stdout
    rows = csv.DictReader((tmp_path / "quote.csv").read_text(encoding="utf-8").splitlines())
    assert [row["date"] for row in rows] == ["2027-W07", "2027-W08", "2027-W09"]


def test_it_keeps_running_work(cli, yard, tmp_path):
    running = frccp.solve(yard, moves=500).plan
    running.write(tmp_path / "running.json")
    fixing = "--start", tmp_path / "running.json", "--frozen-until", 2, "--pin", "Dredger"
    assert cli(*FERRY, "--deadlines", 12, *fixing, "--out", tmp_path).exit_code == 0
    fractions = frccp.read_plan(tmp_path / "plan-12.json", yard).fractions
    assert (fractions[6:] == running.fractions[6:]).all()
    assert (fractions[:, :2] == running.fractions[:, :2]).all()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--deadlines", "soon"], "such as 8-12"),
        (["--deadlines", "2027-W09"], "has no calendar"),
        (["--deadlines", "03/04/2027..2027-05-01"], "could be swapped"),
        (["--deadlines", "12-8"], "write 8-12"),
        (["--deadlines", "1-999999999"], "too many deadlines"),
        (["--deadlines", "9", "--min-r1", "90"], "min_r1 must be at most 1"),
        (["--deadlines", "9", "--due", "9"], "--due needs a price"),
        (["--deadlines", "9", "--lateness-price", "nan"], "must be a finite number"),
        (["--deadlines", "9", "--out", YARD], "name a folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_flags_exit_with_2(cli, flags, message):
    run = cli(*FERRY, *flags)
    assert run.exit_code == 2
    assert message in run.stderr
