"""Unmet hours, lateness, links and dates in tables, charts, the page and the commands."""

import datetime as dt
import json
import re

import numpy as np
import openpyxl
import pytest

import frccp_fast as frccp
from frccp_fast import Calendar, Instance, Link, Milestone, Project, Resource, Task
from frccp_fast.model.parts import TIERS
from frccp_fast.reports.charts import gantt_rows
from tests import plain
from tests.odd import odd_instance, odd_plan
from tests.reports.cases import AWKWARD_NAMES, earliest, page_of
from tests.reports.test_charts import boxes, centres, line, row_labels

WEEKS = Calendar("2026-12-21")  # period 3 is the first week of 2027


def refit(calendar=WEEKS, name="Afloat"):
    """Its earliest plan buys 20 hours a period, lacks 30 more, and misses both due dates."""
    tasks = [
        Task("Blast", 300, {"dock": 1}, 3),
        Task("Coat", 0, None, 2, [Link("Blast", "SS", 2)]),
        Task("Trial", 0, None, 1, [name, Link("Blast", "FF", 0)]),
    ]
    afloat = Milestone(name, ["Coat"], due=2, lateness_price=100)
    dock = Resource("dock", 50, 15, 0, 5, costs={"overtime": 2, "subcontracted": 4, "unmet": 10})
    ferry = Project("Ferry", tasks, milestones=[afloat], due=4, lateness_price=1000)
    return Instance(8, [dock], [ferry], calendar=calendar)


@pytest.fixture
def files(tmp_path):
    frccp.write(refit(), tmp_path / "refit.json")
    earliest(refit()).plan.write(tmp_path / "plan.json")
    return tmp_path / "refit.json", tmp_path / "plan.json"


def test_the_parts_of_the_cost_stand_apart():
    report = earliest(refit())
    assert report.cost_parts == pytest.approx((150, 900, 1200))
    assert report.cost_range == pytest.approx((2250,) * 4)
    assert [(row.period, row.certain) for row in report.unmet_hours] == [(1, 30), (2, 30), (3, 30)]
    assert {row.tier for row in report.extra_hours + report.bookings} <= set(TIERS)
    assert report.due_dates == (
        ("Ferry", None, 5, 4, 8, 1, 1000, 1000),
        ("Ferry", "Afloat", 4, 2, 8, 2, 100, 200),
    )
    slack = {(row.predecessor, row.task): row.slack for row in report.link_effects}
    assert (slack["Blast", "Coat"], slack["Blast", "Trial"]) == (0, 2)


@pytest.mark.parametrize("seed", range(40))
def test_the_tables_add_up_to_the_plain_twins_cost(seed):
    instance = odd_instance(seed)
    plan = odd_plan(instance, seed)
    report = frccp.report(instance, plan)
    parts = (
        sum(row.expected_cost for row in report.extra_hours),
        sum(row.expected_cost for row in report.unmet_hours),
        sum(row.lateness_cost for row in report.due_dates),
    )
    assert parts == pytest.approx(report.cost_parts, abs=1e-6)
    assert parts[2] == pytest.approx(plain.lateness_cost(instance, plan.fractions))
    assert sum(parts) == pytest.approx(plain.scores(instance, plan.fractions, 0.6)[0], abs=1e-6)
    # Bookings and their fallbacks stay within a limit to subcontracting.
    used = np.zeros(instance.arrays.subcontracted.shape)
    names = [resource.name for resource in instance.resources]
    for booking in report.bookings:
        for place in booking.fallbacks or [booking]:
            if place.tier == "subcontracted" and place.period <= instance.periods:
                used[names.index(booking.resource), place.period - 1] += place.hours
    assert (used <= instance.arrays.subcontracted + 1e-6).all()


@pytest.mark.parametrize("seed", range(4))
def test_odd_plans_have_a_page(seed, tmp_path):
    calendar = Calendar("2027-01-06", ("day", "week", "month")[seed % 3]) if seed else None
    instance = odd_instance(seed, resources=1).replace(calendar=calendar)
    page = page_of(frccp.report(instance, odd_plan(instance, seed)), tmp_path)
    assert "Schedule" in page.text
    assert not re.search(r"\b(nan|inf|None)\b", page.text)


def test_late_hours_without_a_place_stay_unmet():
    dock = Resource("dock", 10, 5, 0, 0, costs=(1, None, None))
    tasks = [Task(f"t{t}", 15, {"dock": 1}, release=t) for t in (1, 2)]
    late, _ = earliest(Instance(2, [dock], [Project("p", tasks)])).bookings
    assert late.fallbacks == (("unmet", 1, 5),)


def test_the_gantt_chart_has_milestones_due_dates_and_links():
    ax = frccp.plot_gantt(earliest(refit()))
    assert row_labels(ax) == ["Ferry", "Blast", "Coat", "Afloat", "Trial"]
    assert line(ax, "milestone").tolist() == [[4.5, 3]]
    assert line(ax, "due").tolist() == [[4.5, 0], [2.5, 3]]
    assert line(ax, "late")[[0, 1, 3, 4], 0].tolist() == [4.5, 5.5, 2.5, 4.5]
    assert line(ax, "link that binds")[:4, 0].tolist() == [0.5, 0.5, 2.5, 2.5]
    assert line(ax, "with slack")[:3, 0].tolist() == [3.5, 5.5, 5.5]
    assert [text.get_text() for text in ax.texts] == ["SS+2"]


