"""The dates and questions of `frccp quote`, and the answers in words."""

from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from frccp_fast.cli.periods import parsed_range
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

if TYPE_CHECKING:
    from frccp_fast import Calendar, Quote

_WORDS = {
    "max_extra_cost": "an extra cost of at most {:,.12g}",
    "min_r1": "an r1 of at least {:.12g}",
    "min_r2": "an r2 of at least {:.12g}",
}


def parsed_dates(text: str, calendar: "Calendar | None") -> list[int]:
    """Periods or dates, and inclusive ranges of them, between commas."""
    from frccp_fast.model.calendar import as_period
    from frccp_fast.tradeoffs.quoting.dates import checked_dates

    ranges = []
    for term in text.split(","):
        if not (ends := parsed_range(term)):
            raise InputError(
                "--deadlines takes periods such as 8-12 or 8,10,14-16, or dates such as "
                f"2027-W08..2027-W12, not {text!r}"
            )
        first, last = (as_period("--deadlines", end, calendar, end=True) for end in ends)
        if last < first:
            turned = ("-" if ends == (first, last) else "..").join(map(str, ends[::-1]))
            raise InputError(f"--deadlines: {term.strip()} runs backwards; write {turned}")
        ranges.append(range(first, last + 1))
    return checked_dates(chain.from_iterable(ranges), calendar)


class Questions(NamedTuple):
    lateness_price: float | None
    due: int | str | None
    max_extra_cost: float | None
    min_r1: float | None
    min_r2: float | None

    def check(self, calendar: "Calendar | None") -> None:
        """Before the run, so that a slip does not cost it."""
        from frccp_fast.model.calendar import as_period
        from frccp_fast.tradeoffs.quoting.data import check_limits

        check_limits(self.max_extra_cost, self.min_r1, self.min_r2)
        if self.lateness_price is not None:
            values.number("--lateness-price", self.lateness_price)
        if self.due is not None:
            values.whole_number("--due", as_period("--due", self.due, calendar, end=True), 1)
            if self.lateness_price is None:
                raise InputError("--due needs a price for each period after it: --lateness-price")

    def answers(self, quote: "Quote") -> dict[str, int | None]:
        answers = {}
        if self.lateness_price is not None:
            answers["cheapest"] = quote.cheapest(self.lateness_price, due=self.due)
        if limits := self._limits():
            answers["earliest"] = quote.earliest(**limits)
        return answers

    def text(self, quote: "Quote") -> str:
        from frccp_fast.tradeoffs.quoting.text import quote_text

        answers = self.answers(quote)
        lines = [quote_text(quote, self.lateness_price, self.due)]
        if cheapest := answers.get("cheapest"):
            due = quote.period_text(quote.due_period(self.due)).removeprefix("period ")
            lines.append(
                f"At {self.lateness_price:,.12g} for each period after {due}, "
                f"the cheapest date is {quote.period_text(cheapest)}."
            )
        if "earliest" in answers:
            wanted = " and ".join(_WORDS[name].format(v) for name, v in self._limits().items())
            date = answers["earliest"]
            lines.append(
                f"The earliest date found with {wanted} is {quote.period_text(date)}."
                if date
                else f"No date was found with {wanted}."
            )
        return "\n".join(lines)

    def _limits(self) -> dict[str, float]:
        return {name: limit for name in _WORDS if (limit := getattr(self, name)) is not None}
