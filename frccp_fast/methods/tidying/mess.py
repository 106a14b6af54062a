"""How untidy a plan is."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.tidying.state import SLIVER
from frccp_fast.model.arrays import Floats, InstanceArrays


class Mess(NamedTuple):
    pieces: int
    slivers: int
    breaks: int

    @classmethod
    def of(cls, arrays: InstanceArrays, slots: Floats) -> "Mess":
        used = np.flatnonzero(slots > 0)
        tasks = arrays.slot_offsets.searchsorted(used, "right") - 1
        slivers = slots[used] < SLIVER * arrays.max_fraction[tasks]
        breaks = (tasks[1:] == tasks[:-1]) & (used[1:] > used[:-1] + 1)
        return cls(len(used), int(np.count_nonzero(slivers)), int(np.count_nonzero(breaks)))
