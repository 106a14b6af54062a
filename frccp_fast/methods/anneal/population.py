"""The chains' arrays, and the best plan that any of them has held."""

import math

import numpy as np

from frccp_fast.kernels.annealing.drivers import export_plan
from frccp_fast.kernels.annealing.state import COUNTS, LANES, MOST_TOUCHED, Drafts, Plans
from frccp_fast.kernels.layout import chain_rows
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.methods.anneal.problem import Problem, problem_of
from frccp_fast.methods.job import Job
from frccp_fast.model.arrays import Floats, offsets_of, positions
from frccp_fast.scoring.encoding import slot_workload

_MOST_VIEWS = 5


class Population:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.problem = problem_of(job.arrays, job.beta, job.objective)
        self.plans = _new_plans(self.problem, job.chains, job.seed)
        self.drafts = _new_drafts(self.problem, self.plans)
        self.best, self.best_loss, self.price_level = job.arrays.earliest_slots(), math.inf, 1.0
        if job.start is not None:
            self._offer(job.start, slot_workload(job.arrays, job.start).ravel())

    def set_draft(self, chain: int, slots: Floats) -> None:
        """Begin a chain's draft anew from a plan, with no prices."""
        arrays, drafts = self.job.arrays, self.drafts
        first, last = arrays.spans(slots)
        offsets = offsets_of(last - first + 1)
        used = slots[positions(arrays.slot_origin + first, offsets)]
        drafts.fractions[chain] = drafts.price[chain] = drafts.target[chain] = 0
        drafts.fractions[chain, positions(self.problem.network.origin + first, offsets)] = used
        edges = drafts.edges[chain, : 2 * arrays.tasks]
        edges[0::2], edges[1::2] = -first, last

    def split_prices(self) -> None:
        """Let each point's row begin with its part of the price found for the mean."""
        found = self.drafts.price[:, : self.problem.mean_rows.size]
        parts = [found * math.sqrt(view.weight) for view in self.problem.point_views]
        self.drafts.price[:, : self.problem.point_rows.size] = np.hstack(parts)

    def export_drafts(self) -> None:
        problem = self.problem
        arguments = problem.tasks, problem.network, self.drafts, self.plans, problem.fixed_workload
        for chain in range(self.job.chains):
            export_plan(*arguments, chain)
        self.keep_best()

    def keep_best(self) -> None:
        for slots, workload in zip(self.plans.slots, self.plans.workload, strict=True):
            self._offer(slots[: len(self.best)], workload)

    def _offer(self, slots: Floats, workload: Floats) -> None:
        problem = self.problem
        loss = sum_loss(problem.cells, workload)
        if loss < self.best_loss:
            self.best = slots.copy()
            self.best_loss = loss if loss > problem.scale.negligible else 0.0
            self.price_level = problem.price_level.of(workload, self.best_loss)


def _new_plans(problem: Problem, chains: int, seed: int) -> Plans:
    arrays = problem.arrays
    plans = Plans(
        slots=chain_rows(chains, arrays.slot_offsets[-1], np.float64),
        workload=chain_rows(chains, len(problem.fixed_workload), np.float64),
        first=chain_rows(chains, arrays.tasks, np.int64),
        last=chain_rows(chains, arrays.tasks, np.int64),
        random=seeded_states(seed, chains),
        counts=chain_rows(chains, COUNTS, np.int64),
    )
    plans.first[:, : arrays.tasks] = plans.last[:, : arrays.tasks] = arrays.earliest
    return plans


def _new_drafts(problem: Problem, plans: Plans) -> Drafts:
    arrays, chains = problem.arrays, len(plans.slots)
    by_row = _MOST_VIEWS * problem.mean_rows.size + LANES
    return Drafts(
        fractions=chain_rows(chains, arrays.slot_offsets[-1] + LANES * arrays.tasks, np.float32),
        edges=chain_rows(chains, 2 * arrays.tasks, np.int64),
        excess=chain_rows(chains, by_row, np.float32),
        target=chain_rows(chains, by_row, np.float32),
        price=chain_rows(chains, by_row, np.float32),
        random=plans.random,
        counts=plans.counts,
        clock=chain_rows(chains, 2, np.int64),
        touched=chain_rows(chains, MOST_TOUCHED, np.int64),
        touched_edges=chain_rows(chains, 2 * MOST_TOUCHED, np.int64),
        touched_blocks=chain_rows(chains, 2 * MOST_TOUCHED, np.int64),
        is_touched=chain_rows(chains, arrays.tasks, np.uint8),
        pending=chain_rows(chains, MOST_TOUCHED, np.int64),
        saved=chain_rows(chains, problem.network.scratch_size, np.float32),
        wanted=chain_rows(chains, arrays.periods + LANES, np.float32),
        room=chain_rows(chains, arrays.periods + LANES, np.float32),
    )
