"""What goes into a method, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from frccp_fast.methods.monitor import Monitor, StopReason
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.scores import Objective
from frccp_fast.replanning.anchor import Anchor


@dataclass(frozen=True)
class Job:
    """Checked arguments. There is at least one task, and `start` is feasible."""

    arrays: InstanceArrays
    objective: Objective
    beta: float
    seed: int
    threads: int
    chains: int
    params: Any  # the method's own parameter class
    start: Floats | None  # slots
    monitor: Monitor
    anchor: Anchor | None = None  # if work should move only for a gain


class Acceptance(NamedTuple):
    proposed: int
    accepted: int

    @property
    def rate(self) -> float:
        return self.accepted / self.proposed if self.proposed else 0.0


@dataclass(frozen=True)
class Found:
    """What a method found: a feasible plan for its job, without rounding dust and not yet scored.

    On Ctrl-C it is the best so far.
    """

    slots: Floats
    stop_reason: StopReason
    moves: int = 0
    bound: float | None = None
    acceptance: Mapping[str, Acceptance] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)  # plain JSON values
