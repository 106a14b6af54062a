"""Tasks cut into stages where links touch them, so that every link runs from an end to a start.

A milestone is a stage without length, and so is the end of a project with a priced due date.
Stages never share a period, which leaves out some plans but no feasible instance.
"""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_numbers


class Stages(NamedTuple):
    """In the order of the nodes, and then the projects' ends. Times are moments."""

    offsets: Ints  # task j has the stages offsets[j]:offsets[j + 1]
    part: Floats  # of its task's work
    length: Ints  # the fewest periods
    earliest: Ints  # start
    latest: Ints  # start
    due: Ints  # the start beyond which lateness is paid, or `latest`
    # By link, those into a stage before those out of it: `after` starts `gap` after `before` ends.
    before: Ints
    after: Ints
    gap: Ints


def stages_of(arrays: InstanceArrays) -> Stages:
    links, steps = arrays.links, arrays.step_offsets
    last_done = steps[links.before] + np.maximum(links.steps_done - 1, 0)
    first_held = steps[links.after] + links.steps_free
    cuts = np.unique(np.concatenate((steps, last_done + 1, first_held)))
    first, offsets = cuts[:-1], np.searchsorted(cuts, steps)
    node = row_numbers(offsets)
    length = np.minimum(np.diff(cuts), arrays.node_steps[node])
    pace = np.append(arrays.max_fraction, np.zeros(arrays.nodes - arrays.tasks))[node]
    part = np.minimum(length * pace, 1 - (first - steps[node]) * pace)

    inner = np.flatnonzero(node[:-1] == node[1:])
    before = np.concatenate((np.searchsorted(cuts, last_done, "right") - 1, inner))
    after = np.concatenate((np.searchsorted(cuts, first_held), inner + 1))
    gap = np.concatenate((links.gap, np.zeros_like(inner)))
    order = np.lexsort((after, np.argsort(arrays.node_order)[node[after]]))
    earliest, latest = arrays.earliest_steps[first], arrays.latest_steps[first]
    joined = before[order], after[order], gap[order]
    return _with_dues(arrays, Stages(offsets, part, length, earliest, latest, latest, *joined))


def _with_dues(arrays: InstanceArrays, stages: Stages) -> Stages:
    """Each priced due date becomes a last stage, which follows its members."""
    dues = arrays.dues
    priced = np.flatnonzero((dues.price > 0) & (np.diff(dues.member_offsets) > 0))
    rows = row_numbers(dues.member_offsets)
    counted = np.isin(rows, priced)
    members = stages.offsets[dues.members[counted] + 1] - 1
    number = np.searchsorted(priced, rows[counted])
    earliest, latest, nothing = np.zeros((3, len(priced)), np.int64)
    np.maximum.at(earliest, number, (stages.earliest + stages.length)[members])
    np.maximum.at(latest, number, (stages.latest + stages.length)[members])
    due = np.clip(dues.moment[priced], earliest, latest)
    links = members, len(stages.part) + number, np.zeros_like(number)
    added = (nothing, nothing, earliest, latest, due, *links)
    columns = (np.concatenate(pair) for pair in zip(stages[1:], added, strict=True))
    return Stages._make((stages.offsets[: arrays.tasks + 1], *columns))
