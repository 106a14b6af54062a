"""An instance as read-only arrays, for people who write their own moves. See docs/scoring.md."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, Ints, offsets_of, row_numbers
from frccp_fast.model.instance import Instance


class FlatInstance(NamedTuple):
    """Periods count from 0. *Nodes* are the tasks and then the milestones."""

    work: Floats  # (tasks, 4)
    shares: Floats  # (tasks, resources)
    min_duration: Floats
    min_periods: Ints
    max_fraction: Floats
    earliest: Ints  # the first period that any feasible plan can use
    latest: Ints  # and the last
    project: Ints  # by node
    order: Ints  # nodes, each after its predecessors
    release: Ints  # by node: the first period that its dates allow
    deadline: Ints  # and the last
    link_offsets: Ints  # the links into node j are link_offsets[j]:link_offsets[j + 1]
    link_before: Ints
    link_after: Ints
    link_type: Ints  # 0 to 3 for FS, SS, FF and SF
    link_lag: Ints
    exit_offsets: Ints  # the links out of node j are exits[exit_offsets[j]:exit_offsets[j + 1]]
    exits: Ints
    due_period: Ints  # the last period that is on time
    due_price: Floats
    due_project: Ints
    due_node: Ints  # the milestone, or -1 for the project's end
    capacity: Floats  # (resources, periods, 3): the cumulative limits
    subcontracted: Floats  # (resources, periods): infinite for no limit
    prices: Floats  # (resources, 4): overtime, hired, subcontracted and unmet


def flat_instance(instance: Instance) -> FlatInstance:
    arrays, graph = instance.arrays, instance.graph
    links, dues = arrays.links, arrays.dues
    shares = np.zeros((arrays.tasks, arrays.resources))
    shares[row_numbers(arrays.share_offsets), arrays.share_resources] = arrays.shares
    flat = FlatInstance(
        work=arrays.work,
        shares=shares,
        min_duration=arrays.min_duration,
        min_periods=arrays.min_periods,
        max_fraction=arrays.max_fraction,
        earliest=arrays.earliest,
        latest=arrays.latest,
        project=graph.project,
        order=graph.order,
        release=graph.release,
        deadline=graph.deadline - 1,
        link_offsets=arrays.link_offsets,
        link_before=links.before,
        link_after=links.after,
        link_type=links.type,
        link_lag=links.lag,
        exit_offsets=offsets_of(np.bincount(links.before, minlength=arrays.nodes)),
        exits=np.argsort(links.before, kind="stable"),
        due_period=dues.moment - 1,
        due_price=dues.price,
        due_project=dues.project,
        due_node=np.where(dues.milestone < 0, -1, arrays.tasks + dues.milestone),
        capacity=arrays.capacity,
        subcontracted=arrays.subcontracted,
        prices=np.column_stack((arrays.prices, arrays.unmet_prices)),
    )
    # Copies over bytes, which nothing can make writable.
    return FlatInstance._make(np.frombuffer(a.tobytes(), a.dtype).reshape(a.shape) for a in flat)
