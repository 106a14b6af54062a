"""How early and how late the links let each step of a task be done.

A plan that does every step at its earliest has, at every moment, done as much of each task as any
feasible plan can. So these bounds are exact, also for plans in which steps share a period.

A step's *origin* is its period's index less the number of steps before it: where the task would
have started at full pace. A milestone's is its moment. Origins never fall along a task.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.flat_parts import Links

_Ints = NDArray[np.int64]


class Demands(NamedTuple):
    """By link: node `node` must have at least the origin `origin`, from step `step` on."""

    node: _Ints
    step: _Ints
    origin: _Ints

    def met(self, floors: _Ints, which: NDArray[np.bool_] | slice = slice(None)) -> _Ints:
        """By node, the least origin that meets its floor and these demands."""
        origins = floors.copy()
        np.maximum.at(origins, self.node[which], self.origin[which])
        return origins

    def by_step(self, floors: _Ints, offsets: _Ints) -> _Ints:
        """The least origin of each step, where node j's steps start at `offsets[j]`."""
        origins = np.repeat(floors, np.diff(offsets))
        np.maximum.at(origins, offsets[self.node] + self.step, self.origin)
        # Lifting each node above the one before lets one running maximum serve them all.
        lift = np.repeat(np.arange(len(floors)), np.diff(offsets)) * _spread(origins)
        return np.maximum.accumulate(origins + lift) - lift


def forward(links: Links, order: _Ints, releases: _Ints) -> Demands:
    """What the links ask of their successors when all is done as early as it can be."""
    ends = links.before, links.steps_done - 1, links.after, links.steps_free
    return _swept(*ends, links, order, releases)


def backward(links: Links, order: _Ints, steps: _Ints, deadlines: _Ints) -> Demands:
    """The mirror image: steps count from a task's end, and origins are negated.

    The floors that go with it are `steps - deadlines`, where deadlines are moments.
    """
    source = links.after, steps[links.after] - 1 - links.steps_free
    target = links.before, steps[links.before] - links.steps_done
    return _swept(*source, *target, links, order[::-1], steps - deadlines)


def windows(
    links: Links, early: Demands, late: Demands, releases: _Ints, deadlines: _Ints, steps: _Ints
) -> tuple[_Ints, _Ints]:
    """By node, the first and the last period that any feasible plan may use.

    A link to a finish does not hold back a first crumb of work, nor one from a start a last crumb.
    """
    earliest = early.met(releases, ~links.to_finish)
    return earliest, steps - 1 - late.met(steps - deadlines, ~links.from_start)


def critical_links(links: Links, early: Demands, releases: _Ints, node: int) -> list[int]:
    """The chain of links that keeps the node from finishing sooner, from its beginning."""
    offsets, step = links.offsets(len(releases)), np.inf
    chain: list[int] = []
    while True:
        into = np.arange(offsets[node], offsets[node + 1])
        into = into[early.step[into] <= step]
        if not len(into) or early.origin[into].max() < releases[node]:
            return chain[::-1]
        chain.append(link := int(into[early.origin[into].argmax()]))
        node, step = links.before[link], max(links.steps_done[link] - 1, 0)


def _swept(
    source: _Ints,
    source_step: _Ints,
    target: _Ints,
    target_step: _Ints,
    links: Links,
    order: _Ints,
    floors: _Ints,
) -> Demands:
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    sequence = rank[target].argsort(kind="stable")
    shift = links.steps_done + links.gap - links.steps_free
    rows = np.array((source, source_step, target, target_step, shift))[:, sequence].tolist()
    first_origin, asked = floors.tolist(), []
    later_origins: dict[int, dict[int, int]] = {}
    for other, other_step, node, step, distance in zip(*rows, strict=True):
        origin = first_origin[other]
        if other in later_origins:
            held = later_origins[other].items()
            origin = max([origin, *(value for since, value in held if since <= other_step)])
        origin += distance
        asked.append(origin)
        if origin > first_origin[node]:
            if step == 0:
                first_origin[node] = origin
            else:
                own = later_origins.setdefault(node, {})
                own[step] = max(own.get(step, origin), origin)
    origins = np.empty_like(target)
    origins[sequence] = asked
    return Demands(target, target_step, origins)


def _spread(numbers: _Ints) -> int:
    return int(numbers.max(initial=0) - numbers.min(initial=0))
