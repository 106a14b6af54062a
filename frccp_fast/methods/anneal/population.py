"""The chains' arrays, and the best plan that any of them has held."""

import numpy as np
from numpy.typing import DTypeLike

from frccp_fast.kernels.annealing.drivers import export_plan
from frccp_fast.kernels.annealing.state import (
    COUNTS,
    LANES,
    MOST_TOUCHED,
    Drafts,
    Network,
    Plans,
)
from frccp_fast.kernels.layout import Array, chain_rows
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.methods.anneal.scale import scale_of
from frccp_fast.methods.job import Job
from frccp_fast.model.arrays import Floats, InstanceArrays, offsets_of, positions, row_numbers
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, in_fours, slot_workload

_MOST_VIEWS = 5
_ROUNDING = 1e-13  # of a loss, as a part of what all the work would lose above capacity


def encode_network(arrays: InstanceArrays) -> Network:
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


class Population:
    def __init__(self, job: Job) -> None:
        self.job = job
        arrays = self.arrays = job.arrays
        self.tasks = encode_tasks(arrays)
        self.cells = encode_cells(arrays, job.beta, job.objective)
        self.network = encode_network(arrays)
        self.scale = scale_of(arrays, self.cells)
        self._fixed_workload = in_fours(arrays.fixed_workload)
        random, counts = seeded_states(job.seed, job.chains), self._rows(COUNTS, np.int64)
        self.drafts = self._new_drafts(random, counts)
        self.plans = Plans(
            slots=self._rows(arrays.slot_offsets[-1], np.float64),
            workload=self._rows(len(self._fixed_workload), np.float64),
            first=self._rows(arrays.tasks, np.int64),
            last=self._rows(arrays.tasks, np.int64),
            random=random,
            counts=counts,
        )
        self.plans.first[:, : arrays.tasks] = self.plans.last[:, : arrays.tasks] = arrays.earliest
        self.best = arrays.earliest_slots() if job.start is None else job.start
        self.best_loss = sum_loss(self.cells, slot_workload(arrays, self.best).ravel())

    def _rows(self, size: int, dtype: DTypeLike) -> Array:
        return chain_rows(self.job.chains, size, dtype)

    def _new_drafts(self, random: Array, counts: Array) -> Drafts:
        arrays = self.arrays
        by_row = _MOST_VIEWS * arrays.resources * (arrays.periods + LANES) + LANES
        return Drafts(
            fractions=self._rows(arrays.slot_offsets[-1] + LANES * arrays.tasks, np.float32),
            edges=self._rows(2 * arrays.tasks, np.int64),
            excess=self._rows(by_row, np.float32),
            target=self._rows(by_row, np.float32),
            price=self._rows(by_row, np.float32),
            random=random,
            counts=counts,
            clock=self._rows(2, np.int64),
            touched=self._rows(MOST_TOUCHED, np.int64),
            touched_edges=self._rows(2 * MOST_TOUCHED, np.int64),
            touched_blocks=self._rows(2 * MOST_TOUCHED, np.int64),
            is_touched=self._rows(arrays.tasks, np.uint8),
            pending=self._rows(MOST_TOUCHED, np.int64),
            saved=self._rows(self.network.scratch_size, np.float32),
            wanted=self._rows(arrays.periods + LANES, np.float32),
            room=self._rows(arrays.periods + LANES, np.float32),
        )

    def set_draft(self, chain: int, slots: Floats) -> None:
        first, last = self.arrays.spans(slots)
        offsets = offsets_of(last - first + 1)
        fractions = self.drafts.fractions[chain]
        fractions[:] = 0
        used = positions(self.arrays.slot_origin + first, offsets)
        fractions[positions(self.network.origin + first, offsets)] = slots[used]
        self.drafts.edges[chain, : 2 * len(first)] = np.stack((-first, last), axis=1).ravel()
        self.drafts.price[chain] = self.drafts.target[chain] = 0

    def export_drafts(self) -> None:
        for chain in range(self.job.chains):
            export_plan(
                self.tasks, self.network, self.drafts, self.plans, self._fixed_workload, chain
            )
        self.keep_best()

    def keep_best(self) -> None:
        losses = [sum_loss(self.cells, workload) for workload in self.plans.workload]
        chain = int(np.argmin(losses))
        if losses[chain] < self.best_loss:
            self.best = self.plans.slots[chain, : len(self.best)].copy()
            self.best_loss = losses[chain]
        if self.best_loss < _ROUNDING * self.scale.loss * self.arrays.tasks:
            self.best_loss = 0.0
