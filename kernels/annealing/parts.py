"""Which nodes a trial frees: those around a place where the plan loses."""

import math

from ..cell_scores import loss_terms
from ..compiling import inline, part
from ..layout import Array, Cells
from ..randomness import random_below, random_bits, random_unit
from ..vectors import load4, total
from .markers import lateness_of
from .state import BEGIN, END, LANES, NODES, RESOURCES, Chain, Network, Part, Plan, Problem, Trial
from .windows import narrow_reach

_FOCUS_CHANCE = 0.7
_SAMPLES = 64
_HALVINGS = 24


@inline
def _loss_at(network: Network, cells: Cells, plan: Plan, node: int, period: int) -> float:
    """The node's part of the loss in the cells that it uses in this period."""
    if network.is_marker[node]:
        return lateness_of(network, plan.edges, node)
    loss, fraction = 0.0, plan.slots[network.origin[node] + period]
    for share in range(network.share_offsets[node], network.share_offsets[node + 1]):
        resource = network.share_resources[share]
        cell = resource * network.periods + period
        hours = fraction * network.share_hours[4 * share + 3]
        own = hours / max(plan.workload[4 * cell + 3], hours, 1e-300)
        loss += own * total(loss_terms(cells, resource, cell, load4(plan.workload, 4 * cell)))
    return loss


@inline
def _pick_centre(network: Network, cells: Cells, plan: Plan, random: Array) -> tuple[int, int]:
    """A node and one of its periods, mostly drawn by the root of the loss there."""
    centre, weights = (0, 0), 0.0
    for _ in range(_SAMPLES if random_unit(random) < _FOCUS_CHANCE else 1):
        node = random_below(random, network.node_count)
        length = plan.edges[2 * node] + plan.edges[2 * node + 1] + 1
        period = random_below(random, length) - plan.edges[2 * node]
        weight = math.sqrt(length * _loss_at(network, cells, plan, node, period)) + 1e-300
        weights += weight
        if random_unit(random) * weights <= weight:
            centre = node, period
    return centre


@inline
def _rank_nodes(problem: Problem, chain: Chain, project_distance: float) -> float:
    """Put each node's distance from a random centre in `keys`. Returns the greatest."""
    network, edges, random = problem.network, chain.kept.edges, chain.draft.random
    centre, period = _pick_centre(network, problem.cells, chain.kept, random)
    salt, farthest = random_bits(random) >> 32 | 1, 0.0
    for node in range(network.node_count):
        apart = (network.project[node] - network.project[centre]) * salt % 1009 / 1009
        blur = (apart * project_distance + random_unit(random)) * network.typical_length
        key = max(-edges[2 * node] - period, period - edges[2 * node + 1], 0) + blur
        chain.part.keys[node], farthest = key, max(farthest, key)
    return farthest


@inline
def _key_of_rank(keys: Array, count: int, rank: float, farthest: float) -> float:
    low, high = 0.0, farthest + 1
    for _ in range(_HALVINGS):
        middle, below = (low + high) / 2, 0
        for node in range(count):
            below += keys[node] <= middle
        low, high = (middle, high) if below < rank else (low, middle)
    return high


@inline
def _list_nodes(network: Network, part: Part, limit: float) -> None:
    """Those within the limit, and the markers that wait for them."""
    count = 0
    for node in range(network.node_count):
        if network.is_marker[node]:
            for link in range(network.link_offsets[2 * node], network.link_offsets[2 * node + 1]):
                part.keys[node] = min(part.keys[node], part.keys[network.links[link] >> 1])
        if part.keys[node] <= limit:
            part.nodes[count] = node
            count += 1
    part.status[NODES] = count


@inline
def _list_cells(problem: Problem, part: Part, edges: Array, lengths: float) -> None:
    """The resources that the part uses, and the periods that it may use, in whole vectors."""
    network = problem.network
    first, last, count = network.periods, 0, 0
    for index in range(part.status[NODES]):
        node = part.nodes[index]
        if not network.is_marker[node]:
            first, last = min(first, -edges[2 * node]), max(last, edges[2 * node + 1])
        for share in range(network.share_offsets[node], network.share_offsets[node + 1]):
            part.is_used[network.share_resources[share]] = 1
    for resource in range(problem.cells.resources):
        part.resources[count] = resource
        count += part.is_used[resource]
        part.is_used[resource] = 0
    room = int(min(lengths * network.typical_length, network.periods))
    part.status[RESOURCES] = count
    part.status[BEGIN] = max(first - room, 0) & -LANES
    part.status[END] = (min(last + 1 + room, network.periods) + LANES - 1) & -LANES


@inline
def _limit_reach(network: Network, part: Part, edges: Array, scratch: Array) -> None:
    for entry in range(2 * network.node_count):
        part.reach[entry] = scratch[entry] = edges[entry]
    for index in range(part.status[NODES]):
        back = 2 * part.nodes[index]
        part.reach[back], part.reach[back + 1] = network.bounds[back], network.bounds[back + 1]
        if not network.is_marker[back >> 1]:
            part.reach[back] = min(part.reach[back], -part.status[BEGIN])
            part.reach[back + 1] = min(part.reach[back + 1], part.status[END] - 1)
    narrow_reach(network, part.reach, scratch, part.nodes, part.status[NODES])


@part
def choose_part(problem: Problem, chain: Chain, trial: Trial) -> None:
    """Fill in the chain's part. This overwrites the draft's edges."""
    network, limit = problem.network, math.inf
    if trial.size < network.node_count:
        farthest = _rank_nodes(problem, chain, trial.project_distance)
        limit = _key_of_rank(chain.part.keys, network.node_count, trial.size, farthest)
    _list_nodes(network, chain.part, limit)
    _list_cells(problem, chain.part, chain.kept.edges, trial.room)
    _limit_reach(network, chain.part, chain.kept.edges, chain.draft.edges)
