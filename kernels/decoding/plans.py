"""From keys to packed plans."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from ..compiling import allocating_kernel, inline, part
from ..instructions import short_loop
from ..layout import Array
from ..spans import borrow, borrow_row
from ..vectors import Vector, VectorType, loader, store, total, where
from .levelling import level_work
from .tables import LANES, Decoder, Draft
from .windows import set_windows

# A fraction below this part of a step is dropped, since any work counts as work.
CRUMB = 1e-3
_ROUNDING = 1e-12
_HALF = LANES // 2

_load = loader(_HALF)


@intrinsic
def _widened(_: Any, vector: Any) -> Any:
    wide = VectorType(types.float64, vector.lanes)

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.fpext(args[0], context.get_value_type(wide))

    return wide(vector), generate


@inline
def _drafted(decoder: Decoder, draft: Draft, stage: int, at: int) -> Vector:
    most = decoder.max_fraction[stage]
    fractions = min(_widened(_load(draft.fractions, decoder.draft_offsets[stage] + at)), most)
    return where(fractions > CRUMB * min(most, decoder.part[stage]), fractions, 0.0)


@inline
def _write_stage(decoder: Decoder, draft: Draft, stage: int, values: Array, origin: int) -> None:
    """Write the stage's fractions with their exact sum, and up to a vector of zeros after them.

    Too much is scaled down. Too little is added to the periods in use, or if need be to all.
    """
    count, most = draft.end[stage] - draft.start[stage], decoder.max_fraction[stage]
    numbers = _widened(_load(decoder.numbers, 0))
    sums = rooms = numbers * 0.0
    for at in range(0, count, _HALF):
        short_loop()
        fractions = _drafted(decoder, draft, stage, at)
        sums += fractions
        rooms += where(fractions > 0.0, most - fractions, 0.0)
    done, room = total(sums), total(rooms)
    missing = max(decoder.part[stage] - done, 0.0)
    used_only = room >= missing - _ROUNDING
    room = room if used_only else most * count - done
    scale, filled = (
        decoder.part[stage] / max(done, decoder.part[stage]),
        missing / max(room, _ROUNDING),
    )
    least = 0.0 if used_only else -1.0
    for at in range(0, count, _HALF):
        short_loop()
        fractions = _drafted(decoder, draft, stage, at)
        exact = fractions * scale + (most - fractions) * min(filled, 1.0)
        store(values, origin + at, where((fractions > least) & (numbers < count - at), exact, 0.0))


@part
def _write_plan(decoder: Decoder, draft: Draft, spans: Array, values: Array, at: int) -> int:
    """Returns where the plan's values end."""
    for task in range(decoder.task_count):
        first = period = draft.start[decoder.stage_offsets[task]]
        for stage in range(decoder.stage_offsets[task], decoder.stage_offsets[task + 1]):
            for pause in range(period, draft.start[stage]):
                short_loop()
                values[at + pause - first] = 0.0
            _write_stage(decoder, draft, stage, values, at + draft.start[stage] - first)
            period = draft.end[stage]
        spans[2 * task], spans[2 * task + 1] = first, period - first
        at += period - first
    return at


@allocating_kernel
def decode_keys(decoder: Decoder, keys: Array) -> tuple[Array, Array, Array, Array]:
    """The fields of `scoring.tables.Packed`, for (plans, stages) keys without NaN."""
    values = np.empty(len(keys) * decoder.most_values + 2 * _HALF)
    offsets = np.empty(len(keys) + 1, np.int64)
    spans = np.empty((len(keys), decoder.task_count, 2), np.int32)
    draft = Draft(
        np.empty(decoder.stage_count, np.int64),
        np.empty(decoder.stage_count, np.int64),
        np.empty(decoder.draft_offsets[-1], np.float32),
        np.empty(len(decoder.idle_pressure), np.float32),
        np.empty(len(decoder.idle_pressure), np.float32),
    )
    offsets[0] = _HALF
    for index in range(len(keys)):
        for cell in range(len(draft.pressure)):
            draft.pressure[cell] = decoder.idle_pressure[cell]
        set_windows(borrow(decoder), borrow_row(keys, index), borrow(draft))
        level_work(borrow(decoder), borrow(draft))
        place = borrow_row(spans, index), borrow(values), offsets[index]
        offsets[index + 1] = _write_plan(borrow(decoder), borrow(draft), *place)
    return values, offsets[:-1], spans, np.arange(decoder.task_count)
