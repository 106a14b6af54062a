"""How the weights change while a plan is tidied, and how long that goes on."""

import math
from typing import NamedTuple

from frccp_fast.kernels.tidying import state
from frccp_fast.methods.tidying.mess import Mess
from frccp_fast.model.arrays import Floats, InstanceArrays

SECONDS_AN_EFFORT = 15e-9  # roughly; it only sizes slices and reserves
_EFFORT_A_STEP, _LEAST_EFFORT = 5000, 1_000_000
_COLD_FROM = 0.85  # the part of the budget after which only gains and ties are taken


class Weights(NamedTuple):
    """In pieces; a pair is the first value and the last. Slivers are cheap at first, because a
    piece must pass through being one to go away."""

    slivers: tuple[float, float]
    breaks: tuple[float, float]
    idle: float  # at first, for each period of a break: so that a long one can shrink by steps
    half_full: float  # draws pieces towards being empty or full
    temperature: float
    funds_prices: tuple[float, float]  # of a unit of mess, in funds for each step of work

    def write(self, sums: Floats, done: float, steps: int) -> None:
        warmth = max(0.0, 1 - done / _COLD_FROM)
        first, last = self.funds_prices
        sums[state.SLIVER_MESS] = self.slivers[1] + (self.slivers[0] - self.slivers[1]) * warmth
        sums[state.BREAK_MESS] = self.breaks[1] + (self.breaks[0] - self.breaks[1]) * warmth
        sums[state.IDLE_MESS] = self.idle * (warmth > 0)
        sums[state.HALF_MESS] = self.half_full * (warmth > 0)
        sums[state.TEMPERATURE] = self.temperature * warmth
        sums[state.FUNDS_PRICE] = first * (last / first) ** done / steps

    def weigh(self, mess: Mess) -> float:
        return mess.pieces + self.slivers[1] * mess.slivers + self.breaks[1] * mess.breaks


FOR_FREE = Weights((0, 4), (0.5, 2), idle=0.2, half_full=3, temperature=0.4, funds_prices=(1, 100))
AT_A_PRICE = Weights((0, 12), (10, 16), idle=2, half_full=3, temperature=1, funds_prices=(0.6, 30))


class Budget(NamedTuple):
    """The first that runs out ends the run."""

    seconds: float = math.inf
    effort: float = math.inf
    repeats: bool = False  # whether the weights follow the effort alone, and not the clock


def useful_effort(arrays: InstanceArrays) -> int:
    """More than this gains next to nothing."""
    return max(_LEAST_EFFORT, _EFFORT_A_STEP * int(arrays.min_periods.sum()))


def fixed_seconds(arrays: InstanceArrays) -> float:
    """About what it takes to set out and to check the result, with cold caches."""
    cells = arrays.resources * arrays.periods
    return 8e-4 + 1e-8 * int(arrays.slot_offsets[-1]) + 5e-8 * cells + 4e-7 * arrays.tasks
