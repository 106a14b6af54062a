"""From an earlier plan to a job for any method, and from its answer back to a whole plan."""

import math
from collections.abc import Callable

import numpy as np

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.model.scores import Scores
from frccp_fast.replanning.anchor import Anchor
from frccp_fast.replanning.baseline import Baseline
from frccp_fast.replanning.changes import Changes, moves_between
from frccp_fast.replanning.fixed_work import fixed_work
from frccp_fast.replanning.matching import Flags, TaskKey, Work, match_by_name
from frccp_fast.replanning.pins import pinned_tasks
from frccp_fast.replanning.reduction import reduced
from frccp_fast.replanning.repair import repaired
from frccp_fast.scoring.encoding import score_slots

# A gain within rounding is no reason to change a plan that people already work to.
_LEAST_GAIN = 1e-12


class Restart:
    """Making it is the step before the search, and `finished` the step after.

    `arrays` is what is left to plan, and `slots` a feasible start for it.
    """

    def __init__(self, instance: Instance, baseline: Baseline) -> None:
        plan, frozen_until, pins = baseline
        self._instance = instance
        self._match = match_by_name(instance, plan)
        pinned = pinned_tasks(instance, pins, self._match.known)
        self._fixed = fixed_work(instance, self._match.work, frozen_until, pinned)
        self._reduction = reduced(instance, self._fixed)
        self.arrays = self._reduction.arrays

        free = self._reduction.tasks
        self.slots, intact = repaired(self.arrays, self._open_work(), self._sound()[free])
        self._intact = np.zeros(instance.arrays.tasks, np.bool_)
        self._intact[free] = intact

    def anchor(self, price: float) -> Anchor:
        arrays, reduction, work = self.arrays, self._reduction, self._match.work
        numbers = np.cumsum(~self._fixed.settled) - 1
        rest = work.only(~self._fixed.settled[work.task])
        task = numbers[rest.task]
        inside = (rest.period >= arrays.earliest[task]) & (rest.period <= arrays.latest[task])
        slots = np.zeros(arrays.slot_offsets[-1])
        fractions = rest.fraction / reduction.left[task]
        slots[(arrays.slot_origin[task] + rest.period)[inside]] = fractions[inside]
        planned = (self._match.known & (work.totals() > 0))[reduction.tasks]
        return Anchor(slots, arrays.work.mean(axis=1) * planned, price)

    def hours_moved(self, whole_slots: Floats) -> float:
        return math.fsum(moves_between(self._instance, self._match.work, whole_slots)[1])

    def finished(self, slots: Floats, value_of: Callable[[Floats], float]) -> Floats:
        """The whole plan with these slots in it, or the start if that is no worse."""
        found, start = self._reduction.merged(slots), self.whole_start()
        to_beat = value_of(start)
        return found if value_of(found) < to_beat - _LEAST_GAIN * abs(to_beat) else start

    def whole_start(self) -> Floats:
        """The repaired start for the whole instance. A feasible start comes back bit for bit."""
        whole = self._reduction.merged(self.slots).copy()
        kept = self._match.work.only(self._intact[self._match.work.task])
        whole[self._instance.arrays.slot_origin[kept.task] + kept.period] = kept.fraction
        return whole

    def changes(self, whole_slots: Floats, scores: Scores, beta: float) -> Changes:
        """From the start plan to this one, which has these scores."""
        moved, hours = moves_between(self._instance, self._match.work, whole_slots)
        return Changes(
            added=self._keys(~self._match.known),
            removed=self._match.removed,
            repaired=self._keys(self._match.known & ~self._fixed.settled & ~self._intact),
            moved=moved,
            hours=hours,
            start_scores=score_slots(self._instance.arrays, self.whole_start(), beta),
            scores=scores,
        )

    def pinned(self) -> tuple[TaskKey, ...]:
        return self._keys(self._fixed.pinned)

    def earliest_finish(self) -> Ints:
        """By task and milestone of the whole instance: the first moment at which it can finish."""
        whole = self._instance.arrays
        free = np.append(self._reduction.tasks, np.arange(whole.tasks, whole.nodes))
        finish = np.append(self._fixed.last + 1, whole.milestones.release)
        finish[free] = MarkNetwork(self.arrays).earliest[1][: len(free)] + 1
        return finish

    def _keys(self, tasks: Flags) -> tuple[TaskKey, ...]:
        keys = self._instance.task_keys
        return tuple(keys[task] for task in np.flatnonzero(tasks).tolist())

    def _sound(self) -> Flags:
        work = self._match.work
        too_fast = work.fraction > 1 / self._instance.arrays.min_duration[work.task] + TOLERANCE
        return (np.abs(work.totals() - 1) <= TOLERANCE) & ~work.tasks_with(too_fast)

    def _open_work(self) -> Work:
        """The plan's work that is not fixed, in the terms of `arrays`."""
        work, fixed = self._match.work, self._fixed
        rest = work.only((work.period >= fixed.frozen_until) & ~fixed.settled[work.task])
        scale = np.where(fixed.done > 0, rest.totals(), 1.0)
        numbers = np.cumsum(~fixed.settled) - 1
        fractions = rest.fraction / scale[rest.task]
        return Work(self.arrays.tasks, numbers[rest.task], rest.period, fractions)
