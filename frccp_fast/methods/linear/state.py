"""The best plan and bound of a run so far, and the one place where it is told to stop."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.monitor import Monitor, StopReason
from frccp_fast.model.arrays import Floats
from frccp_fast.model.progress import keeps_links
from frccp_fast.model.tiers import cost_curve
from frccp_fast.scoring.encoding import score_slots
from frccp_fast.support.errors import InputError

# Inside the tolerance at which a result counts as optimal.
CLOSED_GAP = 5e-7
POLL_SECONDS = 0.02
MAX_ENTRIES = 100_000_000
# Building a model and handing it to HiGHS cannot be interrupted, and takes about this long.
_SECONDS_AN_ENTRY = 6e-7
_ROUNDING = 1e-14


class Stopped(Exception):
    def __init__(self, reason: StopReason) -> None:
        super().__init__(reason)
        self.reason = reason


class TooLarge(InputError):
    """The linear model would not fit in memory."""


def check_entries(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise TooLarge(
            f"the linear model would have {entries:,} entries, where the limit is "
            f"{MAX_ENTRIES:,}; use the method anneal"
        )


def with_own_clock(job: Job, seconds: float) -> Job:
    """The job with a fresh time limit, and no callback."""
    return dataclasses.replace(job, monitor=Monitor(max(seconds, 0.0), None))


class SearchState:
    def __init__(self, job: Job, slots: Floats) -> None:
        self.job = job
        self.precedences = Precedences(job.arrays)
        self.best = (self._value_of(slots), slots)  # one assignment, so Ctrl-C cannot split it
        self.bound: float | None = None
        self.moves = 0
        self.details: dict[str, Any] = {}
        rises = cost_curve(job.arrays)[1]
        rate = rises[rises > 0].min(initial=math.inf)
        weight = job.objective.cost + job.objective.defuzzified_cost
        hours = job.arrays.work[:, -1].sum()
        # An LP fills capacity exactly, and the last bit of such a sum may land above it.
        self._negligible = _ROUNDING * weight * hours * rate if rate < math.inf else 0.0

    @property
    def value(self) -> float:
        return self.best[0]

    @property
    def slots(self) -> Floats:
        return self.best[1]

    @property
    def cutoff(self) -> float:
        """A bound this high shows that there is no better plan."""
        return self.value * (1 - CLOSED_GAP) - self._negligible

    def _value_of(self, slots: Floats) -> float:
        return self.job.objective.value(score_slots(self.job.arrays, slots, self.job.beta))

    def offer(self, slots: Floats) -> None:
        """A plan is dropped if the solver's tolerance broke a link that falls within a task."""
        value, is_exact = self._value_of(slots), not self.precedences.inner
        if value < self.value and (is_exact or keeps_links(self.job.arrays, slots)):
            self.best = (value, slots)

    def least_lateness(self) -> float:
        """What even the earliest plan pays for lateness, in terms of the objective."""
        weight = self.job.objective.cost + self.job.objective.defuzzified_cost
        return weight * self.precedences.lateness_cost(self.precedences.earliest[0])

    def prove(self, bound: float) -> None:
        self.bound = min(max(bound, self.bound or 0.0), self.value)

    def is_optimal(self) -> bool:
        return self.job.objective.is_cost and (self.bound or 0.0) >= self.cutoff

    def check(self, *, until_proven: bool = True) -> None:
        """Report progress, and raise `Stopped` if the budget is spent or the plan is optimal."""
        reason = self.job.monitor.report(self.value, self.moves, self.bound)
        if until_proven and self.is_optimal():
            raise Stopped("optimal")
        if reason is not None:
            raise Stopped(reason)

    def before_building(self, entries: int) -> None:
        """Stop now if a model of this size cannot be ready in time."""
        self.check()
        check_entries(entries)
        if entries * _SECONDS_AN_ENTRY > self.job.monitor.remaining():
            raise Stopped("time_limit")

    def run(self, search: Callable[["SearchState"], None]) -> Found:
        """Run a search until it ends or is stopped."""
        reason: StopReason = "converged"
        try:
            search(self)
            self.check()
        except Stopped as stop:
            reason = stop.reason
        except KeyboardInterrupt:
            reason = "interrupted"
        costs_nothing = reason == "optimal" and self.cutoff <= 0
        bound = None if costs_nothing else self.bound
        return Found(self.slots, reason, self.moves, bound, details=self.details)
