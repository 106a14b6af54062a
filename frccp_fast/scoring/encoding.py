"""From an instance's arrays to the tuples that the kernels take."""

import numpy as np

from frccp_fast.kernels.layout import Cells, Tasks, aligned_zeros
from frccp_fast.kernels.totals import add_workload, sum_scores
from frccp_fast.model.arrays import Floats, InstanceArrays, row_numbers
from frccp_fast.model.scores import Objective, Scores
from frccp_fast.model.tiers import cost_curve, limit_weights
from frccp_fast.model.timing import lateness_cost

_COST = Objective(cost=1.0)


def encode_tasks(arrays: InstanceArrays) -> Tasks:
    hours = arrays.work[row_numbers(arrays.share_offsets)] * arrays.shares[:, None]
    return Tasks(
        task_count=arrays.tasks,
        periods=arrays.periods,
        max_fraction=arrays.max_fraction,
        min_periods=arrays.min_periods,
        earliest=arrays.earliest,
        latest=arrays.latest,
        slot_origin=arrays.slot_origin,
        order=arrays.order,
        predecessor_offsets=arrays.predecessor_offsets,
        predecessors=arrays.predecessors,
        successor_offsets=arrays.successor_offsets,
        successors=arrays.successors,
        share_offsets=arrays.share_offsets,
        share_resources=arrays.share_resources,
        share_hours=in_fours(hours),
    )


def encode_cells(arrays: InstanceArrays, beta: float, objective: Objective = _COST) -> Cells:
    knots, rises = cost_curve(arrays)
    return Cells(
        resources=arrays.resources,
        periods=arrays.periods,
        beta=float(beta),
        cost_weight=float(objective.cost),
        defuzzified_weight=float(objective.defuzzified_cost),
        r1_weight=float(objective.r1),
        r2_weight=float(objective.r2),
        limited=arrays.limits_subcontracting,
        knots=in_fours(knots[..., [0, 1, 2, -1]]),
        rises=in_fours(rises),
        limits=in_fours(arrays.capacity),
        limit_weights=in_fours(limit_weights(arrays)),
    )


def in_fours(array: Floats) -> Floats:
    """A flat, aligned copy with the last axis padded with zeros to one vector of four."""
    rows = array.reshape(-1, array.shape[-1])
    padded = aligned_zeros(4 * len(rows), np.float64)
    padded.reshape(-1, 4)[:, : rows.shape[1]] = rows
    return padded


def slot_workload(arrays: InstanceArrays, slots: Floats) -> Floats:
    """(resources, periods, 4): the fuzzy workload of a plan, with the fixed work."""
    workload = in_fours(arrays.fixed_workload)
    add_workload(encode_tasks(arrays), slots, workload)
    return workload.reshape(arrays.fixed_workload.shape)


def score_slots(arrays: InstanceArrays, slots: Floats, beta: float) -> Scores:
    workload, late = slot_workload(arrays, slots).ravel(), lateness_cost(arrays, slots)
    cost, defuzzified, r1, r2 = sum_scores(encode_cells(arrays, beta), workload)
    return Scores(cost + late, defuzzified + late, r1, r2)
