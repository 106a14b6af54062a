"""Where a chain begins."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays


class Stretching:
    """Plans that stretch each project over its whole window, with every task at its fastest.

    A task uses the same part of its slack as the part of its longest chain that lies before it.
    That part never falls along a chain, so the precedences hold.
    """

    def __init__(self, arrays: InstanceArrays) -> None:
        self._arrays = arrays
        _, leaders, project = np.unique(arrays.project, return_index=True, return_inverse=True)
        self._before = arrays.earliest - np.minimum.reduceat(arrays.earliest, leaders)[project]
        after = np.maximum.reduceat(arrays.latest, leaders)[project] - arrays.latest
        places = arrays.latest - arrays.earliest + 2 - arrays.min_periods
        self._stretch = places / (self._before + arrays.min_periods + after)

    def draw(self, random: np.random.Generator) -> Floats:
        arrays = self._arrays
        within = random.uniform(0.01, 0.99, arrays.tasks) * arrays.min_periods
        first = arrays.earliest + ((self._before + within) * self._stretch).astype(np.int64)
        return arrays.even_slots(first, first + arrays.min_periods - 1)
