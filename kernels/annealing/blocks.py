"""Which periods a refit rewrites.

It takes a vector or two, so that a move's cost does not grow with the horizon, and a wide window as
a whole just rarely enough to keep that true on average.
"""

from typing import NamedTuple

from numba import float32

from ..compiling import inline
from ..randomness import random_below
from ..vectors import total
from .state import LANES, Drafts, Network, load_block

_WHOLE = float32(1)
_PART = 2 * LANES  # the periods of a block that covers only part of a task's work
_LEAST_REACH = 2  # periods beyond its work that a refit sees
_WHOLE_LOOKS = LANES // 2  # a window of w periods is seen whole this many times in w


class Block(NamedTuple):
    task: int
    begin: int
    width: int  # whole vectors
    work: float  # the fractions in it, before and after


@inline
def _whole_vectors(periods: int) -> int:
    return (periods + LANES - 1) & -LANES


@inline
def _part(network: Network, draft: Drafts, index: int, begin: int, end: int) -> Block:
    """A block at the edge that has moved; if none has, anywhere from `begin` to `end`."""
    task = draft.touched[index]
    first, last = -draft.edges[2 * task], draft.edges[2 * task + 1]
    old_first, old_last = -draft.touched_edges[2 * index], draft.touched_edges[2 * index + 1]
    if first > old_first or (first < old_first and last == old_last):
        at = min(first, old_first)
    elif last != old_last:
        at = max(last, old_last) + 1 - _PART
    else:
        at = first - LANES + random_below(draft.random, last - first + 2)
    at = min(max(at, begin), end - _PART)
    slot = network.origin[task] + at
    work = total(load_block(draft.fractions, slot) + load_block(draft.fractions, slot + LANES))
    return Block(task, at, _PART, work)


@inline
def choose_block(network: Network, draft: Drafts, index: int, window: tuple[int, int]) -> Block:
    """For a touched task: a block that holds all its work outside the window, and room for it."""
    task = draft.touched[index]
    first = -max(draft.edges[2 * task], draft.touched_edges[2 * index])
    last = max(draft.edges[2 * task + 1], draft.touched_edges[2 * index + 1])
    begin, end = min(window[0], first), max(window[1], last) + 1
    if end - begin > LANES and random_below(draft.random, end - begin) >= _WHOLE_LOOKS:
        width = _whole_vectors(last - first + 1 + _LEAST_REACH)
        if width > _PART + LANES:
            part = _part(network, draft, index, begin, end)
            inside = min(window[1] + 1, part.begin + _PART) - max(window[0], part.begin)
            stranded = first < window[0] and part.begin > first
            stranded |= last > window[1] and part.begin + _PART <= last
            if not stranded and inside * network.max_fraction[task] >= part.work > 0:
                return part
        if width < end - begin:
            spare = width - (last - first + 1)
            at = min(max(first - random_below(draft.random, spare + 1), begin), end - width)
            return Block(task, at, width, _WHOLE)
    return Block(task, begin, _whole_vectors(end - begin), _WHOLE)
