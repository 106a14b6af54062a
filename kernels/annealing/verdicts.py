"""How a trial ends: its plan is kept or taken back, by Metropolis' rule on the true loss."""

from ..compiling import inline, part
from ..layout import Array
from ..randomness import random_allowance
from .markers import bring_forward, lateness_of
from .plans import copy_node, hours_moved, moving_loss, stretch_loss
from .state import (
    BEGIN,
    END,
    NODES,
    RESOURCES,
    ROWS,
    TRIALS,
    Banks,
    Chain,
    Network,
    Part,
    Plan,
    Problem,
)

_ROUNDING = 1e-13


@part
def part_loss(problem: Problem, chain: Chain, plan: Plan) -> float:
    """The loss of all that the part can change."""
    part, loss = chain.part, 0.0
    for index in range(part.status[NODES]):
        bring_forward(problem.network, plan.edges, part.nodes[index])
        loss += lateness_of(problem.network, plan.edges, part.nodes[index])
        moved = hours_moved(problem.network, plan, part.nodes[index])
        loss += moving_loss(problem.network, moved, chain.kept)
    for index in range(part.status[RESOURCES]):
        resource = part.resources[index]
        loss += stretch_loss(problem, plan, resource, part.status[BEGIN], part.status[END])
    return loss


@inline
def _copy_part(network: Network, part: Part, source: Plan, target: Plan) -> None:
    for index in range(part.status[NODES]):
        copy_node(network, source, target, part.nodes[index])
    begin, end = part.status[BEGIN], min(part.status[END], network.periods)
    for index in range(part.status[RESOURCES]):
        row = part.resources[index] * network.periods
        for at in range(4 * (row + begin), 4 * (row + end)):
            target.workload[at] = source.workload[at]


@inline
def _copy_prices(banks: Banks, part: Part, source: Array, target: Array) -> None:
    for index in range(part.status[RESOURCES]):
        resource = part.resources[index]
        for row in range(ROWS * banks.offsets[resource], ROWS * banks.offsets[resource + 1]):
            for period in range(part.status[BEGIN], part.status[END]):
                target[row * banks.stride + period] = source[row * banks.stride + period]


@part
def judge(problem: Problem, chain: Chain, warmth: float) -> None:
    part = chain.part
    before = part_loss(problem, chain, chain.kept)
    is_kept = part_loss(problem, chain, chain.plan) < before * (
        1 - _ROUNDING + random_allowance(chain.draft.random, warmth)
    )
    source, target = (chain.plan, chain.kept) if is_kept else (chain.kept, chain.plan)
    _copy_part(problem.network, part, source, target)
    new, old = chain.draft.price, chain.draft.kept_price
    _copy_prices(problem.banks, part, new if is_kept else old, old if is_kept else new)
    for index in range(part.status[NODES]):
        chain.changed[part.nodes[index]] |= is_kept
    chain.draft.counts[TRIALS] += 1
    chain.draft.counts[TRIALS + 1] += is_kept
