"""A plan that is rescored as it changes, one task at a time."""

import copy
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frccp_fast.kernels.layout import aligned_zeros
from frccp_fast.kernels.scoring import changes
from frccp_fast.kernels.scoring.state import History, State
from frccp_fast.kernels.scoring.tables import Rules, Tables
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.scoring.inputs import plan_array, readable, real_array, unfit_entry
from frccp_fast.scoring.violations import Violation, violation_of
from frccp_fast.support.errors import InputError


class PlanState:
    """Made by `Scorer.state`. Use each one from one thread at a time.

    A *change* gives one task new `fractions` from index `start` of the period axis on, and nothing
    in any other period. `task` is an index into the task axis.
    """

    def __init__(self, instance: Instance, tables: Tables, history: int) -> None:
        self._instance = instance
        self._state = _blank_state(instance.arrays, tables, history)

    @property
    def handle(self) -> Any:
        """The first argument of the state's functions in `frccp_fast.jit`. It is opaque."""
        return self._state

    @property
    def scores(self) -> Scores:
        return Scores(*self._state.scores.tolist())

    @property
    def fractions(self) -> Floats:
        """A copy of the plan, (tasks, periods)."""
        return self._state.fractions.copy()

    @property
    def workload(self) -> Floats:
        """A copy of the workload, (resources, periods, 4)."""
        return self._state.workload.reshape(-1, self._instance.periods, 4).copy()

    def delta(self, task: int, fractions: ArrayLike, start: int = 0) -> Scores:
        """What the change would add to each score. Nothing changes."""
        return Scores(*self._call(changes.change_delta, task, fractions, start))

    def violation(self, task: int, fractions: ArrayLike, start: int = 0) -> Violation | None:
        """The first rule that the task would break after the change, or None."""
        fault = self._call(changes.judge_change, task, fractions, start)
        return violation_of(self._instance, fault)

    def apply(self, task: int, fractions: ArrayLike, start: int = 0) -> Scores:
        """Make the change, feasible or not, and return its delta."""
        return Scores(*self._call(changes.apply_change, task, fractions, start))

    def undo(self) -> None:
        """Take back the latest change that is still in force."""
        try:
            changes.undo_change(self._state)
        except ValueError as error:
            raise InputError(str(error)) from None

    def reset(self, fractions: ArrayLike | Plan) -> None:
        """Hold this (tasks, periods) plan instead, with fresh scores and nothing to undo."""
        plan = readable(plan_array(fractions, self._instance))
        try:
            changes.load_plan(self._state, plan)
        except ValueError:
            raise unfit_entry(self._instance, plan) from None

    def __copy__(self) -> "PlanState":
        """A copy that shared its arrays would change along with this state."""
        return copy.deepcopy(self, {id(self._instance): self._instance})

    def _call(self, kernel: Callable[..., Any], task: int, fractions: ArrayLike, start: int) -> Any:
        row = readable(real_array(fractions, (None,)))
        try:
            return kernel(self._state, _index(task), row, _index(start))
        except ValueError as error:
            raise InputError(f"task {task}, {len(row)} fractions from {start}: {error}") from None


def _index(value: int) -> int:
    """A whole number that fits the kernels' type, and is out of their range if it was before."""
    try:
        index = operator.index(value)
    except TypeError:
        raise ValueError(f"an index must be a whole number, not {value!r}") from None
    return index if 0 <= index < 1 << 62 else -1


def _blank_state(arrays: InstanceArrays, tables: Tables, entries: int) -> State:
    tasks, periods = arrays.tasks, arrays.periods
    cells = tables.cells.resources * periods
    history = History(
        position=np.zeros(2, np.int64),
        tasks=np.zeros(entries, np.int64),
        fractions=np.zeros((entries, periods)),
        first=np.zeros(entries, np.int64),
        last=np.zeros(entries, np.int64),
        scores=np.zeros(4 * entries),
    )
    exits = np.argsort(arrays.links.before, kind="stable")
    return State(
        tasks=tables.shares,
        cells=tables.cells,
        rules=tables.rules,
        fractions=np.zeros((tasks, periods)),
        start=-periods * np.arange(tasks),
        first=np.zeros(tasks, np.int64),
        last=np.zeros(tasks, np.int64),
        moments=np.zeros(arrays.nodes - tasks, np.int64),
        harmless_until=_harmless_until(arrays, tables.rules),
        exit_offsets=offsets_of(np.bincount(arrays.links.before, minlength=arrays.nodes)),
        exits=np.column_stack((exits, arrays.links.after[exits])).ravel(),
        workload=aligned_zeros(4 * cells, np.float64),
        users=np.zeros(cells, np.int64),
        scores=np.zeros(4),
        history=history,
    )


def _harmless_until(arrays: InstanceArrays, rules: Rules) -> Ints:
    moments = np.full(arrays.nodes, arrays.periods)
    np.minimum.at(moments, rules.members, rules.due_moments[row_numbers(rules.member_offsets)])
    if rules.due_count:
        moments[arrays.links.before[arrays.links.after >= arrays.tasks]] = -1
    return moments
