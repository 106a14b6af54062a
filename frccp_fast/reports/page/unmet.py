"""Unmet hours as the page lists them: a line for each run of periods on one resource."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.reports.data import ReportData


class UnmetRun(NamedTuple):
    resource: str
    first: int
    last: int
    hours: Floats  # (4 degrees,)
    expected_hours: float
    expected_cost: float


def unmet_runs(report: ReportData) -> list[UnmetRun]:
    """The dearest comes first."""
    loading = report.loading
    resources, ends = np.nonzero(np.diff(loading.is_unmet, axis=1, prepend=False, append=False))
    runs = []
    for i, (start, stop) in zip(resources[::2], ends.reshape(-1, 2).tolist(), strict=True):
        hours = loading.unmet_by_degree[i, start:stop].sum(axis=0)
        expected = float(loading.expected_unmet[i, start:stop].sum())
        name, cost = report.instance.resources[i].name, expected * loading.arrays.unmet_prices[i]
        runs.append(UnmetRun(name, start + 1, stop, hours, expected, float(cost)))
    return sorted(runs, key=lambda run: -run.expected_cost)
