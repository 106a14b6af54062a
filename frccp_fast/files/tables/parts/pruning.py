"""Take out the rows that are not planned, summaries and inactive ones, and keep their links."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

from frccp_fast.files.tables.parts.entries import MILESTONE, SUMMARY, TASK, Entry, Tie, some_of
from frccp_fast.files.tables.parts.outline import ROUNDING, part_hours
from frccp_fast.files.tables.records.table import Record
from frccp_fast.model import limits, network
from frccp_fast.support.errors import LeftOut, blamed_on, issue

_MOST_LINKS = 5_000_000


def pruned(entries: Sequence[Entry]) -> list[Entry]:
    for entry in entries:
        entry.is_active = entry.is_active and all(each.is_active for each in _above(entry))
    planned = _without_summaries(entries) if any(e.kind == SUMMARY for e in entries) else entries
    return _without_inactive([each for entry in planned for each in _with_due_mark(entry)])


def _above(entry: Entry) -> Iterator[Entry]:
    while entry.parent:
        yield (entry := entry.parent)


def _with_due_mark(entry: Entry) -> Iterator[Entry]:
    """Only projects and milestones have due dates, so a task's goes to a milestone after it."""
    yield entry
    if entry.kind == TASK and entry.due:
        yield _due_mark(entry, [entry])


def _due_mark(entry: Entry, parts: list[Entry]) -> Entry:
    mark = Entry(entry.project, f"{entry.name} (due)", entry.record, MILESTONE)
    mark.due, mark.lateness_price = entry.due, entry.lateness_price
    mark.ties, mark.is_active = [Tie(part) for part in parts], entry.is_active
    return mark


def _without_summaries(entries: Sequence[Entry]) -> list[Entry]:
    summaries = [entry for entry in entries if entry.kind == SUMMARY]
    rests = _rests(entries, summaries)
    leaves = [
        rests.get(entry, entry) for entry in entries if entry.kind != SUMMARY or entry in rests
    ]
    parts: dict[Entry, list[Entry]] = {summary: [] for summary in summaries}
    for leaf in leaves:
        for summary in _above(leaf):
            parts[summary].append(leaf)
            leaf.release = max(leaf.release or 0, summary.release or 0) or None
            leaf.deadline = min(filter(None, (leaf.deadline, summary.deadline)), default=None)
    _pass_links_down([*leaves, *summaries], parts)
    names = [summary.name for summary in summaries]
    say_left_out(summaries[0].record, "summary row", names, ", whose parts are planned instead")
    return leaves + [_due_mark(summary, parts[summary]) for summary in summaries if summary.due]


def _rests(entries: Sequence[Entry], summaries: list[Entry]) -> dict[Entry, Entry]:
    """A task for the hours that a summary has beyond those of its parts."""
    sums = part_hours(entries, {entry: entry.parent for entry in entries if entry.parent})
    rests = {}
    for summary in sorted(summaries, key=lambda entry: -len(list(_above(entry)))):
        below, own = sums.get(summary, [0.0]), summary.hours
        if not own or any(math.isclose(own, hours, rel_tol=ROUNDING) for hours in below):
            continue
        figures = f"the summary {summary.name!r} has {own:,.10g} hours, its parts {below[0]:,.10g}"
        if own < below[0] or "resources" not in summary.record.cells:
            summary.record.warn("", f"{figures}; only those of its parts are planned")
            continue
        summary.record.warn("", f"{figures}; the rest is planned as a task of that name")
        work = [point * (own - below[0]) / own for point in summary.work]
        rests[summary] = dataclasses.replace(
            summary, kind=TASK, work=work, due=None, ties=[], parent=summary
        )
        for outer in _above(summary) if summary in sums else ():
            sums[outer] = [hours + own - below[0] for hours in sums[outer]]
    return rests


def _pass_links_down(entries: list[Entry], parts: dict[Entry, list[Entry]]) -> None:
    """A summary starts with its first parts and finishes with its last.

    What waits for it to start waits for all of the first. What holds its finish holds all the last.
    """
    given = [(entry, tie) for entry in entries for tie in entry.ties]
    firsts, lasts = _ends(given, parts)
    for entry in entries:
        entry.ties = []
    count = 0
    for later, tie in given:
        earlier = tie.before
        if earlier not in parts and later not in parts:
            later.ties.append(tie)
        elif earlier in _above(later) or later in _above(earlier):
            message = f"a link between {earlier.name!r} and {later.name!r} is not used"
            later.record.warn("", f"{message}, as one is a part of the other")
        else:
            sources = (firsts if tie.type[0] == "S" else parts).get(earlier, [earlier])
            targets = (lasts if tie.type[1] == "F" else parts).get(later, [later])
            count += len(sources) * len(targets)
            with blamed_on(later.record.table.place):
                limits.check_size("links through summary rows", count, _MOST_LINKS)
            if not (sources and targets):
                later.record.warn("", f"the link from {earlier.name!r} reaches no task")
            for target in targets:
                target.ties += [tie._replace(before=source) for source in sources]


def _ends(
    given: list[tuple[Entry, Tie]], parts: dict[Entry, list[Entry]]
) -> list[dict[Entry, list[Entry]]]:
    """Each summary's parts that follow none of the others, and those that none follows."""
    follows: set[tuple[Entry, Entry]] = set()
    leads = follows.copy()
    for later, tie in given:
        for summary in set(_above(later)).intersection(_above(tie.before)):
            follows.update((summary, part) for part in parts.get(later, [later]))
            leads.update((summary, part) for part in parts.get(tie.before, [tie.before]))
    return [
        {s: [part for part in its if (s, part) not in inner] or its for s, its in parts.items()}
        for inner in (follows, leads)
    ]


def _without_inactive(entries: list[Entry]) -> list[Entry]:
    """What followed an inactive task follows its predecessors instead."""
    idle = [entry for entry in entries if not entry.is_active]
    if not idle:
        return entries
    numbers = {entry: n for n, entry in enumerate(idle)}
    before = [[numbers[t.before] for t in entry.ties if t.before in numbers] for entry in idle]
    ordered = [idle[n] for n in network.topological_order(before)]
    active = [entry for entry in entries if entry.is_active]
    for entry in (*ordered, *active):
        if any(not tie.before.is_active for tie in entry.ties):
            entry.ties = list(dict.fromkeys(each for tie in entry.ties for each in _bridged(tie)))
    hours = f", with {round(sum(entry.hours for entry in idle), 2):,.12g} hours"
    say_left_out(idle[0].record, "inactive task", [entry.name for entry in idle], hours)
    return active


def _bridged(tie: Tie) -> list[Tie]:
    if tie.before.is_active:
        return [tie]
    return [
        Tie(first.before, first.type[0] + tie.type[1], first.lag + tie.lag)
        for first in tie.before.ties
        if first.before.is_active
    ]


def say_left_out(first: Record, noun: str, names: list[str], remark: str = "") -> None:
    what = f"{len(names):,} {noun}{'s' * (len(names) > 1)}{remark}: {some_of(names)}"
    issue(LeftOut(first.table.place, what))
