"""What `tidy` promises to the callers of `solve`."""

import json
from pathlib import Path

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.tidying import stage
from tests import plain
from tests.odd import odd_instance, odd_plan
from tests.tidying.drafts import counts, hours_moved

CRUMBS = Path(__file__).with_name("crumbs.json")
PRICES = {"overtime": 10, "hired": 10, "subcontracted": 10}
OBJECTIVES = ["cost", "defuzzified_cost", "r1", "r2", "cost=1,r1=500"]


@pytest.fixture(scope="module")
def portfolio():
    return frccp.generate(4, 15, resources=3, seed=5)


def shop(resource, tasks, periods, **project):
    tasks = [frccp.Task(f"t{n}", shares={"r": 1}, **task) for n, task in enumerate(tasks)]
    projects = [frccp.Project("p", tasks, **project)]
    return frccp.Instance(periods=periods, resources=[resource], projects=projects)


@pytest.mark.parametrize("seed", range(5))
def test_crumbs_become_whole_jobs_at_the_same_cost(seed):
    result = frccp.solve(frccp.read(CRUMBS), moves=10**6, seed=seed)
    assert result.value == pytest.approx(900)
    assert result.optimal
    assert (result.plan.pieces <= 20, result.plan.breaks) == (True, 0)


@pytest.mark.parametrize("seed", range(25))
def test_it_costs_no_more_than_its_share(seed):
    instance, objective = odd_instance(seed, projects=2, tasks=4), OBJECTIVES[seed % 5]
    raw, free, dearer = (
        frccp.solve(instance, objective, moves=3000, tidy=share) for share in (None, 0, 0.05)
    )
    for result, share in ((free, 0), (dearer, 0.05)):
        plain.assert_feasible(instance, result.plan.fractions)
        assert result.value <= raw.value + (share + 1e-11) * abs(raw.value)
        assert result.lateness_cost <= raw.lateness_cost
        assert result.plan.fractions[result.plan.fractions > 0].min() > 1e-11


def test_a_portfolio_loses_pieces_for_nothing_and_breaks_at_a_price(portfolio):
    raw, free, dearer = (frccp.solve(portfolio, moves=400_000, tidy=s) for s in (None, 0, 0.02))
    assert free.plan.pieces < raw.plan.pieces
    assert counts(portfolio, free.plan.fractions)[1] <= 0.05 * free.plan.pieces
    assert dearer.plan.breaks <= free.plan.breaks / 2
    assert free.value <= raw.value * (1 + 1e-11) < dearer.value <= 1.02 * raw.value


def test_a_cost_of_nothing_stays_exactly_that():
    resource = frccp.Resource("r", regular=33.3, costs=PRICES)
    instance = shop(resource, [{"work": [7.1 * n, 9.3 * n]} for n in range(1, 8)], 9)
    raw, tidy = (frccp.solve(instance, moves=10**5, tidy=share) for share in (None, 0))
    assert tidy.value <= raw.value < 1e-6
    assert tidy.plan.pieces < raw.plan.pieces


def test_a_dearer_plan_is_not_called_optimal():
    resource = frccp.Resource("r", regular=[50, 0, 5], costs=PRICES)
    instance = shop(resource, [{"work": 100}], 3)
    exact, dearer = (frccp.solve(instance, method="milp", tidy=share) for share in (0, 0.9))
    assert exact.optimal
    assert (dearer.optimal, dearer.plan.pieces) == (False, 1)
    assert (dearer.bound, dearer.value) == pytest.approx((450, 500))


@pytest.mark.parametrize(("subcontracted", "breaks"), [(0, 1), (1, 0)])
def test_no_break_is_bridged_through_a_closed_period(subcontracted, breaks):
    hours = {"regular": [10, 0, 10], "subcontracted": [99, subcontracted, 99]}
    resource = frccp.Resource("r", **hours, costs={"subcontracted": 10, "unmet": 11})
    instance = shop(resource, [{"work": 100, "min_duration": 2}], 3)
    assert frccp.solve(instance, moves=5000, tidy=0.5).plan.breaks == breaks


