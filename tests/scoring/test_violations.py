"""Feasibility of dense plans, and of changes to them."""

import random
import re

import numpy as np
import pytest

from frccp_fast import Calendar, Instance, Link, Milestone, Project, Resource, Scorer, Task
from tests import plain
from tests.scoring.cases import case, changed, feasible


@pytest.fixture(scope="module")
def scorer():
    hull = Task("hull", 5, {"crew": 1}, 2, ["dock"], deadline=5)
    project = Project("ferry", [Task("dock", 5, {"crew": 1}), hull], release=2)
    return Scorer(Instance(6, [Resource("crew", 9, costs=(1, 2, 3))], [project]))


FEASIBLE = np.array([[0, 1, 0, 0, 0, 0], [0, 0, 0.5, 0, 0.5, 0]])
BROKEN = {
    "finite": (1, [0, 0, 0.5, np.nan, 0.5, 0], "'hull'.*period 4"),
    "negative": (1, [0, 0, 0.5, -1e-15, 0.5, 0], "negative fraction in period 4"),
    "min_duration": (1, [0, 0, 0.4, 0.6, 0, 0], "period 4 than the 0.5"),
    "sum": (0, [0, 1 - 2e-9, 0, 0, 0, 0], "'dock'.*sum to 1"),
    "release": (0, [1e-12, 1, 0, 0, 0, 0], "period 1, before its release in period 2"),
    "deadline": (1, [0, 0, 0.5, 0, 0, 0.5], "period 6, after its deadline in period 5"),
    "precedence": (0, [0, 0, 1, 0, 0, 0], "'hull'.*period 3, before its predecessor 'dock'"),
}


@pytest.mark.parametrize("rule", BROKEN)
def test_the_broken_rule_is_named(scorer, rule):
    task, row, words = BROKEN[rule]
    violation = scorer.violation(changed(FEASIBLE, task, row, 0))
    assert violation.rule == rule
    assert re.search(words, str(violation))
    assert scorer.state(FEASIBLE).violation(task, row) == violation


def test_rounding_is_allowed(scorer):
    assert scorer.violation(FEASIBLE * (1 + 9e-10)) is None


@pytest.mark.parametrize("threads", [1, 2])
def test_batches_equal_single_checks(scorer, threads):
    plans = [FEASIBLE, *(changed(FEASIBLE, task, row, 0) for task, row, _ in BROKEN.values())]
    many = np.tile(plans, (400, 1, 1))
    assert scorer.violation_batch(many, threads) == [scorer.violation(f) for f in plans] * 400
    assert scorer.feasible_batch(many, threads).tolist() == ([True] + [False] * 7) * 400


@pytest.mark.parametrize("seed", range(80))
def test_checks_equal_the_twin(seed):
    instance, _, fractions = case(seed)
    scorer, rng = Scorer(instance), random.Random(seed)
    state, other = scorer.state(fractions), feasible(instance, seed + 1)
    assert scorer.violation(fractions) is None
    for task in range(len(fractions)):
        row = np.roll(other[task], rng.choice([0, 0, 1, -1])) * rng.choice([1, 1, 1, 1, 0, -1, 1.2])
        trial = changed(fractions, task, row, 0)
        expected = plain.violations(instance, trial)
        for found in scorer.violation(trial), state.violation(task, row):
            if found and found.rule == "milestone":
                assert found.task == task
                assert "milestone" in dict(expected)
            else:
                assert (found.rule, found.task) in expected if expected else found is None


def test_links_and_milestones_are_named_with_their_dates():
    coat = Task("coat", 5, {"crew": 1}, 2, [Link("blast", "FF", 1)])
    dry = Milestone("dry", [Link("coat", lag=1)])
    projects = [
        Project("ferry", [Task("blast", 5, {"crew": 1}, 2), coat], milestones=[dry]),
        Project("tug", milestones=[Milestone("dock", [Link("dry", project="ferry")], deadline=4)]),
    ]
    crew, weeks = Resource("crew", 9, costs=(1, 2, 3)), Calendar("2027-01-04")
    scorer, blast = Scorer(Instance(5, [crew], projects, calendar=weeks)), [0.5, 0.5, 0, 0, 0]
    assert scorer.violation([blast, [0.5, 0, 0.5, 0, 0]]) is None
    assert str(scorer.violation([blast, [0.5, 0.1, 0.4, 0, 0]])) == (
        "task 'coat' of project 'ferry' begins its last steps in period 2 (2027-W02), "
        "before its link FF+1 from 'blast' allows"
    )
    assert str(scorer.violation([blast, [0.5, 0, 0, 0.5, 0]])) == (
        "task 'coat' of project 'ferry' holds up the milestone 'dock' of project 'tug' until "
        "period 5 (2027-W05), after its deadline in period 4 (2027-W04)"
    )
