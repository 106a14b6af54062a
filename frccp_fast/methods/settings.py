"""How to search: the arguments of `solve`, with all that was left open decided."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from frccp_fast.kernels.threads import available_threads
from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import Monitor
from frccp_fast.methods.options import SearchOptions, SolveOptions, recorded_options
from frccp_fast.methods.registry import method_named
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.features import check_features
from frccp_fast.model.instance import Instance
from frccp_fast.model.scores import Objective, ObjectiveLike, checked_beta
from frccp_fast.support.errors import InputError


def default_time_limit(instance: Instance) -> float:
    """One second for each hundred tasks, from 1 to 20."""
    return min(20.0, max(1.0, len(instance.task_keys) / 100))


def budget_of(options: SearchOptions, default_seconds: float) -> tuple[float | None, int | None]:
    """The time limit and the moves."""
    if options["time_limit"] is None and options["moves"] is None:
        return default_seconds, None
    return options["time_limit"], options["moves"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    objective: Objective
    beta: float
    method: str
    time_limit: float | None
    moves: int | None
    threads: int
    chains: int
    params: Any
    options: SolveOptions  # as given; the fields above take the place of their namesakes

    def __post_init__(self) -> None:
        if self.options["change_price"]:
            if self.options["start"] is None:
                raise InputError("change_price needs a start plan to move work from")
            if self.options["polish"] or not method_named(self.method).prices_change:
                what = "polish" if self.options["polish"] else self.method
                raise InputError(f"{what} does not take a change_price; use anneal alone")
        if self.objective.is_cost:
            return
        if method_named(self.method).costs_only:
            raise InputError(f"{self.method} takes only the two costs; use anneal for r1 and r2")
        if self.options["bound"] or self.options["polish"]:
            what = "bound" if self.options["bound"] else "polish"
            raise InputError(f"{what} takes only the two costs; leave it out for r1 and r2")

    @classmethod
    def of(
        cls,
        instance: Instance,
        objective: ObjectiveLike,
        beta: float,
        method: str,
        options: SolveOptions,
    ) -> "Settings":
        _check_features(instance.arrays, method)
        time_limit, moves = budget_of(options, default_time_limit(instance))
        threads, chains = _threads_and_chains(options["threads"], options["chains"], moves)
        return cls(
            objective=Objective.of(objective),
            beta=checked_beta(beta),
            method=method,
            time_limit=time_limit,
            moves=moves,
            threads=threads,
            chains=chains,
            params=method_named(method).checked_params(options["params"]),
            options=options,
        )

    @property
    def tidy(self) -> float | None:
        """The share by which tidying may make the plan worse; None if it is left out."""
        share = self.options["tidy"]
        return None if share == 0 and method_named(self.method).published else share

    def job(self, arrays: InstanceArrays, start: Floats | None, monitor: Monitor) -> Job:
        return Job(
            arrays=arrays,
            objective=self.objective,
            beta=self.beta,
            seed=self.options["seed"],
            threads=self.threads,
            chains=self.chains,
            params=self.params,
            start=start,
            monitor=monitor,
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values that `solve` takes back. Threads never change a plan's recipe."""
        params = {f.name: getattr(self.params, f.name) for f in dataclasses.fields(self.params)}
        return {
            "objective": self.objective.weights(),
            "beta": self.beta,
            "method": self.method,
            "time_limit": self.time_limit,
            "moves": self.moves,
            "seed": self.options["seed"],
            "chains": self.chains,
            "params": params,
            **recorded_options(self.options),
        }


def _check_features(arrays: InstanceArrays, method: str) -> None:
    advice = "Use the method anneal, or milp"
    check_features(arrays, method_named(method).features, f"the method {method}", advice)


def _threads_and_chains(
    threads: int | None, chains: int | None, moves: int | None
) -> tuple[int, int]:
    threads = threads or available_threads()
    if chains is not None:
        return threads, chains
    # A budget of moves must give the same plan on any number of threads.
    return threads, 2 if moves is not None else min(threads, available_threads())
