"""What-if changes to all that the model has, and their short cut through the arrays."""

import dataclasses
import math
import random
from functools import cached_property

import numpy as np
import pandas
import pytest

import frccp_fast as frccp
from frccp_fast.model.arrays import InstanceArrays
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.running.scenarios import Scenarios
from tests.odd import odd_instance
from tests.studies.sweeps import small

DERIVED = [name for name, each in vars(InstanceArrays).items() if isinstance(each, cached_property)]


def dock():
    tasks = [frccp.Task("blast", 30, {"dock": 1}, min_duration=2)]
    afloat = frccp.Milestone("afloat", ["blast"], deadline=3, due=1, lateness_price=50)
    prices = {"subcontracted": 2, "unmet": 90}
    return frccp.Instance(
        3,
        [frccp.Resource("dock", 4, subcontracted=[1, None, 3], costs=prices)],
        [frccp.Project("ferry", tasks, milestones=[afloat], due=2, lateness_price=7)],
    )


def test_the_changes_reach_milestones_due_dates_and_limits():
    changes = {"deadlines": 1, "due_dates.ferry": 2, "lateness_prices": 3}
    after = what_if.changed(dock(), changes | {"subcontracting": 2, "prices": 2, "capacity": 5})
    [resource], [ferry] = after.resources, after.projects
    assert (resource.regular, resource.subcontracted) == (20, (2, math.inf, 6, 6))
    assert (resource.costs, resource.unmet_price) == ((None, None, 4), 180)
    assert (ferry.deadline, ferry.due_period, ferry.lateness_price) == (4, 4, 21)
    assert ferry.milestones == (frccp.Milestone("afloat", ["blast"], None, 4, 3, 150),)


@pytest.mark.parametrize("change", ["subcontracting", "due_dates", "lateness_prices"])
def test_a_change_that_has_nothing_to_change_is_refused(change):
    with pytest.raises(frccp.InputError, match=f"{change}: no "):
        frccp.Study(small(), factors={change: [1, 2]})


@pytest.mark.usefixtures("_runs_are_made_here")
@pytest.mark.parametrize("method", ["anneal", "milp"])
def test_an_export_shows_lateness_and_unmet_hours(method, tmp_path):
    """Without a subcontractor the dock does 4 of its 30 hours in each of three periods."""
    closed = dock().replace(resources=[dock().resources[0].replace(subcontracted=0)])
    factors = {"lateness_prices": [1, 100], "due_dates": [0, 2]}
    study = frccp.Study(closed, solve={"method": method, "moves": 2000}, factors=factors)
    frccp.sweep(study, tmp_path / "runs.db").write_csv(tmp_path / "runs.csv")
    found = pandas.read_csv(tmp_path / "runs.csv")[["lateness_cost", "unmet_hours", "cost"]]
    expected = [(2 * 50 + 7, 18), (0, 18), (5000, 22), (0, 18)]
    assert found.to_numpy() == pytest.approx(
        np.array([(*row, row[0] + 90 * row[1]) for row in expected])
    )


def random_changes(instance, rng):
    changes = {}
    for change in rng.sample(sorted(what_if.NEUTRAL), rng.randint(1, 3)):
        parts = getattr(instance, f"{what_if.PART[change]}s") if change in what_if.PART else ()
        name = rng.choice([change, *(f"{change}.{part.name}" for part in parts)])
        levels = (-2, -1, 1, 3) if change in what_if.IN_PERIODS else (0, 0.3, 1.1, 2.5, 1e20)
        changes[name] = rng.randint(0, 30) if change == "periods" else rng.choice(levels)
    return changes


def assert_same(actual, expected):
    if isinstance(expected, tuple):
        for pair in zip(actual, expected, strict=True):
            assert_same(*pair)
    else:
        np.testing.assert_array_equal(actual, expected, strict=True)
        assert np.asarray(actual).flags.c_contiguous or not np.asarray(expected).flags.c_contiguous


@pytest.mark.filterwarnings("ignore::frccp_fast.InputWarning")
def test_the_short_cut_gives_what_rebuilding_gives():
    rng, short_cuts, refusals = random.Random(1), 0, 0
    for seed in range(60):
        scenarios = Scenarios(instance := odd_instance(seed))
        for changes in (random_changes(instance, rng) for _ in range(6)):
            try:
                expected = what_if.changed(instance, changes)
            except frccp.InputError:
                refusals += 1
                with pytest.raises(frccp.InputError):
                    scenarios.changed(changes)
                continue
            actual = scenarios.changed(changes)
            short_cuts += "projects" not in vars(actual)
            for name in [field.name for field in dataclasses.fields(InstanceArrays)] + DERIVED:
                assert_same(getattr(actual.arrays, name), getattr(expected.arrays, name))
            assert actual.replace() == expected
    assert (short_cuts > 150, refusals > 30) == (True, True)


def test_a_run_builds_no_parts(yard, monkeypatch):
    changes = {"work": 1.1, "capacity.steel": 0.9, "prices": 2, "deadlines.Ferry": 3}
    expected = frccp.solve(what_if.changed(yard, changes), moves=300)
    monkeypatch.delattr(what_if, "changed")
    assert frccp.solve(Scenarios(yard).changed(changes), moves=300).scores == expected.scores
