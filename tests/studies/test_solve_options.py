"""Start plans, frozen work and every other option of `solve`, as settings of a study."""

import datetime
import inspect

import pytest

import frccp_fast as frccp
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.studies.definition.settings import SOLVE_DEFAULTS
from tests.studies.sweeps import small, sweep_here

pytestmark = pytest.mark.usefixtures("_runs_are_made_here")


def test_a_study_can_set_every_option_of_solve():
    own_way = {"instance", "seed", "threads", "params", "callback"}
    parameters = inspect.signature(frccp.solve).parameters
    assert {n: p.default for n, p in parameters.items() if n not in own_way} == SOLVE_DEFAULTS


def test_each_instance_starts_from_its_own_plan(tmp_path):
    (tmp_path / "plans").mkdir()
    starts = {}
    for seed in (1, 2):
        frccp.write(small(seed), tmp_path / f"case{seed}.json")
        starts[f"case{seed}"] = frccp.solve(small(seed), method="sa1", moves=5).plan
        starts[f"case{seed}"].write(tmp_path / "plans" / f"case{seed}.json")
    pin = list(small().task_keys[-1])
    (path := tmp_path / "study.toml").write_text(
        'instances = "case*.json"\nkeep_plans = true\n'
        f"[solve]\nmoves = 300\nstart = 'plans\\{{instance}}.json'\npinned = [{pin}]\n"
        "[factors]\nfrozen_until = [0, 3]\nwork = [1.2]",
        "utf-8",
    )
    runs = frccp.sweep(path, tmp_path / "runs.db")
    assert len(runs) == 4
    for row in runs:
        start, frozen = starts[row["instance"]], row["frozen_until"]
        arguments = {"start": start, "frozen_until": frozen, "pinned": [pin], "moves": 300}
        expected = frccp.solve(runs.instance(row), **arguments, seed=1, threads=1)
        assert row["cost"] == expected.scores.cost
        assert runs.plan(row).fractions[:, :frozen] == pytest.approx(start.fractions[:, :frozen])

    assert frccp.dry_run(path, tmp_path / "runs.db").missing == 0
    frccp.solve(small(2), moves=300).plan.write(tmp_path / "plans" / "case2.json")
    assert frccp.dry_run(path, tmp_path / "runs.db").missing == 2


@pytest.mark.parametrize(
    ("name", "levels"), [("tidy", ["off", 0.0, 0.2]), ("change_price", [0.0, 1e6])]
)
def test_tidiness_and_the_price_of_change_reach_the_search(tmp_path, name, levels):
    solve = {"moves": 3000}
    if name == "change_price":
        solve["start"] = frccp.solve(small(), method="sa1", moves=5).plan
    study = frccp.Study(small(), solve=solve, factors={name: levels}, keep_plans=True)
    runs = frccp.sweep(study, tmp_path / "runs.db")
    plans = [runs.plan(row).fractions for row in runs]
    for level, plan in zip(levels, plans, strict=True):
        option = {name: None if level == "off" else level}
        expected = frccp.solve(small(), **solve, **option, seed=1, threads=1)
        assert plan == pytest.approx(expected.plan.fractions)
    assert plans[0] != pytest.approx(plans[-1])


def test_work_can_be_frozen_up_to_a_date(tmp_path):
    dated = small().replace(calendar=frccp.Calendar("2027-01-04", "week"))
    solve = {"moves": 200, "start": frccp.solve(dated, method="sa1", moves=5).plan}
    factors = {"frozen_until": [3, datetime.date(2027, 1, 24), "2027-W03", 0]}
    runs = frccp.sweep(frccp.Study(dated, solve=solve, factors=factors), tmp_path / "runs.db")
    by_period, by_day, by_week, free = (row["cost"] for row in runs)
    assert by_period == by_day == by_week > free


def test_a_start_is_known_by_its_work(tmp_path):
    (plan := frccp.solve(small(), moves=10).plan).write(tmp_path / "plan.json")
    factors = {"start": ["none", plan, tmp_path / "plan.json"]}
    study = frccp.Study(small(), solve={"moves": 10}, factors=factors)
    (cold, given, read), made = sweep_here(study, tmp_path / "runs.db")
    assert (made, cold["start"], given["start"][:5]) == (2, None, "plan@")
    assert cold["run"] != given["run"] == read["run"]


@pytest.mark.parametrize(
    ("solve", "cause"),
    [
        ({"frozen_until": 2}, "needs a plan to keep"),
        ({"pinned": ["p1"]}, "needs a plan to keep"),
        ({"start": "absent.json"}, "start: absent.json: cannot be read"),
        ({"start": "plan.json", "frozen_until": -1}, "frozen_until must be at least 0"),
        ({"start": "plan.json", "frozen_until": "2027-W02"}, "calendar"),
        ({"start": 3}, "start: expected the path"),
        ({"start": ["a.json", "b.json"]}, "move it to the factors"),
        ({"start": "plan.json", "pinned": ["p9"]}, "unknown project 'p9'"),
    ],
)
def test_faults_show_before_any_run(solve, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frccp.solve(small(), moves=1).plan.write("plan.json")
    with pytest.raises(frccp.InputError, match=cause):
        frccp.Study(small(), solve=solve)


def test_a_retired_parameter_is_ignored_with_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(AnnealParams, "RETIRED", ("vigour",), raising=False)
    space = {"vigour": [1, 2], "start_temperature": [0.1]}
    uses = [
        lambda: frccp.solve(small(), moves=9, params={"vigour": 1}).settings["params"],
        lambda: frccp.tune(small(), moves=9, trials=1, space=space).params,
        lambda: frccp.tune(small(), moves=9, trials=1, params={"vigour": 1}).params,
        lambda: frccp.sweep(
            frccp.Study(small(), solve={"moves": 9}, factors={"vigour": [1, 2]}), tmp_path / "a.db"
        ).errors(),
    ]
    for use in uses:
        with pytest.warns(frccp.InputWarning, match="vigour no longer exists") as told:
            found = use()
        assert (len(told), "vigour" in found) == (1, False)
    assert found == {}
