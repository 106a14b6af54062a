"""The points that were run, from best to worst."""

import math
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.studies.analysis.fit import t_value
from frccp_fast.studies.analysis.observations import Observations, means
from frccp_fast.studies.definition.factors import Level

_MOST_RANKED = 100


class Ranked(NamedTuple):
    """`tied`: the runs do not show it to be worse than the best. None if they cannot tell."""

    settings: dict[str, Level]
    mean: float
    low: float
    high: float
    runs: int
    tied: bool | None


def ranking(
    seen: Observations, adjusted: Floats, maximise: bool, confidence: float
) -> tuple[Ranked, ...]:
    """The noise comes from each point's own runs, so it does not depend on the model's shape."""
    mean, runs = means(adjusted, seen.point), np.bincount(seen.point)
    residuals = adjusted - mean[seen.point]
    freedom = len(adjusted) - len(mean) - int(seen.block.max())
    noise = math.sqrt(residuals @ residuals / freedom) if freedom > 0 else math.nan
    order = np.argsort(-mean if maximise else mean, kind="stable")[:_MOST_RANKED].tolist()
    reach = t_value(confidence, freedom) * noise / np.sqrt(runs)
    against_all = t_value(1 - (1 - confidence) / max(len(mean) - 1, 1), freedom)
    apart = against_all * noise * np.sqrt(1 / runs + 1 / runs[order[0]])
    return tuple(
        Ranked(
            dict(zip(seen.factors, seen.points[k], strict=True)),
            float(mean[k]),
            float(mean[k] - reach[k]),
            float(mean[k] + reach[k]),
            int(runs[k]),
            bool(abs(mean[k] - mean[order[0]]) <= apart[k]) if freedom > 0 else None,
        )
        for k in order
    )
