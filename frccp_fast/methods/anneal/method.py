"""The `anneal` method: rounds that go from a smooth, rough view of the loss to the exact one."""

from functools import cached_property

import numpy as np

from frccp_fast.kernels.annealing.state import PUSHES, REFITS, TRANSFERS, Rows
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.population import Population
from frccp_fast.methods.anneal.rows import encode_rows
from frccp_fast.methods.anneal.schedule import SETTLING, Cooling, Ramp, Round, rounds
from frccp_fast.methods.anneal.stages import DraftStage, ExactStage
from frccp_fast.methods.anneal.starts import stretched_start
from frccp_fast.methods.anneal.views import View, mean_view, point_views
from frccp_fast.methods.chains import Budget
from frccp_fast.methods.job import Acceptance, Job, Outcome
from frccp_fast.methods.monitor import StopReason
from frccp_fast.methods.registry import Method

_MOVE_KINDS = {"refit": REFITS, "push": PUSHES, "transfer": TRANSFERS}

# Where in a round its stages end.
_SHAPED, _SETTLED = 0.8, 0.98
# Settling sees only the costs. Past this share of robustness, transfers do its work.
_MOST_ROBUST_SHARE_TO_SETTLE = 0.05
_SETTLED_TRANSFERS = Ramp(1e-4, 1e-6)
_UNSETTLED_TRANSFERS = Ramp(0.05, 3e-4)


class _Annealer:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.population = Population(job)
        self.scale = self.population.scale
        view = mean_view(job.arrays, self.population.cells, self.scale)
        self.mean_rows = encode_rows(job.arrays, [view], self.scale)
        self.random = np.random.default_rng(job.seed)
        self.budget = Budget(job)
        self.rounds_begun = 0

    @cached_property
    def point_views(self) -> list[View]:
        return point_views(self.population.cells, self.scale)

    @cached_property
    def point_rows(self) -> Rows:
        return encode_rows(self.job.arrays, self.point_views, self.scale)

    def run(self) -> StopReason:
        for current in rounds(self.job, self.scale.robust_share, self.random):
            if reason := self._shape(current) or self._finish(current):
                return reason
        return "time_limit"

    def _shape(self, current: Round) -> StopReason | None:
        """Choose the windows, seeing only each cell's mean load."""
        self.rounds_begun += 1
        population, arrays = self.population, self.job.arrays
        for chain in range(self.job.chains):
            start = stretched_start(arrays, self.random) if current.fresh else population.best
            population.set_draft(chain, start)
        population.export_drafts()
        return self._draft(self.mean_rows, current.cooling, current.mark(_SHAPED))

    def _finish(self, current: Round) -> StopReason | None:
        if self.scale.robust_share > _MOST_ROBUST_SHARE_TO_SETTLE:
            return self._transfer(_UNSETTLED_TRANSFERS, current.end)
        self._split_prices()
        settling = self._draft(self.point_rows, SETTLING, current.mark(_SETTLED))
        return settling or self._transfer(_SETTLED_TRANSFERS, current.end)

    def _split_prices(self) -> None:
        """Let each point's row begin with its part of the price found for the mean."""
        prices = self.population.drafts.price
        found = prices[:, : self.mean_rows.size]
        parts = [found * np.sqrt(view.weight) for view in self.point_views]
        prices[:, : self.point_rows.size] = np.hstack(parts)

    def _draft(self, rows: Rows, cooling: Cooling, until: float) -> StopReason | None:
        stage = DraftStage(self.population, rows, cooling)
        reason = self.budget.spend(stage, until)
        stage.export()
        return reason

    def _transfer(self, temperature: Ramp, until: float) -> StopReason | None:
        return self.budget.spend(ExactStage(self.population, temperature), until)


def _run(job: Job) -> Outcome:
    annealer = _Annealer(job)
    try:
        reason = annealer.run()
    except KeyboardInterrupt:
        reason = "interrupted"
    counts = annealer.population.drafts.counts.sum(axis=0).tolist()
    return Outcome(
        annealer.population.best,
        reason,
        annealer.budget.moves,
        acceptance={kind: Acceptance(*counts[at : at + 2]) for kind, at in _MOVE_KINDS.items()},
        details={"rounds": annealer.rounds_begun, "loss_unit": annealer.scale.loss},
    )


ANNEAL = Method(_run, AnnealParams)
