import inspect
import math

import numpy as np
import pytest

import frccp_fast as frccp

REFUSED = [
    ({"objective": "costs"}, "did you mean 'cost'"),
    ({"objective": {"cost": -1}}, "weight of cost"),
    ({"beta": 1.5}, "beta must be at most 1"),
    ({"method": "aneal"}, "did you mean 'anneal'"),
    ({"method": None}, "unknown method"),
    ({"method": "milp", "objective": "r1"}, "only the two costs"),
    ({"time_limit": -1}, "time_limit must be at least 0"),
    ({"time_limit": math.nan}, "time_limit must be a finite number"),
    ({"time_limit": "2"}, "time_limit must be a number"),
    ({"moves": 0}, "moves must be at least 1"),
    ({"moves": 1.5}, "moves must be a whole number"),
    ({"moves": 10**30}, "moves must be at most"),
    ({"seed": -1}, "seed must be at least 0"),
    ({"threads": 0}, "threads must be at least 1"),
    ({"chains": 10**6}, "chains must be at most"),
    ({"params": {"start_temprature": 1}}, "did you mean 'start_temperature'"),
    ({"params": "fast"}, "params must be a mapping"),
    ({"start": "plan.json"}, "start must be a Plan"),
    ({"frozen_until": 2}, "frozen_until needs a start plan"),
    ({"frozen_until": 13}, "frozen_until must be at most 12"),
    ({"pinned": ["Ferry"]}, "pinned needs a start plan"),
    ({"pinned": [3]}, "3 is neither"),
    ({"pinned": {"Ferry": "Docking"}}, "pinned takes a list"),
    ({"bound": "yes"}, "bound must be True or False"),
    ({"bound": True, "objective": "r1"}, "bound takes only the two costs"),
    ({"polish": True, "objective": "cost=1,r2=5"}, "polish takes only the two costs"),
    ({"callback": 3}, "callback must be a function"),
]


@pytest.mark.parametrize(("arguments", "message"), REFUSED, ids=str)
def test_a_bad_argument_is_named(yard, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.solve(yard, **arguments)


def test_a_path_is_not_an_instance():
    with pytest.raises(frccp.InputError, match="Instance"):
        frccp.solve("yard.json")


def test_numpy_values_and_whole_floats_count_as_plain_numbers(yard):
    plain = frccp.solve(yard, moves=2000, seed=3, chains=2)
    mixed = frccp.solve(yard, moves=2e3, seed=np.int64(3), chains=np.uint8(2), bound=np.False_)
    assert mixed.scores == plain.scores
    assert mixed.settings == plain.settings


def test_a_huge_seed_is_a_seed_of_its_own(yard):
    first, second = (frccp.solve(yard, moves=2000, seed=2**70 + k) for k in (0, 1))
    assert first.scores != second.scores


SEARCH = dict.fromkeys(["time_limit", "moves", "threads", "chains", "params", "callback"])
SEARCH |= {"seed": 0, "beta": 0.6, "method": "anneal"}
PLAN = dict.fromkeys(["start", "frozen_until", "pinned"]) | {"objective": "cost", "polish": False}


@pytest.mark.parametrize(
    ("name", "defaults"),
    [("solve", SEARCH | PLAN | {"bound": False}), ("quote", SEARCH | PLAN), ("pareto", SEARCH)],
)
def test_the_signatures_spell_out_every_option(name, defaults):
    parameters = inspect.signature(getattr(frccp, name)).parameters
    assert {option: parameters[option].default for option in defaults} == defaults
    assert all(p.kind != p.VAR_KEYWORD and p.annotation != p.empty for p in parameters.values())


def test_an_option_of_another_function_is_refused(yard):
    with pytest.raises(TypeError, match=r"quote\(\) got an unexpected keyword argument 'bound'"):
        frccp.quote(yard, "Ferry", [9], bound=True)
