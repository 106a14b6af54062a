"""The `lp-search` method: Gademann and Schutten's local search over windows."""

import dataclasses
import math
from collections import Counter
from dataclasses import dataclass

from frccp_fast.methods.job import Acceptance, Found, Job
from frccp_fast.methods.linear.formulation.schedule import whole_windows
from frccp_fast.methods.linear.lp_search.neighbours import Neighbour, Neighbourhood
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.warm_start import first_plan
from frccp_fast.methods.linear.steps.window_lp import WindowLp
from frccp_fast.methods.registry import Method
from frccp_fast.model.features import CROSS_LINKS, LIMITED_SUBCONTRACTING
from frccp_fast.support import values


@dataclass(frozen=True, kw_only=True)
class LpSearchParams:
    """A neighbour is accepted if it saves more than `least_gain`, as a part of the cost."""

    least_gain: float = 1e-7

    def __post_init__(self) -> None:
        values.number("least_gain", self.least_gain, 1e-12, 1)


class _Descent:
    def __init__(self) -> None:
        self.accepted = 0
        self._failures: Counter[tuple[int, int]] = Counter()

    def _rank(self, neighbour: Neighbour) -> tuple[int, float]:
        """What failed before mostly fails again, so it waits until the others have been tried."""
        return self._failures[neighbour.task, neighbour.direction], -neighbour.promise

    def __call__(self, state: SearchState) -> None:
        arrays = state.job.arrays
        lp = WindowLp(state, whole_windows(arrays))
        precedences = state.precedences
        neighbourhood = Neighbourhood(precedences)
        windows = precedences.around(state.slots)
        cost = lp.solve(windows)
        while cost < math.inf:
            state.offer(lp.plan())
            least = cost * state.job.params.least_gain
            target, cost = cost - least, math.inf
            neighbours = neighbourhood.promising(windows, lp.reduced_costs(), least)
            for neighbour in sorted(neighbours, key=self._rank):
                state.check()
                trial = neighbourhood.windows_of(windows, neighbour)
                cost = lp.solve(trial, below=target)
                state.moves += 1
                if cost < math.inf:
                    windows = trial
                    self.accepted += 1
                    break
                self._failures[neighbour.task, neighbour.direction] += 1


def _run(job: Job) -> Found:
    descent = _Descent()
    found = SearchState(job, first_plan(job)).run(descent)
    acceptance = {"neighbour": Acceptance(found.moves, descent.accepted)}
    return dataclasses.replace(found, acceptance=acceptance)


LP_SEARCH = Method(
    _run, LpSearchParams, costs_only=True, features=(CROSS_LINKS, LIMITED_SUBCONTRACTING)
)
