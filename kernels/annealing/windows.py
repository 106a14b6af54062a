"""Which periods a task may use, and how it takes more from its neighbours."""

from ..compiling import inline
from ..instructions import short_loop
from ..layout import Array
from ..randomness import random_unit
from .state import MOST_TOUCHED, Drafts, Network

_SLIDE_CHANCE = 0.1  # that a displaced task keeps its length rather than shrinks


@inline
def free_edge(network: Network, edges: Array, entry: int) -> int:
    """How far a task can reach on one side without meeting a neighbour."""
    edge = network.bounds[entry]
    for link in range(network.link_offsets[entry], network.link_offsets[entry + 1]):
        short_loop()
        edge = min(edge, -1 - edges[network.links[link]])
    return edge


@inline
def free_window(network: Network, edges: Array, task: int) -> tuple[int, int]:
    return -free_edge(network, edges, 2 * task), free_edge(network, edges, 2 * task + 1)


@inline
def touch(draft: Drafts, count: int, task: int) -> int:
    """Add a task to the move's list, once, with its present edges. Returns the list's length."""
    if draft.is_touched[task]:
        return count
    draft.is_touched[task] = 1
    draft.touched[count] = task
    draft.touched_edges[2 * count] = draft.edges[2 * task]
    draft.touched_edges[2 * count + 1] = draft.edges[2 * task + 1]
    return count + 1


@inline
def displace(network: Network, draft: Drafts, entry: int) -> tuple[int, bool]:
    """Move the edges of all tasks that stand in the way of an edge that has just advanced.

    Returns how many tasks are touched, and whether there was space to list them all.
    """
    edges, count, waiting = draft.edges, 1, 1
    draft.pending[0] = entry
    while waiting:
        waiting -= 1
        entry = draft.pending[waiting]
        for link in range(network.link_offsets[entry], network.link_offsets[entry + 1]):
            short_loop()
            back = network.links[link]
            overlap = edges[entry] + edges[back] + 1
            if overlap <= 0:
                continue
            if max(count, waiting) == MOST_TOUCHED:
                return count, False
            count = touch(draft, count, back >> 1)
            edges[back] -= overlap
            front = back ^ 1
            needed = network.min_periods[back >> 1] - 1 - edges[back]
            if random_unit(draft.random) < _SLIDE_CHANCE:
                needed = min(edges[front] + overlap, network.bounds[front])
            if needed > edges[front]:
                edges[front] = needed
                draft.pending[waiting] = front
                waiting += 1
    return count, True


@inline
def add_followers(network: Network, draft: Drafts, displaced: int, side: int) -> int:
    """List the tasks that stood right behind a displaced one, and may now follow it."""
    count = displaced
    for index in range(1, displaced):
        short_loop()
        back = 2 * draft.touched[index] + 1 - side
        tight = -1 - draft.touched_edges[2 * index + 1 - side]
        for link in range(network.link_offsets[back], network.link_offsets[back + 1]):
            short_loop()
            front = network.links[link]
            if draft.edges[front] == tight and count < MOST_TOUCHED:
                task = front >> 1
                if not draft.is_touched[task] and free_edge(network, draft.edges, front) > tight:
                    count = touch(draft, count, task)
    return count
