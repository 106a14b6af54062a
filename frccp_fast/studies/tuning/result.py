"""What tuning found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.files.params import write_params
from frccp_fast.model.arrays import Floats
from frccp_fast.support.atomic import PathLike

WORST_CHANGE = 2.0
CONFIDENCE = 0.95
_ENOUGH_INSTANCES = 3  # to tell how much a change differs between instances
_TOLERATED_LOSS = 0.02  # on any one instance


def relative_change(loss: Floats, before: Floats) -> Floats:
    """The difference as a part of the two losses' mean, so that every instance counts alike.

    A failed run's loss is NaN, and counts as the worst.
    """
    mean = (loss + before) / 2
    change = np.divide(loss - before, mean, out=np.zeros_like(mean), where=mean > 0)
    return np.where(np.isnan(loss), WORST_CHANGE, change)


class Trial(NamedTuple):
    """`change` is against the defaults on the tuning instances: -0.02 is 2% better."""

    number: int
    params: dict[str, Any]
    change: float


class Comparison(NamedTuple):
    """The winner against the defaults, run for run, with a 95% interval of the mean change."""

    instances: tuple[str, ...]
    seeds: tuple[int, ...]
    change: float
    low: float
    high: float
    wins: int
    losses: int

    @classmethod
    def of(cls, instances: list[str], seeds: list[int], changes: Floats) -> "Comparison":
        """`changes` is (instances, seeds). More seeds are no evidence about other instances."""
        mean, reach = float(changes.mean()), _reach(changes)
        if len(instances) >= _ENOUGH_INSTANCES:
            reach = max(reach, _reach(changes.mean(axis=1)))
        wins, losses = int((changes < 0).sum()), int((changes > 0).sum())
        return cls(tuple(instances), tuple(seeds), mean, mean - reach, mean + reach, wins, losses)

    @property
    def verdict(self) -> str:
        return "better" if self.high < 0 else "worse" if self.low > 0 else "not clearly different"


def _reach(sample: Floats) -> float:
    from scipy.stats import t

    error = sample.std(ddof=1) / math.sqrt(sample.size)
    return float(t.ppf((1 + CONFIDENCE) / 2, sample.size - 1) * error)


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """`params` suits `solve`: the `winner` if its gain is significant, or else the defaults."""

    method: str
    params: Mapping[str, Any]
    defaults: Mapping[str, Any]
    winner: Mapping[str, Any] = field(default_factory=dict)  # the best on the tuning runs
    change: float  # on those runs, which flatter the winner: trust `holdout`
    holdout: Comparison
    by_instance: tuple[Comparison, ...] = field(default=(), repr=False)  # the parts of `holdout`
    other_sizes: tuple[Comparison, ...] = ()  # made only for a winner that passed `holdout`
    tuned_on: tuple[str, ...]
    trials: tuple[Trial, ...] = field(repr=False)

    @property
    def doubt(self) -> str:
        """Why the defaults are recommended; empty if the winner is."""
        if self.change >= 0:
            return "no trial beat them"
        if self.holdout.verdict != "better":
            return f"on the held-out runs the winner is {self.holdout.verdict}"
        clearly_lost = (test for test in self.by_instance if test.verdict == "worse")
        for test in (*clearly_lost, *self.other_sizes):
            if test.change > _TOLERATED_LOSS:
                return f"on {test.instances[0]} the winner is {test.change:.1%} worse"
        return ""

    def write(self, path: PathLike) -> None:
        """Write the parameters as a file for `--params`."""
        write_params(path, self.method, self.params)
