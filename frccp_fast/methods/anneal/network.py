"""The nodes as the kernels take them."""

import numpy as np

from frccp_fast.kernels.annealing.state import LANES, MOST_TOUCHED, Network
from frccp_fast.kernels.annealing.windows import narrow_bounds
from frccp_fast.kernels.layout import Array
from frccp_fast.methods.anneal.calendars import encode_calendars
from frccp_fast.methods.anneal.nodes import Nodes
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.scoring.encoding import in_fours

_MOST_WIDE_REFITS = 4  # of the whole horizon, in one move


def encode_network(
    arrays: InstanceArrays, nodes: Nodes, lateness_weight: float, closed_loss: Floats
) -> Network:
    count, is_marker, arcs = len(nodes.task), nodes.task < 0, nodes.arcs
    owners = np.concatenate((2 * arcs.after, 2 * arcs.before + 1))
    by_owner = np.argsort(owners, kind="stable")
    share_offsets = offsets_of(np.diff(arrays.share_offsets)[nodes.task] * ~is_marker)
    shares = positions(arrays.share_offsets[nodes.task], share_offsets)
    users = row_numbers(share_offsets)
    hours = arrays.work[nodes.task[users]] * (arrays.shares[shares] * nodes.part[users])[:, None]
    pace = np.clip(arrays.max_fraction[nodes.task] / nodes.part, 1 / nodes.min_periods, 1.0)
    calendars, ranks, edges = encode_calendars(arrays, users, arrays.share_resources[shares], count)
    network = Network(
        node_count=count,
        periods=arrays.periods,
        scratch_size=_MOST_WIDE_REFITS * arrays.periods + 6 * LANES * MOST_TOUCHED,
        typical_length=float(nodes.min_periods[~is_marker].mean()),
        bounds=_small(np.stack((-nodes.first, nodes.last), axis=1)),
        link_offsets=_small(offsets_of(np.bincount(owners, minlength=2 * count))),
        links=_small(np.concatenate((2 * arcs.before + 1, 2 * arcs.after))[by_owner]),
        distances=_small(np.tile(arcs.distance, 2)[by_owner]),
        min_periods=_small(nodes.min_periods),
        calendars=calendars,
        open_ranks=ranks,
        open_edges=edges,
        max_fraction=np.where(is_marker, 1.0, pace),
        origin=np.zeros(count, np.int64),
        project=_small(nodes.project),
        is_marker=is_marker.view(np.uint8),
        due=_small(nodes.first),
        late_loss=nodes.late_price * lateness_weight,
        fresh_first=np.zeros(count),
        fresh_spread=np.zeros(count),
        share_offsets=_small(share_offsets),
        share_resources=_small(arrays.share_resources[shares]),
        share_hours=in_fours(hours),
        fixed_workload=in_fours(arrays.fixed_workload),
        closed_loss=closed_loss.ravel(),
        has_home=False,
        change_price=0.0,
        calm=0.0,
        home_hours=np.zeros(0),
        home=np.zeros(0),
        draft_home=np.zeros(0, np.float32),
        lane_numbers=np.arange(LANES, dtype=np.float32),
    )
    _narrow(network, network.bounds)
    network.origin[:] = slot_offsets(network)[:-1] + network.bounds[0::2]
    network.fresh_first[:], network.fresh_spread[:] = _stretched(network)
    return network


def slot_offsets(network: Network) -> Ints:
    """A gap lets a vector run past the end of one window without entering the next."""
    widths = network.bounds[0::2] + network.bounds[1::2] + 1 + LANES
    return offsets_of(widths * (network.is_marker == 0))


def _small(numbers: Ints) -> Array:
    return numbers.astype(np.int32).ravel()


def _narrow(network: Network, bounds: Array) -> None:
    narrow_bounds(network, bounds, bounds.copy(), np.arange(network.node_count, dtype=np.int32))


def _stretched(network: Network) -> tuple[Floats, Floats]:
    """Fresh starts stretch each project over its whole window, or up to its due dates.

    A node uses the same part of its slack as the part of its longest chain that lies before it.
    """
    bounds, length, priced = network.bounds.copy(), network.min_periods, network.late_loss > 0
    if priced.any():
        bounds[1::2][priced] = -bounds[0::2][priced]
        _narrow(network, bounds)
    earliest, latest = -bounds[0::2], bounds[1::2]
    ends = np.full((2, network.project.max() + 1), -network.periods)
    np.maximum.at(ends[0], network.project, -earliest)
    np.maximum.at(ends[1], network.project, latest)
    before, after = earliest + ends[0, network.project], ends[1, network.project] - latest
    stretch = (latest - earliest + 2 - length) / (before + length + after)
    return earliest + before * stretch, length * stretch
