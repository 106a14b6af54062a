"""Numbers, spans and tables of text as a planner would write them."""

import math
from collections.abc import Sequence

from frccp_fast.model.scores import figure as figure
from frccp_fast.reports.bookings import REGULAR, UNMET, Fallback
from frccp_fast.reports.periods import PeriodNames


def amount(value: float, largest: float) -> str:
    """Money, with the decimals that suit the largest amount beside it."""
    if value == 0:
        return "0"
    places = 0 if largest >= 1000 else max(2, 2 - math.floor(math.log10(max(largest, value))))
    step = 10.0**-places
    return f"<{step:.{places}f}" if value <= step / 2 else f"{value:,.{places}f}"


def hours(value: float, negligible: float = 0.0) -> str:
    """To a tenth of an hour, or as many more places as tiny loads need; a dash for none."""
    if value <= negligible:
        return "–"
    return f"{value:,.{max(1, -math.floor(math.log10(2 * value)))}f}"


def percent(part: float, places: int = 0) -> str:
    """Never 0% or 100% for what only comes close."""
    step = 10.0 ** -(places + 2)
    if 1e-12 < part < step / 2:
        return f"<{step:.{places}%}"
    if 1 - step / 2 <= part < 1 - 1e-12:
        return f">{1 - step:.{places}%}"
    return f"{part:.{places}%}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def price(value: float) -> str:
    return f"{value:,.10g}"


def fallback(place: Fallback, horizon: int, when: PeriodNames) -> str:
    if place.tier == UNMET:
        return f"{hours(place.hours)} h find no place, and stay unmet"
    tier = "spare regular time" if place.tier == REGULAR else place.tier
    beyond = ", after the plan ends" if place.period > horizon else ""
    return f"{hours(place.hours)} h {tier} {when.within(place.period)}{beyond}"


def aligned(rows: Sequence[Sequence[str]], align: str) -> str:
    """Rows as lines of text. `align` has a < or a > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(align, widths, strict=True))
    return "\n".join(layout.format(*row).rstrip() for row in rows)
