"""The arguments of `solve`, checked."""

import dataclasses
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from frccp_fast.kernels.threads import available_threads
from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import Monitor
from frccp_fast.methods.registry import method_named
from frccp_fast.methods.replanning.pins import Pin, checked_pins
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Objective, ObjectiveLike, checked_beta
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

MAX_CHAINS = 1024
MAX_MOVES = 10**18


def default_time_limit(instance: Instance) -> float:
    """One second for each hundred tasks, from 1 to 30."""
    return min(30.0, max(1.0, instance.arrays.tasks / 100))


def checked_budget(
    time_limit: float | None, moves: int | None, default_seconds: float
) -> tuple[float | None, int | None]:
    if time_limit is None and moves is None:
        return default_seconds, None
    return (
        None if time_limit is None else values.number("time_limit", time_limit),
        None if moves is None else values.whole_number("moves", moves, 1, MAX_MOVES),
    )


def checked_fixing(
    instance: Instance, start: Plan | None, frozen_until: int | None, pinned: Iterable[Pin] | None
) -> tuple[int, tuple[Pin, ...]]:
    """The number of frozen periods, and the pins."""
    if start is not None and not isinstance(start, Plan):
        raise InputError(
            "start must be a Plan, such as result.plan or what frccp.read_plan gives, "
            f"not {reprlib.repr(start)}"
        )
    frozen = 0 if frozen_until is None else frozen_until
    frozen = values.whole_number("frozen_until", frozen, 0, instance.periods)
    pins = checked_pins(pinned)
    if start is None and (frozen or pins):
        raise InputError(f"{'frozen_until' if frozen else 'pinned'} needs a start plan to keep")
    return frozen, pins


@dataclass(frozen=True, kw_only=True)
class Settings:
    objective: Objective
    beta: float
    method: str
    time_limit: float | None
    moves: int | None
    seed: int
    threads: int
    chains: int
    params: Any
    frozen_until: int
    pinned: tuple[Pin, ...]
    bound: bool
    polish: bool

    def __post_init__(self) -> None:
        if self.objective.is_cost:
            return
        if method_named(self.method).costs_only:
            raise InputError(f"{self.method} takes only the two costs; use anneal for r1 and r2")
        if self.bound or self.polish:
            what = "bound" if self.bound else "polish"
            raise InputError(f"{what} takes only the two costs; leave it out for r1 and r2")

    @classmethod
    def checked(
        cls, instance: Instance, objective: ObjectiveLike, start: Plan | None, **given: Any
    ) -> "Settings":
        checked_instance(instance)
        default_seconds = default_time_limit(instance)
        time_limit, moves = checked_budget(given["time_limit"], given["moves"], default_seconds)
        frozen, pins = checked_fixing(instance, start, given["frozen_until"], given["pinned"])
        threads, chains = _threads_and_chains(given["threads"], given["chains"], moves)
        return cls(
            objective=Objective.of(objective),
            beta=checked_beta(given["beta"]),
            method=given["method"],
            time_limit=time_limit,
            moves=moves,
            seed=values.whole_number("seed", given["seed"]),
            threads=threads,
            chains=chains,
            params=method_named(given["method"]).checked_params(given["params"]),
            frozen_until=frozen,
            pinned=pins,
            bound=_switch("bound", given["bound"]),
            polish=_switch("polish", given["polish"]),
        )

    def job(self, arrays: InstanceArrays, start: Floats | None, monitor: Monitor) -> Job:
        return Job(
            arrays=arrays,
            objective=self.objective,
            beta=self.beta,
            seed=self.seed,
            threads=self.threads,
            chains=self.chains,
            params=self.params,
            start=start,
            monitor=monitor,
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values that `solve` takes back. Threads never change a plan's recipe."""
        params = {f.name: getattr(self.params, f.name) for f in dataclasses.fields(self.params)}
        extras = {
            "frozen_until": self.frozen_until,
            "pinned": [pin if isinstance(pin, str) else list(pin) for pin in self.pinned],
            "bound": self.bound,
            "polish": self.polish,
        }
        return {
            "objective": self.objective.weights(),
            "beta": self.beta,
            "method": self.method,
            "time_limit": self.time_limit,
            "moves": self.moves,
            "seed": self.seed,
            "chains": self.chains,
            "params": params,
            **{name: value for name, value in extras.items() if value},
        }


def _threads_and_chains(
    threads: int | None, chains: int | None, moves: int | None
) -> tuple[int, int]:
    threads = available_threads() if threads is None else values.whole_number("threads", threads, 1)
    if chains is not None:
        return threads, values.whole_number("chains", chains, 1, MAX_CHAINS)
    # A budget of moves must give the same plan on any number of threads.
    return threads, 2 if moves is not None else min(threads, available_threads())


def _switch(what: str, value: Any) -> bool:
    if value not in (True, False):
        raise InputError(f"{what} must be True or False, not {reprlib.repr(value)}")
    return bool(value)
