"""What a planner should know of how single tasks were converted."""

from frccp_fast.files.schedules.mapping.placing import Placed
from frccp_fast.files.schedules.mapping.timing import Timing
from frccp_fast.files.schedules.source import Activity, Kind


def remarks_on(activity: Activity, timing: Timing, placed: Placed) -> list[str]:
    if activity.added:
        return ["Milestones added for the links and dates of summary tasks"]
    if activity.kind is Kind.EFFORT:
        return ["Level-of-effort and summary work, spread over its dates in the file"]
    remarks = []
    if (activity.start_from and activity.start_by) or (activity.finish_from and activity.finish_by):
        remarks.append(
            "Tasks that constraints fix in time (clear release and deadline to free them)"
        )
    if placed.held:
        remarks.append("Tasks that start later in the file than their links ask, released then")
    if activity.start and activity.time.between(activity.start, timing.start) > 0:
        remarks.append("Tasks whose links do not let them start as early as in the file")
    return remarks
