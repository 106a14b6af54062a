"""The instance's projects, tasks and milestones."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from frccp_fast.files.schedules.ledger import figure
from frccp_fast.files.schedules.mapping.axis import Axis
from frccp_fast.files.schedules.mapping.capacity import lateness_price, resources_of
from frccp_fast.files.schedules.mapping.names import unique_names
from frccp_fast.files.schedules.mapping.placing import Placed, last_allowed, place
from frccp_fast.files.schedules.mapping.remarks import remarks_on
from frccp_fast.files.schedules.mapping.timing import Timing
from frccp_fast.files.schedules.source import Activity, Order, Schedule
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Link, Milestone, Project, Resource, Task

_CONTRADICTED = "Dates that the links cannot meet, made due dates"


class Builder:
    def __init__(
        self,
        schedule: Schedule,
        timings: dict[Activity, Timing],
        unit: str,
        uncertainty: Sequence[float],
    ) -> None:
        self._schedule, self._timings, self._uncertainty = schedule, timings, uncertainty
        self._ledger = schedule.ledger
        self._axis = Axis(schedule, timings, unit)
        self._places = place(timings, self._axis)
        self._members: dict[Order, list[Activity]] = defaultdict(list)
        for activity in schedule.activities:
            self._members[activity.order].append(activity)
        self._names: dict[Any, str] = {}
        self._taken: set[str] = set()
        self._lateness_price = 0.0

    def instance(self) -> Instance:
        schedule = self._schedule
        for order in schedule.orders:
            if order not in self._members:
                self._ledger.remark("Projects with nothing to plan, left out", order.name)
        orders = [order for order in schedule.orders if order in self._members]
        self._names = unique_names({order: (order.name, "") for order in orders}, schedule.name)
        for members in self._members.values():
            self._names |= unique_names(
                {each: (each.name, each.number) for each in members}, "Task"
            )
        self._taken = set(self._names.values())
        deadlines = {order: self._deadline(order) for order in orders}
        periods = max(deadlines.values(), default=1)
        resources = self._resources(periods)
        projects = [self._project(order, deadlines[order]) for order in orders]
        if _CONTRADICTED in self._ledger.remarks:
            self._ledger.assumed.append(
                f"A period of lateness costs {figure(self._lateness_price)}, "
                "about as much as subcontracting a mean period's work."
            )
        return Instance(periods, resources, projects, schedule.name, calendar=self._axis.calendar)

    def _resources(self, periods: int) -> list[Resource]:
        """Files list a company's whole pool, so those without work are left out."""
        used = {trade for activity in self._timings for trade in activity.hours}
        trades = self._schedule.trades or [self._schedule.unassigned()]
        for trade in trades:
            if used and trade not in used:
                self._ledger.remark("Resources without work to do, left out", trade.name)
        wanted = {trade: (trade.name, "") for trade in trades if trade in used or not used}
        self._names |= (names := unique_names(wanted, "Resource"))
        resources = resources_of(names, self._timings, self._axis, periods, self._ledger)
        self._lateness_price = lateness_price(
            dict(zip(names, resources, strict=True)), self._timings, periods
        )
        return resources

    def _deadline(self, order: Order) -> int:
        """Its required finish, or else the last that a task has; but not before it can finish."""
        members = self._members[order]
        finishes = [self._timings[each].finish for each in members]
        ends = [self._axis.last_period(finish) for finish in finishes]
        ends += [self._places[each].finish for each in members]
        ends += [self._axis.last_period(each.finish) for each in members if each.finish]
        if order.must_finish is not None:
            ends.append(self._axis.last_period(order.must_finish + 1))
        else:
            ends += [limit[1] for each in members if (limit := last_allowed(each, self._axis))]
        return max(1, *ends)

    def _project(self, order: Order, deadline: int) -> Project:
        members = self._members[order]
        release = min(deadline, *(self._places[each].release for each in members))
        parts = [part for each in members for part in self._parts(each, release, deadline)]
        end = max(self._axis.last_period(self._timings[each].finish) for each in members)
        if end > max(self._places[each].finish for each in members) + 1:
            # Its last tasks are shorter by the periods in which their calendar is closed.
            parts.append(Milestone(self._marker(self._names[order], "finish"), release=end + 1))
        lateness = {}
        if order.must_finish is not None:
            due = self._axis.last_period(order.must_finish + 1)
            is_late = any(self._timings[each].finish > order.must_finish for each in members)
            if is_late and due < max(self._places[each].finish for each in members):
                lateness = self._due(self._names[order], due)
        return Project(
            self._names[order],
            [part for part in parts if isinstance(part, Task)],
            release,
            deadline,
            milestones=[part for part in parts if isinstance(part, Milestone)],
            **lateness,
        )

    def _parts(self, activity: Activity, first: int, last: int) -> list[Task | Milestone]:
        name, placed = self._names[activity], self._places[activity]
        for remark in remarks_on(activity, self._timings[activity], placed):
            self._ledger.remark(remark, name)
        dates: dict[str, Any] = {"release": placed.release if placed.release > first else None}
        lateness = {}
        if (allowed := last_allowed(activity, self._axis)) is not None:
            instant, period = allowed
            in_time = activity.time.between(instant, self._timings[activity].finish) <= 0
            if in_time or period >= max(1, placed.finish):
                deadline = max(1, period, placed.finish)
                dates["deadline"] = deadline if deadline <= last else None
            else:
                lateness = self._due(name, period)
        after = list(dict.fromkeys(self._links(activity, placed)))
        if activity.is_milestone:
            return [Milestone(name, after, **dates, **lateness)]
        total = math.fsum(activity.hours.values())
        shares = {self._names[trade]: hours / total for trade, hours in activity.hours.items()}
        work = [float(f"{total * factor:.12g}") for factor in self._uncertainty]
        task = Task(name, work, shares, placed.min_duration, after, **dates)
        if not lateness:
            return [task]
        # Only a milestone can have a due date.
        return [task, Milestone(self._marker(name, "due"), [name], **lateness)]

    def _marker(self, name: str, role: str) -> str:
        marker = f"{name} ({role})"
        while marker in self._taken:
            marker += "'"
        return marker

    def _links(self, activity: Activity, placed: Placed) -> list[Link]:
        links = []
        for link, lag in placed.lags:
            order = link.before.order
            project = None if order is activity.order else self._names[order]
            links.append(Link(self._names[link.before], link.type, lag, project))
        return links

    def _due(self, name: str, period: int) -> dict[str, Any]:
        self._ledger.remark(_CONTRADICTED, name)
        return {"due": max(1, period), "lateness_price": self._lateness_price}
