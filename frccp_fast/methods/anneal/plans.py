"""The annealer's plans and chains: making them, and going from and to an instance's slots."""

import math

import numpy as np

from frccp_fast.kernels.annealing.state import (
    COUNTS,
    LANES,
    MOST_TOUCHED,
    PICKS_A_NODE,
    ROWS,
    STATUS,
    Chain,
    Draft,
    Network,
    Part,
    Plan,
    Problem,
)
from frccp_fast.kernels.layout import Array, chain_rows
from frccp_fast.methods.anneal.network import slot_offsets
from frccp_fast.methods.anneal.nodes import Nodes
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.progress import row_of


def _zeros(size: int, dtype: type) -> Array:
    """No two chains' arrays share a cache line."""
    return chain_rows(1, size, dtype)[0]


def empty_plan(network: Network) -> Plan:
    """It has no work yet, and loses all."""
    edges = _zeros(2 * network.node_count, np.int32)
    edges[0 : 2 * network.node_count : 2] = network.bounds[0::2]
    edges[1 : 2 * network.node_count : 2] = -network.bounds[0::2]
    slots = _zeros(slot_offsets(network)[-1], np.float64)
    return Plan(slots, edges, _zeros(len(network.fixed_workload), np.float64), np.full(2, math.inf))


def new_chain(problem: Problem, random: Array) -> Chain:
    network, nodes, resources = problem.network, problem.network.node_count, problem.cells.resources
    rows = ROWS * len(problem.banks.size)
    part = Part(
        status=_zeros(STATUS, np.int64),
        nodes=_zeros(nodes, np.int32),
        resources=_zeros(resources, np.int32),
        reach=_zeros(2 * nodes, np.int32),
        keys=_zeros(nodes, np.float64),
        is_used=_zeros(resources, np.uint8),
    )
    kept = empty_plan(network)
    draft = Draft(
        fractions=_zeros(len(kept.slots), np.float32),
        edges=_zeros(2 * nodes, np.int32),
        reach=part.reach,
        excess=_zeros(rows * problem.banks.stride, np.float32),
        target=_zeros(rows * problem.banks.stride, np.float32),
        price=_zeros(rows * problem.banks.stride, np.float32),
        kept_price=_zeros(rows * problem.banks.stride, np.float32),
        caps=_zeros(rows, np.float32),
        pressure=_zeros(nodes, np.float32),
        picks=_zeros(PICKS_A_NODE * nodes, np.int32),
        random=random,
        counts=_zeros(COUNTS, np.int64),
        touched=_zeros(MOST_TOUCHED, np.int32),
        touched_edges=_zeros(2 * MOST_TOUCHED, np.int32),
        touched_blocks=_zeros(2 * MOST_TOUCHED, np.int32),
        is_touched=_zeros(nodes, np.uint8),
        pending=_zeros(MOST_TOUCHED, np.int32),
        saved=_zeros(network.scratch_size, np.float32),
        wanted=_zeros(network.periods + LANES, np.float32),
        room=_zeros(network.periods + LANES, np.float32),
    )
    draft.pressure[:] = 1
    return Chain(kept, empty_plan(network), _zeros(nodes, np.uint8), part, draft)


def hold_earliest(network: Network, plan: Plan) -> None:
    """Fill an empty plan with every node as early and as fast as it can be."""
    working = np.flatnonzero(network.is_marker == 0)
    lengths = network.min_periods[working]
    fractions = np.repeat(1 / lengths, lengths)
    _hold(network, plan, working, (-network.bounds[2 * working], offsets_of(lengths), fractions))


def hold_start(
    arrays: InstanceArrays, nodes: Nodes, network: Network, plan: Plan, start: Floats
) -> None:
    """Fill an empty plan. Work in a period that two stages share moves a little earlier."""
    uncut = np.flatnonzero((nodes.task >= 0) & (nodes.part == 1))
    first, last = (ends[nodes.task[uncut]] for ends in arrays.spans(start))
    offsets = offsets_of(last - first + 1)
    fractions = start[positions(arrays.slot_origin[nodes.task[uncut]] + first, offsets)]
    _hold(network, plan, uncut, (first, offsets, fractions))
    for node in np.flatnonzero(nodes.part < 1).tolist():
        task, pace = nodes.task[node], network.max_fraction[node]
        row = row_of(arrays, start, task)
        begin, stage = _stage_of(row, nodes.done_before[node], nodes.part[node], pace)
        span = np.array([arrays.earliest[task] + begin]), np.array([0, len(stage)]), stage
        _hold(network, plan, np.array([node]), span)


def _stage_of(row: Floats, before: float, part: float, pace: float) -> tuple[int, Floats]:
    """The first period and the fractions of one stage of a task's row."""
    used = np.flatnonzero(row)
    sums = row[: used[-1]].cumsum()
    first = int(sums.searchsorted(before + TOLERANCE, "right") if before else used[0])
    last = used[-1]
    if before + part < 1:
        next_first = sums.searchsorted(before + part + TOLERANCE, "right")
        last = max(min(next_first - 1, sums.searchsorted(before + part - TOLERANCE)), first)
    done = (np.append(sums, 1.0)[first : last + 1] - before) / part
    done = np.clip(np.maximum(done, 1 - pace * np.arange(last - first, -1, -1)), 0.0, 1.0)
    return first, np.minimum(np.diff(done, prepend=0.0), pace)


def _hold(network: Network, plan: Plan, nodes: Ints, spans: tuple[Ints, Ints, Floats]) -> None:
    first, offsets, fractions = spans
    plan.slots[positions(network.origin[nodes] + first, offsets)] = fractions
    plan.edges[2 * nodes] = -first
    plan.edges[2 * nodes + 1] = first + np.diff(offsets) - 1


def slots_of(arrays: InstanceArrays, nodes: Nodes, network: Network, plan: Plan) -> Floats:
    working = np.flatnonzero(nodes.task >= 0)
    first = -plan.edges[2 * working]
    offsets = offsets_of(plan.edges[2 * working + 1] - first + 1)
    owner, periods = working[row_numbers(offsets)], positions(first, offsets)
    slots = np.zeros(arrays.slot_offsets[-1])
    fractions = plan.slots[network.origin[owner] + periods] * nodes.part[owner]
    slots[arrays.slot_origin[nodes.task[owner]] + periods] = fractions
    return slots
