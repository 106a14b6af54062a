"""From a job and its plan to the tuples of the tidying kernels."""

from functools import lru_cache

import numpy as np

from frccp_fast.kernels.layout import Cells, Tasks
from frccp_fast.kernels.tidying import state
from frccp_fast.kernels.tidying.state import PART_SLOTS, Draft, Problem, Scratch
from frccp_fast.kernels.totals import add_workload
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, row_numbers
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.scores import Objective
from frccp_fast.model.timing import timing_of
from frccp_fast.replanning.anchor import Anchor
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, in_fours


# Sweeps solve one instance many times over.
@lru_cache(maxsize=4)
def encoded(
    arrays: InstanceArrays, beta: float, objective: Objective
) -> tuple[Problem, Cells, Tasks]:
    tasks, cells = encode_tasks(arrays), encode_cells(arrays, beta, objective)
    closed = arrays.capacity[..., 2] + arrays.subcontracted == 0
    closed &= ~closed.all(axis=1, keepdims=True)  # Then one period is as good as another.
    by_points = objective.cost or not objective.is_cost
    link_offsets, links, link_parts = _links_by_node(arrays)
    problem = Problem(
        task_count=arrays.tasks,
        node_count=arrays.nodes,
        periods=arrays.periods,
        first_point=0 if by_points else state.MEAN,
        last_point=state.MEAN if objective.defuzzified_cost else state.MEAN - 1,
        max_fraction=arrays.max_fraction,
        origin=arrays.slot_origin,
        earliest=np.concatenate((arrays.earliest, arrays.milestones.release)),
        share_offsets=tasks.share_offsets,
        share_resources=tasks.share_resources,
        share_hours=tasks.share_hours,
        bends=_bends(cells, objective),
        closed=closed.ravel(),
        link_offsets=link_offsets,
        links=links,
        link_parts=link_parts,
    )
    return problem, cells, tasks


def _bends(cells: Cells, objective: Objective) -> Floats:
    if objective.is_cost:
        return cells.knots
    bends = cells.limits.copy()
    bends[3::4] = cells.knots[3::4]
    return bends


def _links_by_node(arrays: InstanceArrays) -> tuple[Ints, Ints, Floats]:
    links, tasks = arrays.links, arrays.tasks
    by_part = links.from_start & (links.before < tasks)
    # The kernels ask whether progress exceeds a share, and a step is done when it reaches one.
    done = np.where(by_part, np.nextafter(links.part_done - TOLERANCE, -1).clip(0), np.inf)
    free = np.where(links.to_finish & (links.after < tasks), links.part_free + TOLERANCE, -1.0)
    owners = np.concatenate((links.before, links.after))
    chosen = np.argsort(owners, kind="stable") % max(len(done), 1)
    rows = np.column_stack((links.before, links.after, links.gap, links.gap))[chosen]
    offsets = offsets_of(np.bincount(owners, minlength=arrays.nodes))
    return offsets, rows.ravel(), np.column_stack((done, free))[chosen].ravel()


def draft_of(
    arrays: InstanceArrays, tasks: Tasks, slots: Floats, anchor: Anchor | None
) -> tuple[Draft, float]:
    """A copy of the plan to work on, and its lateness cost."""
    workload, cells = in_fours(arrays.fixed_workload), arrays.resources * arrays.periods
    add_workload(tasks, slots, workload)
    first, last, latest, lateness = _periods(arrays, slots)
    draft = Draft(
        slots=slots.copy(),
        workload=workload,
        losses=np.full(cells, -1.0),
        first=first,
        last=last,
        latest=latest,
        start=np.zeros(0) if anchor is None else anchor.slots,
        hours=np.zeros(arrays.tasks) if anchor is None else _hours(arrays, slots, anchor),
        sums=np.zeros(state.SUMS),
        counts=np.zeros(state.COUNTS, np.int64),
        entry_tasks=np.empty(PART_SLOTS, np.int64),
        entry_periods=np.empty(PART_SLOTS, np.int64),
        entry_rates=np.empty(PART_SLOTS),
        entry_fractions=np.empty(PART_SLOTS),
        cells=np.empty(cells, np.int64),
        cell_places=np.zeros(cells, np.int64),
        cell_rates=np.empty(4 * cells),
        stops=np.zeros(state.STOPS),
        stop_causes=np.zeros(state.STOPS, np.int64),
    )
    return draft, lateness


def _hours(arrays: InstanceArrays, slots: Floats, anchor: Anchor) -> Floats:
    """By task; -1 for those that the search left as they were."""
    moved = np.maximum.reduceat(np.abs(slots - anchor.slots), arrays.slot_offsets[:-1]) > TOLERANCE
    return np.where(moved, anchor.hours, -1.0)


def _periods(arrays: InstanceArrays, slots: Floats) -> tuple[Ints, Ints, Ints, float]:
    """By node the first, the last and the latest allowed period; and the lateness cost."""
    first, last = arrays.spans(slots)
    dues = arrays.dues
    if arrays.nodes == arrays.tasks and not dues.price.any():
        return first, last, arrays.latest, 0.0
    timing = timing_of(arrays, arrays.trimmed(slots))
    ends = np.concatenate((arrays.latest + 1, arrays.milestones.deadline))
    owners = row_numbers(dues.member_offsets)
    priced = dues.price[owners] > 0
    allowed = np.maximum(timing.due_ends, dues.moment)[owners]
    np.minimum.at(ends, dues.members[priced], allowed[priced])
    first = np.concatenate((first, timing.finish[arrays.tasks :]))
    return first, timing.finish - 1, ends - 1, timing.lateness_cost


def scratch_of(arrays: InstanceArrays, visits: int, seed: int) -> Scratch:
    return Scratch(
        queue_length=visits * arrays.nodes,
        queue=np.empty(visits * arrays.nodes, np.int64),
        random=np.array([seed], np.uint64),
        tenants=np.full(arrays.resources * arrays.periods, -1, np.int64),
        table=np.empty(PART_SLOTS * state.TABLE_WIDTH),
        member_tasks=np.empty(PART_SLOTS, np.int64),
        member_periods=np.empty(PART_SLOTS, np.int64),
        entry_members=np.empty(PART_SLOTS + 1, np.int64),
        reach=np.empty(2 * PART_SLOTS, np.int64),
        holds=np.empty(PART_SLOTS, np.bool_),
        effects=np.empty(PART_SLOTS),
        affected=np.empty(PART_SLOTS + 1, np.int64),
    )
