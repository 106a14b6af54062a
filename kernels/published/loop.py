"""The annealing loop: iterations of η neighbours, under a temperature that falls in steps."""

import math
from typing import NamedTuple

from ..compiling import inline, kernel
from ..layout import Array, Cells, Slice, Tasks
from ..randomness import random_unit
from ..spans import borrow, borrow_row
from ..totals import add_workload, sum_loss
from .moves import try_move
from .selection import schedule_move, window_move
from .state import VERDICTS, Chains, Judge


class Scheme(NamedTuple):
    fixed_workload: Array  # fours, by cell
    guided_share: float
    literal: bool
    growing: bool  # whether η grows, as in SA2
    first_temperature: float
    cooling: float  # the factor from one temperature to the next
    last_step: int  # the steps from the first temperature to the last
    iterations_per_step: float  # the paper's N_s


@inline
def _temperature(scheme: Scheme, iteration: int) -> float:
    step = min(iteration // scheme.iterations_per_step, scheme.last_step)
    return scheme.first_temperature * scheme.cooling**step


@inline
def _next_iteration(scheme: Scheme, chain: Chains) -> None:
    chain.iterations[0] += 1
    if scheme.growing:
        chain.neighbours[0] += math.exp(1 / chain.neighbours[0])
    chain.untried[0] = int(chain.neighbours[0])


@inline
def _keep_best(tasks: Tasks, chain: Chains) -> None:
    """Step 4. It copies only the tasks that have changed since the best plan before."""
    for entry in range(chain.unsaved_count[0]):
        task = chain.unsaved[entry]
        chain.is_unsaved[task] = 0
        origin = tasks.slot_origin[task]
        for slot in range(origin + tasks.earliest[task], origin + tasks.latest[task] + 1):
            chain.best_slots[slot] = chain.slots[slot]
    chain.unsaved_count[0] = 0
    chain.best_loss[0] = chain.loss[0]


@inline
def _anneal(tasks: Tasks, cells: Cells, chain: Chains, scheme: Scheme, moves: int) -> None:
    temperature = _temperature(scheme, chain.iterations[0])
    for _ in range(moves):
        guided = random_unit(chain.random) < scheme.guided_share
        if chain.proposals[0] & 1:
            move = window_move(tasks, chain, guided)
        else:
            move = schedule_move(tasks, cells, chain, guided)
        verdict = try_move(tasks, cells, chain, move, Judge(temperature, scheme.literal))
        chain.verdicts[len(VERDICTS) * move.kind + verdict] += 1
        if chain.loss[0] < chain.best_loss[0]:
            _keep_best(tasks, chain)
        chain.untried[0] -= 1
        if chain.untried[0] == 0:
            _next_iteration(scheme, chain)
            temperature = _temperature(scheme, chain.iterations[0])


@kernel
def advance_chain(
    tasks: Tasks, cells: Cells, chains: Chains, scheme: Scheme, piece: Slice, index: int
) -> None:
    chain, workload = borrow_row(chains, index), chains.workload[index]
    # Each slice starts from a fresh workload and loss, so that rounding does not pile up.
    for at in range(len(scheme.fixed_workload)):
        workload[at] = scheme.fixed_workload[at]
    add_workload(tasks, chains.slots[index], workload)
    chain.loss[0] = sum_loss(cells, workload)
    moves = (piece.moves + piece.chains - 1 - index) // piece.chains
    _anneal(borrow(tasks), borrow(cells), chain, scheme, moves)
