"""A quote as a chart."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from frccp_fast.model.calendar import DateLike
from frccp_fast.reports.charts import style
from frccp_fast.reports.charts.date_ticks import mark_periods
from frccp_fast.tradeoffs.quoting.data import QuoteData


def plot_quote(
    quote: QuoteData, ax: Axes | None, lateness_price: float | None, due: int | DateLike | None
) -> Axes:
    ax = style.axes(ax)
    dates = list(quote)
    extra = quote.without is not None
    costs = {d: (quote.extra_cost(d) or 0.0) if extra else quote.cost(d) for d in dates}
    label = "Extra cost" if extra else "Cost"
    ax.plot(dates, list(costs.values()), "o-", color=style.BLUE, label=label, clip_on=False)
    if lateness_price is not None and (cheapest := quote.cheapest(lateness_price, due=due)):
        totals = {d: costs[d] + quote.lateness_cost(d, lateness_price, due) for d in dates}
        ax.plot(dates, list(totals.values()), "--", color=style.AMBER, label="With lateness")
        ax.plot(cheapest, totals[cheapest], "*", color=style.AMBER, ms=15, label="Cheapest date")
    _shade_dates(quote, ax)
    ax.set_title(style.literal(f"Delivery dates for {quote.project}", 70), loc="left")
    ax.set(xlabel="Delivery date" + " (period)" * (quote.calendar is None), ylabel=label)
    ax.set_ylim(bottom=min([0.0, *costs.values()]), top=1.08 * ax.get_ylim()[1])
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if quote.calendar and (shown := [*quote.impossible, *dates]):
        mark_periods(ax, shown[0], shown[-1], quote.calendar)
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.12g}"))
    ax.grid(axis="y", color=style.GRID)

    right = style.axes(ax.twinx())
    right.spines["right"].set_visible(True)
    r1 = [result.scores.r1 for result in quote.values()]
    lines = right.plot(dates, r1, "s:", color=style.GREEN, ms=4, label="Robustness r1 (right)")
    right.set_ylabel("Robustness r1")
    right.ticklabel_format(axis="y", useOffset=False)
    handles = [*ax.get_legend_handles_labels()[0], *lines]
    ax.legend(
        handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False
    )
    return ax


def _shade_dates(quote: QuoteData, ax: Axes) -> None:
    if quote.impossible:
        ends = quote.impossible[0] - 0.5, quote.earliest_possible - 0.5
        ax.axvspan(*ends, color=style.RED, alpha=0.1, lw=0, label="Impossible")
    if quote.added_periods and quote:
        ends = max(quote.horizon - quote.added_periods, min(quote) - 1) + 0.5, quote.horizon + 0.5
        ax.axvspan(*ends, color=style.WASH, lw=0, zorder=0, label="Past the horizon")
