"""Lengths, lags and dates in whole periods.

At its earliest, each task begins and ends in the periods that hold its earliest dates. Every lag is
rounded so that this stays true, so no error adds up along a chain. A moment is a period's end.
"""

import math
from dataclasses import dataclass, field

from frccp_fast.files.schedules.mapping.axis import Axis
from frccp_fast.files.schedules.mapping.timing import Timing
from frccp_fast.files.schedules.source import Activity, Relation
from frccp_fast.files.schedules.working_time import DAY


@dataclass
class Placed:
    start: int  # its earliest moment
    length: int = 0
    min_duration: float = 1.0
    release: int = 1
    lags: list[tuple[Relation, int]] = field(default_factory=list)
    held: bool = False  # its release is a date of the file that nothing explains

    @property
    def finish(self) -> int:
        return self.start + self.length

    def at(self, side: str) -> int:
        return self.start if side == "S" else self.finish


def place(timings: dict[Activity, Timing], axis: Axis) -> dict[Activity, Placed]:
    places: dict[Activity, Placed] = {}
    leading = {
        link.before for each in timings.values() for link in each.links if link.type[0] == "S"
    }
    for activity, timing in timings.items():
        if activity.is_milestone:
            # One that lies inside a period may count as at either end of it.
            position = axis.position(timing.start, activity.time)
            placed, latest = Placed(math.floor(position)), math.ceil(position)
            placed.release = math.floor(axis.position(timing.release, activity.time)) + 1
        else:
            placed = _task(activity, timing, axis)
            latest = placed.start
        reached = placed.release - 1
        # A task may pause, so a link to its finish would not hold back those that follow its start.
        may_pause = placed.length > 1 and activity in leading
        for link in timing.links:
            after = latest + (placed.length if link.type[1] == "F" else 0)
            room = after - places[link.before].at(link.type[0])
            lag = min(room, _lag(link, timings[link.before], timing, axis))
            placed.lags.append((link, lag))
            if not (may_pause and link.type[1] == "F"):
                reached = max(reached, latest - room + lag)
        if reached < placed.start:  # behind days off, or held by the file
            placed.release, placed.held = placed.start + 1, timing.held
        placed.start = max(placed.start, reached)
        places[activity] = placed
    return places


def last_allowed(activity: Activity, axis: Axis) -> tuple[int, int] | None:
    """The finish that its constraints allow, as an instant and as a period."""
    limits = []
    if activity.finish_by is not None:
        limits.append((activity.finish_by, axis.last_period(activity.finish_by + 1)))
    if activity.start_by is not None:
        finish = activity.time.after(activity.start_by, activity.duration)
        limits.append((finish, axis.last_period(finish + (not activity.duration))))
    return min(limits, default=None)


def _task(activity: Activity, timing: Timing, axis: Axis) -> Placed:
    first = axis.first_period(timing.start)
    if not activity.duration:  # hours on a milestone belong to the day that it names
        first = max(1, axis.last_period(timing.start + 1))
    periods = axis.days[first - 1 : axis.last_period(timing.finish)]
    release = min(first, axis.first_period(timing.release))
    if not activity.hours:
        length = max(1, len(periods))
        return Placed(first - 1, length, length, release)
    spans = (
        (max(days.start * DAY, timing.start), min(days.stop * DAY, timing.finish))
        for days in periods
    )
    # Periods in which its calendar is closed do not count: no work should be forced into them.
    parts = [part for span in spans if (part := activity.time.between(*span)) > 0] or [1]
    # The file's own pace, but slow enough to need all of these periods.
    pace = math.floor(100 * sum(parts) / max(parts) + 1e-9) / 100
    return Placed(first - 1, len(parts), max(pace, round(len(parts) - 0.99, 2)), release)


def _lag(link: Relation, before: Timing, after: Timing, axis: Axis) -> int:
    """The nearest whole number, but rounded up on the link that sets the successor's date."""
    side, time = link.type[1], link.lag_time or link.after.time
    moment = before.at(link.type[0])
    allowed = link.lagged(moment)
    lag = round(axis.position(allowed, time) - axis.position(moment, time), 6)
    if link.after.time.between(allowed, after.at(side)) > 0:
        return round(lag)
    return math.ceil(lag) + (link.type == "SF")
