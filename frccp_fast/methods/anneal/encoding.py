"""All that the annealer derives from an instance and an objective, and never changes."""

from functools import cached_property, lru_cache

from frccp_fast.kernels.annealing.state import Problem
from frccp_fast.kernels.layout import Cells
from frccp_fast.methods.anneal.banks import closed_loss_of, encode_banks, terms_of
from frccp_fast.methods.anneal.network import encode_network
from frccp_fast.methods.anneal.nodes import Nodes, is_cut_by_start, staged, whole_tasks
from frccp_fast.methods.anneal.price_level import PriceLevel
from frccp_fast.methods.anneal.scale import scale_of
from frccp_fast.methods.job import Job
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.model.scores import Objective
from frccp_fast.scoring.encoding import encode_cells


class Encoding:
    def __init__(
        self, arrays: InstanceArrays, beta: float, objective: Objective, start: Floats | None = None
    ) -> None:
        self.arrays = arrays
        self.cells = encode_cells(arrays, beta, objective)
        self.scale = scale_of(arrays, self.cells)
        self.price_level = PriceLevel(self.cells)
        self.nodes = staged(arrays, start)
        self.problem = self._problem(self.nodes, self.cells, closed_loss_of(arrays, self.scale))

    @cached_property
    def least_lateness(self) -> float:
        """The loss of it in the whole model. In stages a project may not be able to end so soon."""
        if not self.problem.network.late_loss.any():
            return 0.0
        marks, weight = MarkNetwork(self.arrays), self.cells.cost_weight
        return (weight + self.cells.defuzzified_weight) * marks.lateness_cost(marks.earliest[0])

    @cached_property
    def relaxation(self) -> Problem:
        """The costs alone, of whole tasks without links."""
        costs = self.cells._replace(r1_weight=0.0, r2_weight=0.0)
        return self._problem(whole_tasks(self.arrays), costs, 0 * self.problem.network.closed_loss)

    def _problem(self, nodes: Nodes, cells: Cells, closed_loss: Floats) -> Problem:
        lateness_weight = cells.cost_weight + cells.defuzzified_weight
        network = encode_network(self.arrays, nodes, lateness_weight, closed_loss)
        banks = encode_banks(terms_of(cells, self.scale, closed_loss), self.scale, network)
        return Problem(network, banks, cells, self.scale.negligible)


# Sweeps solve one instance many times over, and this is a large part of a short run.
cached_encoding = lru_cache(maxsize=4)(Encoding)


def encoding_of(job: Job) -> Encoding:
    if job.start is not None and is_cut_by_start(job.arrays):
        return Encoding(job.arrays, job.beta, job.objective, job.start)
    return cached_encoding(job.arrays, job.beta, job.objective)
