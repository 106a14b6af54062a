"""Keep only the work that remains, and the links that still bind it."""

from frccp_fast.files.schedules.source import Activity, Kind, Order, Relation, Schedule


def keep_remaining(schedule: Schedule) -> None:
    relations, schedule.relations = schedule.relations, []
    for relation in relations:
        if reason := _settled(relation):
            schedule.leave_out(relation, reason)
        else:
            schedule.relations.append(relation)
    under_way = {activity.order for activity in schedule.activities if activity.started}
    schedule.activities = [each for each in schedule.activities if _remains(each, schedule)]
    firsts: dict[Order, int] = {}
    for activity in schedule.activities:
        if activity.started and not activity.start and activity.finish and any(activity.time.week):
            activity.start = activity.time.after(activity.finish, -activity.duration)
        if activity.start and activity.order in under_way:
            firsts[activity.order] = min(activity.start, firsts.get(activity.order, activity.start))
    for order, first in firsts.items():
        if order.start is None or order.start < first:
            order.start = first


def _settled(relation: Relation) -> str:
    """Why the link is no longer needed. What it asks of its successor is then a date."""
    before, after = relation.before, relation.after
    kinds = {before.kind, after.kind}
    if Kind.INACTIVE in kinds:
        return "touch inactive tasks"
    if Kind.EFFORT in kinds or Kind.SUMMARY in kinds:
        return "only set the span of level-of-effort or summary tasks"
    if after.kind is Kind.EXTERNAL:
        return "reach outside the file"
    if after.finished:
        return "lead to finished tasks"
    from_start = relation.type[0] == "S"
    if before.kind is Kind.EXTERNAL or before.finished or (before.started and from_start):
        start, finish = before.actual_start or before.start, before.actual_finish or before.finish
        if moment := start if from_start else finish:
            limit = "start_from" if relation.type[1] == "S" else "finish_from"
            after.constrain((limit,), relation.lagged(moment))
        source = "another file" if before.kind is Kind.EXTERNAL else "work that is begun or done"
        return f"come from {source}, and became release dates"
    return ""


def _remains(activity: Activity, schedule: Schedule) -> bool:
    if activity.kind is Kind.SUMMARY:
        return False
    if activity.kind in (Kind.INACTIVE, Kind.EXTERNAL):
        reason = activity.kind.value
    elif activity.finished:
        reason = "finished"
    else:
        return True
    if not activity.added:
        schedule.ledger.remark(f"{reason.capitalize()} tasks, left out", activity.name)
    schedule.ledger.leave_hours(f"are on {reason} tasks", sum(activity.hours.values()))
    return False
