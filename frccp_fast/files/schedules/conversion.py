"""A schedule as an instance, with an account of how it was made."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from frccp_fast.files.cells import Sheet
from frccp_fast.files.schedules.ledger import Ledger, figure, some
from frccp_fast.files.schedules.mapping.building import Builder
from frccp_fast.files.schedules.mapping.outline import resolve_summaries
from frccp_fast.files.schedules.mapping.progress import keep_remaining
from frccp_fast.files.schedules.mapping.timing import earliest_dates
from frccp_fast.files.schedules.source import Schedule
from frccp_fast.files.schedules.working_time import date_of
from frccp_fast.model.instance import Instance
from frccp_fast.support.errors import InputError


@dataclass(frozen=True)
class Conversion:
    """`notes` say what became of the file's tasks, hours and links. `str` adds the assumptions.

    A note names a few examples. `details` has them all, each after its topic.
    """

    instance: Instance
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    details: tuple[tuple[str, str], ...] = field(repr=False)

    def table(self) -> Sheet:
        """The whole account, for the `assumptions` of `write`."""
        lines = [("Assumed", line) for line in self.assumptions]
        lines += [("Converted", note.strip()) for note in self.notes]
        return ("topic", "note"), [*lines, *self.details]

    def __str__(self) -> str:
        return "\n".join([*self.notes, "Assumed:", *(f"  {line}" for line in self.assumptions)])


def convert(schedule: Schedule, unit: str, uncertainty: Sequence[float]) -> Conversion:
    if not (schedule.orders or schedule.trades):
        raise InputError("it holds no project")
    resolve_summaries(schedule)
    keep_remaining(schedule)
    own_finish = max((each.finish or 0 for each in schedule.activities), default=0)
    timings = earliest_dates(schedule)
    instance, ledger = Builder(schedule, timings, unit, uncertainty).instance(), schedule.ledger

    hours = sum(sum(activity.hours.values()) for activity in timings)
    links = sum(not link.added for timing in timings.values() for link in timing.links)
    notes = [
        _contents(instance),
        _dates(instance, own_finish) if timings else "No work remains.",
        *_hours(hours, ledger),
        *_links(links, ledger),
        *(f"{text} ({len(names):,}): {some(names)}." for text, names in ledger.remarks.items()),
    ]
    assumed = [
        f"Work is {', '.join(map(figure, uncertainty))} times the file's hours (--uncertainty).",
        "A project's deadline is its required finish, and no earlier than its finish in the file.",
        *ledger.assumed,
    ]
    topics = {f"Links that {why}": names for why, names in ledger.links.items()} | ledger.remarks
    details = [(topic, name) for topic, names in topics.items() for name in names]
    return Conversion(instance, tuple(notes), tuple(assumed), tuple(details))


def _contents(instance: Instance) -> str:
    counts = {
        "project": len(instance.projects),
        "task": len(instance.task_keys),
        "milestone": sum(len(project.milestones) for project in instance.projects),
        "resource": len(instance.resources),
    }
    return ", ".join(f"{n:,} {what}{'s' * (n != 1)}" for what, n in counts.items()) + "."


def _dates(instance: Instance, own_finish: int) -> str:
    calendar = instance.calendar
    assert calendar is not None
    earliest_end = max(1, *instance.earliest_ends.values())
    unit = "working day" if calendar.unit == "day" else calendar.unit
    own = f"; the file's own is {date_of(own_finish - 1)}" if own_finish else ""
    return (
        f"{instance.periods:,} {unit}{'s' * (instance.periods != 1)} from {calendar.label(1)}. "
        f"The earliest end is {calendar.label(earliest_end)}{own}."
    )


def _hours(planned: float, ledger: Ledger) -> list[str]:
    if not (planned or ledger.hours):
        return ["Hours: the file assigns no labour or equipment, so there is no load to plan."]
    total = planned + sum(ledger.hours.values())
    return [
        f"Hours: {figure(planned)} of {figure(total)} are planned.",
        *(f"  {figure(hours)} {reason}." for reason, hours in ledger.hours.items()),
    ]


def _links(kept: int, ledger: Ledger) -> list[str]:
    total = kept + sum(map(len, ledger.links.values()))
    return [
        f"Links: {kept:,} of {total:,} are kept.",
        *(
            f"  Those that {why} ({len(links):,}): {some(links)}."
            for why, links in ledger.links.items()
        ),
    ]
