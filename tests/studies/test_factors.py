"""Each kind of factor gives the run that one would make by hand."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.studies.definition.what_if import changed
from tests.studies.sweeps import small, sweep_here


def test_search_settings_reach_solve_with_shared_seeds(tmp_path):
    factors = {"beta": [0.5, 0.9], "weights": {"r1": [0, 400]}, "start_temperature": [1, 2.5]}
    study = frccp.Study(small(), seeds=[7, 8], solve={"moves": 400}, factors=factors)
    rows = list(sweep_here(study, tmp_path / "runs.db")[0])
    assert [row["seed"] for row in rows] == [7, 8] * 8
    for row in rows:
        expected = frccp.solve(
            small(),
            {"cost": 1, "r1": row["weights.r1"]},
            row["beta"],
            moves=400,
            seed=row["seed"],
            threads=1,
            params={"start_temperature": float(row["start_temperature"])},
        )
        assert [row[score] for score in expected.scores._fields] == list(expected.scores)


def test_generator_settings_make_the_instances(tmp_path):
    study = frccp.Study(
        generate={"projects": 1, "resources": 2, "seeds": [3, 4]},
        solve={"moves": 100},
        factors={"generate.tasks": [4, 6], "work": [2]},
    )
    runs, made = sweep_here(study, tmp_path / "runs.db")
    assert made == 4
    for row in runs:
        seed = int(row["instance"].removeprefix("generated-"))
        expected = frccp.generate(1, row["generate.tasks"], 2, seed=seed)
        assert (runs.instance(row).arrays.work == 2 * expected.arrays.work).all()


def test_a_parameter_of_one_method_does_not_repeat_another_methods_runs():
    factors = {"method": ["anneal", "milp"], "start_temperature": [1, 2, 3]}
    assert frccp.dry_run(frccp.Study(small(), factors=factors)) == (6, 4, 4)


def test_capacity_and_prices_change_for_all_resources_or_one(yard):
    after = changed(yard, {"capacity": 2, "capacity.piping": 0.25, "prices.paint": 3}).arrays
    assert (after.capacity == yard.arrays.capacity * np.array([2, 0.5, 2])[:, None, None]).all()
    assert (after.prices == yard.arrays.prices * np.array([1, 1, 3])[:, None]).all()


def test_work_and_fuzziness_scale_the_points():
    tasks = [frccp.Task("t", (10, 40, 60, 80), {"r": 1})]
    resources = [frccp.Resource("r", 10, costs=(1, 2, 3))]
    instance = frccp.Instance(3, resources, [frccp.Project(name, tasks) for name in "ab"])
    after = changed(instance, {"work.a": 2, "fuzziness.b": 2})
    assert after.arrays.work.tolist() == [[20, 80, 120, 160], [0, 30, 70, 110]]
    assert changed(instance, {"fuzziness": 0}).arrays.work.tolist() == [[50] * 4] * 2


def test_a_later_deadline_extends_the_horizon_for_that_project_only():
    tasks = [frccp.Task("t", 5, {"r": 1}), frccp.Task("u", 5, {"r": 1}, deadline=2)]
    resources = [frccp.Resource("r", [10, 20, 30], costs=(1, 2, 3))]
    instance = frccp.Instance(3, resources, [frccp.Project(name, tasks) for name in "ab"])
    after = changed(instance, {"deadlines.a": 2})
    assert (after.arrays.latest + 1).tolist() == [5, 4, 3, 2]
    assert after.resources[0].regular == (10, 20, 30, 30, 30)
    assert changed(instance, {"deadlines": -1, "periods": 4}).periods == 4
    with pytest.raises(frccp.InputError, match="deadline"):
        changed(instance, {"deadlines": -2})
