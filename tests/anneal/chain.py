"""One chain of the annealer on a seeded instance, with plain views of its arrays."""

import numpy as np

from frccp_fast import Plan
from frccp_fast.kernels.annealing.drivers import advance_draft
from frccp_fast.kernels.annealing.state import LANES, Climate
from frccp_fast.kernels.layout import Slice
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.population import Population
from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import Monitor
from frccp_fast.model.scores import Objective
from tests.builders import random_instance, random_plan

OBJECTIVES = ["cost", "defuzzified_cost", "r1", "r2", "cost=1,defuzzified_cost=2,r1=500,r2=90"]


class Chain:
    def __init__(self, seed, objective="cost"):
        # Two in three instances have windows of several vectors.
        self.instance = random_instance(seed, slack=[45, None, 160][seed % 3])
        arrays = self.arrays = self.instance.arrays
        self.objective = Objective.of(objective)
        job = Job(arrays, self.objective, 0.6, seed, 1, 1, AnnealParams(), None, Monitor(None, 1))
        self.population = Population(job)
        self.population.set_draft(0, random_plan(self.instance, seed).to_slots(self.instance))
        self.problem, self.drafts = self.population.problem, self.population.drafts
        self.network, self.rows = self.problem.network, self.problem.mean_rows

    def advance(self, moves):
        climate = Climate(0.3, 0.3, 0.5, 0.5, 1e-3, 0.7, 50)
        advance_draft(self.network, self.rows, self.drafts, climate, Slice(moves, 1, 0.0, 1.0), 0)

    def by_row(self, array):
        return array.ravel()[: self.rows.size].reshape(self.arrays.resources, -1).astype(float)

    def span(self, task):
        return -int(self.drafts.edges[0, 2 * task]), int(self.drafts.edges[0, 2 * task + 1])

    def predecessors(self, task):
        return self.arrays.predecessors[slice(*self.arrays.predecessor_offsets[task : task + 2])]

    def fractions(self):
        dense = np.zeros((self.arrays.tasks, self.rows.size // self.arrays.resources))
        for task, origin in enumerate(self.network.origin):
            for period in range(self.arrays.earliest[task], self.arrays.latest[task] + 1):
                dense[task, period] = self.drafts.fractions[0, origin + period]
        return dense

    def task_loads(self):
        """(tasks, resources): each task's whole mean work, in the draft's units."""
        loads = np.zeros((self.arrays.tasks, self.arrays.resources))
        for task, work in enumerate(self.arrays.work):
            for share in range(*self.arrays.share_offsets[task : task + 2]):
                hours = work @ [0.2, 0.2, 0.3, 0.3] * self.arrays.shares[share]
                loads[task, self.arrays.share_resources[share]] = hours
        return loads * self.problem.scale.load_units

    def curves(self):
        """(resources, periods, knots, 3): the load, loss and slope at each knot."""
        blocks = self.rows.curves.reshape(self.arrays.resources, -1, self.rows.knot_count, 3, LANES)
        by_period = blocks.transpose(0, 1, 4, 2, 3)
        return by_period.reshape(len(blocks), -1, self.rows.knot_count, 3).astype(float)

    def plan(self):
        slots = self.population.plans.slots[0, : self.arrays.slot_offsets[-1]]
        return Plan.from_slots(self.instance, slots)
