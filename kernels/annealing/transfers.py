"""Annealing by transfers: part of one task moves from one period to another."""

from typing import NamedTuple

from numba import prange

from ..compiling import inline, kernel, parallel_kernel
from ..deltas import shift_delta, shift_workload
from ..layout import Array, Cells, Slice, Tasks
from ..randomness import random_allowance, random_below, random_unit
from ..spans import borrow, borrow_row
from ..vectors import total

_DUST = 1e-7


class Chains(NamedTuple):
    slots: Array
    workload: Array
    first: Array
    last: Array
    random: Array
    accepted: Array


@inline
def _transfer(tasks: Tasks, cells: Cells, chain: Chains, temperature: float) -> None:
    task = random_below(chain.random, tasks.task_count)
    low, high, origin = tasks.earliest[task], tasks.latest[task], tasks.slot_origin[task]
    for link in range(tasks.predecessor_offsets[task], tasks.predecessor_offsets[task + 1]):
        low = max(low, chain.last[tasks.predecessors[link]] + 1)
    for link in range(tasks.successor_offsets[task], tasks.successor_offsets[task + 1]):
        high = min(high, chain.first[tasks.successors[link]] - 1)
    first, last = chain.first[task], chain.last[task]
    source = first + random_below(chain.random, last - first + 1)
    target = low + random_below(chain.random, high - low + 1)
    held = chain.slots[origin + source]
    amount = min(held, tasks.max_fraction[task] - chain.slots[origin + target])
    amount *= min(1.0, 2 * random_unit(chain.random)) ** 3
    if source == target or amount < _DUST or 0 < held - amount < _DUST:
        return
    delta = shift_delta(tasks, cells, chain.workload, task, source, -amount)
    delta += shift_delta(tasks, cells, chain.workload, task, target, amount)
    if total(delta) > random_allowance(chain.random, temperature):
        return
    shift_workload(tasks, chain.workload, task, source, -amount)
    shift_workload(tasks, chain.workload, task, target, amount)
    chain.slots[origin + source] -= amount
    chain.slots[origin + target] += amount
    first, last = min(first, target), max(last, target)
    while chain.slots[origin + first] == 0:
        first += 1
    while chain.slots[origin + last] == 0:
        last -= 1
    chain.first[task], chain.last[task] = first, last
    chain.accepted[0] += 1


@kernel
def advance_chain(
    tasks: Tasks, cells: Cells, chains: Chains, piece: Slice, temperature: float, index: int
) -> None:
    for _ in range((piece.moves + piece.chains - 1 - index) // piece.chains):
        _transfer(borrow(tasks), borrow(cells), borrow_row(chains, index), temperature)


@parallel_kernel
def advance_chains(
    tasks: Tasks, cells: Cells, chains: Chains, piece: Slice, temperature: float, count: int
) -> None:
    for index in prange(count):
        advance_chain(tasks, cells, chains, piece, temperature, index)
