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
        from scipy.stats import t

        mean, runs = float(changes.mean()), changes.size
        reach = float(t.ppf((1 + CONFIDENCE) / 2, runs - 1) * changes.std(ddof=1) / math.sqrt(runs))
        wins, losses = int((changes < 0).sum()), int((changes > 0).sum())
        return cls(tuple(instances), tuple(seeds), mean, mean - reach, mean + reach, wins, losses)

    @property
    def verdict(self) -> str:
        return "better" if self.high < 0 else "worse" if self.low > 0 else "not clearly different"


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """`params` suits `solve`. They are the defaults if no trial beat those."""

    method: str
    params: Mapping[str, Any]
    defaults: Mapping[str, Any]
    change: float  # on the tuning runs, which flatter the winner: trust `holdout`
    holdout: Comparison
    tuned_on: tuple[str, ...]
    trials: tuple[Trial, ...] = field(repr=False)

    def write(self, path: PathLike) -> None:
        """Write the parameters as a file for `--params`."""
        write_params(path, self.method, self.params)
