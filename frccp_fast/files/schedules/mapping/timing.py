"""The earliest dates of the remaining work, to the minute, as a scheduler finds them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from frccp_fast.files.schedules.source import Activity, Kind, Relation, Schedule
from frccp_fast.files.schedules.working_time import WorkingTime, office_time
from frccp_fast.support.errors import InputError, blamed_on


@dataclass
class Timing:
    start: int
    finish: int
    release: int  # the start that its own dates allow, without its links
    links: list[Relation]
    held: bool = False  # to a date in the file that nothing explains

    def at(self, side: str) -> int:
        return self.start if side == "S" else self.finish


def earliest_dates(schedule: Schedule) -> dict[Activity, Timing]:
    """Each activity after its predecessors."""
    fallback = schedule.time if any(schedule.time.week) else office_time()
    dates = [order.start for order in schedule.orders] + [a.start for a in schedule.activities]
    first = min(filter(None, dates), default=None)
    timings: dict[Activity, Timing] = {}
    for activity, links in _in_order(schedule):
        if first is None:
            raise InputError("it has no dates; give the project a start date")
        with blamed_on(f"task {activity.name!r}"):
            _fit_to_own_dates(activity, fallback)
            for link in links:
                if link.lag_time is not None and not any(link.lag_time.week):
                    link.lag_time = fallback
            timing = _unlinked(activity, activity.order.start or first)
            for link in links:
                _follow(link, timings[link.before], timing, schedule)
            _finish(activity, timing)
        timings[activity] = timing
    return timings


def _in_order(schedule: Schedule) -> Iterator[tuple[Activity, list[Relation]]]:
    """Depth first, which finds the link that closes each loop."""
    into: dict[Activity, list[Relation]] = {activity: [] for activity in schedule.activities}
    for relation in schedule.relations:
        into[relation.after].append(relation)
    seen, ready = set(), set()
    # From the latest date back, so that the link left out is one that points back in time.
    for root in sorted(into, key=lambda activity: activity.start or 0)[::-1]:
        path = [] if root in seen else [(root, iter(into[root]))]
        seen.add(root)
        while path:
            activity, links = path[-1]
            if before := next((link.before for link in links if link.before not in seen), None):
                seen.add(before)
                path.append((before, iter(into[before])))
                continue
            path.pop()
            for link in into[activity]:
                if link.before not in ready:
                    schedule.leave_out(link, "close a loop")
                    if link.added:
                        schedule.ledger.remark("Loops through summary tasks, cut at", str(link))
            yield activity, [link for link in into[activity] if link.before in ready]
            ready.add(activity)


def _fit_to_own_dates(activity: Activity, fallback: WorkingTime) -> None:
    """Splits and resources' calendars make a task's span differ from its duration."""
    if not any(activity.time.week):
        activity.time = fallback
    start, finish = activity.start, activity.finish
    if start and finish and finish > start and (activity.duration or activity.hours):
        span = activity.time.between(start, finish)
        others = [trade.time for trade in activity.hours if trade.time is not activity.time]
        fitting = [time for time in others if time.between(start, finish) == activity.duration]
        if span != activity.duration and fitting and any(fitting[0].week):
            activity.time = fitting[0]
        elif span > activity.duration or (span and (others or activity.kind is Kind.EFFORT)):
            activity.duration = span
    if activity.kind is Kind.EFFORT:
        activity.start_from, activity.finish_by = activity.start, activity.finish
        activity.start_by = activity.finish_from = None
    elif activity.started:
        activity.start_from = activity.start_by = None


def _unlinked(activity: Activity, project_start: int) -> Timing:
    release = max(min(project_start, activity.start or project_start), activity.start_from or 0)
    if activity.finish_from is not None:
        release = max(release, activity.time.after(activity.finish_from, -activity.duration))
    if activity.started:
        release = activity.start or release
    return Timing(release, release, release, [])


def _follow(link: Relation, before: Timing, timing: Timing, schedule: Schedule) -> None:
    activity = link.after
    if link.lag and _delays(link, before):
        # Schedulers differ in the calendar that a lag follows, and the file's dates tell which.
        for time in (link.before.time, activity.time):
            if not _delays(replace(link, lag_time=time), before):
                link.lag_time = time
    if activity.started and _delays(link, before):
        schedule.leave_out(link, "were overtaken by progress")
    else:
        timing.links.append(link)
        timing.start = max(timing.start, _start_allowed(link, before))


def _start_allowed(link: Relation, before: Timing) -> int:
    allowed = link.lagged(before.at(link.type[0]))
    return link.after.time.after(allowed, -link.after.duration if link.type[1] == "F" else 0)


def _delays(link: Relation, before: Timing) -> bool:
    """Whether it asks for a later start than the file has."""
    start = link.after.start
    return start is not None and link.after.time.between(start, _start_allowed(link, before)) > 0


def _finish(activity: Activity, timing: Timing) -> None:
    time = activity.time
    if activity.start is not None and activity.start > timing.start and not activity.floating:
        timing.held = time.between(timing.start, activity.start) > 0
        timing.start = activity.start
    if not activity.is_milestone:
        timing.release = time.resumed(timing.release) if activity.duration else timing.release
        timing.start = time.resumed(timing.start) if activity.duration else timing.start
    timing.finish = time.after(timing.start, activity.duration)
