"""The `polish` method: the LP within a plan's windows, again as long as that frees periods."""

import itertools
from dataclasses import dataclass

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.polish import offer_best_within
from frccp_fast.methods.linear.steps.warm_start import first_plan
from frccp_fast.methods.registry import Method
from frccp_fast.support import values

# How much of the free periods between two tasks goes to the earlier one, from LP to LP.
_SPLITS = (0.5, 1.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class PolishParams:
    """It ends once no LP saves more than `least_gain`, as a part of the cost."""

    least_gain: float = 1e-4

    def __post_init__(self) -> None:
        values.number("least_gain", self.least_gain, 1e-12, 1)


def _search(state: SearchState) -> None:
    precedences, splits = Precedences(state.job.arrays), itertools.cycle(_SPLITS)
    solved: set[bytes] = set()
    failures = 0
    while failures < len(_SPLITS):
        target = state.value * (1 - state.job.params.least_gain)
        windows = precedences.around(state.slots, next(splits))
        if (key := windows.first.tobytes()) not in solved:
            solved.add(key)
            offer_best_within(state, windows)
            state.moves += 1
        failures = 0 if state.value < target else failures + 1


def _run(job: Job) -> Found:
    return SearchState(job, first_plan(job)).run(_search)


POLISH = Method(_run, PolishParams, costs_only=True)
