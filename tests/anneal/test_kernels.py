"""Each of the annealer's kernels beside a plain twin."""

import numba
import numpy as np
import pytest

from frccp_fast.kernels.annealing.blocks import Block
from frccp_fast.kernels.annealing.drivers import advance_plan
from frccp_fast.kernels.annealing.pricing import update_prices
from frccp_fast.kernels.annealing.refit import refit, take_back
from frccp_fast.kernels.annealing.state import LANES
from frccp_fast.kernels.annealing.windows import displace, touch
from frccp_fast.kernels.layout import Slice
from frccp_fast.kernels.spans import borrow, borrow_row
from frccp_fast.kernels.vectors import total
from tests import plain
from tests.anneal.chain import OBJECTIVES, Chain

SEEDS = range(30)
ONE = np.float32(1)


@numba.njit(_nrt=False)
def fast_refit(network, rows, drafts, block, window):
    draft = borrow_row(drafts, 0)
    return total(refit(borrow(network), borrow(rows), draft, block, window, 0)) / 2


@numba.njit(_nrt=False)
def fast_take_back(network, rows, drafts, block):
    take_back(borrow(network), borrow(rows), borrow_row(drafts, 0), block, 0)


@numba.njit(_nrt=False)
def fast_prices(rows, drafts, stiffness):
    update_prices(borrow(rows), borrow_row(drafts, 0), stiffness, np.float32(0))


@numba.njit(_nrt=False)
def fast_displace(network, drafts, entry):
    draft = borrow_row(drafts, 0)
    touch(draft, 0, entry >> 1)
    return displace(borrow(network), draft, entry)


def smoothed_loss(excess):
    return (np.maximum(excess, 0) ** 2).sum() / 2


