"""From an exact plan to a draft of its part, and back to a plan that is exactly feasible."""

from ..compiling import inline, part
from ..layout import Array
from ..randomness import random_unit
from ..vectors import load4, total
from .markers import bring_forward
from .plans import add_work, trim_span
from .refit import shift_loads
from .state import (
    BEGIN,
    END,
    LANES,
    NODES,
    RESOURCES,
    ROWS,
    Chain,
    Draft,
    Network,
    Problem,
    load_block,
)
from .windows import free_edge

_NEARLY_FULL = 1 - 1e-6
_NEGLIGIBLE = 1e-13
_DUST = 1e-10


@inline
def _place_afresh(network: Network, draft: Draft, node: int) -> None:
    """At full pace. Its predecessors are placed already."""
    length = network.min_periods[node]
    wish = int(network.fresh_first[node] + network.fresh_spread[node] * random_unit(draft.random))
    first = min(wish, draft.reach[2 * node + 1] + 1 - length)
    first = max(first, -free_edge(network, draft.reach, draft.edges, 2 * node))
    draft.edges[2 * node], draft.edges[2 * node + 1] = -first, first + length - 1


@part
def begin_draft(network: Network, chain: Chain, fresh: bool) -> None:
    draft, kept = chain.draft, chain.kept
    for entry in range(2 * network.node_count):
        draft.edges[entry] = kept.edges[entry]
    for index in range(chain.part.status[NODES]):
        node = chain.part.nodes[index]
        if fresh:
            _place_afresh(network, draft, node)
        if not network.is_marker[node]:
            origin, even = network.origin[node], 1 / network.min_periods[node]
            for slot in range(
                origin - draft.edges[2 * node], origin + draft.edges[2 * node + 1] + 1
            ):
                draft.fractions[slot] = even if fresh else kept.slots[slot]


@part
def end_draft(network: Network, chain: Chain) -> None:
    """Leave all fractions at 0 for the next one."""
    draft = chain.draft
    for index in range(chain.part.status[NODES]):
        node = chain.part.nodes[index]
        if not network.is_marker[node]:
            for period in range(-draft.edges[2 * node], draft.edges[2 * node + 1] + 1):
                draft.fractions[network.origin[node] + period] = 0.0


@part
def withdraw(network: Network, chain: Chain) -> None:
    """Take the part's work out of the plan, which leaves the workload that the draft adds to."""
    plan = chain.plan
    for index in range(chain.part.status[NODES]):
        node = chain.part.nodes[index]
        add_work(network, plan.workload, plan, node, -1.0)
        if not network.is_marker[node]:
            for period in range(-plan.edges[2 * node], plan.edges[2 * node + 1] + 1):
                plan.slots[network.origin[node] + period] = 0.0


@part
def sum_loads(problem: Problem, chain: Chain) -> None:
    """Rebuild `excess` from the fractions, which clears the rounding that moves have left."""
    network, banks, draft, status = problem.network, problem.banks, chain.draft, chain.part.status
    for index in range(status[RESOURCES]):
        resource = chain.part.resources[index]
        for row in range(ROWS * banks.offsets[resource], ROWS * banks.offsets[resource + 1]):
            mix = load4(banks.mix, 4 * row)
            for period in range(status[BEGIN], min(status[END], network.periods)):
                workload = load4(chain.plan.workload, 4 * (resource * network.periods + period))
                at = row * banks.stride + period
                draft.excess[at] = total(workload * mix) - draft.target[at]
    for index in range(status[NODES]):
        node = chain.part.nodes[index]
        if not network.is_marker[node]:
            for period in range(-draft.edges[2 * node], draft.edges[2 * node + 1] + 1, LANES):
                fractions = load_block(draft.fractions, network.origin[node] + period)
                shift_loads(banks, draft, node, period, fractions)


@inline
def _make_whole(slots: Array, begin: int, end: int, most: float) -> None:
    """Make the slots sum to 1. Partly filled ones give way first, and empty ones last."""
    missing = 1.0
    for slot in range(begin, end):
        missing -= slots[slot]
    for attempt in range(3):
        for slot in range(begin, end):
            if abs(missing) < _NEGLIGIBLE:
                return
            held = slots[slot]
            if attempt == 2 or (held > 0 and (attempt == 1 or held < most)):
                wanted = min(held + missing, most)
                slots[slot] = wanted if wanted > _DUST else 0.0
                missing -= slots[slot] - held


@part
def export_draft(network: Network, chain: Chain) -> None:
    """Put the draft's work into the plan, from which the part was withdrawn."""
    draft, plan = chain.draft, chain.plan
    for index in range(chain.part.status[NODES]):
        node = chain.part.nodes[index]
        bring_forward(network, plan.edges, node)
        if not network.is_marker[node]:
            origin, most = network.origin[node], network.max_fraction[node]
            first, last = -draft.edges[2 * node], draft.edges[2 * node + 1]
            for slot in range(origin + first, origin + last + 1):
                fraction = draft.fractions[slot]
                plan.slots[slot] = most if fraction > most * _NEARLY_FULL else fraction
                if network.has_home and fraction == network.draft_home[slot]:
                    plan.slots[slot] = min(network.home[slot], most)
            _make_whole(plan.slots, origin + first, origin + last + 1, most)
            trim_span(network, plan, node, first, last)
            add_work(network, plan.workload, plan, node, 1.0)
