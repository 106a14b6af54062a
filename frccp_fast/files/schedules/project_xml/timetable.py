"""An instance's periods and resources in Project's terms: days of eight hours, and units."""

from collections import Counter
from itertools import groupby

from frccp_fast.files.schedules.project_xml.elements import clock, element, group, stamp
from frccp_fast.files.schedules.working_time import (
    DAY,
    FIRST_DAY,
    LAST_DAY,
    OFFICE_HOURS,
    Change,
    WorkingTime,
)
from frccp_fast.model.calendar import WEEKDAYS, Calendar
from frccp_fast.model.parts import Resource
from frccp_fast.support.errors import InputError

# Project's own words for "always".
_SINCE_EVER, _FOR_EVER = "1984-01-01T00:00:00", "2049-12-31T23:59:00"


class Timetable:
    def __init__(self, calendar: Calendar, periods: int) -> None:
        self._calendar, self._periods = calendar, range(1, periods + 1)
        days = calendar.start.toordinal(), calendar.last_day(periods).toordinal()
        if days[0] < FIRST_DAY or days[1] > LAST_DAY:
            raise InputError("Project XML is written only for dates from 1900 to 2199")
        week = [OFFICE_HOURS if day in calendar.workdays else () for day in WEEKDAYS]
        # A plan may subcontract work in a week of holidays, which then needs working time.
        closed = {period for period in self._periods if not calendar.working_days(period)}
        self._holidays = [
            day.toordinal()
            for day in calendar.holidays
            if calendar.unit == "day" or calendar.period_of(day) not in closed
        ]
        changes = [Change(day, day, ()) for day in self._holidays]
        self.time = WorkingTime("Standard", week, changes)
        firsts = [calendar.first_day(period).toordinal() * DAY for period in self._periods]
        self._midnights = [*firsts, (days[1] + 1) * DAY]  # by moment
        self._stamps = [stamp(self.start(moment)) for moment in range(periods)]

    def start(self, moment: int) -> int:
        """When work resumes after a moment."""
        return self.time.resumed(self._midnights[moment])

    def finish(self, moment: int) -> int:
        """When work stopped before it."""
        return self.time.after(self.start(moment) + 1, -1) if moment else self.start(0)

    def start_stamp(self, moment: int) -> str:
        return self._stamps[moment]

    def minutes(self, first: int, last: int) -> int:
        """Between two moments. Outside the horizon, periods count as long as its last."""
        inside = [min(max(moment, 0), len(self._periods)) for moment in (first, last)]
        outside = (last - first) - (inside[1] - inside[0])
        between = self.time.between(*(self._midnights[moment] for moment in inside))
        return between + (outside and outside * self.time.between(*self._midnights[-2:]))

    def calendar_element(self) -> str:
        shifts = [
            element("WorkingTime", FromTime=clock(a), ToTime=clock(b)) for a, b in OFFICE_HOURS
        ]
        days = [
            element(
                "WeekDay",
                DayType=number,
                DayWorking=bool(works := self.time.week[number - 2]),
                WorkingTimes=group("WorkingTimes", shifts if works else []),
            )
            for number in range(1, 8)
        ]
        holidays = [
            element(
                "Exception",
                EnteredByOccurrences=0,
                TimePeriod=[
                    element(
                        "TimePeriod", FromDate=stamp(day * DAY), ToDate=stamp(day * DAY + DAY - 1)
                    )
                ],
                Occurrences=1,
                Name="Holiday",
                Type=1,
                DayWorking=0,
            )
            for day in self._holidays
        ]
        return element(
            "Calendar",
            UID=1,
            Name="Standard",
            IsBaseCalendar=1,
            BaseCalendarUID=-1,
            WeekDays=group("WeekDays", days),
            Exceptions=group("Exceptions", holidays),
        )

    def resource_element(self, number: int, resource: Resource) -> str:
        regular = resource.regular
        hours = regular if isinstance(regular, tuple) else (regular,) * len(self._periods)
        units = [
            round(60 * each / max(1, self.minutes(t, t + 1)), 4) for t, each in enumerate(hours)
        ]
        runs = [list(run) for _, run in groupby(range(len(units)), units.__getitem__)]
        availability = [
            element(
                "AvailabilityPeriod",
                AvailableFrom=stamp(self._midnights[run[0]]) if run is not runs[0] else _SINCE_EVER,
                AvailableTo=max(
                    stamp(self._midnights[run[-1] + 1] - 1), _FOR_EVER if run is runs[-1] else ""
                ),
                AvailableUnits=units[run[0]],
            )
            for run in runs
        ]
        return element(
            "Resource",
            UID=number,
            ID=number,
            Name=resource.name,
            Type=1,
            IsNull=0,
            MaxUnits=Counter(units).most_common(1)[0][0],
            OvertimeRate=resource.costs.overtime,
            OvertimeRateFormat=2,
            AvailabilityPeriods=group("AvailabilityPeriods", availability if runs[1:] else []),
        )