def plain_refit(fractions, loads, excess, window, most):
    slopes = loads @ np.maximum(excess, 0) / max(loads @ loads, 1e-12)
    wanted = fractions + np.clip(slopes @ fractions - slopes, -8, 8)
    room = np.zeros_like(fractions)
    room[window[0] : window[1] + 1] = most
    low, high = -20.0, 20.0
    for _ in range(60):
        level = (low + high) / 2
        low, high = (level, high) if np.clip(wanted + level, 0, room).sum() < 1 else (low, level)
    return np.clip(wanted + level, 0, room)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_refit_is_a_projected_gradient_step_and_can_be_taken_back(seed):
    chain = Chain(seed)
    chain.advance(120)
    arrays, random = chain.arrays, np.random.default_rng(seed)
    for task in range(arrays.tasks):
        earliest, latest = int(arrays.earliest[task]), int(arrays.latest[task])
        first = int(random.integers(earliest, latest - arrays.min_periods[task] + 2))
        window = first, int(random.integers(first + arrays.min_periods[task] - 1, latest + 1))
        block = Block(task, earliest, -(-(latest - earliest + 1) // LANES) * LANES, ONE)
        before, excess = chain.fractions(), chain.by_row(chain.drafts.excess)
        loads, most = chain.task_loads()[task], arrays.max_fraction[task]

        rise = fast_refit(chain.network, chain.rows, chain.drafts, block, window)

        expected = plain_refit(before[task], loads, excess, window, most)
        assert chain.fractions()[task] == pytest.approx(expected, abs=2e-4)
        after = smoothed_loss(chain.by_row(chain.drafts.excess))
        assert smoothed_loss(excess) + rise == pytest.approx(after, rel=1e-4, abs=1e-4)

        fast_take_back(chain.network, chain.rows, chain.drafts, block)
        assert np.array_equal(chain.fractions(), before)
        assert chain.by_row(chain.drafts.excess) == pytest.approx(excess, abs=1e-4)


def test_a_refit_uses_vectors_and_allocates_nothing():
    chain = Chain(1)
    first, last = chain.span(0)
    fast_refit(chain.network, chain.rows, chain.drafts, Block(0, first, LANES, ONE), (first, last))
    modules = fast_refit.inspect_llvm().values()
    (body,) = (m[m.index("define") :].split("\n}\n")[0] for m in modules)
    assert f"<{LANES} x float>" in body
    assert "NRT_" not in body


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(6))
def test_pricing_finds_the_proximal_load(seed, objective):
    chain = Chain(seed, objective)
    chain.advance(120)
    drafts, stiffness = chain.drafts, 0.7
    load = chain.by_row(drafts.excess) + chain.by_row(drafts.target)
    pulled_to = load + chain.by_row(drafts.price) / stiffness

    fast_prices(chain.rows, drafts, np.float32(stiffness))

    price, target = chain.by_row(drafts.price), chain.by_row(drafts.target)
    assert chain.by_row(drafts.excess) + target == pytest.approx(load, abs=1e-4)
    curves = chain.curves()
    for cell in np.ndindex(chain.arrays.resources, chain.arrays.periods):
        knots, losses, slopes = curves[cell].T
        pull, found = pulled_to[cell], target[cell] + price[cell] / stiffness
        if pull <= knots[0]:
            assert (found, price[cell]) == pytest.approx((knots[0], 0), abs=1e-5)
            continue
        z = np.concatenate(([found], np.linspace(knots[0], pull, 500), knots[knots < pull]))
        k = np.maximum(np.searchsorted(knots, z, side="right") - 1, 0)
        values = losses[k] + slopes[k] * (z - knots[k]) + stiffness * (z - pull) ** 2 / 2
        assert values[0] <= values.min() + 1e-3
        assert price[cell] == pytest.approx(stiffness * (pull - found), abs=1e-4)


def assert_windows_are_feasible(chain):
    for task in range(chain.arrays.tasks):
        first, last = chain.span(task)
        assert chain.arrays.earliest[task] <= first
        assert first + chain.arrays.min_periods[task] - 1 <= last <= chain.arrays.latest[task]
        assert all(chain.span(other)[1] < first for other in chain.predecessors(task))


@pytest.mark.parametrize("seed", SEEDS)
def test_displaced_tasks_give_up_just_the_periods_that_were_taken(seed):
    chain = Chain(seed)
    tasks, edges = range(chain.arrays.tasks), chain.drafts.edges[0]
    for entry in np.random.default_rng(seed).permutation(2 * len(tasks)):
        before = [chain.span(task) for task in tasks]
        edges[entry] = chain.network.bounds[entry]

        count, listed = fast_displace(chain.network, chain.drafts, int(entry))

        chain.drafts.is_touched[:] = 0
        assert listed
        assert_windows_are_feasible(chain)
        moved = {task for task in tasks if chain.span(task) != before[task]}
        assert moved | {entry >> 1} == set(chain.drafts.touched[0, :count])
        if entry & 1:
            for task in tasks:
                free_from = [chain.span(other)[1] + 1 for other in chain.predecessors(task)]
                assert chain.span(task)[0] == max([before[task][0], *free_from])


@pytest.mark.parametrize("seed", SEEDS)
def test_any_sequence_of_moves_keeps_the_draft_and_its_export_feasible(seed):
    chain = Chain(seed, OBJECTIVES[seed % len(OBJECTIVES)])
    for moves in (1, 30, 700):
        chain.advance(moves)

        assert_windows_are_feasible(chain)
        fractions = chain.fractions()
        for task, row in enumerate(fractions):
            first, last = chain.span(task)
            assert row[first : last + 1].sum() == pytest.approx(row.sum()) == pytest.approx(1, 1e-3)
        load = chain.by_row(chain.drafts.excess) + chain.by_row(chain.drafts.target)
        assert load == pytest.approx(chain.task_loads().T @ fractions, abs=1e-3)

        chain.population.export_drafts()
        exported = chain.plan().fractions
        plain.assert_feasible(chain.instance, exported)
        assert exported == pytest.approx(fractions[:, : chain.arrays.periods], abs=1e-3)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(6))
def test_cold_transfers_keep_the_workload_true_and_never_raise_the_loss(seed, objective):
    chain = Chain(seed, objective)
    chain.population.export_drafts()
    problem, plans = chain.problem, chain.population.plans
    values = []
    for _ in range(5):
        advance_plan(problem.tasks, problem.cells, plans, 0.0, Slice(60, 1, 0.0, 1.0), 0)
        fractions = chain.plan().fractions
        plain.assert_feasible(chain.instance, fractions)
        workload = np.ravel(plain.workload(chain.instance, fractions))
        assert plans.workload[0, : workload.size] == pytest.approx(workload, abs=1e-9)
        values.append(plain.value(chain.instance, fractions, chain.objective))
    assert (np.diff(values) <= 1e-9).all()
