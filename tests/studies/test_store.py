import csv
import sqlite3
from contextlib import closing

import pandas
import pytest

import frccp_fast as frccp
from frccp_fast.studies.running.batch import WorkerDied
from tests.studies.sweeps import InlinePool, small, sweep_here, timeless


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs?#%20.db"


def study(instances=None, moves=200, solve=None, **arguments):
    solve = {"moves": moves, **(solve or {})}
    return frccp.Study(instances or {"a": small()}, solve=solve, **arguments)


def columns(runs, *names):
    return [tuple(row[name] for name in names) for row in runs]


def test_a_grown_study_makes_only_what_is_missing(store, tmp_path):
    assert sweep_here(study(seeds=2), store)[1] == 2
    assert sweep_here(study(seeds=2), store)[1] == 0
    factors = {"beta": [0.6, 0.9], "capacity": [1, 1.5]}
    grown = study({"a": small(), "b": small(2)}, seeds=3, factors=factors)
    assert frccp.dry_run(grown, store) == (24, 24, 22)
    assert sweep_here(grown, store)[1] == 22
    fresh, _ = sweep_here(grown, tmp_path / "fresh.db")
    names = ("instance", "seed", "beta", "capacity", "cost")
    assert columns(frccp.read_runs(store), *names) == columns(fresh, *names)


def test_spelling_does_not_change_a_runs_identity(store):
    first = {"objective": {"cost": 1, "r1": 500}, "beta": 1, "params": {"start_temperature": 2}}
    second = {"start_temperature": 2.0, "beta": 1.0, "objective": "r1=500.0, cost", "threads": 1}
    sweep_here(study({"a": small()}, 200, first), store)
    assert sweep_here(study({"b": small().replace(name="other")}, 200.0, second), store)[1] == 0
    assert columns(frccp.read_runs(store), "instance") == [("b",)]


def test_a_changed_instance_is_not_mistaken_for_the_old_one(store):
    [old] = sweep_here(study({"a": small(1)}), store)[0]
    [new] = sweep_here(study({"a": small(2)}), store)[0]
    assert old["cost"] != new["cost"]
    assert columns(frccp.read_runs(store), "instance", "cost") == [
        (f"a@{old['instance_hash'][1:]}", old["cost"]),
        ("a", new["cost"]),
    ]
    assert columns(frccp.read_runs(store, latest=True), "cost") == [(new["cost"],)]
    assert sweep_here(study({"a": small(1)}), store)[1] == 0
    assert columns(frccp.read_runs(store), "instance", "cost")[-1] == ("a", old["cost"])


def test_equal_file_names_and_equal_contents_each_get_their_row(store, tmp_path):
    for name, seed in [("x/case", 1), ("y/case", 2), ("y/copy", 1)]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        frccp.write(small(seed), tmp_path / f"{name}.json")
    runs, made = sweep_here(study("*/*.json", folder=tmp_path), store)
    cost = dict(columns(runs, "instance", "cost"))
    assert made == 2
    assert cost["x/case.json"] == cost["copy"] != cost["y/case.json"]


def test_settings_that_differ_between_studies_become_columns(store):
    sweep_here(study(moves=100, factors={"beta": [0.9]}), store)
    sweep_here(study(moves=200, factors={"work": [2]}), store)
    rows = columns(frccp.read_runs(store), "beta", "work", "moves")
    assert rows == [(0.9, 1, 100), (0.6, 2, 200)]


def test_a_failing_run_is_recorded_and_the_rest_go_on(store):
    impossible = study(factors={"deadlines": [-4, 0]})
    runs, _ = sweep_here(impossible, store)
    failed, solved = runs
    assert "cannot be met" in failed["error"]
    assert failed["cost"] is None
    assert (solved["error"], solved["version"]) == (None, frccp.__version__)
    assert (runs.failed, runs.errors()) == (1, {failed["error"]: 1})
    assert sweep_here(impossible, store)[1] == 1
    assert len(runs) == 2


