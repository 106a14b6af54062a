"""Step 1: the first windows and plan, and chains that hold them."""

import numpy as np
from numpy.typing import ArrayLike

from frccp_fast.kernels.layout import Array, chain_rows
from frccp_fast.kernels.published.state import MOVES, VERDICTS, Chains
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_numbers


def window_ends(arrays: InstanceArrays, starts: Ints) -> Ints:
    """Each window runs until the first of its task's successors starts, or to the deadline."""
    ends = arrays.latest.copy()
    np.minimum.at(ends, arrays.predecessors, starts[row_numbers(arrays.predecessor_offsets)] - 1)
    return ends


def uniform_start(arrays: InstanceArrays) -> Floats:
    return arrays.even_slots(arrays.earliest, window_ends(arrays, arrays.earliest))


def new_chains(
    arrays: InstanceArrays, slots: Floats, neighbours: float, seed: int, count: int
) -> Chains:
    """Chains that hold a feasible plan, in windows that start with its tasks' first work."""

    def rows(first: ArrayLike) -> Array:
        row = np.atleast_1d(first)
        result = chain_rows(count, len(row), row.dtype)
        result[:, : len(row)] = row
        return result

    starts, _ = arrays.spans(slots)
    by_task = np.zeros(arrays.tasks, np.int64)
    return Chains(
        slots=rows(slots),
        workload=rows(arrays.fixed_workload.ravel()),
        start=rows(starts),
        end=rows(window_ends(arrays, starts)),
        loss=rows(0.0),
        movers=rows(by_task),
        emptied=rows(by_task),
        gains=rows(np.zeros(arrays.tasks)),
        widened=rows(by_task),
        best_slots=rows(slots),
        best_loss=rows(np.inf),
        unsaved=rows(by_task),
        unsaved_count=rows(0),
        is_unsaved=rows(by_task),
        proposals=rows(0),
        iterations=rows(0),
        neighbours=rows(float(neighbours)),
        untried=rows(int(neighbours)),
        verdicts=rows([0] * len(MOVES) * len(VERDICTS)),
        random=seeded_states(seed, count),
    )


def verdict_counts(chains: Chains) -> Ints:
    """(moves, verdicts), over all chains."""
    shape = len(MOVES), len(VERDICTS)
    return chains.verdicts[:, : shape[0] * shape[1]].sum(axis=0).reshape(shape)
