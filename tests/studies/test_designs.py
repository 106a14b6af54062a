import numpy as np
import pytest

import frccp_fast as frccp
from tests.studies.sweeps import small

TWO_LEVEL = ["capacity", "prices", "work", "fuzziness", "capacity.r1", "prices.r1", "capacity.r2"]


def points(factors, design="full-factorial"):
    study = frccp.Study(small(), factors=factors, design=design)
    found = list(study.design_points().each)
    assert len(found) == study.points
    return found


def signs(count, design):
    return np.array(points({name: [1, 3] for name in TWO_LEVEL[:count]}, design)) - 2


def test_a_full_factorial_steps_along_each_scale():
    found = points(
        {
            "beta": {"low": 0.5, "high": 0.9, "steps": 5},
            "work": {"low": 0.01, "high": 10, "log": True, "steps": 4},
            "deadlines": {"low": 0, "high": 2, "steps": 9},
            "objective": ["cost", {"r1": 500.0, "cost": 1}, "cost=1"],
        }
    )
    assert len(found) == 5 * 4 * 3 * 2
    assert [list(dict.fromkeys(column)) for column in zip(*found, strict=True)] == [
        [0.5, 0.6, 0.7, 0.8, 0.9],
        [0.01, 0.1, 1, 10],
        [0, 1, 2],
        ["cost", "cost=1,r1=500"],
    ]


@pytest.mark.parametrize(
    ("count", "design", "runs"),
    [
        (7, {"kind": "fractional-factorial", "resolution": 3}, 8),
        (6, "fractional-factorial", 16),
        (5, {"kind": "fractional-factorial", "resolution": 5}, 16),
        (3, {"kind": "fractional-factorial", "generators": "a b ab"}, 4),
        (7, "plackett-burman", 8),
    ],
)
def test_two_level_designs_are_balanced_and_orthogonal(count, design, runs):
    matrix = signs(count, design)
    assert not matrix.sum(axis=0).any()
    assert (matrix.T @ matrix == runs * np.eye(count)).all()


def test_a_central_composite_design_is_repeated_for_each_category():
    factors = {
        "objective": ["cost", "r1"],
        "beta": {"low": 0.5, "high": 0.9},
        "work": {"low": 0.5, "high": 2, "log": True},
    }
    faced = {(o, b, w) for o in ("cost", "r1") for b in (0.5, 0.7, 0.9) for w in (0.5, 1, 2)}
    assert set(points(factors, "central-composite")) == faced
    inscribed = points(factors, {"kind": "central-composite", "face": "inscribed"})
    inner = 0.2 / 2**0.5
    betas = sorted({beta for _, beta, _ in inscribed})
    assert betas == pytest.approx([0.5, 0.7 - inner, 0.7, 0.7 + inner, 0.9])


@pytest.mark.parametrize("kind", ["latin-hypercube", "sobol"])
def test_space_filling_designs_cover_each_scale_evenly(kind):
    factors = {
        "beta": {"low": 0, "high": 1},
        "work": {"low": 1, "high": 2**16, "log": True},
        "deadlines": {"low": 0, "high": 3},
        "objective": ["cost", "r1"],
    }
    found = points(factors, {"kind": kind, "samples": 16})
    beta, work, deadlines, objective = map(np.array, zip(*found, strict=True))
    assert sorted((beta * 16).astype(int)) == list(range(16))
    assert sorted(np.log2(work).astype(int)) == list(range(16))
    assert np.bincount(deadlines).tolist() == [4, 4, 4, 4]
    assert (objective == "r1").sum() == 8
    assert found == points(factors, {"kind": kind, "samples": 16})
    assert found != points(factors, {"kind": kind, "samples": 16, "seed": 1})


def test_a_sobol_design_grows_without_moving_its_points():
    factors = {"beta": {"low": 0, "high": 1}, "work": {"low": 1, "high": 2}}
    few, many = (points(factors, {"kind": "sobol", "samples": n}) for n in (8, 32))
    assert many[:8] == few


def test_a_listed_design_takes_the_lists_side_by_side():
    assert points({"beta": [0.5, 0.5, 1], "work": [1, 2, 2]}, "listed") == [
        (0.5, 1),
        (0.5, 2),
        (1, 2),
    ]
