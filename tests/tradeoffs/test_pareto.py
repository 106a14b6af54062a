import csv
import json
from itertools import pairwise, permutations
from types import SimpleNamespace

import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Scores, Task
from frccp_fast.tradeoffs.fronts.front import Front
from tests import plain
from tests.builders import YARD, random_instance

YARD_OPTIMUM = 12403.8


def loss(result, name):
    return getattr(result.scores, name) * (-1 if name in ("r1", "r2") else 1)


@pytest.mark.parametrize("names", list(permutations(Scores._fields, 2)), ids="-".join)
def test_plans_are_feasible_sorted_and_not_dominated(names):
    for seed in range(3):
        instance = random_instance(seed + 10 * len(names[0]), slack=3)
        front = frccp.pareto(instance, names, plans=4, moves=10_000, seed=seed)
        assert 1 <= len(front) <= 4
        for result in front:
            plain.assert_feasible(instance, result.plan.fractions)
        for a, b in pairwise(front):
            assert getattr(a.scores, names[0]) < getattr(b.scores, names[0])
        for a, b in permutations(front, 2):
            assert any(loss(a, name) > loss(b, name) for name in names)


@pytest.mark.parametrize("unit", [1, 1e-6, 1e6])
def test_the_yards_front_in_any_unit_of_money(yard, unit):
    priced = [r.replace(costs=[price * unit for price in r.costs]) for r in yard.resources]
    front = frccp.pareto(yard.replace(resources=priced), moves=2_000_000, seed=1)
    assert len(front) >= 6
    assert front[0].scores.cost <= 1.02 * YARD_OPTIMUM * unit
    assert front[-1].scores.r1 > front[0].scores.r1 + 0.01


def test_moves_cover_the_whole_call_and_repeat_on_any_threads(yard):
    seen = []
    one = frccp.pareto(yard, moves=60_000, threads=1, callback=seen.append)
    two = frccp.pareto(yard, moves=60_000, threads=2)
    assert [result.scores for result in one] == [result.scores for result in two]
    assert 59_900 < seen[-1].moves <= 60_000
    assert all(a.done <= b.done + 1e-12 for a, b in pairwise(seen))
    assert seen[-1].done == pytest.approx(1)


def test_scores_that_do_not_conflict_give_one_plan():
    bench = Resource("bench", 10, costs=(1, 2, 3))
    instance = Instance(9, [bench], [Project("p", [Task("a", [20, 30], {"bench": 1})])])
    [only] = frccp.pareto(instance, moves=200_000)
    assert (only.scores.cost, only.scores.r1) == (0, 1)


def front_of(*points):
    front = Front(("cost", "r1"))
    for cost, r1 in points:
        front.add(SimpleNamespace(scores=Scores(cost, 0, r1, 0)))
    return front


def test_it_aims_across_the_widest_gap_and_then_from_its_other_end():
    front = front_of((100, 0.5), (150, 0.55), (110, 0.6), (500, 0.9))
    first, second = front.aim_at_widest_gap(), front.aim_at_widest_gap()
    assert first.objective == pytest.approx({"cost": 1, "r1": 390 / 0.3})
    assert (first.start.scores.cost, second.start.scores.cost) == (110, 500)
    assert 100 in [front.aim_at_widest_gap().start.scores.cost for _ in range(3)]


def test_thinning_keeps_the_ends_and_drops_the_crowded():
    front = front_of((0, 0.0), (1, 0.01), (50, 0.5), (99, 0.99), (100, 1.0))
    assert [result.scores.cost for result in front.thinned(3)] == [0, 50, 100]


def test_ctrl_c_carries_the_front_so_far(yard):
    def press(progress):
        if progress.done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(frccp.Interrupted) as caught:
        frccp.pareto(yard, moves=100_000, callback=press)
    assert caught.value.result
    for result in caught.value.result:
        plain.assert_feasible(yard, result.plan.fractions)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objectives": ("cost", "cost")}, "two different scores"),
        ({"objectives": "cost"}, "two different scores"),
        ({"objectives": ("cost", "r1", "r2")}, "two different scores"),
        ({"objectives": ("costs", "r1")}, "did you mean 'cost'"),
        ({"plans": 1}, "plans must be at least 2"),
        ({"method": "milp"}, "only the two costs"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
    ],
    ids=str,
)
def test_bad_arguments_are_named(yard, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.pareto(yard, **arguments)


def test_the_command_writes_each_plan_a_table_and_a_chart(cli, yard, tmp_path):
    (tmp_path / "plan-77.json").write_text("{}")
    run = cli(
        "pareto", YARD, "--objectives", "cost,r2", "--moves", 10**5, "--out", tmp_path, "--json"
    )
    rows = list(csv.DictReader((tmp_path / "pareto.csv").read_text().splitlines()))
    assert len(rows) > 1
    for row, entry in zip(rows, json.loads(run.stdout)["plans"], strict=True):
        scores = frccp.score(yard, frccp.read_plan(tmp_path / row["file"], yard))._asdict()
        assert scores == entry["scores"] == {name: float(row[name]) for name in scores}
    assert (tmp_path / "pareto.png").read_bytes().startswith(b"\x89PNG")
    assert "Left from an earlier run" in run.stderr


def test_the_command_refuses_a_folder_that_it_cannot_make_before_it_runs(cli, tmp_path):
    run = cli("pareto", YARD, "--time-limit", 3600, "--out", tmp_path / "no" / "such")
    assert run.exit_code == 2
    assert "there is no folder" in run.stderr
