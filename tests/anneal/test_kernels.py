"""The kernels that work on a draft, each beside a plain twin."""

import numba
import numpy as np
import pytest

from frccp_fast.kernels.annealing.blocks import Block
from frccp_fast.kernels.annealing.picking import list_picks
from frccp_fast.kernels.annealing.pricing import Smoothing, update_prices
from frccp_fast.kernels.annealing.refit import Leeway, refit, take_back
from frccp_fast.kernels.annealing.state import LANES, PICKS, ROWS
from frccp_fast.kernels.annealing.windows import displace, touch
from frccp_fast.kernels.spans import borrow
from frccp_fast.kernels.vectors import total
from tests import plain
from tests.anneal.chain import OBJECTIVES, Chain

SEEDS = range(30)
ONE = np.float32(1)


@numba.njit(_nrt=False)
def fast_refit(network, banks, draft, block, window):
    return total(refit(borrow(network), borrow(banks), borrow(draft), block, window, 0)) / 2


@numba.njit(_nrt=False)
def fast_take_back(network, banks, draft, block):
    take_back(borrow(network), borrow(banks), borrow(draft), block, 0)


@numba.njit(_nrt=False)
def fast_prices(banks, part, draft, smoothing):
    update_prices(borrow(banks), borrow(part), borrow(draft), smoothing)


@numba.njit(_nrt=False)
def fast_picks(network, part, draft):
    list_picks(borrow(network), borrow(part), borrow(draft))


@numba.njit(_nrt=False)
def fast_displace(network, draft, entry):
    touch(borrow(draft), 0, entry >> 1)
    return displace(borrow(network), borrow(draft), entry)


def drafting(seed, objective="cost", shut=()):
    """A chain in the middle of a trial. One on an instance that is too easy ends at once."""
    while True:
        chain = Chain(seed, objective, shut)
        chain.advance(120)
        if chain.drafting:
            return chain
        seed += 102


def smoothed_loss(excess, caps):
    slopes = np.clip(excess, 0, caps)
    return (slopes * (excess - slopes / 2)).sum()


