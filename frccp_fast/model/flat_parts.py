"""Links, milestones and due dates in flat form.

The *nodes* are the tasks and then the milestones, each in file order. *Moment* t is the end of
period t counted from 1, and so the start of the period with index t. A task has ⌈ω⌉ *steps* of
1/ω of its work each, the last perhaps less. A milestone has none.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.links import LINK_TYPES

_Ints = NDArray[np.int64]
_Floats = NDArray[np.float64]
FS, SS, FF, SF = range(len(LINK_TYPES))
_FROM_START = np.array([type in (SS, SF) for type in range(len(LINK_TYPES))])
_TO_FINISH = np.array([type in (FF, SF) for type in range(len(LINK_TYPES))])


class Links(NamedTuple):
    """Each link says `B >= D + gap`.

    D is the moment by which `before` has done `steps_done` steps: the end of a period. B is the
    moment up to which `after` has done no more than `steps_free`: the start of a period. For a
    milestone both are its moment. Progress is compared to 1e-9, except that a predecessor's finish
    and a successor's start count every crumb.
    """

    before: _Ints  # nodes
    after: _Ints  # nodes, never falling
    type: _Ints  # an index into LINK_TYPES
    lag: _Ints
    steps_done: _Ints
    steps_free: _Ints
    gap: _Ints
    part_done: _Floats  # `steps_done` as a part of the work; above 1 if the last step is short
    part_free: _Floats  # the same for `steps_free`

    @classmethod
    def of(cls, rows: _Ints, steps: _Ints, min_duration: _Floats) -> Self:
        """From the four rows before, after, type and lag. The other two arrays are by node."""
        before, after, type, lag = rows
        lengths = np.maximum(min_duration, 1)
        if not np.count_nonzero(type):  # All are finish to start.
            done, free = steps[before], np.zeros(len(lag), np.int64)
            parts = done / lengths[before], np.zeros(len(lag))
            return cls(before, after, type, lag, done, free, lag.copy(), *parts)
        reach = np.maximum(lag, 1)
        head = np.minimum(reach, steps[before]) * _FROM_START[type]
        tail = np.minimum(reach, steps[after]) * _TO_FINISH[type]
        done = np.where(_FROM_START[type], head, steps[before])
        free = np.where(_TO_FINISH[type], steps[after] - tail, 0)
        parts = done / lengths[before], free / lengths[after]
        return cls(before, after, type, lag, done, free, lag - head - tail, *parts)

    @property
    def from_start(self) -> NDArray[np.bool_]:
        return _FROM_START[self.type]

    @property
    def to_finish(self) -> NDArray[np.bool_]:
        return _TO_FINISH[self.type]

    def chosen(self, which: _Ints | NDArray[np.bool_]) -> "Links":
        return Links._make([column[which] for column in self])

    def offsets(self, nodes: int) -> _Ints:
        """The links into node j are `offsets[j]:offsets[j + 1]`."""
        return self.after.searchsorted(np.arange(nodes + 1))


class Milestones(NamedTuple):
    """Milestone m is node `tasks + m`. Its own dates and its project's are folded in."""

    project: _Ints
    release: _Ints  # the moment at which it is reached if no link asks for more
    deadline: _Ints  # the last moment allowed


class Dues(NamedTuple):
    """Each costs `price * max(0, end - moment)`, where `end` is the last finish of its members.

    They come project by project: its own due date, if it has one, and then its milestones'.
    """

    moment: _Ints
    price: _Floats  # may be 0
    project: _Ints
    milestone: _Ints  # along the milestone axis, or -1 for a project's own due date
    member_offsets: _Ints
    members: _Ints  # nodes: that milestone, or all the project's tasks and milestones