def test_a_large_plan_keeps_its_milestones_and_the_chain_to_its_end(monkeypatch):
    monkeypatch.setattr(gantt_rows, "MOST_TASKS", 20)
    [ferry] = refit().projects
    others = [Task(f"other {n}", 0) for n in range(20)]
    instance = refit().replace(projects=[ferry.replace(tasks=[*ferry.tasks, *others])])
    assert row_labels(frccp.plot_gantt(earliest(instance))) == [
        *("Ferry", "Blast", "Coat", "Afloat", "Trial")
    ]


def test_charts_mark_unmet_hours():
    report = earliest(refit())
    ax = frccp.plot_loading(report, "dock")
    assert set(boxes(ax, "unmet")[:, :, 1].round(6).flat) == {70, 100}
    assert np.nanmax(line(ax, "with subcontracting")[:, 1]) == 70
    assert [x for x, _ in centres(frccp.plot_risk(report), "some unmet")] == [1, 2, 3]


@pytest.mark.parametrize(
    ("unit", "periods", "labels"),
    [
        ("week", 8, ["2026-W52", "W53", "2027-W01", "W02"]),
        ("day", 8, ["21 Dec", "22 Dec", "23 Dec", "24 Dec"]),
        ("month", 8, ["Dec 2026", "Jan 2027", "Feb 2027", "Mar 2027"]),
        ("day", 1200, ["Jan 2027", "Jul 2027", "Jan 2028", "Jul 2028"]),
    ],
)
def test_axes_show_dates(unit, periods, labels):
    ax = frccp.plot_risk(earliest(refit(Calendar("2026-12-21", unit)).replace(periods=periods)))
    assert [label.get_text() for label in ax.get_xticklabels()][:4] == labels


def test_a_chart_takes_dates():
    span = ("2027-W01", dt.date(2027, 1, 22))
    assert frccp.plot_gantt(earliest(refit()), periods=span).get_xlim() == (2.5, 5.5)


def test_the_page_speaks_in_dates_and_keeps_names_as_text(tmp_path):
    page = page_of(earliest(refit(name=AWKWARD_NAMES[0])), tmp_path)
    for part in (
        "likely cost 1,350. Of that, 150 is for overtime, hiring and subcontracting, and 1,200 for",
        "90.0 hours cannot be had at any price, chiefly of dock from 2026-W52 to 2027-W01",
        "Ferry is 1 week late, and 1 other due date is missed",
        f"{AWKWARD_NAMES[0]} (Ferry) 2027-W02 2026-W53 2027-W06 2 100 200",
    ):
        assert part in page.text
    assert not re.search(r"periods? \d", page.text)
    assert "script" not in page.tags


def test_exports_have_further_tables_and_dates(tmp_path):
    earliest(refit()).write(tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert book.sheetnames[-3:] == ["unmet_hours", "due_dates", "link_effects"]
    blast = dict(zip(*list(book["schedule"].values)[:2], strict=True))
    assert (blast["start_date"].date(), blast["end_date"].date()) == (
        WEEKS.start,
        dt.date(2027, 1, 8),
    )
    summary = dict(book["summary"].values)
    assert (summary["lateness_cost"], summary["unmet_hours"]) == pytest.approx((1200, 90))


def test_the_commands_print_the_parts(cli, files):
    text = " ".join(cli("score", *files).stdout.split())
    for part in ("hours bought 150.0", "unmet hours 900.0", "lateness 1,200.00"):
        assert part in text
    assert "dock 90.00 90.00 90.00 2026-W52 to 2027-W01" in text
    assert "Afloat Ferry 4 (2027-W02) 2 (2026-W53) 8 (2027-W06) 2 200.0" in text
    document = json.loads(cli("score", *files, "--json").stdout)
    assert (document["lateness_cost"], document["unmet_hours"]) == pytest.approx((1200, 90))
    assert document["due_dates"][0]["end_date"] == "2027-01-22"
    assert "Ferry 3 1 (2026-W52) 5 (2027-W03)" in " ".join(cli("check", files[0]).stdout.split())
    assert json.loads(cli("check", files[0], "--json").stdout)["earliest_ends"] == {"Ferry": 5}


@pytest.mark.parametrize("date", ["6", "2027-01-29", "2027-W04", "29.1.2027", "Jan 25, 2027"])
def test_options_take_dates(cli, files, tmp_path, date):
    assert json.loads(cli("check", files[0], "--json", "--deadline", date).stdout)["periods"] == 6
    cli("report", *files, "--now", date, "--table=summary", "--out", tmp_path / "s.csv")
    assert "now,6\n" in (tmp_path / "s.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("date", "cause"),
    [("03/04/2027", "could be swapped"), ("soon", "nor a date"), ("2026-W40", "before the first")],
)
def test_bad_dates_in_options(cli, files, date, cause):
    run = cli("check", files[0], "--deadline", date)
    assert (run.exit_code, cause in run.stderr) == (2, True)


def test_a_deadline_that_looks_like_a_week_code_is_said(cli, files):
    assert "write 2027-W04" in cli("check", files[0], "--deadline", 2704).stderr


def test_a_date_needs_a_calendar_and_may_freeze_a_plan(cli, yard, tmp_path):
    frccp.write(yard, path := tmp_path / "yard.json")
    assert "has no calendar" in cli("check", path, "--deadline", "2027-W09").stderr
    frccp.write(yard.replace(calendar=WEEKS), path)
    earliest(yard).plan.write(start := tmp_path / "start.json")
    run = cli("solve", path, "--moves=50", "--start", start, "--frozen-until=8.1.2027", "--json")
    assert json.loads(run.stdout)["settings"]["frozen_until"] == 3
    run = cli("solve", path, "--moves=5000", "--start", start)
    assert re.search(r"of its work, (from|within) 202\d-W\d\d", run.stdout)
