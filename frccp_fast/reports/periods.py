"""Periods as a reader knows them: by number or, with a calendar, by date."""

import datetime as dt
from dataclasses import dataclass

from frccp_fast.model.calendar import Calendar


@dataclass(frozen=True)
class PeriodNames:
    calendar: Calendar | None = None

    @property
    def noun(self) -> str:
        unit = self.calendar.unit if self.calendar else "period"
        return "working day" if unit == "day" else unit

    def short(self, period: int) -> str:
        """`5` or `2027-W05`, for a table."""
        return self.calendar.label(int(period)) if self.calendar else str(period)

    def both(self, period: int) -> str:
        """`5` or `5 (2027-W05)`, where the number may be typed again."""
        return f"{period} ({self.short(period)})" if self.calendar else str(period)

    def name(self, period: int) -> str:
        """`period 5` or `2027-W05`, for a sentence."""
        return self.short(period) if self.calendar else f"period {period}"

    def span(self, first: int, last: int) -> str:
        if first == last:
            return self.name(first)
        ends = self.short(first), self.short(last)
        return " to ".join(ends) if self.calendar else f"periods {first}–{last}"

    def within(self, first: int, last: int | None = None) -> str:
        """`in period 5`, `on 2027-02-01`, `from 2027-W05 to 2027-W07`."""
        last = first if last is None else last
        if self.calendar and first < last:
            return f"from {self.span(first, last)}"
        return f"{'on' if self.noun == 'working day' else 'in'} {self.span(first, last)}"

    def day(self, period: int, is_end: bool) -> dt.date:
        """Its first or last working day. It takes a calendar."""
        assert self.calendar
        days = self.calendar.working_days(period) or [self.calendar.first_day(period)]
        return days[-1 if is_end else 0]
