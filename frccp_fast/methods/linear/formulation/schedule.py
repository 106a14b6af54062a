"""The linear program that spreads work over given periods at the least cost.

Its first columns are the fractions Y, the others the extra hours in each price tier. Its first
rows make each task's fractions sum to 1, the others hold one point of one cell's workload
(Masmoudi, Hans and Haït, 2016, eq. 4, 5, 16 and 25).
"""

from typing import NamedTuple

import numpy as np

from frccp_fast.methods.linear.formulation.program import Program, matrix_of
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.scores import Objective, point_weights
from frccp_fast.model.tiers import cost_curve


class Points(NamedTuple):
    """The objective as a weighted sum of the costs of crisp workloads."""

    mixes: Floats  # (4, points): how each is made from the four fuzzy points
    weights: Floats  # (points,)

    @classmethod
    def of(cls, arrays: InstanceArrays, objective: Objective, beta: float) -> "Points":
        q = np.array(point_weights(beta))
        fuzzy = np.vstack([arrays.work, arrays.fixed_workload.reshape(-1, 4)])
        # Points that are equal everywhere, as in crisp or triangular work, count as one.
        same_as = [
            next(k for k in range(4) if np.array_equal(fuzzy[:, k], fuzzy[:, m])) for m in range(4)
        ]
        merged = np.bincount(same_as, q, 4)
        if np.count_nonzero(merged) == 1:
            objective = Objective(cost=objective.cost + objective.defuzzified_cost)
        weights = np.append(objective.cost * merged, objective.defuzzified_cost)
        return cls(np.column_stack([np.eye(4), q])[:, weights > 0], weights[weights > 0])


class Schedule(NamedTuple):
    program: Program
    slots: Ints  # of the fraction columns
    tier_cells: Ints  # of the other columns
    cost_unit: float  # the program's objective, times this, is the plan's


def whole_windows(arrays: InstanceArrays) -> Windows:
    """Every period that a task can ever use. These overlap, so they relax the precedences."""
    return Windows(arrays.earliest, arrays.latest)


def schedule_entries(arrays: InstanceArrays, points: Points, windows: Windows) -> int:
    per_period = np.diff(arrays.share_offsets) * len(points.weights) + 1
    first, last = windows.of_tasks(arrays)
    return int(per_period @ (last - first + 1))


def build_schedule(
    arrays: InstanceArrays, points: Points, windows: Windows, *, scaled: bool = True
) -> Schedule:
    """If `scaled`, hours and prices are brought near 1, where the solver's tolerances apply."""
    windows = windows.of_tasks(arrays)
    offsets = offsets_of(windows.last - windows.first + 1)
    task = row_numbers(offsets)
    upper = arrays.max_fraction[task]
    column, cell, hours = loads(arrays, points, windows)
    hour_units = _typical_hours(arrays) if scaled else np.ones(arrays.resources)

    knots, rises = cost_curve(arrays)
    knots = knots.reshape(-1, rises.shape[1])
    fixed = (arrays.fixed_workload @ points.mixes).reshape(-1, len(points.weights))
    most = fixed + np.column_stack(
        [np.bincount(cell, point * upper[column], len(fixed)) for point in hours.T]
    )
    # A workload that can never exceed regular capacity needs no row.
    row_cell, row_point = np.nonzero(most > knots[:, :1])
    row_of = np.full(most.shape, -1)
    row_of[row_cell, row_point] = arrays.tasks + np.arange(len(row_cell))
    resource = row_cell // arrays.periods
    unit = hour_units[resource]

    peak = most[row_cell, row_point, None]
    steps = np.minimum(knots[row_cell], peak)
    room = np.diff(steps, axis=1, append=peak) / unit[:, None]
    tier_row, tier = np.nonzero(room > 0)
    prices = (rises.cumsum(axis=1)[resource] * (unit * points.weights[row_point])[:, None])[
        tier_row, tier
    ]
    cost_unit = float(np.median(prices[prices > 0])) if scaled and prices.any() else 1.0

    entry, point = np.nonzero((row_of[cell] >= 0) & (hours > 0))
    load_row = row_of[cell[entry], point]
    matrix = matrix_of(
        (arrays.tasks + len(row_cell), len(task) + len(tier)),
        (task, np.arange(len(task)), 1.0),
        (load_row, column[entry], hours[entry, point] / unit[load_row - arrays.tasks]),
        (arrays.tasks + tier_row, len(task) + np.arange(len(tier)), -1.0),
    )
    program = Program(
        matrix,
        cost=np.append(np.zeros(len(task)), prices / cost_unit),
        upper=np.append(upper, room[tier_row, tier]),
        limits=np.append(np.ones(arrays.tasks), (steps[:, 0] - fixed[row_cell, row_point]) / unit),
        equal=np.arange(matrix.shape[0]) < arrays.tasks,
    )
    return Schedule(program, windows.slots(arrays), row_cell[tier_row], cost_unit)


def with_inner_marks(schedule: Schedule, precedences: Precedences, windows: Windows) -> Schedule:
    """With a row for each: at most so much before it opens, or at least by its close."""
    arrays, program, inner = precedences.arrays, schedule.program, slice(precedences.nodes, None)
    first, last = windows.of_tasks(arrays)
    columns = offsets_of(last - first + 1)
    sides = (precedences.openings, windows.first - 1, 1), (precedences.closings, windows.last, -1)
    for marks, until, sign in sides:
        if len(task := marks.node[inner]):
            offsets = offsets_of(
                np.clip(until[inner], first[task] - 1, last[task]) - first[task] + 1
            )
            entries = row_numbers(offsets), positions(columns[task], offsets), float(sign)
            rows = matrix_of((len(task), len(program.cost)), entries)
            program = program.with_rows(rows, sign * marks.part[inner])
    return schedule._replace(program=program)


def loads(arrays: InstanceArrays, points: Points, windows: Windows) -> tuple[Ints, Ints, Floats]:
    """For each share in each period of its window: the column, the cell and (points,) hours."""
    lengths = windows.last - windows.first + 1
    task = row_numbers(arrays.share_offsets)
    offsets = offsets_of(lengths[task])
    column = positions(offsets_of(lengths)[task], offsets)
    cell = positions(arrays.share_resources * arrays.periods + windows.first[task], offsets)
    hours = (arrays.work @ points.mixes)[task] * arrays.shares[:, None]
    return column, cell, np.repeat(hours, lengths[task], axis=0)


def _typical_hours(arrays: InstanceArrays) -> Floats:
    """By resource: the geometric mean of what its tasks can load on it in one period."""
    task = row_numbers(arrays.share_offsets)
    logs = np.log(arrays.work[task, -1]) + np.log(arrays.shares * arrays.max_fraction[task])
    counts = np.bincount(arrays.share_resources, minlength=arrays.resources)
    means = np.exp(np.bincount(arrays.share_resources, logs, len(counts)) / np.maximum(counts, 1))
    fixed = arrays.fixed_workload.max(axis=(1, 2))
    return np.where((counts == 0) & (fixed > 0), fixed, means)
