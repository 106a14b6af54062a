"""A trial: free a part of the plan, anneal it, and keep the result or take it back."""

from numba import float32

from ..compiling import inline, kernel, part
from ..layout import Array
from ..spans import borrow
from .drafts import begin_draft, end_draft, export_draft, sum_loads, withdraw
from .moves import make_moves
from .parts import choose_part
from .picking import list_picks
from .pricing import Smoothing, update_prices
from .state import (
    BEGIN,
    DRAFTING,
    END,
    EXACT,
    IDLE,
    NODES,
    PICKS,
    PRICINGS,
    RESOURCES,
    STEP,
    UNTIL_PRICING,
    Chain,
    Conditions,
    Problem,
    Trial,
)
from .transfers import make_transfers
from .verdicts import judge, part_loss

_CELLS_A_NODE = 10  # where a part has more, its sweeps are counted by cells
_LEAST_PRICINGS = 30
_PRICINGS_BETWEEN_PICKS = 2
_PRICINGS_BETWEEN_SUMS = 16
_FROZEN = 1e-9
_SHAKEN = 0.67  # the part of shaping after which all prices are true again
_SETTLING_PUSHES = 0.7  # of the trial's share
_WIDE_MARGIN = 2e-3
_SHUT_PULL_POWER = 0.7  # of the give
_NO_OVERLOAD = 1e-5


@inline
def _between(start: float, end: float, done: float) -> float:
    return start * (end / start) ** done


@inline
def _cooled(problem: Problem, trial: Trial, done: float) -> tuple[Smoothing, Conditions]:
    if done < trial.shaped:
        done /= trial.shaped
        softness = _between(trial.start_softness, trial.shaped_softness, done)
        temperature = _between(trial.start_temperature, trial.end_temperature, done)
        lateness = _between(trial.start_lateness, 1.0, min(done / _SHAKEN, 1.0))
        persistence = _between(trial.start_persistence, 1.0, min(done / _SHAKEN, 1.0))
        margin, tail, push_share = _WIDE_MARGIN, trial.tail * (1 - done), trial.push_share
        reinforcement = 1 + trial.reinforcement * (1 - done)
    else:
        done = (done - trial.shaped) / (trial.settled - trial.shaped)
        softness = _between(trial.shaped_softness, trial.settled_softness, done)
        margin = _between(_WIDE_MARGIN, trial.settled_margin, done)
        temperature, lateness, persistence, tail = _FROZEN, 1.0, 1.0, 0.0
        push_share, reinforcement = _SETTLING_PUSHES * trial.push_share, 1.0
    give = softness / trial.price_level
    smoothing = Smoothing(
        float32(give),
        float32(margin),
        float32(tail),
        float32(persistence),
        float32(reinforcement),
        float32(give**_SHUT_PULL_POWER),
    )
    weight, change_price = (
        give / problem.banks.loss_unit,
        problem.network.change_price + trial.homing,
    )
    return smoothing, Conditions(temperature, push_share, lateness * weight, change_price * weight)


@inline
def _begin(problem: Problem, chain: Chain, trial: Trial) -> None:
    choose_part(problem, chain, trial)
    begin_draft(problem.network, chain, trial.fresh > 0)
    withdraw(problem.network, chain)
    status = chain.part.status
    status[STEP], status[UNTIL_PRICING], status[PRICINGS] = DRAFTING, 0, 0
    list_picks(problem.network, chain.part, chain.draft)


@inline
def _moves_between_pricings(status: Array, trial: Trial, done: float) -> int:
    shaped = done / trial.shaped if done < trial.shaped else 1.0
    sweeps = _between(trial.start_pricing, trial.end_pricing, shaped)
    by_cells = sweeps * status[RESOURCES] * (status[END] - status[BEGIN]) / _CELLS_A_NODE
    return 1 + int(max(sweeps * status[NODES], min(by_cells, trial.moves / _LEAST_PRICINGS)))


@inline
def _reprice(problem: Problem, chain: Chain, smoothing: Smoothing) -> bool:
    """Returns whether the part seems to lose nothing."""
    status = chain.part.status
    if status[PRICINGS] % _PRICINGS_BETWEEN_SUMS == 0:
        sum_loads(problem, chain)
    status[PRICINGS] += 1
    if status[PRICINGS] % _PRICINGS_BETWEEN_PICKS == 0:
        list_picks(problem.network, chain.part, chain.draft)
    overload = update_prices(problem.banks, chain.part, chain.draft, smoothing)
    return overload < _NO_OVERLOAD and status[PRICINGS] > 1


@inline
def _is_ideal(problem: Problem, chain: Chain) -> bool:
    export_draft(problem.network, chain)
    loss = part_loss(problem, chain, chain.plan)
    withdraw(problem.network, chain)
    return loss <= problem.negligible


@part
def _run(problem: Problem, chain: Chain, trial: Trial, piece: tuple[int, float, float]) -> int:
    (moves, before, after), status, made = piece, chain.part.status, 0
    if status[STEP] == IDLE:
        _begin(problem, chain, trial)
    ideal = False
    while status[STEP] == DRAFTING and made < moves and not ideal:
        done = before + (after - before) * made / moves
        if done >= trial.settled:
            break
        smoothing, now = _cooled(problem, trial, done)
        if status[UNTIL_PRICING] == 0:
            status[UNTIL_PRICING] = _moves_between_pricings(status, trial, done)
            ideal = _reprice(problem, chain, smoothing) and _is_ideal(problem, chain)
        burst = 0 if ideal else min(status[UNTIL_PRICING], moves - made)
        make_moves(problem.network, problem.banks, chain.draft, status[PICKS], burst, now)
        status[UNTIL_PRICING] -= burst
        made += burst
    if status[STEP] == DRAFTING and (made < moves or after >= 1):
        export_draft(problem.network, chain)
        end_draft(problem.network, chain)
        status[STEP] = EXACT
    if not ideal:
        make_transfers(problem, chain, moves - made)
        made = moves
    if ideal or after >= 1:
        judge(problem, chain, trial.warmth)
        status[STEP] = IDLE
    return made


@kernel
def advance(
    problem: Problem, chain: Chain, trials: Array, moves: int, before: float, after: float
) -> int:
    """Take each trial from one part of its way to another, in at most `moves` moves all told.

    Several trials must each go the whole way. One ends early once its part loses nothing. Returns
    the moves made.
    """
    made = 0
    for index in range(len(trials)):
        trial = trials[index]
        own = moves - made if len(trials) == 1 else min(int(trial.moves), moves - made)
        if own > 0:
            made += _run(borrow(problem), borrow(chain), trial, (own, before, after))
    return made
