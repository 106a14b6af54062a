"""The plan as a grid of likely hours, with a row for each task and a column for each period."""

import math
from collections.abc import Iterator

import numpy as np

from frccp_fast.files.cells import MAX_SHEET_COLUMNS, Row, Sheet
from frccp_fast.reports.data import ReportData

HEADINGS = ("project", "task", "hours")
MOST_CELLS = 10_000_000


def grid_fits(report: ReportData) -> bool:
    columns = len(HEADINGS) + len(_periods(report))
    return columns <= MAX_SHEET_COLUMNS and columns * len(report.plan.first) <= MOST_CELLS


def grid_sheet(report: ReportData) -> Sheet:
    """A cell is empty without work, and 0 where that rounds to nothing."""
    periods, work = _periods(report), report.loading.likely.arrays.work[:, 0]
    # Whole hours, unless work is counted in so large a unit that this would hide it.
    places = max(0, 1 - math.floor(math.log10(work.max(initial=0) or 10)))

    def number(steps: float) -> float:
        return round(steps / 10**places, places) if places else int(steps)

    def rows() -> Iterator[Row]:
        for task, hours in zip(report.plan.tasks(), work.tolist(), strict=True):
            # Rounding the running total keeps a row's sum, and no cell is off by a whole step.
            totals = np.round(np.cumsum(task.fractions) * hours * 10**places)
            steps = zip(task.fractions, np.diff(totals, prepend=0).tolist(), strict=True)
            cells: list[float | None] = [None] * len(periods)
            for column, (fraction, step) in enumerate(steps, task.start - periods.start):
                cells[column] = number(step) if fraction else None
            yield (task.project, task.name, number(float(totals[-1])), *cells)

    return (*HEADINGS, *map(report.period_names.short, periods)), rows()


def _periods(report: ReportData) -> range:
    """From the first with work to the last."""
    first, last = report.plan.first, report.plan.last
    return range(first.min() + 1, last.max() + 2) if len(first) else range(0)
