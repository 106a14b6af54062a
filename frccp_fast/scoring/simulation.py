"""What a plan may come to cost, by drawing each task's work from its trapezoid."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frccp_fast.kernels.scoring.scenarios import price_scenarios
from frccp_fast.model.arrays import Floats, Trimmed
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.timing import timing_of
from frccp_fast.scoring.inputs import readable
from frccp_fast.scoring.scenarios import Scenarios
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

DEFAULT_CORRELATION = 0.3
MAX_SAMPLES = 100_000_000
_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.8, 0.9, 0.95, 0.99)
_DRAWS_AT_A_TIME = 1 << 16


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """The outcomes of one plan. Chances are parts of the samples."""

    costs: Floats  # (samples,), with lateness
    lateness_cost: float  # the same in every sample, since the plan keeps its dates
    above_limits: Floats  # (resources, periods, 3): the chance of exceeding each capacity limit
    unmet: Floats  # (resources, periods): the chance of hours beyond all tiers
    correlation: float
    seed: int

    @property
    def overload(self) -> Floats:
        """(resources, periods): the chance of a load above regular capacity."""
        return self.above_limits[..., 0]

    @property
    def mean(self) -> float:
        return float(self.costs.mean())

    @property
    def quantiles(self) -> dict[float, float]:
        """The usual ones, by level."""
        return dict(zip(_LEVELS, self.quantile(_LEVELS).tolist(), strict=True))

    def quantile(self, level: ArrayLike) -> Any:
        """The cost that this part of the samples stays within, for one level or an array."""
        try:
            return np.quantile(self.costs, np.asarray(level, np.float64))
        except (TypeError, ValueError):
            raise InputError(f"a level must lie between 0 and 1, not {level!r}") from None

    def __repr__(self) -> str:
        return (
            f"<Simulation: {len(self.costs):,} samples, mean cost {self.mean:,.2f}, "
            f"90% within {self.quantile(0.9):,.2f}>"
        )


def simulate(
    instance: Instance,
    plan: Plan,
    samples: int = 10_000,
    *,
    seed: int = 0,
    correlation: float = DEFAULT_CORRELATION,
) -> Simulation:
    """Price a feasible plan under random crisp work. The plan stays as it is in every sample.

    Each task's trapezoid is read as a probability density. `correlation` is that of a Gaussian
    copula between any two tasks: 0 for independent work, 1 for all at the same quantile.
    """
    plan, arrays = check_plan(instance, plan), instance.arrays
    costs = np.empty(values.whole_number("samples", samples, 1, MAX_SAMPLES))
    correlation = values.number("correlation", correlation, 0, 1)
    rng = np.random.default_rng(seed := values.whole_number("seed", seed))
    loading, cells = Scenarios(instance).loading(Trimmed(plan.first, plan.offsets, plan.values))
    counts = np.zeros(4 * len(cells), np.int64)
    step = max(_DRAWS_AT_A_TIME // (arrays.tasks + 1), 32)
    for at in range(0, len(costs), step):
        out = costs[at : at + step]
        work = draw_work(arrays.work, len(out), correlation, rng)
        price_scenarios(loading, readable(work), out, counts)
    chances = np.zeros((arrays.resources, arrays.periods, 4))
    chances.reshape(-1, 4)[cells] = counts.reshape(-1, 4) / len(costs)
    late = timing_of(arrays, plan).lateness_cost
    return Simulation(costs + late, late, chances[..., :3], chances[..., 3], correlation, seed)


def draw_work(points: Floats, samples: int, correlation: float, rng: np.random.Generator) -> Floats:
    """(samples, tasks), from the (tasks, 4) points."""
    from scipy.special import ndtr

    normal = rng.standard_normal((samples, len(points) + 1))
    level = ndtr(correlation**0.5 * normal[:, :1] + (1 - correlation) ** 0.5 * normal[:, 1:])
    low, left, right, high = points.T
    # Areas are those under a trapezoid of height 1.
    whole = (high + right - left - low) / 2
    area = level * whole
    rising, falling = area < (left - low) / 2, whole - area < (high - right) / 2
    work = np.where(rising, low + np.sqrt(2 * area * (left - low)), (low + left) / 2 + area)
    return np.where(falling, high - np.sqrt(2 * (whole - area) * (high - right)), work)
