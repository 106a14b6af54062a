"""Shards of a study, and merging stores."""

import json
import shutil
import sqlite3
from collections import Counter
from contextlib import closing

import pytest

import frccp_fast as frccp
from tests.studies.sweeps import small, study_file, timeless

pytestmark = pytest.mark.usefixtures("_runs_are_made_here")


def study(seeds=3, **more):
    instances = {"a": small(1), "b": small(2), "copy": small(1)}
    factors = {"beta": [0.5, 0.8], "deadlines": [-4, 0]}
    return frccp.Study(instances, seeds=seeds, solve={"moves": 50}, factors=factors, **more)


def shards(folder, among, of=None):
    paths = [folder / f"{number} of {among}.db" for number in range(1, among + 1)]
    for number, path in enumerate(paths, 1):
        frccp.sweep(of or study(keep_plans=True), path, shard=(number, among))
    return paths


def change(store, statement):
    with closing(sqlite3.connect(store)) as db, db:
        assert db.execute(statement).rowcount


@pytest.mark.parametrize("among", [1, 5, 30])
def test_merged_shards_equal_one_sweep(among, tmp_path):
    whole = frccp.sweep(study(keep_plans=True), tmp_path / "whole.db")
    parts = shards(tmp_path, among)
    sizes = [len({row["run"] for row in frccp.read_runs(part)}) for part in parts]
    assert (sum(sizes), max(sizes) - min(sizes) <= 1) == (24, True)
    assert frccp.merge(tmp_path / "all.db", parts[::-1]) == (24, 0, 0, 0)
    merged = frccp.read_runs(tmp_path / "all.db")
    assert timeless(merged) == timeless(whole)
    solved = [row for row in whole if not row["error"]]
    assert [merged.plan(row).to_dict() for row in solved] == [
        whole.plan(row).to_dict() for row in solved
    ]
    assert frccp.dry_run(study(keep_plans=True), tmp_path / "all.db").missing == 12  # the failures


def test_a_shard_is_the_same_whatever_its_store_holds(tmp_path):
    def own(store):
        runs = frccp.sweep(study(), store, shard="2/5")
        return [(row["instance"], row["seed"], row["beta"], row["deadlines"]) for row in runs]

    frccp.sweep(
        frccp.Study(small(2), seeds=[9], solve={"moves": 50, "beta": 0.8}), tmp_path / "used.db"
    )
    assert own(tmp_path / "used.db") == own(tmp_path / "new.db") != []


def test_no_shard_gets_all_the_slow_runs(tmp_path):
    alternating = frccp.Study(
        small(), factors={"beta": {"low": 0, "high": 1, "steps": 20}, "moves": [1, 9]}
    )
    moves = Counter(
        row["moves"] for row in frccp.sweep(alternating, tmp_path / "1.db", shard="1/2")
    )
    assert min(moves[1], moves[9]) >= 7


def test_merging_twice_or_overlapping_shards_changes_nothing(tmp_path):
    halves, thirds, out = shards(tmp_path, 2), shards(tmp_path, 3), tmp_path / "all.db"
    sources = [path.read_bytes() for path in halves]
    assert frccp.merge(out, halves[0]) == (12, 0, 0, 12)
    assert frccp.merge(out, halves) == (12, 12, 0, 0)
    rows = list(frccp.read_runs(out))
    assert frccp.merge(out, [*thirds, out, *halves]) == (0, 48, 0, 0)
    assert list(frccp.read_runs(out)) == rows
    assert [path.read_bytes() for path in halves] == sources


def test_stores_of_different_studies_keep_their_own_rows(tmp_path):
    start = frccp.solve(small(2), moves=10).plan
    other = frccp.Study({"c": small(2)}, solve={"moves": 20, "start": start}, factors={"work": [2]})
    for name, each in (("first", study()), ("second", other)):
        frccp.sweep(each, tmp_path / f"{name}.db")
        frccp.sweep(each, tmp_path / "both.db")
    frccp.merge(tmp_path / "all.db", [tmp_path / "first.db", tmp_path / "second.db"])
    merged, both = (timeless(frccp.read_runs(tmp_path / name)) for name in ("all.db", "both.db"))
    assert merged == both


def test_a_result_replaces_a_failure_and_gains_a_plan(tmp_path):
    paths = [tmp_path / name for name in ("failed.db", "bare.db", "kept.db")]
    for path in paths:
        frccp.sweep(frccp.Study(small(), solve={"moves": 50}, keep_plans=path.stem == "kept"), path)
    change(paths[0], "UPDATE runs SET cost = NULL, error = 'its worker died'")
    for order, out in ((paths, tmp_path / "up.db"), (paths[::-1], tmp_path / "down.db")):
        frccp.merge(out, order)
        [row] = runs = frccp.read_runs(out)
        assert frccp.score(small(), runs.plan(row)).cost == pytest.approx(row["cost"])


def test_a_conflict_is_refused_and_nothing_is_lost(tmp_path, cli):
    first, second = shards(tmp_path, 2)
    shutil.copy(first, odd := tmp_path / "odd.db")
    change(odd, "UPDATE runs SET cost = cost + 1 WHERE error IS NULL")
    before = list(frccp.read_runs(first))
    for target, sources in ((first, [second, odd]), (tmp_path / "new.db", [first, odd])):
        done = cli("merge", target, *sources)
        assert done.exit_code == 2
        assert "odd.db: its run of 'a' with seed" in done.stderr
    assert list(frccp.read_runs(first)) == before
    assert set(tmp_path.iterdir()) == {first, second, odd}
    counts = json.loads(cli("merge", first, odd, "--keep-first", "--json").stdout)
    assert counts["conflicting"] == len({row["run"] for row in before if not row["error"]})
    assert list(frccp.read_runs(first)) == before


def test_the_commands_tell_what_is_missing(tmp_path, cli):
    path, part = study_file(tmp_path), tmp_path / "part.db"
    assert "4 of them are in shard 3/3" in cli("sweep", path, "--shard", "3/3", "--dry-run").stdout
    assert "4 runs: 4 made" in cli("sweep", path, "--shard", "3/3", "--store", part).stdout
    assert "0 runs: 0 made" in cli("sweep", path, "--shard", "99/99", "--store", part).stdout
    assert "lacks 8 runs" in cli("merge", tmp_path / "all.db", part).stderr
    assert "merged yet are missing: 8" in cli("analyze", part).stdout
    assert "no such store" in cli("merge", tmp_path / "never.db", part, tmp_path / "typo.db").stderr
    assert not (tmp_path / "never.db").exists()


@pytest.mark.parametrize("shard", ["0/4", "5/4", "1/0", "2", "a/b", "-1/4", "/4"])
def test_a_bad_shard_is_refused(shard, tmp_path, cli):
    done = cli("sweep", study_file(tmp_path), f"--shard={shard}", "--store", tmp_path / "runs.db")
    assert (done.exit_code, "shard" in done.stderr) == (2, True)
    assert not (tmp_path / "runs.db").exists()


def test_a_sweep_under_another_release_says_so(tmp_path, cli):
    path, store = study_file(tmp_path), tmp_path / "runs.db"
    assert not cli("sweep", path, "--store", store, "--shard", "1/2").stderr
    change(store, "UPDATE runs SET version = '0.0.9'")
    for extra in (["--dry-run"], []):
        told = cli("sweep", path, "--store", store, *extra).stderr
        assert "6 by release 0.0.9 are kept" in told
        assert "not comparable" in told
    assert f"releases 0.0.9, {frccp.__version__}, which" in cli("analyze", store).stdout
    assert "not comparable" in cli("merge", tmp_path / "all.db", store).stderr
