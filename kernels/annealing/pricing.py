"""Keep the smoothed loss in step with the true one: the method of multipliers.

Each cell's load is pulled on by its price. The *proximal* load is the one that minimises the true
loss plus `(load - pulled)² / (2 * give)`. The rest of the pull is the new price.
"""

from typing import NamedTuple

from numba import float32

from ..compiling import inline, part
from ..vectors import Vector, greatest, store, where
from .state import BEGIN, END, LANES, RESOURCES, ROWS, Banks, Draft, Part, load_block

_ZERO, _HALF, _FAR = float32(0), float32(0.5), float32(1e30)
_LIMITS = 3
# In typical loads:
_LEAST_WIDTH = float32(1e-4)
_SLOPE_STEP = float32(0.05)
_TAIL_WIDTH = float32(0.5)


class Smoothing(NamedTuple):
    give: float  # the load that raises the slope by 1
    margin: float  # drafts aim this far below each limit, so that rounding leaves none just above
    tail: float  # how much a cell that is given up still repels work
    persistence: float  # above 1, cells are held to a limit even where that costs more
    reinforcement: float  # a factor on the old prices, which speeds up those that must rise far
    shut_pull: float  # in typical loads: the least on a cell without capacity, even an empty one


@inline
def _knot(banks: Banks, bank: int, knot: int, period: int) -> Vector:
    return load_block(banks.knots, (bank * banks.knot_count + knot) * banks.stride + period)


@inline
def _load(banks: Banks, draft: Draft, row: int, period: int) -> Vector:
    at = row * banks.stride + period
    return (load_block(draft.excess, at) + load_block(draft.target, at)) / banks.roots[row]


@inline
def _old_pull(draft: Draft, at: int, now: Smoothing) -> Vector:
    return load_block(draft.price, at) * (now.give * now.reinforcement)


@inline
def _aim(banks: Banks, draft: Draft, row: int, period: int, target: Vector) -> None:
    at = row * banks.stride + period
    load = load_block(draft.excess, at) + load_block(draft.target, at)
    store(draft.target, at, target * banks.roots[row])
    store(draft.excess, at, load - target * banks.roots[row])


@inline
def _price_cost(banks: Banks, draft: Draft, row: int, period: int, now: Smoothing) -> Vector:
    """Returns the overloads."""
    bank, at, last = row // ROWS, row * banks.stride + period, banks.knot_count - 1
    load, margin = _load(banks, draft, row, period), now.margin * banks.size[bank]
    pulled = load + margin + _old_pull(draft, at, now)
    is_open = _knot(banks, bank, last, period) > _ZERO
    pulled = where(is_open, pulled, max(pulled, now.shut_pull * banks.size[bank]))
    pull = load * _ZERO
    for knot in range(banks.knot_count):
        most = banks.prices[bank * banks.knot_count + knot] * now.give
        pull = max(pull, min(pulled - _knot(banks, bank, knot, period), most))
    store(draft.price, at, pull / now.give)
    # Past the last knot the true loss is straight, and with the cap so is the smoothed one.
    first = _knot(banks, bank, 0, period)
    proximal = min(max(pulled - pull, first), _knot(banks, bank, last, period))
    _aim(banks, draft, row, period, proximal - pull - margin)
    return load - first


@inline
def _risk(banks: Banks, bank: int, period: int, load: Vector, width: Vector) -> Vector:
    """What an edge of this width takes from r1 and r2 if it ends at this load."""
    risk = load * _ZERO
    for limit in range(_LIMITS):
        over = max(load - _knot(banks, bank, limit, period), _ZERO)
        sloped, at = min(over, width), bank * banks.knot_count + limit
        ramp = sloped / width
        area = over - sloped + ramp * sloped * _HALF
        risk += ramp * banks.prices[at] + area / (area + banks.hour[bank]) * banks.r2_weights[at]
    return risk


@inline
def _risk_slope(
    banks: Banks, bank: int, period: int, edge: tuple[Vector, Vector], tail: float
) -> Vector:
    """Past a limit the true slope is nearly 0. The tail drains small overloads into large ones."""
    (load, width), size = edge, banks.size[bank]
    step = _SLOPE_STEP * size
    rise = _risk(banks, bank, period, load + step, width) - _risk(banks, bank, period, load, width)
    slope = rise / step
    for limit in range(_LIMITS):
        over, at = load - _knot(banks, bank, limit, period), bank * banks.knot_count + limit
        weight, far = banks.prices[at] + banks.r2_weights[at], over + _TAIL_WIDTH * size
        slope += where(over > _ZERO, (tail * weight * size) / (far * far), _ZERO)
    return slope


@inline
def _price_risk(banks: Banks, draft: Draft, row: int, period: int, now: Smoothing) -> Vector:
    """The loss is not convex: the cell is held to a limit, or given up. Returns the overloads."""
    bank, at = row // ROWS, row * banks.stride + period
    load, margin = _load(banks, draft, row, period), now.margin * banks.size[bank]
    width = max(load - _load(banks, draft, row - 1, period), _LEAST_WIDTH * banks.size[bank])
    pulled = load + margin + _old_pull(draft, at, now)
    proximal = pulled - _risk_slope(banks, bank, period, (load, width), now.tail) * now.give
    candidate, least, stiffness = proximal, load * _ZERO + _FAR, _HALF / now.give / now.persistence
    for limit in range(_LIMITS + 1):
        pull = pulled - candidate
        value = _risk(banks, bank, period, candidate, width) + pull * pull * stiffness
        proximal, least = where(value < least, candidate, proximal), min(value, least)
        candidate = min(_knot(banks, bank, min(limit, _LIMITS - 1), period), pulled)
    pull, first = pulled - proximal, _knot(banks, bank, 0, period)
    store(draft.price, at, pull / now.give)
    _aim(banks, draft, row, period, max(proximal, first) - pull - margin)
    return load - first


@inline
def _price_row(banks: Banks, part: Part, draft: Draft, row: int, now: Smoothing) -> float:
    bank = row // ROWS
    overload = _knot(banks, bank, 0, 0) * _ZERO
    if not banks.is_robust[bank]:
        top = banks.prices[(bank + 1) * banks.knot_count - 1]
        draft.caps[row] = top * now.give * banks.roots[row]
        for period in range(part.status[BEGIN], part.status[END], LANES):
            overload = max(overload, _price_cost(banks, draft, row, period, now))
    elif row & 1:  # The even rows only say where each edge begins.
        draft.caps[row] = _FAR
        for period in range(part.status[BEGIN], part.status[END], LANES):
            overload = max(overload, _price_risk(banks, draft, row, period, now))
    return greatest(overload) / banks.size[bank]


@part
def update_prices(banks: Banks, part: Part, draft: Draft, now: Smoothing) -> float:
    """Returns the greatest load above regular capacity, in typical loads."""
    overload = _ZERO
    for index in range(part.status[RESOURCES]):
        resource = part.resources[index]
        for row in range(ROWS * banks.offsets[resource], ROWS * banks.offsets[resource + 1]):
            overload = max(overload, _price_row(banks, part, draft, row, now))
    return overload
