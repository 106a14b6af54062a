"""The `polish` method: the LP within a plan's windows, again as long as that frees periods."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.polish import offer_best_within
from frccp_fast.methods.linear.steps.warm_start import first_plan
from frccp_fast.methods.registry import Method
from frccp_fast.model.arrays import Ints
from frccp_fast.model.features import ALL_FEATURES
from frccp_fast.support import values

# How much of the free periods between two tasks goes to the earlier one, from LP to LP.
_SPLITS = (0.5, 1.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class PolishParams:
    """It ends once no LP saves more than `least_gain`, as a part of the cost."""

    least_gain: float = 1e-4

    def __post_init__(self) -> None:
        values.number("least_gain", self.least_gain, 1e-12, 1)


class _Polisher:
    def __init__(self, state: SearchState) -> None:
        self._state = state
        self._solved: set[bytes] = set()

    def search(self) -> None:
        state, splits, failures = self._state, itertools.cycle(_SPLITS), 0
        while failures < len(_SPLITS):
            gained = self._gains(state.precedences.around(state.slots, next(splits)))
            if self._moves_an_end() or gained:
                failures = 0
            else:
                failures += 1

    def _moves_an_end(self) -> bool:
        """The LP does not see lateness, so other ends are tried for each priced due date."""
        network, gained = self._state.precedences, False
        for due in network.dues.tolist():
            starts = network.around(self._state.slots, 0.0).first
            gained |= any(map(self._gains, _other_ends(network, starts, due)))
        return gained

    def _gains(self, windows: Windows) -> bool:
        state = self._state
        target = state.value * (1 - state.job.params.least_gain)
        if (key := windows.first.tobytes()) not in self._solved:
            self._solved.add(key)
            offer_best_within(state, windows)
            state.moves += 1
        return state.value < target


def _other_ends(network: Precedences, starts: Ints, due: int) -> Iterator[Windows]:
    """The earliest, then half as much sooner and so on, and last one period later."""
    end, step = starts[due], starts[due] - network.earliest[0][due]
    while step > 0:
        starts[due] = end - step
        yield network.windows_at(network.pushed_earlier(starts))
        step //= 2
    starts[due] = end
    closes, members = network.last_free(starts), network.links.before[network.links.after == due]
    closes[members] += closes[members] == end - 1
    yield network.windows_at(np.maximum(starts, network.first_free(closes)))


def _run(job: Job) -> Found:
    return SearchState(job, first_plan(job)).run(lambda state: _Polisher(state).search())


POLISH = Method(_run, PolishParams, costs_only=True, features=ALL_FEATURES)
