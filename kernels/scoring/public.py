"""What users call from their own jitted code; `frccp_fast.jit` exports it.

These take arrays of any real dtype and layout, check shapes, and leave the work to cached kernels.
A scorer's *handle* is the fields of its tables and then of its decoder as one flat tuple, since
numba cannot pass nested tuples into a `prange` loop. Four functions call it `tables`, a keyword
that programs may use.
"""

from itertools import accumulate
from typing import Any

import numpy as np

from ..compiling import part, public
from ..decoding.plans import decode_keys
from ..decoding.tables import Decoder
from ..layout import Array, Cells, Shares
from .batches import score_late_plans, score_plans
from .changes import apply_change, change_delta, judge_change, load_plan, undo_change
from .measures import add_dense_workload, measure_cells
from .packed import score_packed, unpack_plans
from .rules import judge_plans
from .state import State
from .tables import Blocks, Packed, Rules

Four = tuple[float, float, float, float]
Handle = tuple[Any, ...]

_RULES, _SHARES, _CELLS, _DECODER = accumulate(
    len(table._fields) for table in (Blocks, Rules, Shares, Cells)
)
_NOTHING = np.zeros(0)


@public
def _floats(array: Array) -> Array:
    """Read-only, as `_NOTHING` is and as Python passes it: a writable array would compile again."""
    flat = np.asarray(array, np.float64).ravel()
    return (flat if flat.size else _NOTHING).reshape(array.shape)


@public
def _plans(shape: tuple[int, int], many: Array) -> Array:
    _, tasks, periods = many.shape
    if (tasks, periods) != shape:
        raise ValueError("a plan must have the shape (tasks, periods)")
    return _floats(many)


@public
def _decoded(decoder: Decoder, keys: Array) -> Packed:
    if keys.shape[1] != decoder.stage_count:
        raise ValueError("there must be key_count keys for each plan")
    for key in keys.flat:
        if key != key:
            raise ValueError("a key is NaN")
    return Packed(*decode_keys(decoder, _floats(keys)))


# These three count no references, which for all the arrays of a handle takes longer than a score.
@part
def _score_plans(handle: Handle, plans: Array, out: Array) -> None:
    blocks, rules = Blocks(*handle[:_RULES]), Rules(*handle[_RULES:_SHARES])
    if rules.due_count:
        score_late_plans(blocks, rules, plans, out)
    else:
        score_plans(blocks, plans, out)


@part
def _score_packed(handle: Handle, packed: Packed, out: Array) -> None:
    score_packed(Blocks(*handle[:_RULES]), Rules(*handle[_RULES:_SHARES]), packed, out)


@part
def _judge_plans(handle: Handle, plans: Array, out: Array) -> None:
    judge_plans(Rules(*handle[_RULES:_SHARES]), plans, out)


@public
def score_batch(tables: Handle, many: Array) -> Array:
    """(plans, tasks, periods) to (plans, 4). A plan with NaN or infinity scores four NaN."""
    out = np.empty((len(many), 4))
    _score_plans(tables, _plans(tables[:2], many), out)
    return out


@public
def score(tables: Handle, fractions: Array) -> Four:
    """cost, defuzzified_cost, r1 and r2 of a (tasks, periods) plan, feasible or not."""
    out = np.empty((1, 4))
    _score_plans(tables, _plans(tables[:2], np.expand_dims(fractions, 0)), out)
    return out[0, 0], out[0, 1], out[0, 2], out[0, 3]


@public
def decode(handle: Handle, keys: Array) -> Array:
    """(key_count,) keys to a feasible (tasks, periods) plan."""
    out = np.zeros((1, handle[0], handle[1]))
    unpack_plans(_decoded(Decoder(*handle[_DECODER:]), np.expand_dims(keys, 0)), out)
    return out[0]


@public
def score_keys(handle: Handle, keys: Array) -> Array:
    """(plans, key_count) to (plans, 4), or (key_count,) to (4,): the decoded plans' scores."""
    decoder, many = Decoder(*handle[_DECODER:]), np.atleast_2d(keys)
    out = np.empty((len(many), 4))
    for at in range(0, len(many), decoder.group):
        end = at + decoder.group
        _score_packed(handle, _decoded(decoder, many[at:end]), out[at:end])
    if keys.ndim == 1:
        return out[0]
    return out


@public
def violation(tables: Handle, fractions: Array) -> tuple[int, int]:
    """The first broken rule, as an index into RULES, and its task; (0, -1) if it is feasible."""
    fault = np.empty((1, 4), np.int64)
    _judge_plans(tables, _plans(tables[:2], np.expand_dims(fractions, 0)), fault)
    return fault[0, 0], fault[0, 1]


@public
def measures(tables: Handle, fractions: Array) -> tuple[Array, Array, Array, Array, Array]:
    """The workload, (resources, periods, 4); then N, Π, S and S', each (resources, periods, 3)."""
    plan = _plans(tables[:2], np.expand_dims(fractions, 0))[0]
    if not np.isfinite(plan).all():
        raise ValueError("a fraction is NaN or infinite")
    cells = Cells(*tables[_CELLS:_DECODER])
    out = np.zeros((5, cells.resources, cells.periods, 4))
    add_dense_workload(Shares(*tables[_SHARES:_CELLS]), plan, out[0].ravel())
    measure_cells(cells, out[0].ravel(), out[1:].reshape(4, -1))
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
