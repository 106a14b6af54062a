"""One task, from its row."""

from itertools import pairwise

from frccp_fast.files.tables import lists
from frccp_fast.files.tables.header import has_work_columns
from frccp_fast.files.tables.names import Known
from frccp_fast.files.tables.schema import WORK_COLUMNS, WORK_HINT, WORK_LAYOUTS
from frccp_fast.files.tables.table import Record
from frccp_fast.model import limits
from frccp_fast.model.parts import Task


def read_task(name: str, record: Record, siblings: Known | None, resources: Known | None) -> Task:
    """A cell with a fault counts as empty, so that the rest can still be checked."""
    work, shares = _work(record), _shares(record, resources)
    timing = (
        record.number("min_duration", 1, limits.MAX_PERIODS) or 1,
        [] if siblings is None else _after(record, siblings),
        record.period("release"),
        record.period("deadline"),
    )
    if shares is not None:
        with record.caught("resources"):  # All else has been checked by now.
            return Task(name, work, shares, *timing)
    return Task(name, 0, None, *timing)


def _work(record: Record) -> list[float]:
    filled = tuple(column for column in WORK_COLUMNS if column in record.cells)
    points = {column: point for column in filled if (point := record.number(column)) is not None}
    if filled not in WORK_LAYOUTS:
        _note_empty_work(record, filled)
        return [0.0]
    falling = [pair for pair in pairwise(points) if points[pair[0]] > points[pair[1]]]
    for lower, upper in falling:
        cause = f"{points[upper]:.15g} is below {lower}, {points[lower]:.15g}"
        record.fault(upper, f"{cause}; work goes from least to most")
    is_sound = len(points) == len(filled) and not falling
    return list(points.values()) if is_sound else [0.0]


def _note_empty_work(record: Record, filled: tuple[str, ...]) -> None:
    columns = record.table.columns
    is_waiting_time = not filled and "resources" not in record.cells
    if is_waiting_time or not has_work_columns(columns):  # The header has that fault.
        return
    for layout in WORK_LAYOUTS:
        if set(filled) < set(layout) <= set(columns):
            record.require(*layout)
            return
    record.fault(filled[0], f"{', '.join(filled)} do not go together; {WORK_HINT}")


def _after(record: Record, siblings: Known) -> list[str]:
    names = []
    for item in lists.items(record.text("after") or "", siblings.__contains__):
        with record.caught("after"):
            names.append(siblings.find(item))
    return names


def _shares(record: Record, resources: Known | None) -> dict[str, float] | None:
    """None if they cannot be read."""
    if resources is None or "resources" not in record.table.columns:
        return None
    faults_before = len(record.table.faults)
    listed = lists.items(
        record.text("resources") or "",
        lambda item: lists.split_share(item, resources)[0] in resources,
    )
    shares = {}
    for item in listed:
        text, share = lists.split_share(item, resources)
        with record.caught("resources"):
            name = resources.find(text)
            if name in shares:
                record.fault("resources", f"{name!r} is listed twice; keep one")
            shares[name] = lists.share_of(text, share, len(listed) == 1)
    return shares if len(record.table.faults) == faults_before else None
