"""Which of Project's rows are summaries, and of what."""

from frccp_fast.files.schedules.fields import Record, number, text
from frccp_fast.files.schedules.project_xml.tree import flag
from frccp_fast.files.schedules.source import Activity, Kind
from frccp_fast.support.errors import InputError

_DEEPEST = 200


def nest(rows: list[tuple[Record, Activity]]) -> list[Activity]:
    """Give each summary its children, and return the top of the outline."""
    top: list[Activity] = []
    path: list[tuple[float, Activity]] = []
    for record, activity in sorted(rows, key=lambda row: number(row[0], "ID")):
        level = _level(record)
        while path and path[-1][0] >= level:
            path.pop()
        (path[-1][1].children if path else top).append(activity)
        path.append((level, activity))
        if len(path) > _DEEPEST:
            raise InputError(f"its outline is nested more than {_DEEPEST} deep")
    for record, activity in rows:
        # An inserted project that was saved without its tasks has to stand for them.
        is_marked = flag(record, "Summary") and not flag(record, "IsSubproject")
        if activity.kind is Kind.TASK and (activity.children or is_marked or _level(record) < 0):
            activity.kind = Kind.SUMMARY
    return top


def _level(record: Record) -> float:
    """Row 0 sums up the whole project."""
    level = number(record, "OutlineLevel", text(record, "OutlineNumber").count(".") + 1)
    return -1 if text(record, "UID") == "0" and (level == 0 or flag(record, "Summary")) else level
