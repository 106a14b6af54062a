"""From work that may no longer fit to a feasible plan that stays close to it."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_numbers
from frccp_fast.replanning.matching import NO_PERIOD, Flags, Work
from frccp_fast.replanning.reduction import rows_of


def repaired(arrays: InstanceArrays, work: Work, sound: Flags) -> tuple[Floats, Flags]:
    """Feasible slots, and which tasks are just as they were.

    `sound` marks the tasks whose fractions have the right sum and size. Such a task keeps its
    shape if it keeps its length; any other is spread evenly.
    """
    old_first, old_last = first, last = work.spans()
    if not (sound.all() and _fits(arrays, first, last)):
        first, last = _placed(arrays, old_first, old_last, sound)
    same_shape = sound & (last - first == old_last - old_first)
    slots = arrays.even_slots(first, last)
    slots[np.repeat(same_shape, np.diff(arrays.slot_offsets))] = 0
    kept = work.only(same_shape[work.task])
    slots[(arrays.slot_origin + first - old_first)[kept.task] + kept.period] = kept.fraction
    return slots, same_shape & (first == old_first)


def _fits(arrays: InstanceArrays, first: Ints, last: Ints) -> bool:
    inside = (first >= arrays.earliest) & (last <= arrays.latest)
    in_order = last[arrays.predecessors] < first[row_numbers(arrays.predecessor_offsets)]
    return bool(inside.all() and in_order.all() and (last - first + 1 >= arrays.min_periods).all())


def _placed(
    arrays: InstanceArrays, old_first: Ints, old_last: Ints, sound: Flags
) -> tuple[Ints, Ints]:
    """One pass in precedence order. Ending within its window, a task leaves room for the rest."""
    predecessors = rows_of(arrays.predecessor_offsets, arrays.predecessors)
    first, last, is_sound = old_first.tolist(), old_last.tolist(), sound.tolist()
    earliest, latest = arrays.earliest.tolist(), arrays.latest.tolist()
    fewest, harmless = arrays.min_periods.tolist(), _harmless_ends(arrays, old_first).tolist()
    part_of_room = _part_of_room(arrays).tolist()
    for task in arrays.order.tolist():
        low = max([earliest[task], *(last[other] + 1 for other in predecessors[task])])
        length = last[task] - first[task] + 1
        inside = low <= first[task] and last[task] <= latest[task]
        if is_sound[task] and inside and length >= fewest[task]:
            continue
        room = max(harmless[task] - low + 1, fewest[task])
        if first[task] == NO_PERIOD:
            length = fewest[task] + int((room - fewest[task]) * part_of_room[task])
        length = min(max(length, fewest[task]), room)
        first[task] = min(max(first[task], low), low + room - length)
        last[task] = first[task] + length - 1
    return np.array(first, np.int64), np.array(last, np.int64)


def _harmless_ends(arrays: InstanceArrays, old_first: Ints) -> Ints:
    """The last period that each task can use without pushing a successor."""
    after = row_numbers(arrays.predecessor_offsets)
    planned = old_first[after] != NO_PERIOD
    ends = arrays.latest.copy()
    np.minimum.at(ends, arrays.predecessors[planned], old_first[after[planned]] - 1)
    return ends


def _part_of_room(arrays: InstanceArrays) -> Floats:
    """A new task shares spare time with the chain behind it, so a new project is spread out."""
    project_ends = np.zeros(arrays.project[-1] + 1, np.int64)
    np.maximum.at(project_ends, arrays.project, arrays.latest)
    return arrays.min_periods / (arrays.min_periods + project_ends[arrays.project] - arrays.latest)
