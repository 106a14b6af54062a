"""Which periods a refit rewrites.

It takes a few vectors, and a wide window as a whole only now and then, so that a move's cost
hardly grows with the horizon.
"""

import math
from typing import NamedTuple

from numba import float32

from ..compiling import inline
from ..randomness import random_below
from ..vectors import total
from .state import LANES, Draft, Network, load_block

_WHOLE = float32(1)
_PART = 4 * LANES  # the periods of a block that covers only part of a node's work
_LEAST_REACH = 2  # periods beyond its work that a refit sees
# A window of w periods is seen whole this many times in w, or in its root if the work is dear.
_IDLE_LOOKS, _PRESSED_LOOKS = 5, 1.25


class Block(NamedTuple):
    node: int
    begin: int
    width: int  # whole vectors
    work: float  # the fractions in it, before and after


@inline
def _whole_vectors(periods: int) -> int:
    return (periods + LANES - 1) & -LANES


@inline
def _looks_far(draft: Draft, node: int, periods: int) -> bool:
    looks = _PRESSED_LOOKS * math.sqrt(periods) if draft.pressure[node] > 0 else _IDLE_LOOKS
    return random_below(draft.random, periods) < looks


@inline
def _part(network: Network, draft: Draft, index: int, begin: int, end: int) -> Block:
    """A block at the edge that has moved; if none has, anywhere from `begin` to `end`."""
    node = draft.touched[index]
    first, last = -draft.edges[2 * node], draft.edges[2 * node + 1]
    old_first, old_last = -draft.touched_edges[2 * index], draft.touched_edges[2 * index + 1]
    if first > old_first or (first < old_first and last == old_last):
        at = min(first, old_first)
    elif last != old_last:
        at = max(last, old_last) + 1 - _PART
    else:
        at = first - _PART // 2 + random_below(draft.random, last - first + 2)
    at = min(max(at, begin), end - _PART)
    slot = network.origin[node] + at
    work = load_block(draft.fractions, slot)
    for offset in range(LANES, _PART, LANES):
        work += load_block(draft.fractions, slot + offset)
    return Block(node, at, _PART, total(work))


@inline
def choose_block(network: Network, draft: Draft, index: int, window: tuple[int, int]) -> Block:
    """For a touched node: a block that holds all its work outside the window, and room for it."""
    node = draft.touched[index]
    first = -max(draft.edges[2 * node], draft.touched_edges[2 * index])
    last = max(draft.edges[2 * node + 1], draft.touched_edges[2 * index + 1])
    begin, end = min(window[0], first), max(window[1], last) + 1
    if end - begin > LANES and not _looks_far(draft, node, end - begin):
        width = _whole_vectors(last - first + 1 + _LEAST_REACH)
        if width > _PART + 2 * LANES:
            part = _part(network, draft, index, begin, end)
            inside = min(window[1] + 1, part.begin + _PART) - max(window[0], part.begin)
            stranded = first < window[0] and part.begin > first
            stranded |= last > window[1] and part.begin + _PART <= last
            if not stranded and inside * network.max_fraction[node] >= part.work > 0:
                return part
        if width < end - begin:
            spare = width - (last - first + 1)
            at = min(max(first - random_below(draft.random, spare + 1), begin), end - width)
            return Block(node, at, width, _WHOLE)
    return Block(node, begin, _whole_vectors(end - begin), _WHOLE)
