"""Where a chain begins."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays


def stretched_start(arrays: InstanceArrays, random: np.random.Generator) -> Floats:
    """Each project stretched over its whole window, with every task at its fastest.

    A task uses the same part of its slack as the part of its longest chain that lies before it.
    That part never falls along a chain, so the precedences hold.
    """
    lengths = arrays.min_periods
    _, leaders, project = np.unique(arrays.project, return_index=True, return_inverse=True)
    before = arrays.earliest - np.minimum.reduceat(arrays.earliest, leaders)[project]
    after = np.maximum.reduceat(arrays.latest, leaders)[project] - arrays.latest
    within = random.uniform(0.01, 0.99, arrays.tasks) * lengths
    slack = arrays.latest - arrays.earliest + 1 - lengths
    delay = (before + within) / (before + lengths + after) * (slack + 1)
    first = arrays.earliest + delay.astype(np.int64)
    return arrays.even_slots(first, first + lengths - 1)
