"""What the store knows of one run."""

from typing import NamedTuple

from frccp_fast.support.version import VERSION


class RunKey(NamedTuple):
    """A run's identity: the store's numbers for its instance and settings, and its seed."""

    instance: int
    settings: int
    seed: int


class Measures(NamedTuple):
    """The columns of `runs` after its key. A failed run has only `error` and `version`."""

    cost: float | None = None
    defuzzified_cost: float | None = None
    r1: float | None = None
    r2: float | None = None
    value: float | None = None
    lower_bound: float | None = None
    stop_reason: str | None = None
    moves_made: int | None = None
    seconds: float | None = None
    search_seconds: float | None = None
    error: str | None = None
    version: str = VERSION
    lateness_cost: float | None = None
    unmet_hours: float | None = None


class Record(NamedTuple):
    key: RunKey
    measures: Measures
    plan: bytes | None = None
