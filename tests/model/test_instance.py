import copy
import pickle

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import InputError, Instance, Project, Resource, Task
from frccp_fast.model.scores import Objective
from tests import builders, plain

SHOP = Resource("shop", 10, costs=(1, 2, 3))
ALL = {"shop": 1}


def instance_of(*tasks, periods=5, **dates):
    return Instance(periods, [SHOP], [Project("p", tasks, **dates)])


@pytest.mark.parametrize(
    ("work", "points"),
    [
        (5, (5, 5, 5, 5)),
        ([5], (5, 5, 5, 5)),
        ([2, 8], (2, 2, 8, 8)),
        ([2, 5, 8], (2, 5, 5, 8)),
        (np.array([1, 2, 3, 4], np.float32), (1, 2, 3, 4)),
        (np.int64(5), (5, 5, 5, 5)),
    ],
)
def test_work_becomes_four_points(work, points):
    assert Task("t", work, ALL).work == points


def test_shares_near_one_are_kept_or_scaled():
    assert Task("t", 1, {"a": 0.5, "b": 0.4999995}).shares == {"a": 0.5, "b": 0.4999995}
    with pytest.warns(frccp.InputWarning, match="task 't': its shares sum to 0.99"):
        thirds = Task("t", 1, dict.fromkeys("abc", 0.33))
    assert list(thirds.shares.values()) == pytest.approx([1 / 3] * 3)
    with pytest.warns(frccp.InputWarning):
        Task("t", 1, {"a": 0.51, "b": 0.51})
    with pytest.raises(InputError, match=r"sum to 1\.021"):
        Task("t", 1, {"a": 0.511, "b": 0.51})


@pytest.mark.parametrize("seed", range(30))
def test_windows_hold_exactly_the_periods_that_some_plan_uses(seed):
    instance = builders.random_instance(seed)
    arrays = instance.arrays

    def packed(first):
        slots = arrays.even_slots(first, first + arrays.min_periods - 1)
        return frccp.Plan.from_slots(instance, slots).fractions

    for first, step in ((arrays.earliest, -1), (arrays.latest - arrays.min_periods + 1, 1)):
        fractions = packed(first)
        plain.assert_feasible(instance, fractions)
        for j in np.flatnonzero(fractions[:, 0 if step < 0 else -1] == 0):
            shifted = fractions.copy()
            shifted[j] = np.roll(shifted[j], step)
            assert plain.violations(instance, shifted)


def test_a_cycle_is_shown_without_the_tasks_behind_it():
    after = {"tail": ["c"], "a": ["c"], "b": ["a"], "c": ["b"]}
    with pytest.raises(InputError, match=r"project 'p': .* cycle: c -> a -> b -> c;"):
        instance_of(*(Task(name, 1, ALL, after=before) for name, before in after.items()))


def test_an_impossible_deadline_shows_the_chain_and_the_earliest_date():
    tasks = [
        Task("short", 1, ALL),
        Task("long", 1, ALL, min_duration=2.5),
        Task("last", 1, ALL, after=["short", "long"]),
    ]
    with pytest.raises(InputError, match=r"'p'.*period 4,.*is period 5\..*is long -> last\."):
        instance_of(*tasks, release=2, deadline=4)


def test_a_long_chain_needs_no_recursion_and_gives_a_short_message():
    chain = [Task(f"t{j}", 0, after=[f"t{j - 1}"] * (j > 0)) for j in range(3000)]
    assert instance_of(*chain[::-1], periods=3000).arrays.earliest[0] == 2999
    with pytest.raises(InputError, match=r"t19 -> \(2,960 more\) -> t2980"):
        instance_of(*chain, periods=2999)


def test_too_many_open_periods_are_refused():
    with pytest.raises(InputError, match="too many periods open to tasks: 200,100,000"):
        instance_of(*(Task(f"t{j}", 0) for j in range(2001)), periods=100_000)


@pytest.mark.parametrize(
    "instance",
    [
        Instance(3, [SHOP], []),
        instance_of(),
        instance_of(Task("only", 12, ALL), periods=1),
        instance_of(Task("wait", 0, {"shop": 0}, min_duration=5)),
        instance_of(Task("t", 90, ALL)).replace(resources=[SHOP.replace(costs=(0, 0, 0))]),
        instance_of(Task("t", 9, ALL)).replace(resources=[SHOP.replace(regular=[0, 0, 4, 0, 0])]),
    ],
    ids=["no projects", "empty project", "one task", "no slack", "zero prices", "no capacity"],
)
def test_edge_cases_solve_and_survive_files(instance, tmp_path, cli):
    frccp.write(instance, path := tmp_path / "instance.json")
    assert frccp.read(path) == instance
    out = tmp_path / "plan.json"
    assert cli("solve", path, "--moves", 500, "--out", out).exit_code == 0
    assert cli("check", path, out).exit_code == 0
    plan = frccp.read_plan(out, instance)
    plain.assert_feasible(instance, plan.fractions)
    assert frccp.score(instance, plan) == pytest.approx(plain.scores(instance, plan.fractions))


@pytest.mark.parametrize(
    "clone", [lambda same: same, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one, 4))]
)
def test_an_instance_and_its_copies_are_equal_and_cannot_change(yard, clone):
    instance = clone(yard)
    assert instance == yard
    assert hash(instance) == hash(yard)
    with pytest.raises(AttributeError):
        instance.periods = 3
    with pytest.raises(TypeError, match="replace"):
        instance.projects[0].tasks[0].shares["steel"] = 2
    with pytest.raises(ValueError, match="read-only"):
        instance.arrays.work[0] *= 2


def test_the_callers_lists_are_copied():
    hours, shares = [1, 2], {"shop": 1}
    resource, task = SHOP.replace(regular=hours), Task("t", 1, shares)
    hours[0] = shares["shop"] = 9
    assert (resource.regular, task.shares) == ((1, 2), ALL)


def test_replace_checks_afresh(yard):
    with pytest.raises(InputError, match="unknown resource 'paint'"):
        yard.replace(resources=yard.resources[:2])


def test_the_order_of_shares_does_not_reach_the_methods():
    def shares_of(shares):
        pool = [SHOP, SHOP.replace(name="dock")]
        return Instance(1, pool, [Project("p", [Task("t", 1, shares)])]).arrays.shares.tolist()

    assert shares_of({"dock": 0.75, "shop": 0.25}) == [0.25, 0.75]


def test_an_objective_takes_a_name_a_mapping_or_text():
    assert Objective.of("r2") == (0, 0, 0, 1)
    assert Objective.of(" cost = 1, r1=500") == Objective.of({"cost": 1, "r1": 500})
    assert Objective.of("cost=2,r1=10").value(frccp.Scores(3, 99, 0.5, 99)) == 1


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        ("cots", "did you mean 'cost'"),
        ("cost=0", "positive weight"),
        ("cost=-1", "at least 0"),
        ("cost=nan", "finite"),
        ("r1=much", "must be a number"),
        ("r1,r1", "twice"),
        (["cost"], "name or weights"),
    ],
)
def test_bad_objectives(objective, message):
    with pytest.raises(InputError, match=message):
        Objective.of(objective)
