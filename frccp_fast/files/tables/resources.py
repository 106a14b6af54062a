"""Resources, from their table and the exceptions in the capacity table."""

from collections import defaultdict
from collections.abc import Mapping

from frccp_fast.files.tables.faults import located, warn
from frccp_fast.files.tables.names import Known
from frccp_fast.files.tables.schema import COST_COLUMNS
from frccp_fast.files.tables.table import Record, Table
from frccp_fast.model.parts import HOUR_KINDS, Resource

# For a resource and a kind of hours, the hours in some periods.
Exceptions = defaultdict[tuple[str, str], dict[int, float]]


def read_resources(
    records: Mapping[str, Record], names: Known | None, capacity: Table | None, periods: int
) -> list[Resource]:
    exceptions = _exceptions(capacity, names, periods)
    return [_resource(name, record, exceptions, periods) for name, record in records.items()]


def _exceptions(table: Table | None, resources: Known | None, periods: int) -> Exceptions:
    exceptions: Exceptions = defaultdict(dict)
    rows: dict[tuple[str, int], int] = {}
    late: list[Record] = []
    for record in table.records if table else ():
        record.require("period")
        name, period = record.reference("resource", resources), record.period("period")
        hours = {kind: record.number(kind) for kind in HOUR_KINDS}
        if name is None or period is None:
            continue
        if (first := rows.setdefault((name, period), record.row)) != record.row:
            record.fault("period", f"period {period} of {name!r} is also in row {first}; keep one")
        elif period > periods:
            late.append(record)
        else:
            for kind, amount in hours.items():
                if amount is not None:
                    exceptions[name, kind][period] = amount
    if late and periods:
        rows_left = f"this row and {len(late) - 1} more are" if late[1:] else "this row is"
        message = f"the horizon ends at period {periods}, so {rows_left} not used"
        warn(located(late[0].table.place, late[0].row), message)
    return exceptions


def _resource(name: str, record: Record, exceptions: Exceptions, periods: int) -> Resource:
    """A cell with a fault counts as 0, so that the rest can still be checked."""
    record.require(*COST_COLUMNS)
    if len(exceptions[name, "regular"]) < periods:
        record.require("regular")
    hours = [_hours(record.number(kind), exceptions[name, kind], periods) for kind in HOUR_KINDS]
    return Resource(name, *hours, costs=[record.number(column) or 0 for column in COST_COLUMNS])


def _hours(
    usual: float | None, exceptions: Mapping[int, float], periods: int
) -> float | list[float]:
    fallback = 0.0 if usual is None else usual
    if all(amount == usual for amount in exceptions.values()):
        return fallback
    return [exceptions.get(period, fallback) for period in range(1, periods + 1)]
