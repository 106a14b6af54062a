"""What `solve` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from frccp_fast.methods.job import Acceptance, Found
from frccp_fast.methods.monitor import Progress, StopReason
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Objective, Scores
from frccp_fast.replanning.changes import Changes

OPTIMALITY_TOLERANCE = 1e-6


class Timings(NamedTuple):
    """Seconds. `compile` is paid once and lies outside the time limit."""

    prepare: float
    search: float
    finish: float
    compile: float

    @property
    def total(self) -> float:
        return self.prepare + self.search + self.finish


@dataclass(frozen=True, kw_only=True)
class Result:
    """A feasible plan with freshly computed scores, and an account of the run."""

    plan: Plan
    scores: Scores
    value: float  # of the objective, which is minimised: robustness counts negatively
    bound: float | None  # a proven lower bound on `value`
    optimal: bool
    stop_reason: StopReason
    moves: int
    timings: Timings
    lateness_cost: float = 0.0  # the part of both costs that is lateness
    unmet_hours: float = 0.0  # beyond all tiers, with the four points weighted as in `cost`
    changes: Changes | None = None  # against the start plan, if there was one
    settings: Mapping[str, Any]  # the arguments of `solve` that repeat the run, but for `start`
    trace: tuple[Progress, ...] = field(repr=False)
    acceptance: Mapping[str, Acceptance] = field(repr=False)
    details: Mapping[str, Any] = field(repr=False)  # the method's own, such as its temperatures

    @property
    def gap(self) -> float | None:
        """At most this part above optimal, as a ratio to the bound; None without a useful bound."""
        if self.optimal:
            return 0.0
        return self.value / self.bound - 1 if self.bound and self.bound > 0 else None


def proof_of(value: float, found: Found, objective: Objective) -> tuple[float | None, bool]:
    """The bound to report, and whether the value meets it."""
    bound = found.bound
    if value <= objective.ideal or (bound is None and found.stop_reason == "optimal"):
        # What lies above the ideal is rounding, which another plan may not have.
        return min(value, objective.ideal), True
    if bound is None:
        return None, False
    bound = min(max(float(bound), objective.ideal), value)
    return bound, value - bound <= OPTIMALITY_TOLERANCE * abs(value)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve`, `quote` or `pareto`. It still stops the caller.

    `result` is the best so far, in the form that the call would have returned.
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "the best result so far is in this exception's `result`"
