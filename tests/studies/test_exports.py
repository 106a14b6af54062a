"""Plans, their instances and Parquet files from a store."""

import json

import pyarrow.parquet
import pytest

import frccp_fast as frccp
from tests.studies.sweeps import small

pytestmark = pytest.mark.usefixtures("_runs_are_made_here")


def study(instances, **more):
    return frccp.Study(instances, solve={"moves": 50}, keep_plans=True, **more)


@pytest.fixture
def namesakes(tmp_path):
    paths = [tmp_path / "cases" / folder / "case.json" for folder in ("north", "south")]
    for seed, path in enumerate(paths, 1):
        path.parent.mkdir(parents=True)
        frccp.write(small(seed), path)
    return paths


def test_namesakes_from_two_studies_are_told_apart(namesakes, tmp_path):
    for path in namesakes:
        frccp.sweep(study("case.json", folder=path.parent), tmp_path / "runs.db")
    frccp.write(small(3), namesakes[1])
    [new] = frccp.sweep(study(namesakes[1]), tmp_path / "runs.db")
    north, earlier, south = frccp.read_runs(tmp_path / "runs.db")
    assert (north["instance"], south["instance"]) == ("north/case.json", "south/case.json")
    assert earlier["instance"] == f"south/case.json@{earlier['instance_hash'][1:]}"
    assert south["cost"] == new["cost"]


def test_each_exported_plan_scores_on_the_instance_that_it_names(namesakes, tmp_path, cli):
    factors = {"work": [1, 1.5], "deadlines": [0, 2]}
    runs = frccp.sweep(study(namesakes, seeds=2, factors=factors), tmp_path / "runs.db")
    plans = tmp_path / "plans"
    assert (
        cli("export", tmp_path / "runs.db", tmp_path / "runs.csv", "--plans", plans).exit_code == 0
    )
    assert (len([*plans.glob("*.json")]), len([*plans.glob("instances/*")])) == (16, 8)
    for row in runs:
        plan = plans / f"{row['run']}.json"
        instance = plans / json.loads(plan.read_bytes())["instance_file"]
        scores = json.loads(cli("score", instance, plan, "--json").stdout)["scores"]
        assert scores["cost"] == pytest.approx(row["cost"], rel=1e-12)


def test_another_stores_plans_are_not_overwritten(namesakes, tmp_path, cli):
    def export(store, *more):
        return cli("export", store, tmp_path / "runs.csv", "--plans", tmp_path / "plans", *more)

    north, south = (path.with_suffix(".db") for path in namesakes)
    for path in namesakes:
        frccp.sweep(study(path), path.with_suffix(".db"))
    assert (export(north).exit_code, export(north).exit_code) == (0, 0)
    before = (file := tmp_path / "plans" / "r1.1.1.json").read_bytes()
    assert "r1.1.1.json: this file holds something else" in export(south).stderr
    assert file.read_bytes() == before
    assert export(south, "--overwrite").exit_code == 0
    assert file.read_bytes() != before


def test_parquet_holds_the_rows_with_their_types(tmp_path, cli):
    factors = {"beta": [0.5, 1], "deadlines": [-4, 0], "bound": [False], "objective": ["r1"]}
    factors["chains"] = ["none", 2]
    runs = frccp.sweep(study({"=1+1 船": small()}, factors=factors), tmp_path / "runs.db")
    assert "8 rows" in cli("export", tmp_path / "runs.db", tmp_path / "runs.parquet").stderr
    table = pyarrow.parquet.read_table(tmp_path / "runs.parquet")
    assert table.to_pylist() == list(runs)
    types = {name: str(table.schema.field(name).type) for name in table.column_names}
    expected = {"beta": "double", "deadlines": "int64", "bound": "bool", "lower_bound": "double"}
    assert expected.items() <= types.items()
    with pytest.raises(frccp.InputError, match=r"name a \.parquet"):
        runs.write_parquet(tmp_path / "runs.csv")
