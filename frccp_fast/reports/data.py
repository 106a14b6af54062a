"""The figures and tables of a report."""

import reprlib
from dataclasses import dataclass
from functools import cached_property

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.reports.bookings import Booking, list_bookings
from frccp_fast.reports.drivers import Driver, find_drivers
from frccp_fast.reports.loading import Loading
from frccp_fast.reports.terms import Terms
from frccp_fast.reports.tiers import ExtraHours, list_extra_hours
from frccp_fast.support.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class ReportData:
    """A `Report`, as far as its charts and files need it."""

    instance: Instance
    scores: Scores
    loading: Loading
    terms: Terms

    @property
    def plan(self) -> Plan:
        return self.loading.plan

    @property
    def beta(self) -> float:
        return self.loading.beta

    @property
    def cost_range(self) -> tuple[float, ...]:
        """The extra cost with all work at its least, likely low, likely high and most."""
        return tuple(self.loading.point_costs.tolist())

    @cached_property
    def drivers(self) -> tuple[Driver, ...]:
        return find_drivers(self.instance, self.loading)

    @cached_property
    def extra_hours(self) -> tuple[ExtraHours, ...]:
        return list_extra_hours(self.instance, self.loading)

    @cached_property
    def bookings(self) -> tuple[Booking, ...]:
        return list_bookings(self.instance, self.loading, self.terms)


def checked_report(candidate: object) -> ReportData:
    if not isinstance(candidate, ReportData):
        raise InputError(
            f"expected a Report, not {reprlib.repr(candidate)}; use report(instance, plan)"
        )
    return candidate
