"""How chains work on one *shared* plan, which may get worse for a while."""

import math

from ..compiling import inline, kernel, part
from ..spans import borrow
from .plans import assess, copy_node
from .state import Chain, Plan, Problem


@part
def _copy_plan(problem: Problem, source: Plan, target: Plan) -> None:
    for node in range(problem.network.node_count):
        copy_node(problem.network, source, target, node)
    for at in range(4 * problem.cells.resources * problem.network.periods):
        target.workload[at] = source.workload[at]
    target.loss[0], target.loss[1] = source.loss[0], source.loss[1]


@inline
def _merge(problem: Problem, chain: Chain, shared: Plan, allowance: float) -> None:
    """Make the chain's changes to a plan that has changed too, if that loses no more than this."""
    _copy_plan(problem, shared, chain.plan)
    for node in range(problem.network.node_count):
        if chain.changed[node]:
            copy_node(problem.network, chain.kept, chain.plan, node)
    assess(problem, chain.plan)
    if chain.plan.loss[0] < shared.loss[0] + allowance:
        _copy_plan(problem, chain.plan, shared)


@kernel
def exchange(problem: Problem, chain: Chain, shared: Plan, best: Plan) -> None:
    """Give the chain's changes to the shared plan, and then the shared plan to the chain.

    If another chain has changed it in the meantime, both changes are kept where they go together.
    """
    problem, chain, shared, best = borrow(problem), borrow(chain), borrow(shared), borrow(best)
    nodes, taken_at, changes = range(problem.network.node_count), chain.kept.loss[0], 0
    overtaken = taken_at != shared.loss[0]
    for node in nodes:
        changes += chain.changed[node]
    if changes:
        assess(problem, chain.kept)
        if overtaken and changes < len(nodes):
            _merge(problem, chain, shared, max(chain.kept.loss[0] - taken_at, 0.0))
        if chain.kept.loss[0] < (shared.loss[0] if overtaken else math.inf):
            _copy_plan(problem, chain.kept, shared)
        if shared.loss[0] < best.loss[0]:
            _copy_plan(problem, shared, best)
    if changes or overtaken:
        _copy_plan(problem, shared, chain.kept)
        _copy_plan(problem, shared, chain.plan)
        for node in nodes:
            chain.changed[node] = 0
