"""Full scores and per-cell measures against worked examples and the plain twin."""

import dataclasses

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Scorer, Task
from tests import plain
from tests.builders import random_fractions, random_instance
from tests.scoring.cases import batch, case, close


def one_task(work, resources, shares=None, periods=1):
    task = Task("job", work, shares or {resources[0].name: 1})
    return Instance(periods, resources, [Project("ship", [task])])


def test_table_1_workloads():
    crews = [Resource(name, 100, costs=(1, 2, 3)) for name in "ab"]
    instance = one_task((120, 180, 240, 300), crews, {"a": 1 / 3, "b": 2 / 3}, periods=2)
    first = np.array([(30, 45, 60, 75), (10, 15, 20, 25)])
    assert Scorer(instance).measures([[0.75, 0.25]]).workload == close([first, 2 * first])


def test_figure_6():
    crew = Resource("crew", 75, 32.5, 40, costs=(1, 2, 3))
    scorer = Scorer(one_task((82.5, 102.5, 142.5, 165), [crew]), beta=0.6)
    assert scorer.score([[1]]) == close([87.25, 76, 0.4, 0.380857823366])
    measures = scorer.measures([[1]])
    assert measures.possibility[0, 0] == close([0, 1, 1])
    assert measures.necessity[0, 0] == close([0, 0, 5 / 22.5])
    assert measures.lower_area[0, 0] == close([17.5, 0, 0])
    assert measures.upper_area[0, 0] == close([78.75, 46.25, 17.5**2 / 45])


@pytest.mark.usefixtures("either_reading")
@pytest.mark.parametrize(("work", "r1"), [(100, 1), (100 + 5e-8, 1), (100 + 2e-7, 0)])
def test_a_crisp_load_that_fills_capacity_is_within_it(work, r1):
    scorer = Scorer(one_task(work, [Resource("crew", 100, costs=(1, 2, 3))]))
    assert scorer.score([[1]]).r1 == pytest.approx(r1, abs=1e-12)


@pytest.mark.usefixtures("either_reading")
def test_the_largest_amounts_do_not_overflow():
    instance = one_task((1e14, 2e14, 9e14, 1e15), [Resource("crew", 0, costs=(1, 2, 1e15))])
    assert Scorer(instance).score([[1e15]]) == close(plain.scores(instance, [[1e15]]))


@pytest.mark.usefixtures("either_reading")
@pytest.mark.parametrize("seed", range(60))
def test_every_way_of_scoring_equals_the_twin(seed):
    instance, beta, fractions = case(seed)
    scorer, plan = Scorer(instance, beta), Plan.from_fractions(instance, fractions)
    expected = close(plain.scores(instance, fractions, beta))
    assert scorer.score(fractions) == expected
    assert scorer.score(plan) == expected
    assert scorer.state(fractions).scores == expected
    assert frccp.score(instance, plan, beta) == expected


@pytest.mark.usefixtures("either_reading")
@pytest.mark.parametrize("periods", [*range(1, 19), 247, 248, 249, 495, 496, 497, 1100])
def test_work_in_any_period_is_counted_at_any_horizon(periods):
    tasks = [Task(f"t{j}", (5, 20, 30, 70), {"crew": 1}) for j in range(3)]
    instance = Instance(
        periods, [Resource("crew", 20, 9, 9, costs=(2, 1, 3))], [Project("p", tasks)]
    )
    many = np.random.default_rng(periods).random((2, 3, periods))
    many[1, :, : max(periods - 5, 0)] = 0
    scorer, expected = Scorer(instance), close([plain.scores(instance, f) for f in many])
    assert scorer.score_batch(many) == expected
    assert scorer.score_batch(scorer.pack(many)) == expected


@pytest.mark.parametrize("tasks", [1, 63, 64, 65, 127, 128, 129, 200])
def test_every_task_is_counted_at_any_size(tasks):
    rng = np.random.default_rng(tasks)
    crews = [Resource(name, tasks / 2, 1, 2, costs=(2, 1, 3)) for name in "abc"]
    shares = [{"a": 1}, {"a": 0.25, "c": 0.75}, {"b": 0.5, "c": 0.5}]
    jobs = [Task(f"t{j}", np.sort(rng.uniform(1, 20, 4)), shares[j % 3]) for j in range(tasks)]
    instance = Instance(19, crews, [Project("p", jobs)])
    many = rng.random((3, tasks, 19))
    many[1:] *= rng.random(many[1:].shape) < 0.2
    assert Scorer(instance).score_batch(many) == close([plain.scores(instance, f) for f in many])


@pytest.mark.parametrize("seed", range(25))
def test_measures_equal_the_twin(seed):
    instance, beta, fractions = case(seed)
    scorer, loads = Scorer(instance, beta), plain.workload(instance, fractions)

    def by_limit(measure, edge):
        return [
            [[measure(k, *load[edge]) for k in plain.limits(crew, t)] for t, load in enumerate(row)]
            for crew, row in zip(instance.resources, loads, strict=True)
        ]

    lower, upper = slice(0, 2), slice(2, 4)
    for given in fractions, Plan.from_fractions(instance, fractions):
        measures = scorer.measures(given)
        assert measures.workload == close(loads)
        assert measures.necessity == close(by_limit(plain.ramp, upper))
        assert measures.possibility == close(by_limit(plain.ramp, lower))
        assert measures.upper_area == close(by_limit(plain.area, upper))
        assert measures.lower_area == close(by_limit(plain.area, lower))


def test_a_batch_equals_its_plans_on_any_number_of_threads():
    instance = random_instance(1, projects=3, tasks=25, slack=20)
    scorer, many = Scorer(instance), batch(instance, 21)
    singly = np.array([scorer.score(fractions) for fractions in many])
    assert singly[:3] == close([plain.scores(instance, fractions) for fractions in many[:3]])
    for threads in 1, 2, 64, None:
        assert np.array_equal(scorer.score_batch(many, threads=threads), singly)


@pytest.mark.usefixtures("either_reading")
def test_no_tasks_and_no_plans():
    instance = Instance(3, [Resource("crew", 1, costs=(1, 2, 3))], [Project("empty", [])])
    scorer, nothing = Scorer(instance), np.zeros((0, 3))
    assert scorer.score(nothing) == scorer.state(nothing).scores == (0, 0, 1, 1)
    assert scorer.violation(nothing) is None
    assert scorer.score_batch(np.zeros((2, 0, 3))).tolist() == [[0, 0, 1, 1]] * 2
    assert scorer.score_batch(np.zeros((0, 0, 3))).shape == (0, 4)


def test_a_plan_is_matched_by_names_and_checked(yard):
    plan = Plan.from_fractions(yard, random_fractions(yard, 0))
    reordered = yard.replace(projects=yard.projects[::-1])
    assert frccp.score(reordered, plan) == close(frccp.score(yard, plan))
    doubled = dataclasses.replace(plan, values=2 * plan.values)
    for call in Scorer(yard).score, Scorer(yard).measures, lambda p: frccp.score(yard, p):
        with pytest.raises(frccp.InputError, match="sum"):
            call(doubled)
