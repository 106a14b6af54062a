"""The settings of a booking list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from frccp_fast.model.calendar import DateLike, as_period, iso_span
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import MAX_PERIODS
from frccp_fast.model.parts import TIERS
from frccp_fast.replanning.ledger import Ledger, MissedDeadline, Order
from frccp_fast.reports.certainty import checked_certainty
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

LeadTimesLike = Mapping[str, int] | Sequence[int] | str | None


class LeadTimes(NamedTuple):
    """Periods between ordering hours and having them. The defaults are the paper's."""

    overtime: int = 1
    hired: int = 2
    subcontracted: int = 4

    @classmethod
    def of(cls, lead_times: LeadTimesLike) -> "LeadTimes":
        """From three numbers, a mapping of some tiers, or text like `1,2,4` or `hired=3`."""
        given = _parse(lead_times) if isinstance(lead_times, str) else lead_times
        if given is None:
            return cls()
        if not isinstance(given, Mapping):
            given = values.listed("lead times", given)
            if len(given) != len(TIERS):
                raise InputError(
                    f"lead times {lead_times!r}: give three numbers, for {', '.join(TIERS)}, "
                    "or name the tiers to change, as in hired=3"
                )
            given = dict(zip(TIERS, given, strict=True))
        checked = {}
        for tier, periods in given.items():
            if tier not in TIERS:
                raise unknown("tier", tier, TIERS)
            checked[tier] = values.whole_number(f"the {tier} lead time", periods, 0, MAX_PERIODS)
        return cls(**checked)


@dataclass(frozen=True)
class Terms:
    """Book every hour that is at least as sure as `certainty`, ordering from period `now` on."""

    certainty: str
    lead_times: LeadTimes
    now: int
    # From the round that made the plan.
    ordered: tuple[Order, ...] = ()
    missed_deadlines: tuple[MissedDeadline, ...] = ()

    @classmethod
    def checked(
        cls,
        certainty: str,
        lead_times: LeadTimesLike,
        now: int | DateLike,
        instance: Instance,
        ledger: Ledger | None = None,
    ) -> "Terms":
        ledger = ledger or Ledger()
        period = as_period("now", now, instance.calendar)
        if instance.calendar and iso_span(now) and not isinstance(now, int):
            period = instance.calendar.period_of(now)  # It may lie before the start.
            if period > instance.periods:
                raise InputError(f"now, {now}, is after {instance.period_text(instance.periods)}")
        return cls(
            checked_certainty(certainty),
            LeadTimes.of((ledger.lead_times or None) if lead_times is None else lead_times),
            values.whole_number("now", period, -MAX_PERIODS, instance.periods),
            ledger.orders,
            ledger.missed_deadlines,
        )


def _parse(text: str) -> Mapping | Sequence:
    terms = [term.rpartition("=") for term in text.split(",")]
    tiers = [tier.strip().lower() for tier, _, _ in terms]
    try:
        numbers = [int(periods) for _, _, periods in terms]
    except ValueError:
        raise InputError(
            f"lead times must be whole periods, as in 1,2,4 or hired=3, not {text!r}"
        ) from None
    if not any(tiers):
        return numbers
    if not all(tiers) or len(set(tiers)) < len(tiers):
        raise InputError(f"lead times {text!r}: give each number its own tier, or name none")
    return dict(zip(tiers, numbers, strict=True))
