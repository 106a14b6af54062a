"""Rounds in a row, through files, on networks with every kind of link."""

from collections import defaultdict

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.model.timing import timing_of
from tests.builders import ROOT
from tests.odd import odd_instance, odd_plan

pytestmark = pytest.mark.filterwarnings("ignore::frccp_fast.InputWarning")
QUICK = {"moves": 300, "threads": 1}
SEEDS = (0, 17, 20, 25, 30, 53, 86, 110)


def through_files(made, folder):
    frccp.write(made.instance, folder / "instance.json")
    made.plan.write(folder / "plan.json")
    instance = frccp.read(folder / "instance.json")
    return instance, frccp.check_plan(instance, frccp.read_plan(folder / "plan.json"))


def tasks_of(instance):
    return {(p.name, task.name): task for p in instance.projects for task in p.tasks}


def check_open_rules(whole, plan, now):
    """All but links into work that has begun. Of those, a link to a finish keeps its date."""
    arrays, timing = whole.arrays, timing_of(whole.arrays, plan)
    links, graph = arrays.links, whole.graph
    assert (plan.fractions <= arrays.max_fraction[:, None] + 1e-8).all()
    assert (plan.first >= graph.release[: arrays.tasks]).all()
    assert (timing.finish <= graph.deadline)[timing.finish >= now].all()
    unbegun = np.append(plan.first >= now - 1, np.ones(arrays.nodes - arrays.tasks, bool))
    assert (timing.slack >= 0)[unbegun[links.after]].all()
    ends, tails = timing.finish[links.after], graph.steps[links.after] - links.steps_free
    assert (ends >= timing.allowed + tails)[links.to_finish & (ends >= now)].all()


@pytest.mark.parametrize("seed", SEEDS)
def test_following_each_plan_for_a_period_keeps_the_rules_of_the_whole(seed, tmp_path):
    whole = instance = odd_instance(seed)
    plan = odd_plan(whole, seed)
    worked, numbers = np.zeros(plan.fractions.shape), {k: j for j, k in enumerate(whole.task_keys)}
    for now in range(1, min(whole.periods, 7) + 1):
        made = frccp.replan(instance, plan, now, seed=now, **QUICK)
        assert made.missed_deadlines == made.out_of_order == made.behind == made.ahead == ()
        instance, plan = through_files(made, tmp_path)
        worked[:, now - 1 :] = 0
        for key, row in zip(instance.task_keys, plan.fractions, strict=True):
            assert not row[: now - 1].any()
            worked[numbers[key]] += row * (1 - worked[numbers[key]].sum())
        check_open_rules(whole, frccp.Plan.from_fractions(whole, worked), now)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_progress_gives_a_plan_and_the_same_rest_from_either_instance(seed, tmp_path):
    whole = instance = odd_instance(seed)
    plan, rng, done = odd_plan(whole, seed), np.random.default_rng(seed), defaultdict(float)
    for now in range(2, 8):
        for key in instance.task_keys:
            done[key] = min(done[key] + rng.choice([0, 0, 0, 0.13, 0.37, 1]), 1)
        if now > whole.periods:
            break
        rows = [
            {"project": p, "task": t, "done": x, "done_before": 0} for (p, t), x in done.items()
        ]
        made, again = (frccp.replan(each, plan, now, rows, **QUICK) for each in (instance, whole))
        instance, plan = through_files(made, tmp_path)
        rest = tasks_of(instance)
        assert rest.keys() == {key for key in whole.task_keys if done[key] < 1}
        assert (plan.first >= now - 1).all()
        for key, task in tasks_of(again.instance).items():
            work = np.array(tasks_of(whole)[key].work)
            # A figure that the sheet would show for the planned progress counts as that.
            assert np.abs(rest[key].work - work * (1 - done[key])).max() <= 5e-4 * work.max()
            assert (task.work, task.min_duration) == (rest[key].work, rest[key].min_duration)
        assert made.instance.earliest_ends == again.instance.earliest_ends
        assert {m[:4] for m in made.missed_deadlines} == {m[:4] for m in again.missed_deadlines}


def test_with_untouched_sheets_nothing_is_ordered_twice_or_too_late(tmp_path):
    yard = instance = frccp.read(ROOT / "examples/yard.json")
    plan, sheet, ordered = frccp.solve(yard, moves=20_000).plan, tmp_path / "sheet.xlsx", {}
    for now in range(2, 8):
        lead_times = "1,2,4" if now == 2 else None
        frccp.write_progress(instance, plan, now, sheet, lead_times=lead_times)
        made = frccp.replan(instance, plan, now, sheet, lead_times=lead_times, moves=5000)
        instance, plan = through_files(made, tmp_path)
        assert made.behind == made.ahead == made.missed_deadlines == ()
        assert not any(booking.too_late for booking in frccp.report(instance, plan).bookings)
        orders = {order[:3]: order.hours for order in made.orders}
        assert all(orders[place] >= hours for place, hours in ordered.items() if place[2] >= now)
        ordered = orders | {
            b[:3]: b.hours - 0.05
            for b in made.report.bookings
            if b.order_by == now and b.period > now and b.hours > 0.05
        }
        paid = np.zeros((len(yard.resources), yard.periods))
        for (name, _, period), hours in orders.items():
            paid[[r.name for r in yard.resources].index(name), period - 1] += hours
        assert instance.arrays.capacity[..., 0] == pytest.approx(
            yard.arrays.capacity[..., 0] + paid
        )
    assert ordered
