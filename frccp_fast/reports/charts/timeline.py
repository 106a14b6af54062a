"""The period axis. A long horizon is shown in groups of periods."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.reports.charts.style import MUTED
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

MOST_COLUMNS = 130

PeriodSpan = tuple[int, int] | None


@dataclass(frozen=True)
class Timeline:
    """Periods `first..last`, counted from 1, in columns. Period t is drawn from t - ½ to t + ½."""

    first: int
    last: int

    @classmethod
    def of(cls, horizon: int, periods: PeriodSpan = None) -> "Timeline":
        if periods is None:
            return cls(1, horizon)
        if not isinstance(periods, tuple | list) or len(periods) != 2:
            raise InputError(f"periods must be a first and a last period, not {periods!r}")
        first = values.whole_number("the first period", periods[0], 1, horizon)
        return cls(first, values.whole_number("the last period", periods[1], first, horizon))

    @property
    def group(self) -> int:
        """Periods in a column."""
        return math.ceil((self.last - self.first + 1) / MOST_COLUMNS)

    @property
    def starts(self) -> Ints:
        """Each column's first period, from 0."""
        return np.arange(self.first - 1, self.last, self.group)

    @property
    def edges(self) -> Floats:
        return np.append(self.starts, self.last) + 0.5

    def combined(self, how: np.ufunc, by_period: NDArray) -> NDArray:
        """An array with periods as its last axis, reduced to columns."""
        return how.reduceat(by_period[..., : self.last], self.starts, axis=-1)

    def peaks(self, by_period: Floats) -> Ints:
        """The period, from 0, of each column's greatest value."""
        shown = by_period[: self.last]
        return np.array([t + shown[t : t + self.group].argmax() for t in self.starts])

    def draw_axis(self, ax: Axes, grouped_note: str, *notes: str) -> None:
        """`grouped_note` says what a column of `{}` periods shows."""
        ax.set_xlim(self.first - 0.5, self.last + 0.5)
        locator = MaxNLocator(20, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        ax.xaxis.set_major_locator(locator)
        if self.group > 1:
            notes = (grouped_note.format(self.group), *notes)
        note = f" ({'; '.join(notes)})" if notes else ""
        ax.set_xlabel(f"Period{note}", color=MUTED, fontsize=9)
