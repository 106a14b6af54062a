"""Rows that stop a half-open window from using a whole period's capacity.

The price of an overload is convex, so a cell costs at least the sum of what each task would cost
there alone. That own cost lies above each of its tangents, `slope · Y - credit`. The credit, which
is for the free capacity, is given only as far as the task's window is open.
"""

import numpy as np

from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.formulation.schedule import Points, Schedule, loads, whole_windows
from frccp_fast.methods.linear.formulation.windowed import WindowedProgram
from frccp_fast.model.tiers import cost_curve

# Where the tangents touch, as parts of the task's full speed.
_SPEEDS = (1.0, 0.3)


def with_own_costs(
    windowed: WindowedProgram, indicators: Indicators, points: Points, schedule: Schedule
) -> WindowedProgram:
    arrays = indicators.precedences.arrays
    slot, cell, hours = loads(arrays, points, whole_windows(arrays))
    knots, rises = cost_curve(arrays)
    # Axes: resource, period, point, tier.
    # No task alone reaches this, and unlike infinity it can be multiplied by 0.
    beyond = arrays.fixed_workload.max() + arrays.work.max() * 2
    knots = np.where(np.isinf(knots), beyond, knots)
    room = knots[:, :, None] - (arrays.fixed_workload @ points.mixes)[..., None]
    rates = points.weights[:, None] * rises[:, None, None] / schedule.cost_unit
    fixed_cost = (rates * np.maximum(-room, 0)).sum(axis=(2, 3)).ravel()
    room = np.maximum(room, 0).reshape(-1, *room.shape[2:])

    most = arrays.max_fraction[indicators.slot_task[slot]]
    overloads = (hours * most[:, None] > room[cell, :, 0]).any(axis=1)
    slot, cell, hours, most = slot[overloads], cell[overloads], hours[overloads], most[overloads]
    room, rates = room[cell], rates[cell // arrays.periods, 0]
    own_cost = len(windowed.program.cost) + np.arange(len(slot))
    windowed = windowed.with_columns(most * np.einsum("lpk,lp->l", rates, hours))

    slope_before = np.inf
    for speed in _SPEEDS:
        paid = rates * ((hours * (speed * most)[:, None])[..., None] > room)
        slope, credit = np.einsum("lpk,lp->l", paid, hours), np.einsum("lpk,lpk->l", paid, room)
        new = np.flatnonzero((slope > 0) & (slope < slope_before))
        row, slope_before = np.arange(len(new)), slope
        windowed = windowed.with_links(
            len(new),
            [(row, slot[new], slope[new]), (row, own_cost[new], -1.0)],
            indicators.open_terms(row, slot[new], -credit[new]),
        )

    cells, row = np.unique(cell, return_inverse=True)
    tier = np.flatnonzero(np.isin(schedule.tier_cells, cells))
    tier_row, column = np.searchsorted(cells, schedule.tier_cells[tier]), len(schedule.slots) + tier
    return windowed.with_rows(
        [(row, own_cost, 1.0), (tier_row, column, -schedule.program.cost[column])],
        -fixed_cost[cells],
    )
