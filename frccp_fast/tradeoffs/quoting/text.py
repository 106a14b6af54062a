"""A quote in words and a table."""

from frccp_fast.model.calendar import DateLike
from frccp_fast.reports.wording import figure
from frccp_fast.tradeoffs.quoting.data import QuoteData
from frccp_fast.tradeoffs.series.table import text_table


def quote_text(
    quote: QuoteData, lateness_price: float | None = None, due: int | DateLike | None = None
) -> str:
    rows = quote.rows(lateness_price=lateness_price, due=due)
    for row in rows:
        if not row.pop("possible"):
            row["extra_cost"] = "impossible"
    parts = [f"Delivery dates for {quote.project}", text_table(rows) if rows else "", _notes(quote)]
    return "\n\n".join(filter(None, parts))


def _notes(quote: QuoteData) -> str:
    notes, period = [], quote.period_text
    if quote.without is None:
        notes.append("The run was stopped early, so the extra costs are not known.")
    else:
        cost = figure(quote.cost_name, getattr(quote.without.scores, quote.cost_name))
        notes.append(f"Without {quote.project}, the portfolio's {quote.cost_name} is {cost}.")
    if quote.impossible:
        notes.append(
            f"Dates before {period(quote.earliest_possible)} are impossible: "
            "the critical path ends there."
        )
    if quote.deadline < quote.earliest_possible:
        notes.append(
            f"The instance's own deadline, {period(quote.deadline)}, cannot be met. "
            f"The earliest that can is {period(quote.earliest_possible)}."
        )
    if quote.own_lateness_price:
        notes.append(
            f"The costs include the project's own lateness price, {quote.own_lateness_price:,.12g} "
            f"for each period after {period(quote.due)}."
        )
    if quote.added_periods:
        notes.append(
            f"The horizon was extended to {period(quote.horizon)} with the capacity of "
            f"{period(quote.horizon - quote.added_periods)}. All dates are scored on that horizon."
        )
    return "\n".join(notes)
