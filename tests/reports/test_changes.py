"""What moved since an earlier plan, and what that saved."""

import json

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Task
from frccp_fast.model.plan import PlannedTask
from frccp_fast.reports.sheets import sheet_of
from tests import plain
from tests.odd import odd_instance, odd_plan
from tests.reports.cases import page_of


def shop(release=1, **work):
    tasks = [Task(name, hours, {"steel": 1}) for name, hours in work.items()]
    steel = Resource("steel", 50, costs=(9, 9, 2))
    return Instance(6, [steel], [Project("boat", tasks, release=release)])


def plan(**rows):
    return Plan.from_tasks([PlannedTask("boat", name, t, ys) for name, (t, *ys) in rows.items()])


@pytest.mark.parametrize("seed", range(10))
def test_hours_moved_and_savings_are_those_of_the_plain_twin(seed):
    instance = odd_instance(seed)
    old, new = odd_plan(instance, seed), odd_plan(instance, seed + 100)
    changes = frccp.report(instance, new, earlier=old).changes
    parts = np.maximum(new.fractions - old.fractions, 0).sum(axis=1)
    assert changes.hours_moved == pytest.approx(parts @ instance.arrays.work.mean(axis=1))
    before, after = (plain.scores(instance, each.fractions, 0.6).cost for each in (old, new))
    assert changes.saved == pytest.approx(before - after, abs=1e-9 * before)


def test_the_page_and_the_table_tell_what_moved(tmp_path):
    instance = shop(weld=(60, 100, 180), check=0)
    new = plan(weld=(1, 0.5, 0.5), check=(4, 1))
    report = frccp.report(instance, new, earlier=plan(weld=(1, 1), gone=(2, 1)))
    text = page_of(report, tmp_path).text
    assert "55.0 hours moved, in 1 task. That lowers the likely cost by 100.00" in text
    assert "weld (boat) period 1 periods 1–2 55.0 50%" in text
    assert "New: check (boat). Finished or removed: gone (boat)." in text
    moved, added, removed = sheet_of(report, "changes")[1]
    assert moved == ("boat", "weld", "moved", 1, 1, 1, 2, 0.5, 55)
    assert (added[1:3], removed[1:3]) == (("check", "added"), ("gone", "removed"))
    assert "No work has moved" in page_of(frccp.report(instance, new, earlier=new), tmp_path).text


def test_work_that_was_done_since_has_not_moved():
    old = plan(cut=(1, 1), weld=(1, 0.5, 0, 0, 0.25, 0.25), fit=(2, 1), paint=(6, 1))
    rest = shop(release=3, weld=40, fit=10)
    changes = frccp.report(rest, plan(weld=(4, 0.5, 0.5), fit=(3, 1)), now=3, earlier=old).changes
    assert changes.moved == (("boat", "fit", (2, 2), (3, 3), 1),)
    assert (changes.hours_moved, changes.saved) == (10, 0)
    assert (changes.repaired, changes.removed) == ((("boat", "fit"),), (("boat", "paint"),))


def test_solve_and_report_tell_the_same(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frccp.write(shop(weld=200, fit=60), "shop.json")
    plan(weld=(1, 0.25, 0.75), fit=(3, 1)).write("old.json")
    flags = [
        "solve",
        "shop.json",
        "--start",
        "old.json",
        "--frozen-until",
        "1",
        "--moves",
        "20000",
        "--out",
        "new.json",
    ]
    told = cli(*flags).stdout
    assert "That saves 220.00 on the start plan: score cost from 220.00 to 0.00." in told
    changes = json.loads(cli(*flags, "--json").stdout)["changes"]
    assert changes["hours_moved"] == pytest.approx(sum(move["hours"] for move in changes["moved"]))
    sentence = f"Hours moved: {changes['hours_moved']:.1f}. That saves 220.00"
    assert sentence in told
    assert sentence in cli("report", "shop.json", "new.json", "--earlier", "old.json").stdout


@pytest.mark.parametrize(
    ("earlier", "cause"), [("old.json", "must be a Plan"), (plan(other=(1, 1)), "has none of")]
)
def test_a_wrong_earlier_plan(earlier, cause):
    with pytest.raises(frccp.InputError, match=cause):
        frccp.report(shop(weld=1), plan(weld=(1, 1)), earlier=earlier)


def test_fewer_unmet_hours_explain_a_higher_bill(tmp_path):
    instance = shop(weld=140)
    instance = instance.replace(resources=[instance.resources[0].replace(subcontracted=20)])
    report = frccp.report(instance, plan(weld=(1, 0.5, 0.5)), earlier=plan(weld=(1, 1)))
    text = page_of(report, tmp_path).text
    assert "That raises the likely cost by 40.00, and lowers the cautious cost by" in text
    assert "Likely unmet hours fall by 70.0." in text


def test_the_first_screen_of_a_round_owns_up_to_orders_and_deadlines(tmp_path):
    [boat] = (instance := shop(weld=300)).projects
    slow = boat.replace(tasks=[boat.tasks[0].replace(min_duration=2)], deadline=2)
    (progress := tmp_path / "p.csv").write_text("project,task,done\nboat,weld,0%\n", "utf-8")
    orders = tmp_path / "o.csv"
    orders.write_text("resource,tier,period,hours\nsteel,subcontracted,2,30\n", "utf-8")
    old = plan(weld=(1, 0.5, 0.5))
    made = frccp.replan(instance.replace(projects=[slow]), old, 2, progress, orders=orders, moves=9)
    text = page_of(made.report, tmp_path).text
    assert "likely cost 340.00 in overtime, hiring and subcontracting, on top of the hours" in text
    assert "Is it on time? No. 1 deadline is missed, by 1 period." in text
    assert "weld (boat): 50% done" in text
