"""Which nodes are moved most: those whose work lies where capacity is dear."""

import math

from ..compiling import inline, part
from ..randomness import random_unit
from .state import NODES, PICKS, PICKS_A_NODE, Draft, Network, Part

_IDLE_WEIGHT = 0.25  # of a node without pressure, as a part of the mean urge


@inline
def _urge(network: Network, draft: Draft, node: int) -> float:
    return math.sqrt(max(draft.pressure[node], 0.0) * network.max_fraction[node]) + 1e-30


@part
def list_picks(network: Network, part: Part, draft: Draft) -> None:
    """List each node of the part as often as its weight says, rounded at random."""
    count, urges = part.status[NODES], 0.0
    for index in range(count):
        part.keys[index] = _urge(network, draft, part.nodes[index])
        urges += part.keys[index]
    each = PICKS_A_NODE / (1 + _IDLE_WEIGHT)
    listed, due = 0, random_unit(draft.random)
    for index in range(count):
        due += each * (_IDLE_WEIGHT + part.keys[index] * (count / urges))
        while listed + 1 <= min(due, PICKS_A_NODE * count):
            draft.picks[listed] = part.nodes[index]
            listed += 1
    part.status[PICKS] = listed
