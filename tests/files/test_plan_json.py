import json

import numpy as np
import pytest

import frccp_fast as frccp
from tests import builders


@pytest.fixture
def saved(yard, tmp_path):
    """Save a plan for the yard after an edit to its document, and give the path."""

    def save(edit):
        document = builders.random_plan(yard, 1).to_dict()
        edit(document)
        (path := tmp_path / "plan.json").write_text(json.dumps(document))
        return path

    return save


def test_a_plan_comes_back_bit_for_bit_with_its_record(yard, tmp_path):
    result = frccp.solve(yard, moves=2000)
    result.plan.write(path := tmp_path / "plan.json")
    plan = frccp.read_plan(path, yard)
    assert np.array_equal(plan.fractions, result.plan.fractions)
    assert plan.record["scores"] == result.scores._asdict()
    assert sum('"fractions"' in line for line in path.read_text().splitlines()) == 11


def test_tasks_take_the_order_of_the_instance(yard, saved):
    path = saved(lambda plan: plan["tasks"].reverse())
    assert np.array_equal(frccp.read_plan(path, yard).fractions, builders.random_fractions(yard, 1))
    assert frccp.read_plan(path).task_keys == yard.task_keys[::-1]


def test_a_plan_with_other_tasks_is_a_start_and_nothing_else(yard, saved):
    plan = frccp.read_plan(saved(lambda plan: plan["tasks"][0].update(name="Old")), yard)
    message = "task 'Docking' of project 'Ferry' missing; task 'Old' of project 'Ferry' unknown"
    for use in (lambda: plan.fractions, lambda: frccp.score(yard, plan)):
        with pytest.raises(frccp.InputError, match=message):
            use()
    assert frccp.solve(yard, start=plan, moves=500).changes.removed == (("Ferry", "Old"),)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"start": 0}, "'Docking' of project 'Ferry': start must be at least 1"),
        ({"start": 1.5}, "start must be a whole number"),
        ({"start": 10**12}, "start must be at most"),
        ({"fractions": []}, "first and last fraction must be positive"),
        ({"fractions": [0, 1]}, "first and last fraction must be positive"),
        ({"fractions": [1, float("nan"), 1]}, "a fraction must be a finite number"),
        ({"fractions": [1.5, -0.5]}, "a fraction must be at least 0"),
        ({"fractions": 1}, "fractions must be a list"),
        ({"name": "Coating"}, "'Coating' of project 'Ferry' is planned twice"),
        ({"project": None}, "task number 1: project must be text"),
    ],
)
def test_a_malformed_task(change, message, yard, saved):
    with pytest.raises(frccp.InputError, match=rf"plan\.json: .*{message}"):
        frccp.read_plan(saved(lambda plan: plan["tasks"][0].update(change)), yard)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda plan: plan.update(version=2), "version 2"),
        (lambda plan: plan.update(format="frccp-instance"), "'frccp-plan' file is needed"),
        (lambda plan: plan.pop("tasks"), "'tasks' is missing"),
        (lambda plan: (row := plan["tasks"][0]).update(strat=row.pop("start")), "mean 'start'"),
    ],
)
def test_a_malformed_document(edit, message, saved):
    with pytest.raises(frccp.InputError, match=message):
        frccp.read_plan(saved(edit))


def test_work_past_the_horizon_is_not_cut_off(yard, saved):
    plan = frccp.read_plan(saved(lambda plan: plan["tasks"][5].update(start=40)), yard)
    with pytest.raises(frccp.InputError, match=r"'Curing' .* its deadline, period 10"):
        frccp.score(yard, plan)


def test_a_plan_is_not_written_under_a_spreadsheets_name(yard, tmp_path):
    with pytest.raises(frccp.InputError, match=r"written as JSON, not as \.xlsx"):
        builders.random_plan(yard, 1).write(tmp_path / "plan.XLSX")
