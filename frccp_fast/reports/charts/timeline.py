"""The period axis. A long horizon is shown in groups of periods."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.model.calendar import Calendar, DateLike, as_period
from frccp_fast.reports.charts.date_ticks import mark_periods
from frccp_fast.reports.charts.style import MUTED
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.periods import PeriodNames
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

MOST_COLUMNS = 130
_NOW = "#d0178a"

PeriodSpan = tuple[int | DateLike, int | DateLike] | None


@dataclass(frozen=True)
class Timeline:
    """Periods `first..last`, counted from 1, in columns. Period t is drawn from t - ½ to t + ½."""

    first: int
    last: int
    calendar: Calendar | None = None
    now: int = 0

    @classmethod
    def of(cls, report: ReportData, periods: PeriodSpan = None) -> "Timeline":
        horizon, calendar = report.instance.periods, report.instance.calendar
        if periods is None:
            return cls(1, horizon, calendar, report.terms.now)
        if not isinstance(periods, tuple | list) or len(periods) != 2:
            raise InputError(f"periods must be a first and a last period, not {periods!r}")
        first = as_period("the first period", periods[0], calendar)
        last = as_period("the last period", periods[1], calendar, end=True)
        first = values.whole_number("the first period", first, 1, horizon)
        last = values.whole_number("the last period", last, first, horizon)
        return cls(first, last, calendar, report.terms.now)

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

    def draw_now(self, ax: Axes) -> list[Artist]:
        """A line where the current period begins, if that is shown."""
        if not self.first <= self.now <= self.last:
            return []
        line = ax.axvline(self.now - 0.5, color=_NOW, label="now", linestyle=(0, (3, 1.2)))
        line.set(linewidth=1.6, zorder=7, clip_on=False, in_layout=False)
        return [line]

    def draw_axis(self, ax: Axes, grouped_note: str, *notes: str) -> None:
        """`grouped_note` says what a column of `{}`, several periods, shows."""
        ax.set_xlim(self.first - 0.5, self.last + 0.5)
        mark_periods(ax, self.first, self.last, self.calendar)
        when = PeriodNames(self.calendar)
        title = when.noun.capitalize()
        title += (
            f"s {when.within(self.first, self.last)}" if self.calendar and self.group == 1 else ""
        )
        if self.group > 1:
            notes = (grouped_note.format(f"{self.group} {when.noun}s"), *notes)
        note = f" ({'; '.join(notes)})" if notes else ""
        ax.set_xlabel(title + note, color=MUTED, fontsize=9)
