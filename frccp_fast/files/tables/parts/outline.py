"""Which rows are summaries of which others."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from frccp_fast.files.tables.layout.grid import Styled
from frccp_fast.files.tables.parts.directory import Directory
from frccp_fast.files.tables.parts.entries import SUMMARY, TASK, Entry

_TRAILING_ZEROS = re.compile(r"(?:\.0+)+\.?$|\.$")

Parents = dict[Entry, Entry]
ROUNDING = 0.005  # by this part a summary's hours may differ from the sum of its parts


def find_summaries(entries: Sequence[Entry], is_typed: bool) -> None:
    """Set the parents, and the kinds of those, among one project's rows of the tasks table.

    Only in a typed table do names, indents and sums count as signs of an outline.
    """
    columns = entries[0].record.table.columns
    if "outline_level" in columns:
        _adopt(_by_level(entries, partial(_level, "outline_level")))
    elif not ("parent" in columns and _adopt(_by_parent(entries))):
        for parents, is_outline in _hints(entries):
            if (is_outline or is_typed) and _adopt(_adding_up(entries, parents, is_outline)):
                break


def _adopt(parents: Parents) -> bool:
    for entry, parent in parents.items():
        entry.parent, parent.kind = parent, SUMMARY
    return bool(parents)


def _hints(entries: Sequence[Entry]) -> Iterator[tuple[Parents, bool]]:
    """What may show an outline or something else, and whether its title says that it does."""
    columns = entries[0].record.table.columns
    if "wbs" in columns:
        yield _by_code(entries, "wbs"), True
    if "level" in columns:
        yield _by_level(entries, partial(_level, "level")), True
    yield from ((_by_code(entries, name), False) for name in ("id", "task") if name in columns)
    yield _by_level(entries, _indent), False
    yield _below(entries, lambda entry: entry.kind == SUMMARY), True
    yield _below(entries, lambda e: e.hours > 0 and "resources" not in e.record.cells), False


def _adding_up(entries: Sequence[Entry], parents: Parents, is_outline: bool) -> Parents:
    """Those whose parent is marked as a summary, or has the hours of one."""
    parts: dict[Entry, list[Entry]] = {}
    for entry, parent in parents.items():
        parts.setdefault(parent, []).append(entry)
    sums = part_hours(entries, parents)
    kept = {}
    for parent, its_parts in parts.items():
        adds_up = any(math.isclose(parent.hours, h, rel_tol=ROUNDING) for h in sums[parent])
        is_idle = "resources" not in parent.record.cells
        if is_outline:
            is_summary = adds_up or is_idle or not parent.hours
        else:
            is_summary = adds_up and parent.hours > 0 and (is_idle or len(its_parts) > 1)
        if is_summary or parent.kind == SUMMARY:
            kept.update(dict.fromkeys(its_parts, parent))
        elif is_outline and parent.kind == TASK:
            parent.record.warn(
                "",
                f"{parent.name!r} stands above rows with {sums[parent][0]:,.10g} hours, but has "
                f"{parent.hours:,.10g}, so it is planned beside them; if it is their summary, "
                "empty its work",
            )
    return kept


def part_hours(entries: Sequence[Entry], parents: Parents) -> dict[Entry, list[float]]:
    """For each parent, the hours of the lowest rows below it: of all, and of the active ones."""
    sums = {parent: [0.0, 0.0] for parent in parents.values()}
    for entry in entries if parents else ():
        above = entry
        while entry not in sums and above in parents:
            above = parents[above]
            sums[above][0] += entry.hours
            sums[above][1] += entry.hours * entry.is_active
    return sums


def _level(column: str, entry: Entry) -> float | None:
    return entry.record.number(column, 0, 100)


def _indent(entry: Entry) -> float:
    return name.indent if isinstance(name := entry.record.cells.get("task"), Styled) else 0


def _by_level(entries: Sequence[Entry], level_of: Callable[[Entry], float | None]) -> Parents:
    parents = {}
    above: list[tuple[float, Entry]] = []
    for entry in entries:
        if (level := level_of(entry)) is not None:
            while above and above[-1][0] >= level:
                above.pop()
            if above:
                parents[entry] = above[-1][1]
            above.append((level, entry))
    return parents


def _by_code(entries: Sequence[Entry], column: str) -> Parents:
    """1.2.3 is part of 1.2, or else of 1. A code that several rows share is that of none."""
    words = {e: e.record.shown(column)[:200].partition(" ")[0].replace("-", ".") for e in entries}
    codes = {entry: _TRAILING_ZEROS.sub("", word) for entry, word in words.items()}
    owners: dict[str, Entry | None] = {}
    for entry, code in codes.items():
        owners[code] = None if code in owners else entry
    parents = {}
    for entry, code in codes.items():
        while (code := code.rpartition(".")[0]) and entry not in parents:
            if owner := owners.get(code):
                parents[entry] = owner
    return parents


def _by_parent(entries: Sequence[Entry]) -> Parents:
    directory = Directory(entries)
    parents: Parents = {}
    named = [(entry, text) for entry in entries if (text := entry.record.text("parent"))]
    if named and not any(directory.matches(text, entry.project) for entry, text in named):
        named[0][0].record.warn("parent", "this column names no task, and is not read")
        return {}
    for entry, text in named:
        with entry.record.caught("parent"):
            if not directory.matches(text, entry.project):
                raise directory.unknown(text, entry.project, "parent")
            above = parent = directory.find(text, entry.project)
            while above in parents and above is not entry:
                above = parents[above]
            if above is entry:
                entry.record.fault("parent", f"{entry.name!r} would be a part of itself")
            else:
                parents[entry] = parent
    return parents


def _below(entries: Sequence[Entry], is_head: Callable[[Entry], bool]) -> Parents:
    """With nothing else to go by, a summary has the rows under it that its hours cover."""
    parents, summary, left = {}, None, 0.0
    for entry in entries:
        if is_head(entry):
            summary, left = entry, entry.hours * (1 + ROUNDING) or math.inf
        elif summary and (left := left - entry.hours) >= 0:
            parents[entry] = summary
    return parents
