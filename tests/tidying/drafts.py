"""A plan in the hands of the tidying kernels, and plain twins of what they reckon."""

import numpy as np

from frccp_fast.kernels.tidying import state
from frccp_fast.kernels.tidying.sweeps import sweep
from frccp_fast.methods.tidying.encoding import draft_of, encoded, scratch_of
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Objective
from frccp_fast.replanning.anchor import Anchor
from tests import plain


class Table:
    """Makes one move at a time."""

    def __init__(self, instance, plan, objective, sums, start=None):
        self.instance, arrays = instance, instance.arrays
        self.problem, self.cells, tasks = encoded(arrays, 0.6, Objective.of(objective))
        hours = arrays.work.mean(axis=1)
        anchor = None if start is None else Anchor(start.to_slots(instance), hours, 0.0)
        self.draft, _ = draft_of(arrays, tasks, plan.to_slots(instance), anchor)
        for entry, value in sums.items():
            self.draft.sums[entry] = value
        self.scratch = scratch_of(arrays, 4, 1)
        self.scratch.queue[:] = np.tile(np.arange(arrays.nodes), 4)

    @property
    def fractions(self):
        return Plan.from_slots(self.instance, self.draft.slots).fractions

    def changes(self, by_exchanges):
        """Go through a sweep, and yield after each move that changed the plan."""
        counts, is_over = self.draft.counts, False
        counts[state.NEXT :] = 0
        counts[state.HIGH], counts[state.WIDTH] = -1, 8
        while not is_over:
            before, until = self.draft.slots.copy(), int(counts[state.EFFORT]) + 1
            is_over = sweep(self.problem, self.cells, self.draft, self.scratch, by_exchanges, until)
            if (before != self.draft.slots).any():
                yield


def loss(instance, fractions, objective):
    weights = Objective.of(objective)
    lateness = (weights.cost + weights.defuzzified_cost) * plain.lateness_cost(instance, fractions)
    return plain.value(instance, fractions, weights) - weights.ideal - lateness


def counts(instance, fractions):
    """Pieces, slivers, breaks, and the periods in those."""
    pieces = slivers = breaks = idle = 0
    for min_duration, row in zip(instance.arrays.min_duration, fractions, strict=True):
        used = [period for period, fraction in enumerate(row) if fraction > 0]
        pieces += len(used)
        slivers += sum(row[period] < 0.05 / min_duration for period in used)
        breaks += sum(period + 1 not in used for period in used[:-1])
        idle += used[-1] - used[0] + 1 - len(used)
    return pieces, slivers, breaks, idle


def hours_moved(instance, start, fractions):
    return float(np.maximum(fractions - start, 0).sum(axis=1) @ instance.arrays.work.mean(axis=1))
