"""The exact model: the schedule, tied to the indicators of the windows.

With Z the running sum of a task's fractions Y, S and F its indicators, and a[k] the fraction that
it does in its k-th period at full speed, each slot has three rows:

    Y[t] <= (S[t] - F[t-1]) / ω      work only inside the window (eq. 3 of the paper)
    Z[t] <= Σ a[k] · S[t-k]          no more done than the start allows
    Z[t] >= Σ a[k] · F[t+k]          no more left than the end allows

The first is enough for whole indicators. The other two, and the rows of `own_costs`, make the
relaxation much tighter.
"""

import numpy as np
from scipy import sparse

from frccp_fast.methods.linear.formulation.indicators import Indicators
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
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.model.arrays import InstanceArrays, offsets_of, positions, row_numbers


def compact_entries(arrays: InstanceArrays, points: Points) -> int:
    """About how many non-zeros the model has, at most."""
    links, shares = np.diff(arrays.predecessor_offsets), np.diff(arrays.share_offsets)
    per_slot = 14 + 2 * arrays.min_periods + 2 * links + 9 * shares
    linking = int(per_slot @ np.diff(arrays.slot_offsets))
    return linking + schedule_entries(arrays, points, whole_windows(arrays))


def build_windowed(
    indicators: Indicators, points: Points, *, scaled: bool = True
) -> WindowedProgram:
    """Its first columns are the fractions of all slots, and the next the extra hours."""
    arrays = indicators.precedences.arrays
    schedule = build_schedule(arrays, points, whole_windows(arrays), scaled=scaled)
    no_links = sparse.csr_array((len(schedule.program.limits), len(indicators)))
    windowed = _with_windows(
        WindowedProgram(schedule.program, no_links, schedule.cost_unit), indicators
    )
    return with_own_costs(windowed, indicators, points, schedule)


def windowed_in_time(state: SearchState) -> tuple[WindowedProgram, Indicators]:
    """The model of the state's job, unless its run is over first."""
    job = state.job
    points = Points.of(job.arrays, job.objective, job.beta)
    state.before_building(compact_entries(job.arrays, points))
    indicators = Indicators(Precedences(job.arrays))
    windowed = build_windowed(indicators, points)
    state.check()
    return windowed, indicators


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
    task, period = indicators.slot_task, indicators.slot_period
    count, most = len(task), arrays.max_fraction[task]
    slot = np.arange(count)
    done = len(windowed.program.cost) + slot
    later = np.delete(slot, arrays.slot_offsets[:-1])
    windowed = windowed.with_columns(np.ones(count)).with_rows(
        [(slot, done, 1.0), (slot, slot, -1.0), (later, done[later] - 1, -1.0)],
        np.zeros(count),
        equal=True,
    )

    offsets = offsets_of(arrays.min_periods[task])
    row, step = row_numbers(offsets), positions(np.zeros_like(task), offsets)
    pace = np.minimum(most[row], 1 - step * most[row])
    return windowed.with_links(
        3 * count,
        [(slot, slot, 1.0), (count + slot, done, 1.0), (2 * count + slot, done, -1.0)],
        [
            *indicators.open_terms(slot, slot, -most),
            (count + row, indicators.started.at(task[row], period[row] - step), -pace),
            (2 * count + row, indicators.finished.at(task[row], period[row] + step), pace),
        ],
    )
