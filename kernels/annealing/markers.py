"""Milestones and due dates: nodes without work, which stand as early as their links allow."""

from ..compiling import inline
from ..layout import Array
from .state import Network
from .windows import free_edge


@inline
def periods_late(network: Network, node: int, period: int) -> int:
    return max(period - network.due[node], 0)


@inline
def lateness_of(network: Network, edges: Array, node: int) -> float:
    """The loss of a node where it stands. Only markers have one."""
    return network.late_loss[node] * periods_late(network, node, edges[2 * node + 1])


@inline
def bring_forward(network: Network, edges: Array, node: int) -> None:
    if network.is_marker[node]:
        edges[2 * node] = free_edge(network, network.bounds, edges, 2 * node)
        edges[2 * node + 1] = -edges[2 * node]