def test_a_run_that_kills_its_worker_fails_alone_and_is_tried_by_the_next_sweep(store, tmp_path):
    class Fragile(InlinePool):
        def result(self, future):
            if any(record.key.seed == 20 for record in future.result().records):
                raise WorkerDied("signal 11")
            return future.result()

    runs, _ = sweep_here(study(seeds=60), store, Fragile())
    assert len(runs) == 60
    assert [row["seed"] for row in runs if row["error"]] == [20]
    assert sweep_here(study(seeds=60), store)[1] == 1
    assert timeless(runs) == timeless(sweep_here(study(seeds=60), tmp_path / "calm.db")[0])


def test_small_runs_go_in_batches_with_few_in_flight(store):
    class Counting(InlinePool):
        landed = most = 0

        def result(self, future):
            self.most = max(self.most, len(self.batches) - self.landed)
            self.landed += 1
            return future.result()

    sweep_here(study(moves=1, seeds=200), store, pool := Counting())
    assert max(len(batch.runs) for batch in pool.batches) > 1
    assert pool.most == 2


def test_plans_are_kept_on_request(store, tmp_path, cli):
    factors = {"deadlines": [0, 2]}
    runs, _ = sweep_here(study(factors=factors), store)
    with pytest.raises(frccp.InputError, match="keep_plans"):
        runs.plan(next(iter(runs)))
    runs, made = sweep_here(study(factors=factors, keep_plans=True), store)
    assert made == 2
    assert cli("export", store, tmp_path / "runs.csv", "--plans", tmp_path / "plans").exit_code == 0
    for row in runs:
        instance = runs.instance(row["run"])
        written = frccp.read_plan(tmp_path / "plans" / f"{row['run']}.json", instance)
        for plan in (runs.plan(row), written):
            assert frccp.score(instance, plan).cost == pytest.approx(row["cost"], rel=1e-12)


def test_the_export_and_the_data_frame_hold_the_same_rows(store, tmp_path, cli):
    names = ["=1+1", "o'brien\"; DROP TABLE runs; --"]
    instances = dict(zip(names, (small(1), small(2)), strict=True))
    runs, _ = sweep_here(study(instances, seeds=2, factors={"beta": [0.5, 0.8]}), store)
    assert cli("export", store, tmp_path / "runs.csv").exit_code == 0
    with (tmp_path / "runs.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0])[:7] == ["instance", "seed", "beta", "cost", "defuzzified_cost", "r1", "r2"]
    assert [row["instance"] for row in rows] == ["'=1+1"] * 4 + [names[1]] * 4
    frame = pandas.DataFrame(runs)
    assert frame["cost"].tolist() == [float(row["cost"]) for row in rows]
    pandas.testing.assert_frame_equal(frame, runs.to_pandas())
    assert cli("export", store, store).exit_code == 2
    assert len(runs) == 8


def test_a_reader_keeps_its_snapshot_while_a_sweep_adds_runs(store):
    class Reading(InlinePool):
        rows = None

        def result(self, future):
            if self.rows is None and len(runs := frccp.read_runs(store)):
                self.count, self.rows = len(runs), iter(runs)
                next(self.rows)
            return future.result()

    runs, _ = sweep_here(study(seeds=20), store, pool := Reading())
    assert 1 + len(list(pool.rows)) == pool.count < len(runs) == 20


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("PRAGMA user_version = 3", "upgrade"), ("PRAGMA application_id = 0", "not a store")],
)
def test_a_newer_or_foreign_database_is_left_alone(statement, cause, store):
    sweep_here(study(), store)
    with closing(sqlite3.connect(store)) as db:
        db.execute(statement)
    before = store.read_bytes()
    for use in (frccp.read_runs, lambda path: frccp.sweep(study(), path)):
        with pytest.raises(frccp.InputError, match=cause):
            use(store)
    assert [path.read_bytes() for path in store.parent.iterdir()] == [before]


def test_a_file_that_is_no_database_is_left_alone(store, cli):
    assert "no such store" in cli("export", store, store.with_suffix(".csv")).stderr
    store.write_text("instance,seed\n" * 50)
    with pytest.raises(frccp.InputError, match="not a store"):
        frccp.sweep(study(), store)
    assert store.read_text() == "instance,seed\n" * 50
