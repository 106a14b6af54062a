"""Which periods are open to each node, so that a push can carry it across a shutdown."""

import numpy as np

from frccp_fast.kernels.layout import Array
from frccp_fast.model.arrays import InstanceArrays, Ints


def encode_calendars(
    arrays: InstanceArrays, users: Ints, resources: Ints, node_count: int
) -> tuple[Array, Array, Array]:
    """The network's `calendars`, `open_ranks` and `open_edges`, from the nodes' shares.

    A period is shut where a resource has no hours of its own, though it has some elsewhere. A node
    follows the resource that is shut most often.
    """
    periods, shut = arrays.periods, arrays.capacity[..., 2] == 0
    shut &= ~shut.all(axis=1, keepdims=True)
    order = np.argsort(shut.sum(axis=1))[np.count_nonzero(~shut.any(axis=1)) :]
    numbers, calendar = np.zeros(arrays.resources, np.int64), np.zeros(node_count, np.int64)
    numbers[order] = 1 + np.arange(len(order))
    np.maximum.at(calendar, users, numbers[resources])

    # Calendar 0 is always open. Each has a row for either side, with open edges past its end.
    is_open = np.ones((1 + len(order), 2, 2 * periods + 1), bool)
    is_open[1:, 0, :periods], is_open[1:, 1, :periods] = ~shut[order, ::-1], ~shut[order]
    width, firsts = is_open.shape[2], np.array([1 - periods, 0])
    edges = np.broadcast_to(firsts[:, None] + np.arange(width), is_open.shape)[is_open]
    ranks = is_open.cumsum() - is_open.ravel()
    origins = (2 * calendar[:, None] + np.arange(2)) * width - firsts
    return origins.astype(np.int32).ravel(), ranks.astype(np.int32), edges.astype(np.int32)
