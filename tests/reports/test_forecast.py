"""The likely cost, cost by project, this period's work, the grid, and the line for now."""

import json

import numpy as np
import openpyxl
import pytest

import frccp_fast as frccp
from frccp_fast import Calendar, Instance, Plan, Project, Resource, Task
from frccp_fast.reports import grid
from frccp_fast.reports.sheets import names_for, sheet_of
from tests import plain
from tests.odd import odd_instance, odd_plan
from tests.reports.cases import earliest, fixed_loads, page_of
from tests.reports.test_charts import line


def two_ships(**settings):
    """In period 1, steel likely has 90 hours of the ferry and 30 of the tug, against 100."""
    trades = [Resource(name, 100, costs=(9, 9, 2)) for name in ("steel", "paint")]
    hull = Task("hull", (100, 160, 200, 400), {"steel": 1})
    deck = Task("deck", (20, 40, 90), {"steel": 0.75, "paint": 0.25})
    instance = Instance(4, trades, [Project("ferry", [hull]), Project("tug", [deck])])
    plan = Plan.from_fractions(instance, [[0.5, 0, 0.25, 0.25], [1, 0, 0, 0]])
    return frccp.report(instance, plan, **settings)


def crisp(instance, work_of):
    def changed(project):
        return project.replace(tasks=[t.replace(work=work_of(t.work)) for t in project.tasks])

    return instance.replace(projects=[changed(project) for project in instance.projects])


def test_a_worked_case():
    report = two_ships()
    assert report.forecast == pytest.approx((40, 20, 60, 0, 335))
    assert [row.likely_cost for row in report.project_costs] == pytest.approx([30, 10])
    assert [row.extra_hours for row in report.project_costs] == pytest.approx([15, 5])
    assert report.this_period == (
        ("steel", 1, "ferry", "hull", 90, True, False, 0.5),
        ("steel", 1, "tug", "deck", 30, True, True, 1),
        ("paint", 1, "tug", "deck", 10, True, True, 1),
    )
    assert (report.plan.pieces, report.plan.breaks) == (4, 1)


def test_the_page_answers_in_words(tmp_path):
    text = page_of(two_ships(), tmp_path).text
    for part in (
        "130.0 hours in period 1, for 2 trades. steel will likely need more than regular hours.",
        "The dearest project is ferry: 30.00.",
        "90.0 h hull (ferry): 50% done 30.0 h deck (tug): finish it",
        "All projects 220.0 20.0 40.00 20.00 to 60.00",
        "4 pieces (at full pace: 2), with 1 break.",
    ):
        assert part in text
    assert text.index("likely cost 40.00") < text.index("cautious cost")
    assert "xpect" not in text


def test_an_idle_period_shows_the_next_work(tmp_path):
    report = two_ships(now=2)
    assert report.this_period == (("steel", 3, "ferry", "hull", 45, False, False, 0.75),)
    text = page_of(report, tmp_path).text
    assert "No work is planned in period 2." in text
    assert "40.00 lies before period 2" in text
    assert fixed_loads([5, 0], now=2).this_period == ()


@pytest.mark.parametrize("seed", range(20))
def test_the_forecast_is_the_plain_cost_of_likely_work_and_projects_add_up(seed):
    instance = odd_instance(seed)
    report = frccp.report(instance, odd_plan(instance, seed))
    middle = crisp(instance, lambda work: (work[1] + work[2]) / 2)
    unmet = frccp.report(middle, report.plan).cost_parts.unmet
    cost = plain.scores(middle, report.plan.fractions, 0.6).cost
    assert report.forecast.likely + unmet == pytest.approx(cost)
    *_, likely, low, high, cautious = np.sum([row[1:] for row in report.project_costs], axis=0)
    assert (likely, low, high) == pytest.approx(report.forecast[:3])
    assert cautious == pytest.approx(report.scores.cost)


@pytest.mark.parametrize("seed", range(5))
def test_the_grid_rounds_cells_and_keeps_sums(seed):
    instance = crisp(odd_instance(seed), lambda work: [10 * hours for hours in work])
    report = frccp.report(instance, odd_plan(instance, seed))
    header, rows = sheet_of(report, "grid")
    columns = [t for t in range(instance.periods) if report.period_names.short(t + 1) in header[3:]]
    likely = instance.arrays.work[:, 1:3].mean(axis=1)
    for row, fractions, work in zip(rows, report.plan.fractions[:, columns], likely, strict=True):
        assert [cell is not None for cell in row[3:]] == (fractions > 0).tolist()
        cells = [cell or 0 for cell in row[3:]]
        assert {type(cell) for cell in cells} == {int}
        assert cells == pytest.approx(fractions * work, abs=1)
        assert sum(cells) == row[2] == pytest.approx(work, abs=0.5001)


def test_the_workbooks_grid_has_dates_and_keeps_names_in_view(tmp_path):
    report = two_ships()
    dated = report.instance.replace(calendar=Calendar("2027-01-04"))
    frccp.report(dated, report.plan).write(tmp_path / "r.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx")["grid"]
    assert list(sheet.values) == [
        ("project", "task", "hours", "2027-W01", "2027-W02", "2027-W03", "2027-W04"),
        ("ferry", "hull", 180, 90, None, 45, 45),
        ("tug", "deck", 40, 40, None, None, None),
    ]
    assert sheet.freeze_panes == "D2"


def test_the_grid_of_tiny_work_has_decimals_and_a_huge_one_is_left_out(monkeypatch):
    assert [row[2] for row in sheet_of(fixed_loads([0.254, 0.03]), "grid")[1]] == [0.25, 0.03]
    monkeypatch.setattr(grid, "MOST_CELLS", 13)
    assert "grid" not in names_for(two_ships())


def test_every_chart_has_a_line_for_now():
    report = two_ships(now=3)
    charts = frccp.plot_gantt(report), frccp.plot_risk(report), frccp.plot_loading(report, "steel")
    assert [line(ax, "now")[:, 0].tolist() for ax in charts] == [[2.5, 2.5]] * 3
    for ax in (frccp.plot_risk(report, periods=(1, 2)), frccp.plot_risk(two_ships(now=0))):
        assert "now" not in [each.get_label() for each in ax.lines]


def test_the_terminal_begins_as_the_page_does(cli, yard, tmp_path):
    report, files = earliest(yard), (tmp_path / "yard.json", tmp_path / "plan.json")
    frccp.write(yard, files[0])
    report.plan.write(files[1])
    told = cli("report", *files, "--out", tmp_path / "r.html").stdout.splitlines()[:3]
    assert " ".join(told) in page_of(report, tmp_path).text
    assert "\n".join(told) in cli("score", *files).stdout
    document = json.loads(cli("score", *files, "--json").stdout)
    assert document["forecast"] == report.forecast._asdict()
    assert (document["pieces"], document["breaks"]) == (np.count_nonzero(report.plan.fractions), 0)


@pytest.mark.parametrize(
    ("objective", "words"),
    [("cost", "which the plan keeps low"), ("cost=1,r1=500", "was made for cost=1,r1=500.")],
)
def test_the_objective_has_its_own_name(objective, words, tmp_path):
    instance = two_ships().instance
    plan = frccp.solve(instance, objective, moves=10).plan
    assert words in page_of(frccp.report(instance, plan), tmp_path).text
