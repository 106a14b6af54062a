"""Fill the page's templates. Jinja escapes every value, so no name becomes markup."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from frccp_fast.model.arrays import Floats
from frccp_fast.model.parts import TIERS, Resource
from frccp_fast.reports import headline, wording
from frccp_fast.reports.certainty import DEGREES, degree_weights
from frccp_fast.reports.charts import risk
from frccp_fast.reports.charts.gantt_rows import gantt_rows, is_large
from frccp_fast.reports.charts.profile import DEGREE_COLORS, LOWER_EDGE, plot_loading
from frccp_fast.reports.charts.timeline import Timeline
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.drivers import unmet_in
from frccp_fast.reports.loading import NO_OVERLOAD, Loading
from frccp_fast.reports.page import answers
from frccp_fast.reports.page.orders import arrange_orders
from frccp_fast.reports.page.pictures import gantt_pictures, picture
from frccp_fast.reports.page.unmet import unmet_runs
from frccp_fast.reports.sheets import names_for
from frccp_fast.support.version import VERSION

MOST_PROFILES = 24
MOST_CELLS_LISTED = 1500  # beyond this, hours by period are left to the exported tables


class TierTable(NamedTuple):
    hours: Floats  # (4 degrees, 3 tiers)
    costs: Floats  # (4 degrees,): the price of those hours
    expected_hours: Floats  # (3 tiers,)
    expected_cost: float  # of the hours that are bought
    unmet: Floats  # (4 degrees,)
    expected_unmet: float


class Profile(NamedTuple):
    resource: Resource
    prices: dict[str, float]  # those that it has
    chart: Markup
    tiers: TierTable
    by_period: list[tuple[int, str, Floats, float]]  # period, kind, hours by degree, cautious cost


def render_page(report: ReportData) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        amount=partial(wording.amount, largest=report.forecast.most or report.cost_range[-1]),
        count=wording.count,
        fallback=partial(
            wording.fallback, horizon=report.instance.periods, when=report.period_names
        ),
        hours=partial(wording.hours, negligible=report.loading.negligible),
        percent=wording.percent,
        price=wording.price,
    )
    environment.globals.update(
        DEGREES=DEGREES,
        DEGREE_COLORS=DEGREE_COLORS,
        LOWER_EDGE=LOWER_EDGE,
        TIERS=TIERS,
        when=report.period_names,
        unmet_in=partial(unmet_in, instance=report.instance, loading=report.loading),
    )
    return environment.get_template("page.html").render(_contents(report))


def _contents(report: ReportData) -> dict[str, Any]:
    instance, loading = report.instance, report.loading
    bookings = [booking for booking in report.bookings if booking.hours > loading.negligible]
    on_time = [booking for booking in bookings if not booking.too_late]
    overdue = [row for row in report.due_dates if row.periods_late]
    rows = gantt_rows(report)
    return {
        "report": report,
        "instance": instance,
        "terms": report.terms,
        "version": VERSION,
        "forecast_sentences": headline.forecast_sentences(loading, bool(report.terms.ordered)),
        "unmet_sentence": headline.unmet_sentence(loading),
        "shape_sentence": headline.shape_sentence(loading),
        "trades": answers.trades(report),
        "dearest_trade": answers.dearest_trade(report),
        "past_bill": loading.likely.cell_bills[:, : max(0, report.terms.now - 1), 0].sum(),
        "outlooks": answers.outlooks(report),
        "objective": answers.objective_text(report),
        "weights": degree_weights(report.beta),
        "drivers": [
            driver
            for driver in report.drivers
            if driver.expected_hours + unmet_in(driver, instance, loading) > loading.negligible
        ],
        "resource_shares": _resource_shares(report),
        "risk_map": picture("risk", partial(risk.plot_risk, report)),
        "most_mapped": risk.MOST_RESOURCES,
        "tiers": _tier_table(loading, slice(None)),
        "late": [booking for booking in bookings if booking.too_late],
        "on_time": on_time,
        "orders": arrange_orders(on_time),
        "profiles": [_profile(report, i) for i in loading.costliest_resources(MOST_PROFILES)],
        "unmet_runs": unmet_runs(report),
        "has_dates": "due_dates" in names_for(report),
        "overdue": sorted(overdue, key=lambda row: -row.lateness_cost),
        "is_large": is_large(report),
        "gantt_rows": rows,
        "gantt_charts": gantt_pictures(rows, Timeline.of(report)),
    }


def _resource_shares(report: ReportData) -> list[tuple[str, float]]:
    """Each resource's part of the expected cost, if any; the largest first."""
    costs = report.loading.expected_cost.sum(axis=1)
    total = costs.sum() + report.lateness_cost
    dearest_first = np.argsort(-costs, kind="stable")[: np.count_nonzero(costs)]
    return [(report.instance.resources[i].name, costs[i] / total) for i in dearest_first]


def _tier_table(loading: Loading, resources: slice) -> TierTable:
    hours = loading.hours_by_degree[resources].sum(axis=1)
    costs = np.einsum("rmk,rk->m", hours, loading.arrays.prices[resources])
    return TierTable(
        hours=hours.sum(axis=0),
        costs=costs,
        expected_hours=loading.expected_hours[resources].sum(axis=(0, 1)),
        expected_cost=float(degree_weights(loading.beta) @ costs),
        unmet=loading.unmet_by_degree[resources].sum(axis=(0, 1)),
        expected_unmet=float(loading.expected_unmet[resources].sum()),
    )


def _profile(report: ReportData, index: int) -> Profile:
    loading, resource = report.loading, report.instance.resources[index]
    overloaded = loading.overload < NO_OVERLOAD
    is_short = overloaded.sum() <= MOST_CELLS_LISTED
    listed = np.flatnonzero(overloaded[index] & is_short).tolist()
    prices = {tier: price for tier, price in resource.costs._asdict().items() if price is not None}
    if resource.subcontracted is not None:
        prices = {tier: price for tier, price in prices.items() if resource.offers(tier)}
        prices["unmet"] = loading.arrays.unmet_prices[index]
    return Profile(
        resource,
        prices,
        picture(f"profile {index}", partial(plot_loading, report, resource.name)),
        _tier_table(loading, slice(index, index + 1)),
        [row for t in listed for row in _kinds_of_hours(loading, index, t)],
    )


def _kinds_of_hours(loading: Loading, i: int, t: int) -> Iterator[tuple[int, str, Floats, float]]:
    hours = (*loading.hours_by_degree[i, t].T, loading.unmet_by_degree[i, t])
    prices = (*loading.arrays.prices[i], loading.arrays.unmet_prices[i])
    for kind, by_degree, price in zip((*TIERS, "unmet"), hours, prices, strict=True):
        if by_degree.sum() > loading.negligible:
            yield t + 1, kind, by_degree, price * (degree_weights(loading.beta) @ by_degree)
