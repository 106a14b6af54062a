"""The figures of a quote, and the questions that they answer."""

from typing import Any

from frccp_fast.methods.result import Result
from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.instance import Instance
from frccp_fast.model.scores import SCORE_NAMES
from frccp_fast.support import values
from frccp_fast.support.errors import InputError
from frccp_fast.tradeoffs.quoting.dates import Portfolio
from frccp_fast.tradeoffs.series.table import score_columns, shortfalls

# A cap of 0 on the extra cost is met by a difference that is only rounding.
_ROUNDING = 1e-9


class QuoteData(dict[int, Result]):
    """A `Quote`, as far as its text and chart need it."""

    def __init__(
        self, portfolio: Portfolio, dates: list[int], earliest_possible: int, cost_name: str
    ) -> None:
        super().__init__()
        self._portfolio = portfolio
        self.calendar = portfolio.given.calendar
        self.project = portfolio.project.name
        self.deadline = portfolio.project.last_period(portfolio.given.periods)  # in the instance
        self.due = portfolio.project.due_period or self.deadline
        self.own_lateness_price = portfolio.project.lateness_price  # which the costs include
        self.earliest_possible = earliest_possible
        self.impossible = tuple(date for date in dates if date < earliest_possible)
        self.horizon = portfolio.horizon
        self.added_periods = portfolio.horizon - portfolio.given.periods
        self.cost_name = cost_name  # the score that `extra_cost` and `cheapest` use
        self.without: Result | None = None  # stays None if the run is stopped early

    def instance(self, deadline: int) -> Instance:
        """The instance that this date's plan is for."""
        return self._portfolio.at(self._quoted(deadline))

    def cost(self, deadline: int) -> float:
        return getattr(self[self._quoted(deadline)].scores, self.cost_name)

    def extra_cost(self, deadline: int) -> float | None:
        """What accepting the project for this date adds to the portfolio without it."""
        if self.without is None:
            return None
        return self.cost(deadline) - getattr(self.without.scores, self.cost_name)

    def lateness_cost(
        self, deadline: int, lateness_price: float, due: int | DateLike | None = None
    ) -> float:
        late = max(0, deadline - self.due_period(due))
        return values.number("lateness_price", lateness_price) * late

    def due_period(self, due: int | DateLike | None) -> int:
        """The period of a date that is wanted; by default the project's own."""
        period = self.due if due is None else as_period("due", due, self.calendar, end=True)
        return values.whole_number("due", period, 1)

    def period_text(self, period: int) -> str:
        return self._portfolio.given.period_text(period)

    def named(self, deadline: int) -> dict[str, Any]:
        """A row's first columns: the period and, with a calendar, its date."""
        dated = {"date": self.calendar.label(deadline)} if self.calendar else {}
        return {"deadline": deadline, **dated}

    def cheapest(self, lateness_price: float, *, due: int | DateLike | None = None) -> int | None:
        """The first date with the least sum of cost and a price for each period after `due`."""
        totals = {d: self.cost(d) + self.lateness_cost(d, lateness_price, due) for d in self}
        least = min(totals.values(), default=0.0)
        return next((d for d, total in totals.items() if total <= least * (1 + _ROUNDING)), None)

    def earliest(
        self,
        *,
        max_extra_cost: float | None = None,
        min_r1: float | None = None,
        min_r2: float | None = None,
    ) -> int | None:
        """The first date whose plan meets all the limits that are given, or None."""
        check_limits(max_extra_cost, min_r1, min_r2)
        for date, result in self.items():
            extra = self.extra_cost(date)
            affordable = max_extra_cost is None or (
                extra is not None and extra <= max_extra_cost + _ROUNDING * self.cost(date)
            )
            if (
                affordable
                and result.scores.r1 >= (min_r1 or 0)
                and result.scores.r2 >= (min_r2 or 0)
            ):
                return date
        return None

    def rows(
        self, *, lateness_price: float | None = None, due: int | DateLike | None = None
    ) -> list[dict[str, Any]]:
        """One row for each date, impossible ones too. `pandas.DataFrame` takes them as they are."""
        costs = ["extra_cost"] if lateness_price is None else ["extra_cost", "with_lateness"]
        apart = shortfalls(self.values())
        blank = dict.fromkeys((*costs, *SCORE_NAMES, *apart))
        rows = {
            d: {**self.named(d), "possible": d in self, **blank} for d in (*self.impossible, *self)
        }
        for date, result in self.items():
            extra = self.extra_cost(date)
            rows[date].update(score_columns(result, apart), extra_cost=extra)
            if lateness_price is not None and extra is not None:
                rows[date]["with_lateness"] = extra + self.lateness_cost(date, lateness_price, due)
        return list(rows.values())

    def _quoted(self, deadline: int) -> int:
        if deadline in self.impossible:
            raise InputError(
                f"{self.period_text(deadline)} is impossible: {self.project!r} cannot end before "
                f"{self.period_text(self.earliest_possible)}"
            )
        if deadline not in self:
            raise InputError(f"period {deadline!r} was not quoted")
        return deadline


def check_limits(max_extra_cost: float | None, min_r1: float | None, min_r2: float | None) -> None:
    if max_extra_cost is not None:
        values.number("max_extra_cost", max_extra_cost)
    for what, floor in (("min_r1", min_r1), ("min_r2", min_r2)):
        if floor is not None:
            values.number(what, floor, 0, 1)
