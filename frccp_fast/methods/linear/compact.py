"""The exact model: the schedule, tied to the indicators of the windows.

With Z the running sum of a task's fractions Y, S and F its indicators, and a[k] the fraction that
it does in its k-th period at full speed, each slot has three rows:

    Y[t] <= (S[t] - F[t-1]) / ω      work only inside the window (eq. 3 of the paper)
    Z[t] <= Σ a[k] · S[t-k]          no more done than the start allows
    Z[t] >= Σ a[k] · F[t+k]          no more left than the end allows

The first is enough for whole indicators. The other two make the relaxation much tighter.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from frccp_fast.methods.linear.indicators import ALWAYS, Indicators
from frccp_fast.methods.linear.program import Matrix, Program, matrix_of
from frccp_fast.methods.linear.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    whole_windows,
)
from frccp_fast.model.arrays import Floats, InstanceArrays, offsets_of, positions, row_numbers


class Linked(NamedTuple):
    """A program whose last rows also hold `links @ indicators`. Its columns: Y, extra hours, Z."""

    program: Program
    links: Matrix  # (all rows, indicators)
    cost_unit: float


def compact_entries(arrays: InstanceArrays, points: Points) -> int:
    per_slot = 14 + 2 * arrays.min_periods + 2 * np.diff(arrays.predecessor_offsets)
    linking = int(per_slot @ np.diff(arrays.slot_offsets))
    return linking + schedule_entries(arrays, points, whole_windows(arrays))


def build_linked(indicators: Indicators, points: Points, *, scaled: bool = True) -> Linked:
    arrays = indicators.precedences.arrays
    schedule = build_schedule(arrays, points, whole_windows(arrays), scaled=scaled)
    slot = schedule.slots
    done = len(schedule.program.cost) + slot
    program = schedule.program.with_columns(len(slot))
    width = len(program.cost)

    later = np.delete(slot, arrays.slot_offsets[:-1])
    sums = matrix_of(
        (len(slot), width), (slot, done, 1.0), (slot, slot, -1.0), (later, done[later] - 1, -1.0)
    )
    program = program.with_rows(sums, np.zeros(len(slot)), equal=True)

    links, limits = _indicator_terms(indicators)
    own = matrix_of(
        (len(limits), width),
        (slot, slot, 1.0),
        (len(slot) + slot, done, 1.0),
        (2 * len(slot) + slot, done, -1.0),
    )
    needed = np.flatnonzero(np.diff(links.indptr))  # The others follow from the bounds on Y.
    above = sparse.csr_array((len(program.limits), len(indicators)))
    return Linked(
        program.with_rows(own.tocsr()[needed], limits[needed]),
        sparse.vstack([above, links[needed]], format="csc"),
        schedule.cost_unit,
    )


def compact_program(linked: Linked, indicators: Indicators) -> Program:
    """The whole model, with the indicators as its last columns."""
    program = linked.program.with_columns(len(indicators))
    matrix = sparse.hstack([linked.program.matrix, linked.links], format="csc")
    order = indicators.order_rows()
    left = sparse.csc_array((order.shape[0], len(linked.program.cost)))
    rows = sparse.hstack([left, order], format="csc")
    return program._replace(matrix=matrix).with_rows(rows, np.zeros(order.shape[0]))


def _indicator_terms(indicators: Indicators) -> tuple[Matrix, Floats]:
    """The indicators' part of the three rows of each slot, and the limits that fixed ones set."""
    arrays = indicators.precedences.arrays
    started, finished = indicators.started.at, indicators.finished.at
    task, period = row_numbers(arrays.slot_offsets), positions(arrays.earliest, arrays.slot_offsets)
    count, most = len(task), arrays.max_fraction[task]
    offsets = offsets_of(arrays.min_periods[task])
    slot, step = row_numbers(offsets), positions(np.zeros_like(task), offsets)
    pace = np.minimum(most[slot], 1 - step * most[slot])
    terms = [
        (np.arange(count), started(task, period), -most),
        (np.arange(count), finished(task, period - 1), most),
        (count + slot, started(task[slot], period[slot] - step), -pace),
        (2 * count + slot, finished(task[slot], period[slot] + step), pace),
    ]
    rows, numbers, values = (np.concatenate(part) for part in zip(*terms, strict=True))
    free, always = numbers >= 0, numbers == ALWAYS
    links = matrix_of((3 * count, len(indicators)), (rows[free], numbers[free], values[free]))
    return links.tocsr(), -np.bincount(rows[always], values[always], 3 * count).astype(float)
