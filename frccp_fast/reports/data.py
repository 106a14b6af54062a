"""The figures and tables of a report."""

import reprlib
from dataclasses import dataclass
from functools import cached_property

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.replanning.changes import Changes
from frccp_fast.replanning.comparison import Comparison
from frccp_fast.reports.assignments import Assignment, list_assignments
from frccp_fast.reports.bookings import Booking, list_bookings
from frccp_fast.reports.cancellations import Cancellation, list_cancellations
from frccp_fast.reports.drivers import Driver, find_drivers
from frccp_fast.reports.due_dates import DueDate, list_due_dates
from frccp_fast.reports.forecast import Forecast, ProjectCost, list_project_costs
from frccp_fast.reports.link_effects import LinkEffect, list_link_effects
from frccp_fast.reports.loading import CostParts, Loading
from frccp_fast.reports.periods import PeriodNames
from frccp_fast.reports.terms import Terms
from frccp_fast.reports.tiers import ExtraHours, UnmetHours, list_extra_hours, list_unmet_hours
from frccp_fast.support.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class ReportData:
    """A `Report`, as far as its charts and files need it."""

    instance: Instance
    scores: Scores
    loading: Loading
    terms: Terms
    comparison: Comparison | None = None

    @property
    def plan(self) -> Plan:
        return self.loading.plan

    @property
    def beta(self) -> float:
        return self.loading.beta

    @property
    def changes(self) -> Changes | None:
        """Against the earlier plan, if one was given."""
        return self.comparison.changes if self.comparison else None

    @cached_property
    def forecast(self) -> Forecast:
        return Forecast.of(self.loading)

    @cached_property
    def project_costs(self) -> tuple[ProjectCost, ...]:
        return list_project_costs(self.instance, self.loading)

    @cached_property
    def this_period(self) -> tuple[Assignment, ...]:
        return list_assignments(self.instance, self.loading, self.terms.now)

    @property
    def cost_range(self) -> tuple[float, ...]:
        """The whole cost with all work at its least, likely low, likely high and most."""
        return tuple(self.loading.point_costs.tolist())

    @property
    def cost_parts(self) -> CostParts:
        return self.loading.cost_parts

    @property
    def lateness_cost(self) -> float:
        return self.loading.timing.lateness_cost

    @property
    def period_names(self) -> PeriodNames:
        return PeriodNames(self.instance.calendar)

    @cached_property
    def unmet_hours(self) -> tuple[UnmetHours, ...]:
        return list_unmet_hours(self.instance, self.loading)

    @cached_property
    def due_dates(self) -> tuple[DueDate, ...]:
        return list_due_dates(self.instance, self.loading.timing)

    @cached_property
    def link_effects(self) -> tuple[LinkEffect, ...]:
        return list_link_effects(self.instance, self.loading.timing)

    @cached_property
    def drivers(self) -> tuple[Driver, ...]:
        return find_drivers(self.instance, self.loading)

    @cached_property
    def extra_hours(self) -> tuple[ExtraHours, ...]:
        return list_extra_hours(self.instance, self.loading)

    @cached_property
    def bookings(self) -> tuple[Booking, ...]:
        return list_bookings(self.instance, self.loading, self.terms)

    @cached_property
    def cancellations(self) -> tuple[Cancellation, ...]:
        return list_cancellations(self.instance, self.loading, self.terms)


def checked_report(candidate: object) -> ReportData:
    if not isinstance(candidate, ReportData):
        raise InputError(
            f"expected a Report, not {reprlib.repr(candidate)}; use report(instance, plan)"
        )
    return candidate
