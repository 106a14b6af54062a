"""The earlier plan, or *home*, from which work moves only at a price."""

import numpy as np

from frccp_fast.kernels.annealing.state import LANES, Network
from frccp_fast.methods.anneal.network import slot_offsets
from frccp_fast.methods.anneal.nodes import Nodes
from frccp_fast.model.arrays import InstanceArrays, offsets_of, positions, row_numbers
from frccp_fast.replanning.anchor import Anchor

# Besides any price, moving all the hours must gain this part of the loss, and fewer hours less.
_LEAST_GAIN = 1e-3


def with_home(arrays: InstanceArrays, nodes: Nodes, network: Network, anchor: Anchor) -> Network:
    working = np.flatnonzero(nodes.task >= 0)
    first = -network.bounds[2 * working]
    offsets = offsets_of(network.bounds[2 * working + 1] - first + 1)
    owner, periods = working[row_numbers(offsets)], positions(first, offsets)
    home = np.zeros(slot_offsets(network)[-1] + LANES)
    fractions = anchor.slots[arrays.slot_origin[nodes.task[owner]] + periods] / nodes.part[owner]
    home[network.origin[owner] + periods] = np.minimum(fractions, 1.0)
    hours = anchor.hours[nodes.task] * nodes.part * (nodes.task >= 0)
    return network._replace(
        has_home=True,
        change_price=anchor.price,
        calm=float(_LEAST_GAIN / hours.sum()) if hours.any() else 0.0,
        home_hours=hours,
        home=home,
        draft_home=home.astype(np.float32),
    )
