"""Quotes and fronts with links, milestones, due dates and limited subcontracting."""

import json

import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Link, Milestone, Project, Resource, Task
from frccp_fast.model.dates import deadlines_unchecked
from tests import plain
from tests.odd import odd_instance, odd_plan

EXACT = {"method": "milp", "moves": 100_000, "params": {"anneal_share": 0}}


def shipyard(deadline, periods, **more):
    """The ferry is afloat in period 4 at the earliest, and the tug then needs two periods."""
    dock = Resource("dock", 10, subcontracted=[0] * periods, costs={"unmet": 5})
    afloat = Milestone("afloat", [Link("hull", lag=2)])
    ferry = Project("ferry", [Task("hull", 40, {"dock": 1}, 2)], 1, deadline, [afloat], **more)
    tow = Task("tow", 0, min_duration=2, after=[Link("afloat", project="ferry")])
    with deadlines_unchecked():
        return Instance(periods, [dock], [ferry, Project("tug", [tow])])


@pytest.fixture
def impossible(tmp_path):
    ferry = {"name": "hull", "work": 40, "min_duration": 2, "shares": {"dock": 1}}
    afloat = {"name": "afloat", "after": [{"task": "hull", "lag": 2}]}
    document = {
        "format": "frccp-instance",
        "version": 2,
        "periods": 3,
        "resources": [{"name": "dock", "regular": 10, "subcontracted": 0, "costs": {"unmet": 5}}],
        "projects": [{"name": "ferry", "deadline": 3, "tasks": [ferry], "milestones": [afloat]}],
    }
    (path := tmp_path / "ferry.json").write_text(json.dumps(document), encoding="utf-8")
    return path


def test_a_files_own_deadline_may_be_impossible(impossible):
    with pytest.raises(frccp.InputError, match="cannot be met"):
        frccp.read(impossible)
    quote = frccp.quote(impossible, "ferry", range(3, 7), **EXACT)
    assert (quote.impossible, quote.earliest_possible, quote.due) == ((3,), 4, 3)
    assert [row["unmet_hours"] for row in quote.rows()] == pytest.approx([None, 20, 10, 0])
    assert [quote.cheapest(price) for price in (60, 40)] == [4, 6]
    assert "own deadline, period 3, cannot be met" in str(quote)


def test_so_may_it_on_the_command_line(cli, impossible, tmp_path):
    flags = "--project", "ferry", "--deadlines", "3-5", "--method", "polish", "--json"
    document = json.loads(cli("quote", impossible, *flags, "--out", tmp_path / "out").stdout)
    assert [date["unmet_hours"] for date in document["dates"]] == pytest.approx([20, 10])
    instance = frccp.read(tmp_path / "out" / "instance-5.json")
    frccp.check_plan(instance, frccp.read_plan(tmp_path / "out" / "plan-5.json", instance))


def test_tables_may_have_an_impossible_deadline_too(yard, tmp_path):
    frccp.write(yard, tmp_path / "yard")
    table = tmp_path / "yard" / "projects.csv"
    table.write_text("project,deadline\nFerry,3\nDredger,12\n", encoding="utf-8")
    quote = frccp.quote(tmp_path / "yard", "Ferry", [3, 9], moves=500)
    assert (quote.impossible, list(quote)) == ((3,), [9])


def test_a_project_that_waits_for_the_quoted_one_is_freed_without_it():
    quote = frccp.quote(shipyard(3, 3), "ferry", [4, 6], **EXACT)
    assert (quote.horizon, quote.without.plan.task_keys) == (6, (("tug", "tow"),))
    assert [quote.extra_cost(date) for date in quote] == pytest.approx([100, 100])


def test_another_projects_impossible_deadline_is_still_refused():
    with pytest.raises(frccp.InputError, match=r"project 'ferry'.* cannot be met"):
        frccp.quote(shipyard(3, 8), "tug", [8], **EXACT)


def test_a_projects_own_lateness_is_in_its_cost_and_shown_apart():
    quote = frccp.quote(shipyard(8, 8, due=4, lateness_price=30), "ferry", [4, 6], **EXACT)
    assert [row["lateness_cost"] for row in quote.rows()] == [0, 60]
    assert [quote.cost(date) for date in quote] == pytest.approx([100, 60])
    assert quote.due == 4
    assert "own lateness price, 30" in str(quote)


def test_a_later_date_never_costs_more_and_the_earliest_is_exact():
    for seed in range(15):
        instance = odd_instance(seed, tasks=2)
        fixing = {"start": odd_plan(instance, seed), "frozen_until": 3} if seed % 2 else {}
        fixing = fixing if instance.periods > 3 else {}
        dates = range(1, instance.periods + 2)
        quote = frccp.quote(instance, "p0", dates, method="polish", moves=1, **fixing)
        costs = [quote.without.scores.cost, *(quote.cost(date) for date in reversed(quote))]
        assert costs == sorted(costs)
        for date, result in quote.items():
            plain.assert_feasible(quote.instance(date), result.plan.fractions)
        if quote.impossible:
            too_soon = instance.projects[0].replace(deadline=quote.impossible[-1])
            with pytest.raises(frccp.InputError):
                frccp.solve(
                    instance.replace(projects=[too_soon, *instance.projects[1:]]),
                    method="polish",
                    **fixing,
                )


def test_a_front_shows_lateness_and_unmet_hours_apart(cli, tmp_path):
    frccp.write(shipyard(5, 8, due=4, lateness_price=30), tmp_path / "yard.json")
    flags = "--objectives", "cost,defuzzified_cost", "--method", "polish", "--plans", 2
    shown = cli("pareto", tmp_path / "yard.json", *flags, "--out", tmp_path / "front").stdout
    header, row = (line.split() for line in shown.splitlines()[:2])
    cells = dict(zip(header, row, strict=True))
    assert [float(cells[name]) for name in ("cost", "lateness_cost", "unmet_hours")] == [80, 30, 10]
