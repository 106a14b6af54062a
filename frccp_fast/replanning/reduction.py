"""The smaller problem that remains beside the fixed work. No method knows about freezing."""

import dataclasses
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.replanning.fixed_work import FixedWork
from frccp_fast.replanning.remaining_links import with_remaining_links
from frccp_fast.replanning.too_late import check_in_time
from frccp_fast.scoring.encoding import slot_workload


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
    sharer = free[row_numbers(whole.share_offsets)]
    rest = dataclasses.replace(
        whole,
        work=whole.work[tasks] * left[:, None],
        min_duration=_shortened(whole.min_duration[tasks], left),
        project=whole.project[tasks],
        share_offsets=offsets_of(np.diff(whole.share_offsets)[tasks]),
        share_resources=whole.share_resources[sharer],
        shares=whole.shares[sharer],
        fixed_workload=slot_workload(whole, slots),
    )
    network = MarkNetwork(with_remaining_links(whole, rest, fixed))
    check_in_time(instance, fixed, network)
    earliest, latest = network.earliest[0][: len(tasks)], network.latest[1][: len(tasks)]
    arrays = dataclasses.replace(network.arrays, earliest=earliest, latest=latest)
    return Reduction(whole, arrays, tasks, left, slots)


def _shortened(min_duration: Floats, left: Floats) -> Floats:
    """The minimum duration of what is left. Rounding in the frozen part must not cost a period."""
    periods = np.ceil(left / (1 / min_duration + 0.99 * TOLERANCE))
    return np.where(left == 1, min_duration, np.clip(min_duration * left, 1, periods))
