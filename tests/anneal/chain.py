"""One chain of the annealer on a seeded instance, with plain views of its arrays."""

import numpy as np

from frccp_fast import Plan
from frccp_fast.kernels.annealing import state
from frccp_fast.kernels.annealing.trials import advance
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.methods.anneal import plans
from frccp_fast.methods.anneal.encoding import Encoding
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.anneal.recipes import Recipes
from frccp_fast.methods.anneal.worker import Worker
from frccp_fast.model.scores import Objective
from tests.builders import random_instance, random_plan
from tests.odd import odd_instance, odd_plan

OBJECTIVES = ["cost", "defuzzified_cost", "r1", "r2", "cost=1,defuzzified_cost=2,r1=500,r2=90"]


def shut_in(instance, periods):
    def hours(given):
        return np.where(np.isin(np.arange(instance.periods), periods), 0.0, given).tolist()

    return instance.replace(
        resources=[
            r.replace(regular=hours(r.regular), overtime=hours(r.overtime), hired=hours(r.hired))
            for r in instance.resources
        ]
    )


class Chain:
    """Odd seeds give every feature of the model; even ones windows of several vectors."""

    def __init__(self, seed, objective="cost", shut=()):
        if seed % 2:
            self.instance = odd_instance(seed, slack=[2, 6, 20][seed % 3])
            start = odd_plan(self.instance, seed)
        else:
            self.instance = random_instance(seed, slack=[45, None, 160][seed % 3])
            start = random_plan(self.instance, seed)
        if shut:
            self.instance = shut_in(self.instance, shut)
        self.arrays, self.objective = self.instance.arrays, Objective.of(objective)
        self.encoding = Encoding(self.arrays, 0.6, self.objective)
        self.problem, self.nodes = self.encoding.problem, self.encoding.nodes
        self.network, self.banks, self.count = *self.problem[:2], len(self.nodes.task)
        self.best = plans.empty_plan(self.network)
        self.worker = Worker(self.problem, seeded_states(seed, 1)[0])
        self.chain, self.draft = self.worker.chain, self.worker.chain.draft
        slots = start.to_slots(self.instance)
        plans.hold_start(self.arrays, self.nodes, self.network, self.chain.kept, slots)
        self.worker.offer(self.best, self.best)

    def exchange(self, plan):
        self.worker.exchange(plan, plans.empty_plan(self.network))

    def trial(self, **fields):
        trials = Recipes(AnnealParams(), self.count, 0.0).round(fresh=False)
        for name, value in {"moves": 1500, "start_temperature": 0.5, **fields}.items():
            trials[name] = value
        return trials

    def advance(self, moves, before=0.3, after=0.4, **fields):
        return advance(self.problem, self.chain, self.trial(**fields), moves, before, after)

    @property
    def drafting(self):
        return self.chain.part.status[state.STEP] == state.DRAFTING

    def part(self):
        return self.chain.part.nodes[: self.chain.part.status[state.NODES]].tolist()

    def by_row(self, array):
        size = len(self.banks.size) * state.ROWS * self.banks.stride
        return array[:size].reshape(-1, self.banks.stride)[:, : self.arrays.periods].astype(float)

    def loads(self):
        return self.by_row(self.draft.excess) + self.by_row(self.draft.target)

    def span(self, node):
        return -int(self.draft.edges[2 * node]), int(self.draft.edges[2 * node + 1])

    def bounds(self, node):
        return -int(self.network.bounds[2 * node]), int(self.network.bounds[2 * node + 1])

    def working(self):
        return np.flatnonzero(self.nodes.task >= 0).tolist()

    def fractions(self):
        dense = np.zeros((self.count, self.arrays.periods))
        for node in self.working():
            first, last = self.bounds(node)
            origin = self.network.origin[node]
            dense[node, first : last + 1] = self.draft.fractions[origin + first : origin + last + 1]
        return dense

    def node_loads(self):
        """(nodes, rows): each node's whole work, in the draft's units."""
        loads = np.zeros((self.count, len(self.banks.size) * state.ROWS))
        mix = self.banks.mix.reshape(-1, 4)
        for node in self.working():
            task = self.nodes.task[node]
            for share in range(*self.arrays.share_offsets[task : task + 2]):
                hours = self.arrays.work[task] * self.arrays.shares[share] * self.nodes.part[node]
                resource = self.arrays.share_resources[share]
                rows = slice(*state.ROWS * self.banks.offsets[resource : resource + 2])
                loads[node, rows] = mix[rows] @ hours
        return loads

    def dense(self, plan):
        slots = plans.slots_of(self.arrays, self.nodes, self.network, plan)
        return Plan.from_slots(self.instance, slots).fractions
