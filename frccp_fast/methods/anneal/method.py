"""The `anneal` method: rounds that go from a smooth, rough view of the loss to the exact one."""

import numpy as np

from frccp_fast.kernels.annealing.state import PUSHES, REFITS, TRANSFERS, Rows
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.population import Population
from frccp_fast.methods.anneal.schedule import SETTLING, Cooling, Ramp, Round, rounds
from frccp_fast.methods.anneal.stages import DraftStage, ExactStage
from frccp_fast.methods.chains import Budget
from frccp_fast.methods.job import Acceptance, Found, Job
from frccp_fast.methods.monitor import StopReason
from frccp_fast.methods.registry import Method

_MOVE_KINDS = {"refit": REFITS, "push": PUSHES, "transfer": TRANSFERS}

# Where in a round its stages end.
_SHAPED, _SETTLED = 0.8, 0.98
# Settling sees only the costs. Past this share of robustness, transfers do its work.
_MOST_ROBUST_SHARE_TO_SETTLE = 0.05
_SETTLED_TRANSFERS = Ramp(1e-14, 1e-14)  # warm enough only to take a rounding error for a tie
_UNSETTLED_TRANSFERS = Ramp(0.05, 3e-4)


class _Annealer:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.population = Population(job)
        self.problem = self.population.problem
        self.random = np.random.default_rng(job.seed)
        self.budget = Budget(job)
        self.rounds_begun = 0

    def run(self) -> StopReason:
        for current in rounds(self.job, self.problem.scale.robust_share, self.random):
            if reason := self._shape(current) or self._finish(current):
                return reason
        return "time_limit"

    def _shape(self, current: Round) -> StopReason | None:
        """Choose the windows, seeing only each cell's mean load."""
        self.rounds_begun += 1
        population, stretching = self.population, self.problem.stretching
        for chain in range(self.job.chains):
            start = stretching.draw(self.random) if current.fresh else population.best
            population.set_draft(chain, start)
        population.export_drafts()
        return self._draft(self.problem.mean_rows, current.cooling, current.mark(_SHAPED))

    def _finish(self, current: Round) -> StopReason | None:
        if self.problem.scale.robust_share > _MOST_ROBUST_SHARE_TO_SETTLE:
            return self._transfer(_UNSETTLED_TRANSFERS, current.end)
        self.population.split_prices()
        settling = self._draft(self.problem.point_rows, SETTLING, current.mark(_SETTLED))
        return settling or self._transfer(_SETTLED_TRANSFERS, current.end)

    def _draft(self, rows: Rows, cooling: Cooling, until: float) -> StopReason | None:
        stage = DraftStage(self.population, rows, cooling)
        reason = self.budget.spend(stage, until)
        stage.export()
        return reason

    def _transfer(self, temperature: Ramp, until: float) -> StopReason | None:
        return self.budget.spend(ExactStage(self.population, temperature), until)


def _run(job: Job) -> Found:
    annealer = _Annealer(job)
    try:
        reason = annealer.run()
    except KeyboardInterrupt:
        reason = "interrupted"
    counts = annealer.population.drafts.counts.sum(axis=0).tolist()
    return Found(
        annealer.population.best,
        reason,
        annealer.budget.moves,
        acceptance={kind: Acceptance(*counts[at : at + 2]) for kind, at in _MOVE_KINDS.items()},
        details={"rounds": annealer.rounds_begun, "loss_unit": annealer.problem.scale.loss},
    )


ANNEAL = Method(_run, AnnealParams)
