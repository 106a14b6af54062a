"""Plans that hold only each task's span of work."""

import numpy as np

from ..compiling import allocating_kernel, kernel, part
from ..instructions import short_loop
from ..layout import Array
from ..spans import borrow, borrow_row
from .batches import blank_loads
from .block_loads import STRIDE, add_stride
from .block_scores import take_scores
from .instructions import LANES, load_between, load_first, prefetch
from .rows import used_span
from .rules import blank_rows
from .tables import Blocks, Packed, Rules
from .timing import lateness_cost

# Entries this far ahead are asked for early: the processor does not fetch them in time by itself.
_AHEAD = 256


@part
def _add_plan(blocks: Blocks, values: Array, at: int, spans: Array, loads: Array) -> None:
    for task in range(blocks.task_count):
        first = spans[2 * task]
        end = first + spans[2 * task + 1]
        prefetch(values, at + _AHEAD)
        prefetch(spans, 2 * task + _AHEAD)
        period = first & -LANES
        while period < end:
            short_loop()
            origin, count = at + period - first, end - period
            fractions = (
                load_between(values, origin, first - period, count),
                load_first(values, origin + LANES, count - LANES),
            )
            add_stride(blocks, loads, task, period, fractions)
            period += STRIDE
        at += end - first


@part
def _lateness(rules: Rules, packed: Packed, index: int, room: Array) -> float:
    rows, moments = blank_rows(borrow(packed.values), room)
    at = packed.offsets[index]
    for place in range(rules.task_count):
        task = packed.order[place]
        period, length = packed.spans[index, place, 0], packed.spans[index, place, 1]
        first, last = used_span(rows.values, at, length)
        rows.start[task] = period - at
        rows.first[task], rows.last[task] = period + first, period + last
        at += length
    return lateness_cost(rules, rows, moments)


@allocating_kernel
def lateness_of(rules: Rules, packed: Packed) -> float:
    """Of the first plan."""
    return _lateness(borrow(rules), packed, 0, np.empty((4, rules.node_count), np.int64))


@allocating_kernel
def score_packed(blocks: Blocks, rules: Rules, packed: Packed, out: Array) -> None:
    """The values must be fit to score, and `blocks` must have its shares in their order."""
    loads = blank_loads(blocks.resources * blocks.blocks)
    room = np.empty((4, rules.node_count), np.int64)
    for index in range(len(out)):
        at, spans = packed.offsets[index], borrow_row(packed.spans, index)
        _add_plan(borrow(blocks), borrow(packed.values), at, spans, borrow(loads))
        scores = take_scores(borrow(blocks), borrow(loads))
        late = _lateness(borrow(rules), packed, index, room) if rules.due_count else 0.0
        out[index, 0], out[index, 1] = scores[0] + late, scores[1] + late
        out[index, 2], out[index, 3] = scores[2], scores[3]


@allocating_kernel
def pack_plans(plans: Array, order: Array) -> tuple[Array, Array]:
    """The spans of (plans, tasks, periods) in this order of tasks, and the values in them."""
    count, tasks, periods = plans.shape
    spans, size = np.empty((count, tasks, 2), np.int32), 0
    for index in range(count):
        for place, task in enumerate(order):
            first, last = used_span(borrow_row(plans, index), task * periods, periods)
            spans[index, place, 0], spans[index, place, 1] = first, last + 1 - first
            size += last + 1 - first
    values, at = np.empty(size), 0
    for index in range(count):
        for place, task in enumerate(order):
            for step in range(spans[index, place, 1]):
                values[at + step] = plans[index, task, spans[index, place, 0] + step]
            at += spans[index, place, 1]
    return spans, values


@kernel
def unpack_plans(packed: Packed, out: Array) -> None:
    """Write the plans into (plans, tasks, periods) zeros."""
    for index in range(len(out)):
        at = packed.offsets[index]
        for place in range(len(packed.order)):
            first, length = packed.spans[index, place, 0], packed.spans[index, place, 1]
            for step in range(length):
                out[index, packed.order[place], first + step] = packed.values[at + step]
            at += length