def plain_refit(fractions, loads, slopes, window, most, home=0, toll=0):
    step = min(1.6 / max(loads @ loads, 1e-12), 2 / toll if toll else np.inf)
    slopes = step * loads @ slopes
    wanted = fractions + np.clip(slopes @ fractions - slopes, -8, 8)
    room = np.zeros_like(fractions)
    room[window[0] : window[1] + 1] = most

    def at(level):
        moved = np.where(
            wanted + level < home, wanted + level, np.maximum(wanted + level - step * toll, home)
        )
        return np.clip(moved, 0, room)

    low, high = -20.0, 20.0
    for _ in range(60):
        level = (low + high) / 2
        low, high = (level, high) if at(level).sum() < 1 else (low, level)
    return at(level)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_refit_is_a_projected_gradient_step_and_can_be_taken_back(seed):
    chain, random = drafting(seed, OBJECTIVES[seed % 5]), np.random.default_rng(seed)
    draft, home, toll = chain.draft, chain.fractions(), 0.7 * (seed % 4 < 2)
    network = chain.network._replace(draft_home=draft.fractions.copy())
    caps = draft.caps[: len(chain.banks.size) * ROWS, None]
    for node in chain.working():
        (earliest, latest), fewest = chain.bounds(node), int(network.min_periods[node])
        first = int(random.integers(earliest, latest - fewest + 2))
        window = first, int(random.integers(first + fewest - 1, latest + 1))
        block = Block(node, earliest, -(-(latest - earliest + 1) // LANES) * LANES, ONE)
        before, excess = chain.fractions(), chain.by_row(draft.excess)
        loads, most = chain.node_loads()[node], network.max_fraction[node]

        rise = fast_refit(network, chain.banks, draft, block, Leeway(*window, toll))

        slopes = np.clip(excess, 0, caps)
        expected = plain_refit(before[node], loads, slopes, window, most, home[node], toll)
        assert chain.fractions()[node] == pytest.approx(expected, abs=2e-4)
        after = smoothed_loss(chain.by_row(draft.excess), caps)
        after += toll * np.maximum(chain.fractions()[node] - home[node], 0).sum()
        assert smoothed_loss(excess, caps) + rise == pytest.approx(after, rel=1e-4, abs=1e-4)

        fast_take_back(network, chain.banks, draft, block)
        assert np.array_equal(chain.fractions(), before)
        assert chain.by_row(draft.excess) == pytest.approx(excess, rel=1e-6, abs=1e-4)


def test_a_refit_uses_vectors_and_allocates_nothing():
    chain = drafting(2)
    first, last = chain.span(0)
    fast_refit(
        chain.network,
        chain.banks,
        chain.draft,
        Block(0, first, LANES, ONE),
        Leeway(first, last, 0.0),
    )
    modules = fast_refit.inspect_llvm().values()
    (body,) = (m[m.index("define") :].split("\n}\n")[0] for m in modules)
    assert f"<{LANES} x float>" in body
    assert "NRT_" not in body


def priced(chain, give, reinforcement=1.1, shut_pull=0.0):
    """By row and period: the load in hours, where it is pulled, and the proximal load found."""
    banks, draft = chain.banks, chain.draft
    hours = np.repeat(banks.hour, ROWS)[:, None].astype(float)
    loads = chain.loads() / banks.roots[:, None]
    pulled = loads + chain.by_row(draft.price) * give * reinforcement
    smoothing = Smoothing(*np.float32([give, 0, 0, 1, reinforcement, shut_pull]))
    fast_prices(banks, chain.chain.part, draft, smoothing)
    assert chain.loads() / banks.roots[:, None] == pytest.approx(loads, abs=1e-3)
    return loads / hours, pulled / hours, (pulled - chain.by_row(draft.price) * give) / hours


def cells_of(chain):
    """(resource, period, first row of its first bank, the pull's loss for a squared hour)."""
    banks = chain.banks
    for number, resource in enumerate(chain.instance.resources):
        for bank in range(*banks.offsets[number : number + 2])[:1]:
            for period in range(chain.arrays.periods):
                yield resource, period, ROWS * bank, float(banks.hour[bank]) ** 2 * banks.loss_unit


@pytest.mark.parametrize("objective", OBJECTIVES[:2])
@pytest.mark.parametrize("seed", [0, 2, 4, 8, 10])
def test_pricing_a_cost_finds_the_proximal_load(seed, objective):
    chain, give = drafting(seed, objective), 1.4
    _, pulled, found = priced(chain, give)
    for resource, period, first_row, stiffness in list(cells_of(chain))[::3]:
        limits, prices = plain.limits(resource, period), plain.prices(chain.instance, resource)
        pull = pulled[first_row + period % ROWS, period]
        loads = [found[first_row + period % ROWS, period], *np.linspace(0, pull, 40), *limits]
        values = [
            plain.price(z, limits, prices) + stiffness * (z - pull) ** 2 / (2 * give) for z in loads
        ]
        assert values[0] <= min(values) * (1 + 1e-4) + 1e-4 * chain.banks.loss_unit


def test_only_cells_without_capacity_get_a_least_price():
    raised = 0
    for seed in range(0, 12, 2):
        usual, repelling = (drafting(seed, shut=(0, 3, 4)) for _ in range(2))
        usual.draft.price[:] = repelling.draft.price[:] = 0
        priced(usual, 1.4)
        priced(repelling, 1.4, shut_pull=0.5)
        before, after = (chain.by_row(chain.draft.price) for chain in (usual, repelling))
        for resource, period, row, _ in cells_of(usual):
            if max(plain.limits(resource, period)) > 0:
                assert after[row, period] == before[row, period]
            assert after[row, period] >= before[row, period]
            raised += after[row, period] > before[row, period]
    assert raised > 0


@pytest.mark.parametrize("objective", ["r1", "r2"])
@pytest.mark.parametrize("seed", [0, 2, 4, 8, 10])
def test_pricing_a_risk_holds_a_cell_to_a_limit_or_gives_it_up(seed, objective):
    chain, give = drafting(seed, objective), 0.5
    loads, pulled, found = priced(chain, give)
    weights = chain.problem.cells.limit_weights.reshape(-1, 4)
    for resource, period, first_row, stiffness in cells_of(chain):
        row, number = first_row + 1 + 2 * (period % 2), chain.instance.resources.index(resource)
        least_width = 1e-4 * chain.encoding.scale.hours[number]
        width = max(loads[row, period] - loads[row - 1, period], least_width)
        limits, pull = plain.limits(resource, period), pulled[row, period]

        def risk(z, width=width, limits=limits, number=number):
            if objective == "r1":
                return weights[number, :3] @ [1 - plain.ramp(k, z - width, z) for k in limits]
            return weights[number, :3] @ [1 - 1 / (1 + plain.area(k, z - width, z)) for k in limits]

        step = 0.05 * chain.encoding.scale.hours[number]
        slope = (risk(loads[row, period] + step) - risk(loads[row, period])) / step
        choices = [pull - slope * give / stiffness, *np.minimum(limits, pull)]
        values = [risk(z) + stiffness * (z - pull) ** 2 / (2 * give) for z in choices]
        chosen = np.abs(np.subtract(choices, found[row, period])) < step / 10
        assert min(np.compress(chosen, values)) <= min(values) + 0.02 * chain.banks.loss_unit


def test_nodes_are_picked_by_the_root_of_their_pressure():
    chain = drafting(0)
    chain.draft.pressure[: chain.count] = np.arange(chain.count) % 3
    urges = np.sqrt(chain.draft.pressure[: chain.count] * chain.network.max_fraction)
    fast_picks(chain.network, chain.chain.part, chain.draft)
    picks = chain.draft.picks[: chain.chain.part.status[PICKS]]
    expected = 3 * (0.25 + urges / urges.mean()) / 1.25
    assert np.bincount(picks, minlength=chain.count) == pytest.approx(expected, abs=1)


def assert_windows_are_feasible(chain):
    for node in range(chain.count):
        (first, last), (earliest, latest) = chain.span(node), chain.bounds(node)
        assert earliest <= first <= last + 1 - chain.network.min_periods[node] <= last <= latest
    for before, after, distance in zip(*chain.nodes.arcs, strict=True):
        assert chain.span(before)[1] + distance <= chain.span(after)[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_displaced_nodes_give_up_just_the_periods_that_were_taken(seed):
    chain = drafting(seed, shut=(2, 5, 6) if seed % 4 < 2 else ())
    nodes, edges = range(chain.count), chain.draft.edges
    for entry in np.random.default_rng(seed).permutation(2 * chain.count):
        before = [chain.span(node) for node in nodes]
        edges[entry] = chain.network.bounds[entry]

        count, listed = fast_displace(chain.network, chain.draft, int(entry))

        chain.draft.is_touched[:] = 0
        assert listed
        assert_windows_are_feasible(chain)
        moved = {node for node in nodes if chain.span(node) != before[node]}
        assert moved | {entry >> 1} == set(chain.draft.touched[:count])
        if entry & 1:
            firsts = [first for first, _ in before]
            for earlier, later, distance in zip(*chain.nodes.arcs, strict=True):
                firsts[later] = max(firsts[later], chain.span(earlier)[1] + distance)
            assert [chain.span(node)[0] for node in nodes] == firsts


@pytest.mark.parametrize("seed", SEEDS)
def test_any_sequence_of_moves_keeps_the_draft_feasible_and_its_loads_true(seed):
    chain = drafting(seed, OBJECTIVES[seed % 5], (2, 5, 6) if seed % 4 < 2 else ())
    for moves in (1, 30, 700):
        chain.advance(moves)
        if not chain.drafting:
            break
        assert_windows_are_feasible(chain)
        fractions = chain.fractions()
        for node in chain.working():
            row, (first, last) = fractions[node], chain.span(node)
            assert row[first : last + 1].sum() == pytest.approx(row.sum()) == pytest.approx(1, 1e-3)
        near = np.abs(chain.by_row(chain.draft.target)) < 1e3
        expected = chain.node_loads().T @ fractions
        assert chain.loads()[near] == pytest.approx(expected[near], abs=1e-3)
