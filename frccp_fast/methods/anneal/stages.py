"""The two kinds of stage in a round, each as a search that the chain driver can run."""

from frccp_fast.kernels.annealing import drivers
from frccp_fast.kernels.annealing.state import Climate, Rows
from frccp_fast.kernels.layout import Slice
from frccp_fast.methods.anneal.population import Population
from frccp_fast.methods.anneal.schedule import Cooling, Ramp
from frccp_fast.methods.chains import advance_chains

_SWEEPS_BETWEEN_PRICINGS = 1.5
# Work on the whole plan waits until the moves have cost many times as much.
_MOST_CELLS_PRICED_A_MOVE = 16
_INTERVALS_BETWEEN_EXPORTS = 10


class _Stage:
    def __init__(self, population: Population) -> None:
        self.population = population

    def best_loss(self) -> float:
        return self.population.best_loss


class DraftStage(_Stage):
    """Refits and pushes against the smoothed loss of some rows."""

    def __init__(self, population: Population, rows: Rows, cooling: Cooling) -> None:
        super().__init__(population)
        self._rows, self._cooling = rows, cooling
        self._interval = max(
            int(_SWEEPS_BETWEEN_PRICINGS * population.job.arrays.tasks),
            rows.size // _MOST_CELLS_PRICED_A_MOVE,
        )
        self._unexported = 0
        population.drafts.clock[:] = 0

    def advance(self, piece: Slice) -> None:
        population = self.population
        arguments = population.problem.network, self._rows, population.drafts, self._climate(piece)
        self._unexported += piece.moves
        advance_chains(population.job, drivers.advance_draft, *arguments, piece)
        if self._unexported >= _INTERVALS_BETWEEN_EXPORTS * self._interval * piece.chains:
            self.export()

    def export(self) -> None:
        if self._unexported:
            self._unexported = 0
            self.population.export_drafts()

    def _climate(self, piece: Slice) -> Climate:
        temperature, softness, margin, push_share = self._cooling
        return Climate(
            temperature_from=temperature.at(piece.done_before),
            temperature_to=temperature.at(piece.done_after),
            stiffness_from=self.population.price_level / softness.at(piece.done_before),
            stiffness_to=self.population.price_level / softness.at(piece.done_after),
            margin=margin.at(piece.done_after),
            push_share=push_share,
            pricing_interval=self._interval,
        )


class ExactStage(_Stage):
    """Transfers against the true loss, in double precision."""

    def __init__(self, population: Population, temperature: Ramp) -> None:
        super().__init__(population)
        self._temperature = temperature

    def advance(self, piece: Slice) -> None:
        population = self.population
        problem = population.problem
        temperature = self._temperature.at(piece.done_after) * problem.scale.loss
        arguments = problem.tasks, problem.cells, population.plans, temperature
        advance_chains(population.job, drivers.advance_plan, *arguments, piece)
        population.keep_best()