@pytest.mark.parametrize(("price", "pieces"), [(0, 1), (1e-3, 2)])
def test_free_periods_are_used_unless_they_make_a_project_late_at_a_price(price, pieces):
    resource = frccp.Resource("r", regular=[50, 50, 100], costs=PRICES)
    instance = shop(resource, [{"work": 100}], 3, due=2, lateness_price=price)
    assert frccp.solve(instance, moves=5000).plan.pieces == pieces


def test_moves_give_the_same_plan_on_any_threads(portfolio):
    one, two = (frccp.solve(portfolio, moves=50_000, threads=n, tidy=0.01) for n in (1, 2))
    assert (one.plan.fractions == two.plan.fractions).all()
    assert (frccp.solve(portfolio, **one.settings).plan.fractions == one.plan.fractions).all()


@pytest.mark.parametrize("seed", range(12))
def test_from_a_start_no_more_hours_move_and_fixed_work_stays(seed):
    instance = odd_instance(seed, projects=3, tasks=4)
    start, project = odd_plan(instance, seed), instance.projects[0]
    fixing = {"start": start, "frozen_until": 2, "pinned": [project.name], "moves": 300}
    fixing["change_price"] = seed % 2 * 0.01
    raw, tidy = (frccp.solve(instance, tidy=share, **fixing) for share in (None, 0.1))
    before, raws, after = (plan.fractions for plan in (start, raw.plan, tidy.plan))
    plain.assert_feasible(instance, after)
    assert (after[:, :2] == before[:, :2]).all()
    unmoved = (raws == before).all(axis=1)
    assert unmoved[: len(project.tasks)].all()
    assert (after[unmoved] == before[unmoved]).all()
    assert hours_moved(instance, before, after) <= hours_moved(instance, before, raws) + 1e-7
    assert tidy.value <= frccp.score(instance, start).cost


def test_an_untidy_start_that_cannot_be_beaten_stays():
    instance = frccp.read(CRUMBS)
    start = frccp.solve(instance, moves=10**6, tidy=None).plan
    assert frccp.solve(instance, start=start, moves=10**4).plan.pieces == start.pieces > 20


@pytest.mark.parametrize("method", ["sa1", "sa2"])
def test_the_published_methods_are_tidied_only_at_a_price(portfolio, method):
    raw, default, dearer = (
        frccp.solve(portfolio, method=method, moves=5000, tidy=share) for share in (None, 0, 1e-9)
    )
    assert (raw.plan.fractions == default.plan.fractions).all()
    assert dearer.plan.pieces < raw.plan.pieces


@pytest.mark.parametrize("limit", [0.02, 0.05, 0.1, 2])
def test_it_gets_under_a_twentieth_of_the_time_limit(yard, monkeypatch, limit):
    budgets = []
    monkeypatch.setattr(stage, "tidied", lambda _, slots, __, given: budgets.append(given) or slots)
    frccp.solve(yard, time_limit=limit, method="lp-search")
    assert len(budgets) == (limit > 0.02)  # Setting out alone would take more.
    assert all(0 < budget.seconds < 0.05 * limit for budget in budgets)


def test_ctrl_c_keeps_the_searchs_plan(yard, monkeypatch):
    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("frccp_fast.methods.tidying.run.sweep", press)
    with pytest.raises(frccp.Interrupted) as caught:
        frccp.solve(yard, moves=2000)
    assert caught.value.result.value == frccp.solve(yard, moves=2000, tidy=None).value


@pytest.mark.parametrize("share", [-0.1, 1, 2, True, False, "0.02", np.nan])
def test_what_is_no_share_is_refused(yard, share):
    with pytest.raises(frccp.InputError, match="tidy must be"):
        frccp.solve(yard, tidy=share)


def test_quotes_and_fronts_take_it(yard):
    front = frccp.pareto(yard, moves=20_000, tidy=0.01)
    quoted = frccp.quote(yard, yard.projects[0].name, [yard.periods], moves=2000, tidy=None)
    assert {result.settings["tidy"] for result in front} == {0.01}
    assert quoted[yard.periods].settings["tidy"] is None


@pytest.mark.parametrize(("text", "share"), [("0.02", 0.02), ("2%", 0.02), ("Off", None), ("0", 0)])
def test_the_command_line(cli, text, share):
    done = cli("solve", CRUMBS, "--moves=99", "--json", "--tidy", text)
    assert json.loads(done.stdout)["settings"].get("tidy", 0) == share
