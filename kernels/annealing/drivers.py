"""The annealer's entries: one slice of one chain."""

from numba import float32

from ..compiling import inline, kernel
from ..layout import Array, Cells, Slice, Tasks
from ..spans import borrow, borrow_row
from .export import export_draft, sum_workload
from .moves import make_move
from .pricing import sum_loads, update_prices
from .state import Climate, Drafts, Network, Plans, Rows
from .transfers import transfer

_PRICINGS_BETWEEN_SUMS = 16


@inline
def _moves_of(piece: Slice, chain: int) -> int:
    return (piece.moves + piece.chains - 1 - chain) // piece.chains


@inline
def _between(start: float, end: float, done: float) -> float:
    return start * (end / start) ** done


@inline
def _reprice(network: Network, rows: Rows, draft: Drafts, climate: Climate, done: float) -> None:
    if draft.clock[1] == 0:
        sum_loads(network, rows, draft)
        draft.clock[1] = _PRICINGS_BETWEEN_SUMS
    stiffness = _between(climate.stiffness_from, climate.stiffness_to, done)
    update_prices(rows, draft, float32(stiffness), float32(climate.margin))
    draft.clock[0] = climate.pricing_interval
    draft.clock[1] -= 1


@kernel
def advance_draft(
    network: Network, rows: Rows, drafts: Drafts, climate: Climate, piece: Slice, chain: int
) -> None:
    network, rows, draft = borrow(network), borrow(rows), borrow_row(drafts, chain)
    made, moves = 0, _moves_of(piece, chain)
    while made < moves:
        if draft.clock[0] == 0:
            _reprice(network, rows, draft, climate, made / moves)
        temperature = _between(climate.temperature_from, climate.temperature_to, made / moves)
        burst = min(draft.clock[0], moves - made)
        for _ in range(burst):
            make_move(network, rows, draft, climate.push_share, temperature)
        draft.clock[0] -= burst
        made += burst


@kernel
def export_plan(
    tasks: Tasks, network: Network, drafts: Drafts, plans: Plans, fixed_workload: Array, chain: int
) -> None:
    """Overwrite a chain's plan and workload with its draft's."""
    spans, plan = borrow(tasks), borrow_row(plans, chain)
    export_draft(spans, borrow(network), borrow_row(drafts, chain), plan)
    sum_workload(spans, plan, borrow(fixed_workload), len(fixed_workload))


@kernel
def advance_plan(
    tasks: Tasks, cells: Cells, plans: Plans, temperature: float, piece: Slice, chain: int
) -> None:
    for _ in range(_moves_of(piece, chain)):
        transfer(borrow(tasks), borrow(cells), borrow_row(plans, chain), temperature)
