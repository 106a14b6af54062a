"""What release 0.1.0 stored opens whole. It wrote or read every other file here: change none."""

import csv
import dataclasses
import inspect
import json
import shutil
import tomllib
import warnings
from pathlib import Path

import pytest

import frccp_fast as frccp
from frccp_fast import jit
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.studies.definition import settings
from frccp_fast.studies.tuning.space import read_space
from tests import plain

HERE = Path(__file__).parent

pytestmark = [
    pytest.mark.usefixtures("_runs_are_made_here"),
    pytest.mark.filterwarnings("ignore::frccp_fast.InputWarning"),
]


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(HERE, tmp_path / "released")


@pytest.fixture(params=["today's defaults", "other defaults"])
def _defaults(request, monkeypatch):
    """A later release may give a parameter another default."""
    spelt_out = settings._spelt_out
    if request.param == "other defaults":
        first = f"params.{dataclasses.fields(AnnealParams)[0].name}"
        other = {first: spelt_out("anneal")[first] * 0.875}
        monkeypatch.setattr(
            settings, "_spelt_out", lambda m: spelt_out(m) | (other if m == "anneal" else {})
        )


def table(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def exported(store, like):
    """With the columns of the release's own export, which must have kept their places."""
    frccp.read_runs(store).write_csv(path := store.with_name("today.csv"))
    rows, columns = table(path), list(table(like)[0])
    assert list(rows[0])[: len(columns)] == columns
    return [{name: row[name] for name in columns} for row in rows]


@pytest.mark.parametrize("name", ["yard.json", "yard", "yard.xlsx"])
def test_an_instance_is_written_again_as_it_was(name, tmp_path):
    frccp.write(frccp.read(HERE / name), tmp_path / "yard.json")
    assert (tmp_path / "yard.json").read_bytes() == (HERE / "yard.json").read_bytes()


def test_a_plan_keeps_its_work_its_record_and_its_scores():
    yard, saved = frccp.read(HERE / "yard.json"), json.loads((HERE / "plan.json").read_bytes())
    plan = frccp.read_plan(HERE / "plan.json", yard)
    assert plan.to_dict() == saved
    assert frccp.score(yard, plan)._asdict() == pytest.approx(saved["scores"], rel=1e-12)
    recipe = {name: value for name, value in saved["run"].items() if name != "frccp_version"}
    plain.assert_feasible(yard, frccp.solve(yard, **recipe).plan.fractions)


def test_every_parameter_is_used_or_warned_of(cli):
    done = cli(
        "solve", HERE / "yard.json", "--params", HERE / "params.toml", "--moves=99", "--json"
    )
    used = json.loads(done.stdout)["settings"]["params"]
    saved = tomllib.loads((HERE / "params.toml").read_text("utf-8"))
    for name in saved.keys() - {"format", "version", "method"}:
        assert used.get(name) == saved[name] or f"{name} no longer exists" in done.stderr


def test_studies_and_search_spaces_run(tmp_path):
    runs = frccp.sweep(HERE / "parameter-study.toml", tmp_path / "runs.db")
    assert (len(runs), runs.failed, runs.factors) == (4, 0, ["start_temperature", "push_share"])
    space = read_space(HERE / "space.toml")
    assert len(frccp.tune(HERE / "yard.json", moves=50, trials=2, space=space).trials) == 2


@pytest.mark.parametrize("name", ["finished", "partial"])
def test_a_store_opens_whole_and_stays_as_it_is(name, released):
    store, export = released / f"{name}.db", released / f"{name}.csv"
    assert exported(store, export) == table(export)
    runs = frccp.read_runs(store, latest=True)
    for row in (row for row in runs if not row["error"]):
        assert frccp.score(runs.instance(row), runs.plan(row)).cost == pytest.approx(row["cost"])
        assert (row["lateness_cost"], row["unmet_hours"]) == (0, 0)
    frccp.dry_run(released / "study.toml", store)
    assert store.read_bytes() == (HERE / store.name).read_bytes()


@pytest.mark.usefixtures("_defaults")
@pytest.mark.parametrize(("name", "reused"), [("finished", 8), ("partial", 2)])
def test_a_store_resumes(name, reused, released):
    store, export, seen = released / f"{name}.db", released / f"{name}.csv", []
    assert frccp.dry_run(released / "study.toml", store).missing == 16 - reused
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        runs = frccp.sweep(released / "study.toml", store, callback=seen.append)
    assert any("0.1.0 are kept" in str(w.message) for w in told) == (frccp.__version__ != "0.1.0")
    assert (len(runs), runs.failed, seen[-1].reused) == (16, 8, reused)
    rows = exported(store, export)
    assert len(rows) == max(16, len(table(export)))
    assert all(row in rows for row in table(export) if not row["error"])


@pytest.mark.usefixtures("_defaults")
def test_a_study_of_parameters_resumes(released):
    assert frccp.dry_run(released / "parameter-study.toml", released / "finished.db").missing == 0


@pytest.mark.usefixtures("_defaults")
def test_stores_merge_with_each_other_and_with_new_ones(released):
    finished, export, out = released / "finished.db", released / "finished.csv", released / "all.db"
    assert frccp.merge(out, [finished, released / "partial.db"]) == (20, 3, 0, 0)
    assert exported(out, export) == table(export)
    study = (released / "study.toml").read_text("utf-8").replace("[1, 2]", "[3]")
    (released / "more.toml").write_text(study, "utf-8")
    frccp.sweep(released / "more.toml", released / "new.db")
    assert frccp.merge(finished, released / "new.db").added == 8
    assert len(frccp.read_runs(finished)) == 28
    assert frccp.dry_run(released / "study.toml", finished).missing == 8  # the failures


@pytest.mark.parametrize("name", ["score", "score_batch", "violation", "measures"])
def test_jit_functions_keep_their_first_keyword(name):
    assert next(iter(inspect.signature(getattr(jit, name).py_func).parameters)) == "tables"
