"""How chains share one best plan."""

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
def _offer(problem: Problem, plan: Plan, best: Plan) -> None:
    assess(problem, plan)
    if plan.loss[0] < best.loss[0]:
        _copy_plan(problem, plan, best)


@kernel
def exchange(problem: Problem, chain: Chain, best: Plan) -> None:
    """Give the chain's gains to the best plan, and then the best plan to the chain.

    If another chain has gained in the meantime, both gains are kept where they go together.
    """
    problem, chain, best = borrow(problem), borrow(chain), borrow(best)
    nodes = range(problem.network.node_count)
    overtaken, changes = chain.kept.loss[0] != best.loss[0], 0
    for node in nodes:
        changes += chain.changed[node]
    if overtaken and 0 < changes < len(nodes):
        _copy_plan(problem, best, chain.plan)
        for node in nodes:
            if chain.changed[node]:
                copy_node(problem.network, chain.kept, chain.plan, node)
        _offer(problem, chain.plan, best)
    if changes:
        _offer(problem, chain.kept, best)
    if changes or overtaken:
        _copy_plan(problem, best, chain.kept)
        _copy_plan(problem, best, chain.plan)
        for node in nodes:
            chain.changed[node] = 0
