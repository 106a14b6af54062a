"""The dates and questions of `frccp quote`, and the answers in words."""

import re
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from frccp_fast.support import values
from frccp_fast.support.errors import InputError

if TYPE_CHECKING:
    from frccp_fast import Quote

_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:(?:-|–|\.\.|:)\s*(\d{1,9})\s*)?")
_WORDS = {
    "max_extra_cost": "an extra cost of at most {:,.12g}",
    "min_r1": "an r1 of at least {:.12g}",
    "min_r2": "an r2 of at least {:.12g}",
}


def parsed_dates(text: str) -> list[int]:
    """Periods and inclusive ranges, between commas."""
    from frccp_fast.tradeoffs.quoting.dates import checked_dates

    ranges = []
    for term in text.split(","):
        if not (match := _RANGE.fullmatch(term)):
            raise InputError(f"--deadlines takes periods such as 8-12 or 8,10,14-16, not {text!r}")
        first, last = int(match[1]), int(match[2] or match[1])
        if last < first:
            raise InputError(f"--deadlines: {term.strip()} runs backwards; write {last}-{first}")
        ranges.append(range(first, last + 1))
    return checked_dates(chain.from_iterable(ranges))


class Questions(NamedTuple):
    lateness_price: float | None
    due: int | None
    max_extra_cost: float | None
    min_r1: float | None
    min_r2: float | None

    def check(self) -> None:
        """Before the run, so that a slip does not cost it."""
        from frccp_fast.tradeoffs.quoting.data import check_limits

        check_limits(self.max_extra_cost, self.min_r1, self.min_r2)
        if self.lateness_price is not None:
            values.number("--lateness-price", self.lateness_price)
        if self.due is not None:
            values.whole_number("--due", self.due, 1)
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
            lines.append(
                f"At {self.lateness_price:,.12g} for each period after {self.due or quote.due}, "
                f"the cheapest date is period {cheapest}."
            )
        if "earliest" in answers:
            wanted = " and ".join(_WORDS[name].format(v) for name, v in self._limits().items())
            date = answers["earliest"]
            lines.append(
                f"The earliest date found with {wanted} is period {date}."
                if date
                else f"No date was found with {wanted}."
            )
        return "\n".join(lines)

    def _limits(self) -> dict[str, float]:
        return {name: limit for name in _WORDS if (limit := getattr(self, name)) is not None}
