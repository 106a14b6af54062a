"""Resources, from their table and the exceptions to it."""

from collections.abc import Mapping

from frccp_fast.files.tables.layout.schema import COST_COLUMNS, EXTRA_COLUMNS, HOUR_COLUMNS
from frccp_fast.files.tables.parts.capacity import ALL, UNLIMITED, Exceptions, subcontracted_hours
from frccp_fast.files.tables.records.table import Record
from frccp_fast.files.tables.spelling import words
from frccp_fast.model.fields import Hours
from frccp_fast.model.parts import Resource

_HOW_TO_HAVE_NONE = "to have no subcontractor, put 0 in a column 'subcontracted'"


def read_resource(
    name: str, record: Record, exceptions: Exceptions, periods: int, is_typed: bool
) -> Resource:
    """A cell with a fault counts as 0, so that the rest can still be checked."""
    given = {
        kind: {period: each.hours for period, each in exceptions.of(name, kind).items()}
        for kind in HOUR_COLUMNS
    }
    open_parts = exceptions.open_parts(name, record.table.scale.calendar)
    open_parts = {period: part for period, part in open_parts.items() if period <= periods}
    if len(given["regular"].keys() | {t for t, part in open_parts.items() if not part}) < periods:
        record.require("regular")
    usual = {
        kind: 0.0 if words.means_none(record.shown(kind)) else record.number(kind)
        for kind in HOUR_COLUMNS[:3]
    }
    usual["subcontracted"] = subcontracted_hours(record)
    if usual["subcontracted"] is None and len(given["subcontracted"]) < max(periods, 1):
        usual["subcontracted"] = _unstated_subcontracting(name, record)
    hours = {kind: _hours(usual[kind], given[kind], open_parts, periods) for kind in HOUR_COLUMNS}
    costs = [_price(record, tier, hours[tier], is_typed) for tier in EXTRA_COLUMNS]
    _check_shutdowns(name, exceptions, hours, open_parts)
    regular, overtime, hired, subcontracted = hours.values()
    resource = Resource(name, regular, overtime, hired, subcontracted, costs=costs)
    if (unmet_price := record.number("unmet_cost")) is not None:
        with record.caught("unmet_cost"):
            return resource.replace(unmet_price=unmet_price)
    return resource


def _hours(
    usual: float | None, given: Mapping[int, float], open_parts: Mapping[int, float], periods: int
) -> Hours:
    fallback = 0.0 if usual is None else usual
    changed = dict(given)
    for period, part in open_parts.items():
        if hours := changed.get(period, fallback):
            changed[period] = hours * part if part else 0.0
    if all(amount == usual for amount in changed.values()):
        return fallback
    return tuple(changed.get(period, fallback) for period in range(1, periods + 1))


def _unstated_subcontracting(name: str, record: Record) -> float:
    """Without limit if it has a price."""
    if "subcontracted_cost" in record.cells:
        return 0.0 if words.means_none(record.shown("subcontracted_cost")) else UNLIMITED
    has_column = "subcontracted_cost" in record.table.columns
    record.table.scale.warn_once(
        ("no subcontractor", has_column and name),
        record.place("subcontracted_cost") if has_column else record.table.place,
        f"{repr(name) + ' has no' if has_column else 'no resource has a'} subcontracted_cost, "
        "which is read as no subcontractor: hours beyond overtime and hiring are unmet. "
        "To say so, put 0 in a column 'subcontracted'",
    )
    return 0.0


def _price(record: Record, tier: str, hours: Hours, is_typed: bool) -> float | None:
    column = COST_COLUMNS[EXTRA_COLUMNS.index(tier)]
    is_offered = any(hours) if isinstance(hours, tuple) else hours > 0
    if column not in record.cells or words.means_none(record.shown(column)):
        if not is_offered:
            return None
        if column in record.table.columns:
            record.fault(column, f"it gives no price; fill one in, or have no {tier} hours")
        elif not record.table.faults:  # such as a misspelt title
            record.fault(tier, f"these hours need a price; add the column {column!r}")
        return 0
    price = record.number(column)
    if price == 0 and is_offered:
        if tier == "subcontracted" and tier not in record.cells:
            message = f"at a price of 0, any number of extra hours is free; {_HOW_TO_HAVE_NONE}"
            record.warn(column, message)
        elif tier != "subcontracted" and is_typed:
            record.warn(column, f"at a price of 0 these hours are free; for none, set {tier} to 0")
    return price or 0


def _check_shutdowns(
    name: str, exceptions: Exceptions, hours: Mapping[str, Hours], open_parts: Mapping[int, float]
) -> None:
    """Warn of a row that looks like a shutdown, and leaves extra hours open without saying so."""
    stated = {tier: exceptions.of(name, tier) for tier in EXTRA_COLUMNS}
    for period, (regular, row) in exceptions.of(name, "regular").items():
        if open_parts.get(period) == 0:
            if regular and row.shown("period") == str(period):
                row.warn("regular", f"period {period} is closed, so these hours are not used")
            continue
        if regular:
            continue
        is_for_all = period not in exceptions.hours[name, "regular"]
        is_alone = row.cells.keys().isdisjoint(EXTRA_COLUMNS)
        tiers = EXTRA_COLUMNS if is_for_all or is_alone else EXTRA_COLUMNS[:2]
        if left := [t for t in tiers if period not in stated[t] and _at(hours[t], period)]:
            row.table.scale.warn_once(
                (row.table.place, "shutdown", ALL if is_for_all else None),
                row.place("regular"),
                f"0 regular hours leave others open ({', '.join(left)}), here and in rows like it; "
                "to close the period, write closed for the 0, and All for every resource",
            )


def _at(hours: Hours, period: int) -> float:
    return hours[period - 1] if isinstance(hours, tuple) else hours
