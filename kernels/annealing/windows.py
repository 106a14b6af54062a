"""Which periods a node may use, and how it takes more from its neighbours."""

from ..compiling import inline, kernel
from ..instructions import short_loop
from ..layout import Array
from ..randomness import random_unit
from ..spans import borrow
from .state import MOST_TOUCHED, Draft, Network

CROSSING_CHANCE = 0.92  # that a push skips shut periods; some plans do best by working in one
_SLIDE_CHANCE = 0.1  # that a displaced node keeps its length rather than shrinks


@inline
def free_edge(network: Network, reach: Array, edges: Array, entry: int) -> int:
    """How far a node can reach on one side without meeting a neighbour."""
    edge = reach[entry]
    for link in range(network.link_offsets[entry], network.link_offsets[entry + 1]):
        short_loop()
        edge = min(edge, -network.distances[link] - edges[network.links[link]])
    return edge


@inline
def free_window(network: Network, reach: Array, edges: Array, node: int) -> tuple[int, int]:
    back = 2 * node
    return -free_edge(network, reach, edges, back), free_edge(network, reach, edges, back + 1)


@inline
def open_edge(network: Network, entry: int, edge: int, periods: int) -> int:
    """How far a node must reach to have this many open periods, counted from `edge` on."""
    return network.open_edges[network.open_ranks[network.calendars[entry] + edge] + periods - 1]


@inline
def narrow_reach(network: Network, reach: Array, room: Array, nodes: Array, count: int) -> None:
    """Draw in the reach of these nodes until each leaves room for its neighbours.

    `room` holds the edges of all other nodes, and is overwritten for these.
    """
    for side in range(2):
        for index in range(count):
            entry = 2 * nodes[count - 1 - index if side else index] + side
            reach[entry] = free_edge(network, reach, room, entry)
            room[entry ^ 1] = network.min_periods[entry >> 1] - 1 - reach[entry]


@kernel
def narrow_bounds(network: Network, bounds: Array, room: Array, nodes: Array) -> None:
    """The same for all `nodes`, from Python."""
    narrow_reach(borrow(network), borrow(bounds), borrow(room), borrow(nodes), len(nodes))


@inline
def touch(draft: Draft, count: int, node: int) -> int:
    """Add a node to the move's list, once, with its present edges. Returns the list's length."""
    if draft.is_touched[node]:
        return count
    draft.is_touched[node] = 1
    draft.touched[count] = node
    draft.touched_edges[2 * count] = draft.edges[2 * node]
    draft.touched_edges[2 * count + 1] = draft.edges[2 * node + 1]
    return count + 1


@inline
def displace(network: Network, draft: Draft, entry: int) -> tuple[int, bool]:
    """Move the edges of all nodes that stand in the way of an edge that has just advanced.

    Returns how many nodes are touched, and whether there was space to list them all.
    """
    edges, count, waiting = draft.edges, 1, 1
    draft.pending[0] = entry
    while waiting:
        waiting -= 1
        entry = draft.pending[waiting]
        for link in range(network.link_offsets[entry], network.link_offsets[entry + 1]):
            short_loop()
            back = network.links[link]
            overlap = edges[entry] + edges[back] + network.distances[link]
            if overlap <= 0:
                continue
            if max(count, waiting) == MOST_TOUCHED:
                return count, False
            count = touch(draft, count, back >> 1)
            edges[back] -= overlap
            front = back ^ 1
            length, dice = network.min_periods[back >> 1], random_unit(draft.random)
            needed = length - 1 - edges[back]
            if dice < CROSSING_CHANCE:
                needed = open_edge(network, front, -edges[back], length)
            if dice < _SLIDE_CHANCE:
                needed = max(needed, edges[front] + overlap)
            needed = min(needed, draft.reach[front])
            if needed > edges[front]:
                edges[front] = needed
                draft.pending[waiting] = front
                waiting += 1
    return count, True


@inline
def add_followers(network: Network, draft: Draft, displaced: int, side: int) -> int:
    """List the nodes that stood right behind a displaced one, and would gain by following it."""
    count = displaced
    for index in range(1, displaced):
        short_loop()
        back = 2 * draft.touched[index] + 1 - side
        for link in range(network.link_offsets[back], network.link_offsets[back + 1]):
            short_loop()
            front = network.links[link]
            tight = -network.distances[link] - draft.touched_edges[2 * index + 1 - side]
            if draft.edges[front] == tight and count < MOST_TOUCHED:
                node = front >> 1
                waits = draft.pressure[node] > 0 and not draft.is_touched[node]
                if waits and free_edge(network, draft.reach, draft.edges, front) > tight:
                    count = touch(draft, count, node)
    return count
