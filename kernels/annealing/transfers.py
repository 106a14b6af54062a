"""The exact move: part of one node goes from one period to another, if the true loss allows."""

from ..compiling import inline, part
from ..deltas import shift_workload
from ..randomness import random_below, random_unit
from .plans import shift_loss, trim_span
from .state import PICKS, TRANSFERS, Chain, Network, Plan, Problem
from .windows import free_window

_DUST = 1e-7
_SPECK = 0.01
_REACH = 8  # periods beyond a node's work
_TIE = 1e-14  # of the loss's unit: rounding


@inline
def _is_speck(fraction: float) -> int:
    return int(0 < fraction < _SPECK)


@inline
def _pick_periods(network: Network, chain: Chain, node: int) -> tuple[int, int]:
    """The source and the target."""
    edges, random = chain.plan.edges, chain.draft.random
    first, last = -edges[2 * node], edges[2 * node + 1]
    low, high = free_window(network, chain.part.reach, edges, node)
    low, high = max(low, first - _REACH), min(high, last + _REACH)
    source = first + random_below(random, last - first + 1)
    return source, low + random_below(random, high - low + 1)


@inline
def _nearest_limit(
    problem: Problem, plan: Plan, node: int, place: tuple[int, int], direction: float
) -> float:
    """The least change in this direction that brings a point of a period's load onto a limit."""
    (period, point), network, nearest = place, problem.network, 1.0
    for share in range(network.share_offsets[node], network.share_offsets[node + 1]):
        at = 4 * (network.share_resources[share] * network.periods + period)
        per_hour = direction / network.share_hours[4 * share + point]
        for limit in range(4):
            bend = problem.cells.limits[at + limit] if limit < 3 else problem.cells.knots[at + 3]
            change = (bend - plan.workload[at + point]) * per_hour
            nearest = change if 1e-13 < change < nearest else nearest
    return nearest


@inline
def _pick_amount(
    problem: Problem, chain: Chain, node: int, periods: tuple[int, int], most: float
) -> float:
    random = chain.draft.random
    kind = random_below(random, 8)
    if kind == 0 or (most < _SPECK and kind < 3):
        return most
    if kind < 4:
        return most * random_unit(random) ** 4
    period, direction = (periods[0], -1.0) if kind & 1 else (periods[1], 1.0)
    point = 3 - 2 * (random_below(random, 4) == 0)
    return min(most, _nearest_limit(problem, chain.plan, node, (period, point), direction))


@inline
def _moving_loss(network: Network, chain: Chain, node: int, period: int, change: float) -> float:
    if not network.has_home:
        return 0.0
    slot = network.origin[node] + period
    away = chain.plan.slots[slot] - network.home[slot]
    price = network.change_price + network.calm * chain.kept.loss[1]
    further = max(away + change, 0.0) - max(away, 0.0)
    return further * network.home_hours[node] * price


@inline
def _transfer(problem: Problem, chain: Chain, node: int) -> bool:
    network, plan, origin = problem.network, chain.plan, problem.network.origin[node]
    source, target = _pick_periods(network, chain, node)
    held, present = plan.slots[origin + source], plan.slots[origin + target]
    most = min(held, network.max_fraction[node] - present)
    if source == target or most <= 0:
        return False
    amount = _pick_amount(problem, chain, node, (source, target), most)
    if 0 < held - amount < _DUST or present + amount < _DUST:
        return False
    rise = 0.0
    for period, change in ((source, -amount), (target, amount)):
        rise += shift_loss(problem, plan.workload, node, period, change)
        rise += _moving_loss(network, chain, node, period, change)
    # Ties go against specks of work, which would only puzzle a planner.
    specks = _is_speck(held - amount) + _is_speck(present + amount)
    tie = _TIE * problem.banks.loss_unit
    if rise > (-tie if specks > _is_speck(held) + _is_speck(present) else tie):
        return False
    shift_workload(network, plan.workload, node, source, -amount)
    shift_workload(network, plan.workload, node, target, amount)
    plan.slots[origin + source], plan.slots[origin + target] = held - amount, present + amount
    first, last = min(-plan.edges[2 * node], target), max(plan.edges[2 * node + 1], target)
    trim_span(network, plan, node, first, last)
    return True


@part
def make_transfers(problem: Problem, chain: Chain, moves: int) -> None:
    draft = chain.draft
    for _ in range(moves):
        node = draft.picks[random_below(draft.random, chain.part.status[PICKS])]
        if not problem.network.is_marker[node]:
            draft.counts[TRANSFERS + 1] += _transfer(problem, chain, node)
    draft.counts[TRANSFERS] += moves
