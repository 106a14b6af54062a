"""The exact model: the schedule, tied to the indicators of the windows.

With Z the running sum of a task's fractions Y, S and F its indicators, and a[k] the fraction that
it does in its k-th period at full speed, each slot has three rows:

    Y[t] <= (S[t] - F[t-1]) / ω      work only inside the window (eq. 3 of the paper)
    Z[t] <= Σ a[k] · S[t-k]          no more done than the start allows
    Z[t] >= Σ a[k] · F[t+k]          no more left than the end allows

The first is enough for whole indicators. The other two, and the rows of `own_costs`, make the
relaxation much tighter. Each inner opening and closing has a row like the second or the third,
for the work after it or before it. A priced due date has a column for its periods late.
"""

import numpy as np
from scipy import sparse

from frccp_fast.methods.linear.formulation.indicators import ALWAYS, Indicators
from frccp_fast.methods.linear.formulation.own_costs import with_own_costs
from frccp_fast.methods.linear.formulation.program import Program
from frccp_fast.methods.linear.formulation.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    whole_windows,
)
from frccp_fast.methods.linear.formulation.windowed import WindowedProgram
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.model.arrays import Ints, offsets_of, positions, row_numbers


def compact_entries(precedences: Precedences, points: Points) -> int:
    """About how many non-zeros the model has, at most."""
    arrays, marks = (
        precedences.arrays,
        np.append(precedences.openings.node, precedences.closings.node),
    )
    marks = np.bincount(marks, minlength=arrays.tasks)[: arrays.tasks]
    links, shares = np.diff(arrays.link_offsets)[: arrays.tasks], np.diff(arrays.share_offsets)
    per_slot = marks * (7 + arrays.min_periods) + 2 * links + 9 * shares
    linking = int(per_slot @ np.diff(arrays.slot_offsets))
    return linking + schedule_entries(arrays, points, whole_windows(arrays))


def build_windowed(
    indicators: Indicators, points: Points, *, scaled: bool = True
) -> WindowedProgram:
    """Its first columns are the fractions of all slots, and the next the extra hours.

    Its last are the periods by which each priced due date is missed.
    """
    arrays = indicators.precedences.arrays
    schedule = build_schedule(arrays, points, whole_windows(arrays), scaled=scaled)
    no_links = sparse.csr_array((len(schedule.program.limits), len(indicators)))
    windowed = _with_windows(
        WindowedProgram(schedule.program, no_links, schedule.cost_unit), indicators
    )
    windowed = with_own_costs(windowed, indicators, points, schedule)
    return _with_lateness(windowed, indicators, points.weights.sum())


def compact_program(windowed: WindowedProgram, indicators: Indicators) -> Program:
    """The whole model, with the indicators as its last columns."""
    order = indicators.order_rows()
    blocks = [[windowed.program.matrix, windowed.links], [None, order]]
    return Program(
        sparse.block_array(blocks, format="csc"),
        cost=np.append(windowed.program.cost, np.zeros(len(indicators))),
        upper=np.append(windowed.program.upper, np.ones(len(indicators))),
        limits=np.append(windowed.program.limits, np.zeros(order.shape[0])),
        equal=np.append(windowed.program.equal, np.zeros(order.shape[0], bool)),
    )


def _with_windows(windowed: WindowedProgram, indicators: Indicators) -> WindowedProgram:
    arrays = indicators.precedences.arrays
    task = indicators.slot_task
    count, most = len(task), arrays.max_fraction[task]
    slot = np.arange(count)
    done = len(windowed.program.cost) + slot
    later = np.delete(slot, arrays.slot_offsets[:-1])
    windowed = windowed.with_columns(np.ones(count)).with_rows(
        [(slot, done, 1.0), (slot, slot, -1.0), (later, done[later] - 1, -1.0)],
        np.zeros(count),
        equal=True,
    )

    windowed = windowed.with_links(
        count, [(slot, slot, 1.0)], indicators.open_terms(slot, slot, -most)
    )
    return _with_progress(_with_progress(windowed, indicators, done, 1), indicators, done, -1)


def _with_progress(
    windowed: WindowedProgram, indicators: Indicators, done: Ints, sign: int
) -> WindowedProgram:
    """For each slot, what each opening allows (sign 1) or each closing needs (-1) to be done."""
    network, arrays = indicators.precedences, indicators.precedences.arrays
    marks = network.openings if sign > 0 else network.closings
    of_tasks = np.flatnonzero(marks.node < arrays.tasks)
    offsets = offsets_of(np.diff(arrays.slot_offsets)[marks.node[of_tasks]])
    mark = of_tasks[row_numbers(offsets)]
    slot = positions(arrays.slot_offsets[marks.node[of_tasks]], offsets)
    task, rows = marks.node[mark], np.arange(len(slot))
    already = marks.part[mark] * (sign > 0)
    amount = 1 - already if sign > 0 else marks.part[mark]

    offsets = offsets_of(np.maximum(network.periods_for(task, amount), 1))
    row, step = row_numbers(offsets), positions(np.zeros_like(task), offsets)
    most = arrays.max_fraction[task[row]]
    pace = np.minimum(most, amount[row] - step * most)
    steps = indicators.started if sign > 0 else indicators.finished
    numbers = steps.at(mark[row], indicators.slot_period[slot[row]] - sign * step)
    return windowed.with_links(
        len(rows),
        [(rows, done[slot], float(sign))],
        [(row, numbers, -sign * pace), (rows, np.full_like(rows, ALWAYS), -already)],
    )


def _with_lateness(
    windowed: WindowedProgram, indicators: Indicators, weight: float
) -> WindowedProgram:
    """A due date is as many periods late as its node has not started since."""
    network, started = indicators.precedences, indicators.started
    if not len(dues := network.dues):
        return windowed
    due = network.openings.limit[dues]
    most = started.high[dues] - due
    columns, offsets = len(windowed.program.cost) + np.arange(len(dues)), offsets_of(most)
    row, period = row_numbers(offsets), positions(due, offsets)
    prices = weight * network.due_prices / windowed.cost_unit
    return windowed.with_columns(most.astype(np.float64), prices).with_links(
        len(dues),
        [(np.arange(len(dues)), columns, -1.0)],
        [(row, np.full_like(row, ALWAYS), 1.0), (row, started.at(dues[row], period), -1.0)],
    )
