"""Why no plan can keep the fixed work and meet all dates."""

import numpy as np

from frccp_fast.model.graph import name_in_path, path_text
from frccp_fast.model.instance import Instance
from frccp_fast.model.links import LINK_TYPES, link_text
from frccp_fast.model.marks import MarkNetwork
from frccp_fast.replanning.fixed_work import OPEN, FixedWork
from frccp_fast.support.errors import InputError


def check_in_time(instance: Instance, fixed: FixedWork, network: MarkNetwork) -> None:
    """`network` is that of the work that remains."""
    arrays, graph = network.arrays, instance.graph
    named = np.append(np.flatnonzero(~fixed.settled), np.arange(graph.tasks, len(graph.nodes)))
    delays = (network.earliest[1] - network.closings.limit)[: arrays.nodes]
    if not (delays > 0).any():
        return
    # Delays pass down a tight chain, so the last of the worst has a deadline of its own.
    worst = max(arrays.node_order[::-1].tolist(), key=delays.tolist().__getitem__)
    chain = [int(named[node]) for node in network.critical_chain(worst) if node < len(named)]
    node, period = chain[-1], instance.period_text
    limit = int(network.closings.limit[worst]) + 1
    soonest = period(limit + delays[worst])
    if worst >= len(named):
        what = f"cannot do enough by {period(limit)}, {_why(instance, fixed, node, limit)}"
        what += f": that takes until {soonest}"
    else:
        what = f"cannot end by {period(limit)}, {_why(instance, fixed, node, limit)}"
        what += f": its earliest possible end is {soonest}"
    frozen = period(fixed.frozen_until).removeprefix("period ")
    causes = [f"the periods up to {frozen} frozen"] if fixed.frozen_until else []
    causes += ["tasks pinned"] if fixed.pinned.any() else []
    names = [name_in_path(graph.nodes[link], graph.nodes[node][0]) for link in chain]
    raise InputError(
        f"with {' and '.join(causes)}, {graph.label(node)} {what}. "
        f"The critical chain is {path_text(names)}. "
        "Move the deadline, shorten the chain, or freeze and pin less"
    )


def _why(instance: Instance, fixed: FixedWork, node: int, limit: int) -> str:
    links, graph = instance.arrays.links, instance.graph
    binding = (links.before == node) & (fixed.passed != OPEN) & (fixed.passed - links.gap == limit)
    for link in np.flatnonzero(binding & (fixed.reached == OPEN)):
        after, kind = links.after[link], link_text(LINK_TYPES[links.type[link]], links.lag[link])
        task = f"the {fixed.kind(after)} task {graph.name(after, node)}"
        return f"before {task}" if kind == "FS" else f"as the link {kind} to {task} needs"
    return "its deadline" if limit == graph.deadline[node] else "as the deadlines after it need"
