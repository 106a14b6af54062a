"""The smaller problem that remains beside the fixed work. No method knows about freezing."""

import dataclasses
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frccp_fast.model import network
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.plan import task_label
from frccp_fast.replanning.fixed_work import FixedWork
from frccp_fast.replanning.matching import Flags
from frccp_fast.scoring.encoding import slot_workload
from frccp_fast.support.errors import InputError


class Reduction(NamedTuple):
    """A task that is partly done appears in `arrays` as a whole task with less work."""

    whole: InstanceArrays
    arrays: InstanceArrays
    tasks: Ints  # for each task of `arrays`, its number in `whole`
    left: Floats  # and the part of that task which it stands for
    fixed_slots: Floats  # of `whole`

    def merged(self, slots: Floats) -> Floats:
        """The slots of the whole plan: the fixed ones bit for bit, and these for the rest."""
        if self.arrays is self.whole:
            return slots
        offsets = self.arrays.slot_offsets
        places = positions(self.whole.slot_origin[self.tasks] + self.arrays.earliest, offsets)
        whole = self.fixed_slots.copy()
        whole[places] = slots * np.repeat(self.left, np.diff(offsets))
        return whole


def reduced(instance: Instance, fixed: FixedWork) -> Reduction:
    whole, free = instance.arrays, ~fixed.settled
    tasks = np.flatnonzero(free)
    left = 1 - fixed.done[tasks]
    slots = np.zeros(whole.slot_offsets[-1])
    if fixed.frozen_until == 0 and free.all():
        return Reduction(whole, whole, tasks, left, slots)
    slots[whole.slot_origin[fixed.work.task] + fixed.work.period] = fixed.work.fraction
    loose = dataclasses.replace(
        _subnetwork(whole, free),
        work=whole.work[tasks] * left[:, None],
        min_duration=_shortened(whole.min_duration[tasks], left),
        fixed_workload=slot_workload(whole, slots),
    )
    earliest, latest = _windows(instance, fixed, loose)
    arrays = dataclasses.replace(loose, earliest=earliest, latest=latest)
    return Reduction(whole, arrays, tasks, left, slots)


def rows_of(offsets: Ints, entries: Ints) -> list[list[int]]:
    flat = entries.tolist()
    return [flat[start:end] for start, end in pairwise(offsets.tolist())]


def _subnetwork(whole: InstanceArrays, free: Flags) -> InstanceArrays:
    """Only the free tasks, and the links among them."""
    numbers = np.cumsum(free) - 1
    after, sharer = row_numbers(whole.predecessor_offsets), row_numbers(whole.share_offsets)
    links = free[after] & free[whole.predecessors]
    return dataclasses.replace(
        whole,
        work=whole.work[free],
        min_duration=whole.min_duration[free],
        earliest=whole.earliest[free],
        latest=whole.latest[free],
        project=whole.project[free],
        order=numbers[whole.order[free[whole.order]]],
        predecessor_offsets=offsets_of(np.bincount(after[links], minlength=whole.tasks)[free]),
        predecessors=numbers[whole.predecessors[links]],
        share_offsets=offsets_of(np.diff(whole.share_offsets)[free]),
        share_resources=whole.share_resources[free[sharer]],
        shares=whole.shares[free[sharer]],
    )


def _shortened(min_duration: Floats, left: Floats) -> Floats:
    """The minimum duration of what is left. Rounding in the frozen part must not cost a period."""
    periods = np.ceil(left / (1 / min_duration + 0.99 * TOLERANCE))
    return np.where(left == 1, min_duration, np.clip(min_duration * left, 1, periods))


def _windows(instance: Instance, fixed: FixedWork, loose: InstanceArrays) -> tuple[Ints, Ints]:
    """Settled tasks leave a release to their successors and a deadline to their predecessors."""
    whole, tasks = instance.arrays, np.flatnonzero(~fixed.settled)
    before, after = whole.predecessors, row_numbers(whole.predecessor_offsets)
    releases, deadlines = np.maximum(whole.earliest, fixed.frozen_until), whole.latest.copy()
    behind, ahead = fixed.settled[before], fixed.settled[after]
    np.maximum.at(releases, after[behind], fixed.last[before[behind]] + 1)
    np.minimum.at(deadlines, before[ahead], fixed.first[after[ahead]] - 1)

    links = rows_of(loose.predecessor_offsets, loose.predecessors)
    order, lengths = loose.order.tolist(), loose.min_periods.tolist()
    starts = network.earliest_starts(links, order, lengths, releases[tasks].tolist())
    delay = np.array(starts, np.int64) + loose.min_periods - 1 - deadlines[tasks]
    if (delay > 0).any():
        # Delays pass down a tight chain, so the last of the worst has a deadline of its own.
        worst = max(reversed(order), key=delay.tolist().__getitem__)
        chain = tasks[network.critical_chain(links, lengths, starts, worst)].tolist()
        raise _too_late(instance, fixed, chain, int(deadlines[chain[-1]]), int(delay[worst]))
    ends = network.latest_ends(links, order, lengths, deadlines[tasks].tolist())
    return np.array(starts, np.int64), np.array(ends, np.int64)


def _too_late(
    instance: Instance, fixed: FixedWork, chain: list[int], deadline: int, delay: int
) -> InputError:
    keys, whole, task = instance.task_keys, instance.arrays, chain[-1]
    successors = whole.successors[whole.successor_offsets[task] : whole.successor_offsets[task + 1]]
    pinned = successors[fixed.pinned[successors] & (fixed.first[successors] == deadline + 1)]
    why = f"before the pinned task {keys[pinned[0]][1]!r}" if len(pinned) else "its deadline"
    causes = [f"the periods up to {fixed.frozen_until} frozen"] if fixed.frozen_until else []
    causes += ["tasks pinned"] if fixed.pinned.any() else []
    return InputError(
        f"with {' and '.join(causes)}, {task_label(keys[task])} cannot end by period "
        f"{deadline + 1}, {why}: its earliest possible end is period {deadline + delay + 1}. "
        f"The critical chain is {' -> '.join(keys[link][1] for link in chain)}. "
        "Move the deadline, shorten the chain, or freeze and pin less"
    )
