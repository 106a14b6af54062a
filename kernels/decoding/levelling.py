"""Each stage's work, spread over its window where capacity is free.

A cell's *pressure* stands for the price of one more hour in it. All stages begin evenly spread.
Then each in turn takes a projected gradient step on the cost that these prices imply.
"""

import numpy as np

from ..compiling import inline, part
from ..instructions import set_bits, short_loop
from ..vectors import Vector, bits, loader, store, total, where
from .tables import LANES, Decoder, Draft

ROUNDS = 3
# The search for a stage's level takes one more step from fractions this near their sum.
NEAR_ENOUGH = 0.15
MOST_TRIES = 8

load = loader(LANES)


@inline
def _zeros(decoder: Decoder) -> Vector:
    return load(decoder.numbers, LANES)


@inline
def _inside(decoder: Decoder, count: int) -> Vector:
    return load(decoder.numbers, 0) < np.float32(count)


@inline
def _press(decoder: Decoder, draft: Draft, stage: int, period: int, change: Vector) -> None:
    for share in range(decoder.share_ranges[2 * stage], decoder.share_ranges[2 * stage + 1]):
        short_loop()
        cell = decoder.rows[share] + period
        store(draft.pressure, cell, load(draft.pressure, cell) + change * decoder.push[share])


@inline
def _prices(decoder: Decoder, draft: Draft, stage: int, period: int) -> Vector:
    prices = _zeros(decoder)
    for share in range(decoder.share_ranges[2 * stage], decoder.share_ranges[2 * stage + 1]):
        short_loop()
        cell = decoder.rows[share] + period
        weights = load(decoder.dearness, cell) * decoder.pull[share]
        prices += min(max(load(draft.pressure, cell), 0), 1) * weights
    return prices


@inline
def _level(decoder: Decoder, draft: Draft, stage: int, level: float) -> float:
    """By Newton's method, what to add to the wishes so that, clipped, they sum to the part."""
    count, most = draft.end[stage] - draft.start[stage], np.float32(decoder.max_fraction[stage])
    wanted, stride = np.float32(decoder.part[stage]), np.float32(1)
    for _ in range(MOST_TRIES):
        sums, free = _zeros(decoder), 0
        for at in range(0, count, LANES):
            short_loop()
            wishes = load(draft.wishes, at) + level
            sums += min(max(wishes, 0), most)
            free += set_bits(bits((wishes > 0) & (wishes < most)))
        missing = wanted - total(sums)
        level += missing * (np.float32(1) / np.float32(free) if free else stride)
        if abs(missing) <= np.float32(NEAR_ENOUGH) * wanted:
            break
        stride += stride
    return level


@inline
def _respread(decoder: Decoder, draft: Draft, stage: int) -> None:
    start, origin = draft.start[stage], decoder.draft_offsets[stage]
    count, paid = draft.end[stage] - start, _zeros(decoder)
    for at in range(0, count, LANES):
        short_loop()
        held, prices = (
            load(draft.fractions, origin + at),
            _prices(decoder, draft, stage, start + at),
        )
        paid += held * prices
        store(draft.wishes, at, where(_inside(decoder, count - at), held - prices, -np.inf))
    level = _level(decoder, draft, stage, total(paid) * np.float32(1 / decoder.part[stage]))
    for at in range(0, count, LANES):
        short_loop()
        new = min(max(load(draft.wishes, at) + level, 0), decoder.max_fraction[stage])
        _press(decoder, draft, stage, start + at, new - load(draft.fractions, origin + at))
        store(draft.fractions, origin + at, new)


@part
def level_work(decoder: Decoder, draft: Draft) -> None:
    """`pressure` must be idle. The fractions come out near their sums, not on them."""
    for stage in range(decoder.stage_offsets[decoder.task_count]):
        start, origin = draft.start[stage], decoder.draft_offsets[stage]
        count = draft.end[stage] - start
        for at in range(0, count, LANES):
            short_loop()
            even = where(_inside(decoder, count - at), decoder.part[stage] / count, _zeros(decoder))
            store(draft.fractions, origin + at, even)
            _press(decoder, draft, stage, start + at, even)
    for _ in range(ROUNDS):
        for place in range(decoder.worker_count):
            _respread(decoder, draft, decoder.workers[place])
