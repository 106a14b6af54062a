"""One plan's cost under crisp outcomes of the work."""

import numpy as np
from numpy.typing import ArrayLike

from frccp_fast.kernels.cell_scores import LIMIT_TOLERANCE
from frccp_fast.kernels.scoring.scenarios import Loading, price_scenarios
from frccp_fast.model.arrays import Floats, Ints, Trimmed, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import MAX_AMOUNT
from frccp_fast.model.plan import task_label
from frccp_fast.model.tiers import cost_curve
from frccp_fast.scoring import inputs
from frccp_fast.scoring.batches import in_pieces
from frccp_fast.support.errors import InputError

_NO_COUNTS = np.zeros(0, np.int64)


class Scenarios:
    """What pricing scenarios needs of an instance. Costs are without lateness."""

    def __init__(self, instance: Instance) -> None:
        arrays, self._instance = instance.arrays, instance
        numbers = {resource.name: i for i, resource in enumerate(instance.resources)}
        # From the tasks, not the arrays: one that is planned without work may get some here.
        tasks = [task for project in instance.projects for task in project.tasks]
        self._offsets = offsets_of(np.array([len(task.shares) for task in tasks], np.int64))
        self._resources = np.array([numbers[r] for task in tasks for r in task.shares], np.int64)
        self._shares = np.array([share for task in tasks for share in task.shares.values()])
        knots, rises = cost_curve(arrays)
        self._knots = knots[..., [0, 1, 2, -1]].reshape(-1, 4)
        self._rises = np.pad(rises, ((0, 0), (0, 4 - rises.shape[1])))
        most = arrays.capacity[..., 2] + arrays.subcontracted
        levels = np.dstack((arrays.capacity, most)).reshape(-1, 4)
        self._levels = levels + LIMIT_TOLERANCE * np.maximum(levels, 1)

    def loading(self, plan: Trimmed) -> tuple[Loading, Ints]:
        """The plan's tables, and the cells that they are for."""
        periods, used = self._instance.periods, np.flatnonzero(plan.values)
        task, period = row_numbers(plan.offsets)[used], positions(plan.first, plan.offsets)[used]
        entries = offsets_of(np.diff(self._offsets)[task])
        share, piece = positions(self._offsets[task], entries), row_numbers(entries)
        cell = self._resources[share] * periods + period[piece]
        order = np.argsort(cell, kind="stable")
        cells, counts = np.unique(cell, return_counts=True)
        loading = Loading(
            cell_count=len(cells),
            offsets=offsets_of(counts),
            tasks=task[piece][order],
            parts=(self._shares[share] * plan.values[used][piece])[order],
            knots=self._knots[cells].ravel(),
            rises=self._rises[cells // periods].ravel(),
            levels=self._levels[cells].ravel(),
        )
        return loading, cells

    def costs(self, plan: Trimmed, given: ArrayLike, threads: int | None) -> Floats:
        work = inputs.real_array(given, (None, len(plan.first)), "work", "scenarios, tasks")
        loading, out = self.loading(plan)[0], np.empty(len(work))

        def run(place: slice) -> None:
            piece = inputs.readable(work[place])
            if not 0 <= piece.min(initial=0) <= piece.max(initial=0) <= MAX_AMOUNT:
                raise self._bad_work(work)
            price_scenarios(loading, piece, out[place], _NO_COUNTS)

        in_pieces(run, len(work), len(loading.tasks), threads, inputs.most_to_convert(work))
        return out

    def _bad_work(self, work: Floats) -> InputError:
        scenario, task = np.argwhere(~((work >= 0) & (work <= MAX_AMOUNT)))[0]
        return InputError(
            f"the scenario at index {scenario} gives {task_label(self._instance.task_keys[task])} "
            f"the work {work[scenario, task]}; it must lie between 0 and {MAX_AMOUNT:g}"
        )
