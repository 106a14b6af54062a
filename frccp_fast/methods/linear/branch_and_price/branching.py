"""Where to split the windows when a schedule breaks a precedence."""

import numpy as np

from frccp_fast.methods.linear.branch_and_price.pricing import StartRanges
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.model.arrays import Floats, offsets_of, positions, row_numbers

_LEAST_OVERLAP = 1e-9
# A waiting time has no hours, but its overlaps must go too.
_WEIGHT_OF_WAITING = 0.1


def split(precedences: Precedences, ranges: StartRanges, slots: Floats) -> list[StartRanges]:
    """A task starts by some period, or after it: both cut off the schedule's worst overlap.

    Returns no parts if the schedule keeps every precedence.
    """
    arrays, links = precedences.arrays, precedences.links
    offsets = offsets_of((ranges.latest - ranges.earliest)[links.after])
    link, period = row_numbers(offsets), positions(ranges.earliest[links.after], offsets)
    before, after = links.before[link], links.after[link]
    running = np.append(0.0, np.cumsum(slots))
    begun = running[arrays.slot_origin[after] + period + 1] - running[arrays.slot_offsets[after]]
    end = arrays.slot_offsets[before + 1]
    left = running[end] - running[np.minimum(arrays.slot_origin[before] + period, end)]

    hours = arrays.work[:, -1] + _WEIGHT_OF_WAITING * (arrays.work[:, -1].mean() or 1.0)
    overlaps = np.minimum(begun, left) > _LEAST_OVERLAP
    if not overlaps.any():
        return []
    worst = np.argmax(overlaps * begun * hours[after] * left * hours[before])
    earliest, latest = ranges.earliest.copy(), ranges.latest.copy()
    latest[after[worst]], earliest[after[worst]] = period[worst], period[worst] + 1
    return [
        StartRanges(ranges.earliest, precedences.pushed_earlier(latest)),
        StartRanges(precedences.pushed_later(earliest), ranges.latest),
    ]
