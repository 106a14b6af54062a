"""What users call from their own jitted code; `frccp_fast.jit` exports it.

These take arrays of any real dtype and layout, check shapes, and leave the work to cached kernels.
"""

import numpy as np

from ..compiling import public
from ..layout import Array
from .batches import score_late_plans, score_plans
from .changes import apply_change, change_delta, judge_change, load_plan, undo_change
from .measures import add_dense_workload, measure_cells
from .rules import judge_plans
from .state import State
from .tables import Tables

Four = tuple[float, float, float, float]


@public
def _floats(array: Array) -> Array:
    return np.ascontiguousarray(np.asarray(array, np.float64))


@public
def _plans(tables: Tables, many: Array) -> Array:
    _, tasks, periods = many.shape
    if tasks != tables.shares.task_count or periods != tables.shares.periods:
        raise ValueError("a plan must have the shape (tasks, periods)")
    return _floats(many)


@public
def score_batch(tables: Tables, many: Array) -> Array:
    """(plans, tasks, periods) to (plans, 4). A plan with NaN or infinity scores four NaN."""
    out = np.empty((len(many), 4))
    if tables.rules.due_count:
        score_late_plans(tables.blocks, tables.rules, _plans(tables, many), out)
    else:
        score_plans(tables.blocks, _plans(tables, many), out)
    return out


@public
def score(tables: Tables, fractions: Array) -> Four:
    """cost, defuzzified_cost, r1 and r2 of a (tasks, periods) plan, feasible or not."""
    scores = score_batch(tables, np.expand_dims(fractions, 0))[0]
    return scores[0], scores[1], scores[2], scores[3]


@public
def violation(tables: Tables, fractions: Array) -> tuple[int, int]:
    """The first broken rule, as an index into RULES, and its task; (0, -1) if it is feasible."""
    fault = np.empty((1, 4), np.int64)
    judge_plans(tables.rules, _plans(tables, np.expand_dims(fractions, 0)), fault)
    return fault[0, 0], fault[0, 1]


@public
def measures(tables: Tables, fractions: Array) -> tuple[Array, Array, Array, Array, Array]:
    """The workload, (resources, periods, 4); then N, Π, S and S', each (resources, periods, 3)."""
    plan = _plans(tables, np.expand_dims(fractions, 0))[0]
    if not np.isfinite(plan).all():
        raise ValueError("a fraction is NaN or infinite")
    out = np.zeros((5, tables.cells.resources, tables.cells.periods, 4))
    add_dense_workload(tables.shares, plan, out[0].ravel())
    measure_cells(tables.cells, out[0].ravel(), out[1:].reshape(4, -1))
    return out[0], out[1, :, :, :3], out[2, :, :, :3], out[3, :, :, :3], out[4, :, :, :3]


@public
def scores(state: State) -> Four:
    """The scores of the plan that the state holds."""
    return state.scores[0], state.scores[1], state.scores[2], state.scores[3]


@public
def fractions(state: State) -> Array:
    """A copy of the plan that the state holds."""
    return state.fractions.copy()


@public
def delta(state: State, task: int, fractions: Array, start: int = 0) -> Four:
    """What each score would gain if the task had just these fractions, from `start` on."""
    return change_delta(state, task, _floats(fractions), start)


@public
def broken_rule(state: State, task: int, fractions: Array, start: int = 0) -> int:
    """The rule that this change would break, as an index into RULES; 0 if none."""
    return judge_change(state, task, _floats(fractions), start)[0]


@public
def apply(state: State, task: int, fractions: Array, start: int = 0) -> Four:
    """Make the change, feasible or not, and return its delta."""
    return apply_change(state, task, _floats(fractions), start)


@public
def undo(state: State) -> None:
    """Take back the latest change that is still in force."""
    undo_change(state)


@public
def reset(state: State, fractions: Array) -> None:
    """Hold this plan instead, with fresh scores and nothing to undo."""
    load_plan(state, _floats(fractions))
