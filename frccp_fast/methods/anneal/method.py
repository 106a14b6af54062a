"""The `anneal` method: rounds of three stages, from smooth and rough to exact."""

from functools import cached_property

import numpy as np

from frccp_fast.kernels.annealing.state import PUSHES, REFITS, TRANSFERS, Rows
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.population import Population
from frccp_fast.methods.anneal.rows import View, encode_rows, mean_view, point_views
from frccp_fast.methods.anneal.schedule import Cooling, K, Ramp, Round, rounds
from frccp_fast.methods.anneal.stages import DraftStage, ExactStage
from frccp_fast.methods.anneal.starts import stretched_start
from frccp_fast.methods.chains import Budget
from frccp_fast.methods.job import Acceptance, Job, Outcome
from frccp_fast.methods.monitor import StopReason
from frccp_fast.methods.registry import Method

_MOVE_KINDS = {"refit": REFITS, "push": PUSHES, "transfer": TRANSFERS}


class _Annealer:
    def __init__(self, job: Job) -> None:
        self.job = job
        population = self.population = Population(job)
        view = mean_view(job.arrays, population.cells, population.scale)
        self.mean_rows = encode_rows(job.arrays, [view], population.scale)
        self.random = np.random.default_rng(job.seed)
        self.budget = Budget(job)
        self.rounds_begun = 0

    @cached_property
    def point_views(self) -> list[View]:
        return point_views(self.job.arrays, self.population.cells, self.population.scale)

    @cached_property
    def point_rows(self) -> Rows:
        return encode_rows(self.job.arrays, self.point_views, self.population.scale)

    def run(self) -> StopReason:
        for current in rounds(self.job, self.random):
            self._begin_round()
            if (reason := self._run_round(current)) is not None:
                return reason
        return "time_limit"

    def _begin_round(self) -> None:
        population = self.population
        fresh = self.rounds_begun == 0 and self.job.start is None
        for chain in range(self.job.chains):
            start = stretched_start(self.job.arrays, self.random) if fresh else population.best
            population.set_draft(chain, start)
        population.export_drafts()
        self.rounds_begun += 1

    def _run_round(self, current: Round) -> StopReason | None:
        population = self.population
        if not self.job.objective.is_cost:
            return self._draft(self.mean_rows, current.cooling, current.mark(1 - K["RX"])) or (
                self.budget.spend(ExactStage(population, Ramp(K["RXT0"], K["RXT1"])), current.end)
            )
        fine = Cooling(
            Ramp(K["FT0"], K["FT1"]), Ramp(K["FS0"], K["FS1"]), Ramp(K["FM0"], K["FM1"]), K["FPU"]
        )
        if reason := self._draft(
            self.mean_rows, current.cooling, current.mark(1 - K["FINE"] - K["EXACT"])
        ):
            return reason
        prices, size = population.drafts.price, self.mean_rows.size
        weights = np.sqrt([view.weight for view in self.point_views])
        prices[:, : self.point_rows.size] = np.hstack([prices[:, :size] * w for w in weights])
        return self._draft(self.point_rows, fine, current.mark(1 - K["EXACT"])) or (
            self.budget.spend(ExactStage(population, Ramp(K["XT0"], K["XT1"])), current.end)
        )

    def _draft(self, rows: Rows, cooling: Cooling, until: float) -> StopReason | None:
        stage = DraftStage(self.population, rows, cooling)
        reason = self.budget.spend(stage, until)
        stage.finish()
        return reason


def _run(job: Job) -> Outcome:
    annealer = _Annealer(job)
    try:
        reason = annealer.run()
    except KeyboardInterrupt:
        reason = "interrupted"
    population = annealer.population
    counts = population.drafts.counts.sum(axis=0).tolist()
    return Outcome(
        population.best,
        reason,
        annealer.budget.moves,
        acceptance={kind: Acceptance(*counts[at : at + 2]) for kind, at in _MOVE_KINDS.items()},
        details={"rounds": annealer.rounds_begun},
    )


ANNEAL = Method(_run, AnnealParams)
