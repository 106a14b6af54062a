"""What every LP-based method promises as a run: budgets, stopping, units and odd instances."""

import dataclasses
import multiprocessing
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from frccp_fast.methods.linear import state
from frccp_fast.methods.linear.solvers import lp_solver, mip_process
from frccp_fast.methods.linear.steps import branch_and_cut
from tests import plain
from tests.builders import CASES

METHODS = ["lp-search", "milp", "branch-and-price"]
each_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture(scope="module")
def hard():
    return frccp.read(CASES / "grid-3x10.json")


@pytest.fixture
def children(monkeypatch):
    """The solver processes that the test has started."""
    started, popen = [], subprocess.Popen

    def record(*args, **kwargs):
        started.append(popen(*args, **kwargs))
        return started[-1]

    monkeypatch.setattr(mip_process.subprocess, "Popen", record)
    return started


def in_other_units(instance, hours, money):
    resources = [
        Resource(
            r.name,
            *(np.multiply(tier, hours).tolist() for tier in (r.regular, r.overtime, r.hired)),
            costs=[price * money / hours for price in r.costs],
        )
        for r in instance.resources
    ]
    projects = [
        dataclasses.replace(
            p, tasks=[dataclasses.replace(t, work=np.multiply(t.work, hours)) for t in p.tasks]
        )
        for p in instance.projects
    ]
    return instance.replace(resources=resources, projects=projects)


def cost_by(method, instance):
    return frccp.solve(instance, method=method, moves=10_000).value


@each_method
@pytest.mark.parametrize(("hours", "money"), [(1e-7, 1e-12), (1e9, 1e18)])
def test_units_do_not_matter(yard, method, hours, money):
    cost = cost_by(method, in_other_units(yard, hours, money))
    assert cost / money == pytest.approx(12403.8)


@each_method
def test_a_budget_of_moves_repeats(method):
    instance = frccp.generate(2, 6, 2, slack=5, seed=1)
    first, second = (
        frccp.solve(instance, method=method, moves=3, seed=5, threads=threads) for threads in (1, 2)
    )
    assert (first.stop_reason, first.moves) == ("moves", 3)
    assert np.array_equal(first.plan.fractions, second.plan.fractions)
    assert first.bound == second.bound


@each_method
def test_without_time_there_is_still_a_plan(hard, method):
    result = frccp.solve(hard, method=method, time_limit=0)
    assert result.stop_reason == "time_limit"
    plain.assert_feasible(hard, result.plan.fractions)


@each_method
@pytest.mark.parametrize("calls", [1, 2, 8])
def test_a_callback_stops_the_run(hard, method, calls):
    seen = []
    result = frccp.solve(
        hard, method=method, moves=10**6, callback=lambda p: seen.append(p) or len(seen) == calls
    )
    assert (result.stop_reason, len(seen)) == ("callback", calls)
    assert result.value <= seen[-1].best * (1 + 1e-9)


@each_method
def test_ctrl_c_keeps_the_best_plan_and_ends_the_solver(hard, method, children):
    def press_ctrl_c(progress):
        if progress.moves or children:
            raise KeyboardInterrupt

    with pytest.raises(frccp.Interrupted) as caught:
        frccp.solve(hard, method=method, moves=10**6, callback=press_ctrl_c)
    plain.assert_feasible(hard, caught.value.result.plan.fractions)
    assert [child.wait(60) != 0 for child in children] == [True] * (method == "milp")


def test_milp_outlives_its_solver(hard, children):
    def end_solver(_):
        for child in children:
            child.kill()

    with pytest.warns(UserWarning, match="HiGHS ended early"):
        result = frccp.solve(hard, method="milp", moves=10**6, callback=end_solver)
    assert not result.optimal
    assert result.bound < 285.4565 <= result.value + 1e-4


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.posix
def test_they_run_in_threads_and_in_forked_workers(yard):
    with ThreadPoolExecutor(3) as pool:
        costs = list(pool.map(cost_by, METHODS, [yard] * 3))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        costs += pool.starmap_async(cost_by, [(method, yard) for method in METHODS]).get(300)
    assert costs == pytest.approx([12403.8] * 6)


def own_optimum():
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 3)
    own.addVariable(lb=3, ub=9, obj=1)
    assert own.run() == highspy.HighsStatus.kOk
    return own.getObjectiveValue()


@pytest.mark.parametrize("own_first", [True, False])
def test_the_caller_may_use_highs_with_other_threads(yard, own_first, tmp_path):
    def host():
        assert not own_first or own_optimum() == 3
        costs = [cost_by(method, yard) for method in METHODS]
        frccp.solve(yard, moves=100, polish=True, bound=True)
        frccp.write_mps(yard, tmp_path / "yard.mps")
        return costs, own_optimum()

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(host).result() == (pytest.approx([12403.8] * 3), 3)


def test_no_solver_thread_outlives_its_run(yard):
    cost_by("branch-and-price", yard)
    for thread in threading.enumerate():
        if thread.name.startswith("frccp-highs"):
            thread.join(30)
            assert not thread.is_alive()


def test_an_option_that_highs_lacks_is_not_dropped_silently(yard, monkeypatch):
    monkeypatch.setitem(branch_and_cut._FOR_SPEED, "mip_novelty", True)
    with pytest.warns(RuntimeWarning, match="lacks .*mip_novelty"):
        assert cost_by("milp", yard) == pytest.approx(12403.8)
    monkeypatch.setitem(branch_and_cut._OPTIONS, "mip_rel_gap", -1.0)
    with pytest.raises(frccp.InputError, match="refuses mip_rel_gap"):
        cost_by("milp", yard)
    monkeypatch.setitem(lp_solver._OPTIONS, "lp_novelty", 1)
    with pytest.raises(frccp.InputError, match="refuses lp_novelty"):
        frccp.solve(yard, moves=100, polish=True)


def chain(regular=10, prices=(1, 2, 3), periods=4, work=30, min_duration=1):
    shares = {"steel": 1} if work else {}
    tasks = [Task("a", work, shares, min_duration), Task("b", work, shares, after=["a"])]
    return Instance(periods, [Resource("steel", regular, costs=prices)], [Project("p", tasks)])


@each_method
@pytest.mark.parametrize(
    ("instance", "cost"),
    [
        (chain(periods=2), 120),
        (chain(regular=0), 180),
        (chain(prices=(0, 0, 0)), 0),
        (chain(work=0), 0),
        (chain(regular=1e15), 0),
        (chain(regular=0.1, work=0.3, periods=6), 0),
        (chain(min_duration=2.0000000005), 60),
        (chain(min_duration=2.00000001), 60),
    ],
)
def test_odd_instances(method, instance, cost):
    result = frccp.solve(instance, method=method, moves=1000)
    plain.assert_feasible(instance, result.plan.fractions)
    assert result.value == pytest.approx(cost, abs=1e-9)
    assert result.optimal or (method == "lp-search" and cost > 0)


@each_method
def test_bad_requests_are_refused(yard, method, monkeypatch):
    with pytest.raises(frccp.InputError, match="only the two costs"):
        frccp.solve(yard, "r1", method=method)
    parameter = "least_gain" if method == "lp-search" else "anneal_share"
    with pytest.raises(frccp.InputError, match=f"{parameter} must be at most 1"):
        frccp.solve(yard, method=method, params={parameter: 2})
    monkeypatch.setattr(state, "MAX_ENTRIES", 10)
    with pytest.raises(frccp.InputError, match="use the method anneal"):
        frccp.solve(yard, method=method, moves=1)
