"""All that the annealer derives from an instance and an objective, and never changes."""

from functools import cached_property, lru_cache

import numpy as np

from frccp_fast.kernels.annealing.state import LANES, MOST_TOUCHED, Network, Rows
from frccp_fast.methods.anneal.rows import encode_rows
from frccp_fast.methods.anneal.scale import PriceLevel, scale_of
from frccp_fast.methods.anneal.starts import Stretching
from frccp_fast.methods.anneal.views import View, mean_view, point_views
from frccp_fast.model.arrays import InstanceArrays, offsets_of, row_numbers
from frccp_fast.model.scores import Objective
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, in_fours


class Problem:
    def __init__(self, arrays: InstanceArrays, beta: float, objective: Objective) -> None:
        self.arrays = arrays
        self.tasks = encode_tasks(arrays)
        self.cells = encode_cells(arrays, beta, objective)
        self.fixed_workload = in_fours(arrays.fixed_workload)
        self.network = _encode_network(arrays)
        self.stretching = Stretching(arrays)
        self.scale = scale_of(arrays, self.cells)
        self.price_level = PriceLevel(self.cells)
        view = mean_view(arrays, self.cells, self.scale)
        self.mean_rows = encode_rows(arrays, [view], self.scale)

    @cached_property
    def point_views(self) -> list[View]:
        return point_views(self.cells, self.scale)

    @cached_property
    def point_rows(self) -> Rows:
        return encode_rows(self.arrays, self.point_views, self.scale)


# Sweeps solve one instance many times over, and this is a large part of a short run.
problem_of = lru_cache(maxsize=4)(Problem)


def _encode_network(arrays: InstanceArrays) -> Network:
    before, after = row_numbers(arrays.predecessor_offsets), row_numbers(arrays.successor_offsets)
    owners = np.concatenate((2 * before, 2 * after + 1))
    facing = np.concatenate((2 * arrays.predecessors + 1, 2 * arrays.successors))
    return Network(
        task_count=arrays.tasks,
        scratch_size=4 * arrays.periods + 2 * LANES * MOST_TOUCHED,
        bounds=np.stack((-arrays.earliest, arrays.latest), axis=1).ravel(),
        link_offsets=offsets_of(np.bincount(owners, minlength=2 * arrays.tasks)),
        links=facing[np.argsort(owners, kind="stable")].astype(np.int32),
        min_periods=arrays.min_periods,
        max_fraction=arrays.max_fraction.astype(np.float32),
        # The gap lets a vector run past the end of one window without entering the next.
        origin=arrays.slot_origin + LANES * np.arange(arrays.tasks),
        lane_numbers=np.arange(LANES, dtype=np.float32),
    )
