"""The four scores from the loads of blocks: the formulas of `cell_scores`, a vector at once."""

from ..cell_scores import LIMIT_TOLERANCE
from ..compiling import inline
from ..layout import Array
from ..vectors import Vector, bits, store, total, where
from .instructions import LANES, load_block, zero_block
from .tables import BLOCK_SIZE, Blocks, Totals

_TINY = 1e-100

Points = tuple[Vector, Vector, Vector, Vector]


@inline
def _take_points(loads: Array, at: int) -> Points:
    """Read a block's load, and leave zeros for the next plan."""
    points = (
        load_block(loads, at),
        load_block(loads, at + LANES),
        load_block(loads, at + 2 * LANES),
        load_block(loads, at + 3 * LANES),
    )
    for point in range(4):
        store(loads, at + LANES * point, zero_block())
    return points


@inline
def _excess(load: Points, level: Vector) -> Points:
    return (
        max(load[0] - level, 0.0),
        max(load[1] - level, 0.0),
        max(load[2] - level, 0.0),
        max(load[3] - level, 0.0),
    )


@inline
def _mean(points: Points, beta: float) -> Vector:
    return (points[0] + points[1]) * ((1 - beta) / 2) + (points[2] + points[3]) * (beta / 2)


@inline
def _slopes(load: Points) -> tuple[Vector, Vector]:
    """One over the width of the lower edge and of the upper edge, by a single division."""
    lower, upper = max(load[1] - load[0], _TINY), max(load[3] - load[2], _TINY)
    both = 1.0 / (lower * upper)
    return upper * both, lower * both


@inline
def _edge(low: Vector, high: Vector, slope: Vector, leeway: Vector) -> tuple[Vector, Vector]:
    """From the excess of an edge's two points over a limit: 1 - ramp, and the area."""
    beyond = min(high * slope, 1.0)
    return where(high > leeway, beyond, 0.0), low + (high - low) * 0.5 * beyond


@inline
def _limit_losses(
    load: Points, limit: Vector, slopes: tuple[Vector, Vector], beta: float
) -> tuple[Vector, Vector, Vector]:
    """What one limit takes from r1, and from r2 as a numerator and a denominator."""
    over = _excess(load, limit)
    leeway = max(limit, 1.0) * LIMIT_TOLERANCE
    lower_beyond, lower = _edge(over[0], over[1], slopes[0], leeway)
    upper_beyond, upper = _edge(over[2], over[3], slopes[1], leeway)
    numerator = lower * (upper + (1 - beta)) + upper * beta
    denominator = (lower + 1.0) * (upper + 1.0)
    return upper_beyond * beta + lower_beyond * (1 - beta), numerator, denominator


@inline
def _limited_costs(blocks: Blocks, resource: int, at: int, load: Points) -> tuple[Vector, Vector]:
    cost = defuzzified = zero_block()
    for tier in range(4):
        knot, rise = load_block(blocks.knots, at + LANES * tier), blocks.rises[4 * resource + tier]
        cost += _mean(_excess(load, knot), blocks.beta) * rise
        defuzzified += max(_mean(load, blocks.beta) - knot, 0.0) * rise
    return cost, defuzzified


@inline
def _block_terms(blocks: Blocks, resource: int, at: int, load: Points) -> Points:
    """By period: the two costs, and what is taken from r1 and r2."""
    beta, slopes, mean = blocks.beta, _slopes(load), _mean(load, blocks.beta)
    cost = defuzzified = r1_loss = numerator = zero_block()
    denominator = zero_block() + 1.0
    for tier in range(3):
        limit = load_block(blocks.capacity, at + LANES * tier)
        # The outer knots are the outer limits. The middle one depends on which tier is cheaper.
        knot = load_block(blocks.capacity, at + 3 * LANES) if tier == 1 else limit
        rise, weight = blocks.rises[4 * resource + tier], blocks.limit_weights[4 * resource + tier]
        cost += _mean(_excess(load, knot), beta) * rise
        defuzzified += max(mean - knot, 0.0) * rise
        beyond, above, below = _limit_losses(load, limit, slopes, beta)
        r1_loss += beyond * weight
        numerator = numerator * below + above * weight * denominator
        denominator *= below
    if blocks.limited:
        cost, defuzzified = _limited_costs(blocks, resource, at, load)
    return cost, defuzzified, r1_loss, numerator / denominator


@inline
def no_points() -> Points:
    return zero_block(), zero_block(), zero_block(), zero_block()


@inline
def add_block_terms(blocks: Blocks, resource: int, block: int, load: Points, to: Points) -> Points:
    at = BLOCK_SIZE * (resource * blocks.blocks + block)
    if not bits(load[3] > load_block(blocks.capacity, at)):
        return to
    terms = _block_terms(blocks, resource, at, load)
    return to[0] + terms[0], to[1] + terms[1], to[2] + terms[2], to[3] + terms[3]


@inline
def summed_scores(terms: Points) -> Totals:
    return total(terms[0]), total(terms[1]), 1 - total(terms[2]), 1 - total(terms[3])


@inline
def take_scores(blocks: Blocks, loads: Array) -> Totals:
    """The scores of the loads, which are left at zero."""
    terms = no_points()
    for resource in range(blocks.resources):
        for block in range(blocks.blocks):
            load = _take_points(loads, BLOCK_SIZE * (resource * blocks.blocks + block))
            terms = add_block_terms(blocks, resource, block, load, terms)
    return summed_scores(terms)
