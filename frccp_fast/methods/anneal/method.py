"""The `anneal` method."""

import numpy as np

from frccp_fast.kernels.annealing.transfers import Chains, advance_chain, advance_chains
from frccp_fast.kernels.layout import Slice, chain_rows
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.chains import ChainKernels, drive
from frccp_fast.methods.job import Acceptance, Job, Outcome
from frccp_fast.methods.registry import Method
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, slot_workload

_KERNELS = ChainKernels(advance_chain, advance_chains)


class _Search:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.tasks = encode_tasks(job.arrays)
        self.cells = encode_cells(job.arrays, job.beta, job.objective)
        self.best = job.arrays.earliest_slots() if job.start is None else job.start
        workload = slot_workload(job.arrays, self.best).ravel()
        self.loss = sum_loss(self.cells, workload)
        self.scale = 0.05 * self.loss / job.arrays.tasks
        rows = []
        for values in (self.best, workload, *job.arrays.spans(self.best)):
            rows.append(chain_rows(job.chains, len(values), values.dtype))
            rows[-1][:, : len(values)] = values
        rows += [seeded_states(job.seed, job.chains), chain_rows(job.chains, 1, np.int64)]
        self.chains = Chains(*rows)

    def advance(self, piece: Slice) -> None:
        hot, cold = self.job.params.start_temperature, self.job.params.end_temperature
        temperature = self.scale * hot * (cold / hot) ** piece.done_after
        _KERNELS.advance(self.job, self.tasks, self.cells, self.chains, piece, temperature)
        for slots, workload in zip(self.chains.slots, self.chains.workload, strict=True):
            if (loss := sum_loss(self.cells, workload)) < self.loss:
                self.loss, self.best = loss, slots[: len(self.best)].copy()

    def best_loss(self) -> float:
        return self.loss


def _run(job: Job) -> Outcome:
    search = _Search(job)
    reason, moves = drive(job, search)
    acceptance = {"transfer": Acceptance(moves, int(search.chains.accepted[:, 0].sum()))}
    return Outcome(search.best, reason, moves, acceptance=acceptance)


ANNEAL = Method(_run, AnnealParams)
