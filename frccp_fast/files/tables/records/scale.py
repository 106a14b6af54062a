"""How the tables count time: the length of a day and of a period, and the dates of periods."""

from dataclasses import dataclass, field

from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.tables.spelling.units import ELAPSED_DAY, PEOPLE, PERCENT, PERIOD, Unit
from frccp_fast.model.calendar import UNITS, WORKWEEK, Calendar
from frccp_fast.support.errors import InputError

USUAL_DAY = 8.0


@dataclass
class Scale:
    """Filled in by `timing.settle` once all tables are open, before any of their rows is read."""

    hours_per_day: float | None = None
    workdays: tuple[str, ...] = WORKWEEK
    unit: str | None = None  # of a period
    calendar: Calendar | None = None
    reads_codes: bool = False  # 2551 is a week and 46391 a day, and not a period's number
    lacks_start: bool = False  # there are dates, and a fault says why they have no period
    _said: set[object] = field(default_factory=set)

    def convert(self, amount: float, unit: Unit, measure: str, place: str) -> float:
        """Into hours, hours a period, periods, or the price of an hour or of a period."""
        of, per, factor = unit
        amount *= factor
        if of == PERCENT:
            raise InputError("it is a percentage, and it is not clear of what; give the number")
        if measure in (schema.PRICE, schema.TIME_PRICE):
            own = "hour" if measure == schema.PRICE else PERIOD
            return amount * self._ratio(own, per or of or own, place)
        if measure == schema.CAPACITY_HOURS:
            if of == PEOPLE:
                return amount * self._ratio(PERIOD, "hour", place)
            hours = amount * self._ratio(of or "hour", "hour", place)
            return hours * self._ratio(PERIOD, per or PERIOD, place)
        if per:
            raise InputError(f"it is given per {per}; give the total")
        own = "hour" if measure == schema.WORK else PERIOD
        return amount * self._ratio(of or own, own, place)

    def warn_once(self, topic: object, place: str, message: str) -> None:
        if topic not in self._said:
            self._said.add(topic)
            warn(place, message)

    def _ratio(self, given: str, wanted: str, place: str) -> float:
        """How many of the wanted unit make one of the given."""
        if given == wanted:
            return 1.0
        if PEOPLE in (given, wanted):
            raise InputError("it counts people; give hours")
        if PERIOD in (given, wanted):
            unit = self._period_unit(wanted if given == PERIOD else given, place)
            given, wanted = (unit if each == PERIOD else each for each in (given, wanted))
        ratio = self._hours(given) / self._hours(wanted)
        short = [each in ("hour", "minute") for each in (given, wanted)]
        if self.hours_per_day is None and short[0] != short[1]:
            longer = wanted if short[0] else given
            self.warn_once(
                (place, longer),
                place,
                f"a {longer} is counted as {self._hours(longer):.4g} hours; for a working day of "
                f"other than {USUAL_DAY:g} hours, set hours_per_day in the instance table",
            )
        return ratio

    def _period_unit(self, hint: str, place: str) -> str:
        if self.unit is None:
            self.unit = hint if hint in UNITS else "week"
            if hint != "week":
                message = f"a period is taken to be a {self.unit}; set unit in the instance table"
                warn(place, message + " to day, week or month")
        return self.unit

    def _hours(self, unit: str) -> float:
        day = self.hours_per_day or USUAL_DAY
        week = day * len(self.workdays)
        lengths = {"minute": 1 / 60, "hour": 1, ELAPSED_DAY: week / 7, "day": day, "week": week}
        return {**lengths, "month": week * 52 / 12, "year": week * 52}[unit]
