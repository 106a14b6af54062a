"""Find the task or milestone that a cell refers to, and write such a reference."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from frccp_fast.files.tables.parts.entries import SUMMARY, Entry
from frccp_fast.files.tables.spelling import words
from frccp_fast.files.tables.spelling.names import (
    QUOTED,
    Known,
    loose,
    name_text,
    quoted,
    read_name,
)
from frccp_fast.model.links import Link
from frccp_fast.support.errors import InputError

_PROJECT_MARK = re.compile(r"::|[/:!\\>]")
_BOTH_QUOTED = re.compile(rf"({QUOTED}) ?/ ?({QUOTED})")
_STARTS_QUOTED = re.compile(QUOTED)
_LAG = r"\d[\d.,]*(?::\d\d)? ?(?:%|[^\W\d]+[.?]?)?"
_WITH_TYPE = re.compile(
    rf"(.*)({words.LINK_CODE})[ ,:]*([+−–-]? ?{_LAG})? ?[)\]]?", re.IGNORECASE | re.DOTALL
)
# `Deck-2` and `Deck - 2` are more likely names than leads.
_LAG_ONLY = re.compile(rf"(.*?)[ (\[]*(\+ ?{_LAG}|(?<=[ (\[])[−-]{_LAG})[)\]]?", re.DOTALL)
_TAIL = 60
_MOST_MARKS = 20


class Typed(NamedTuple):
    """A link as it was typed. Its reference is still text, and so is its lag."""

    reference: str
    type: str | None = None
    lag: str | None = None


class Directory:
    """A name goes before an ID, and the row's own project before the others."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._named: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
        self._coded: dict[tuple[str, str | None, str], list[Entry]] = defaultdict(list)
        for entry in entries:
            self._named[entry.project][entry.name].append(entry)
            for column in ("id", "wbs"):
                if column in entry.record.cells:
                    code = _code(entry.record.shown(column))
                    self._coded[column, entry.project, code].append(entry)
                    self._coded[column, None, code].append(entry)
        self._projects = Known("project", self._named)
        self._known = {
            project: Known("predecessor", names, _plain_numbers(names.values()))
            for project, names in self._named.items()
        }

    def parse(self, item: str, project: str | None) -> Typed | None:
        """The first reading of a list's item that refers to something."""
        return next((t for t in _readings(item) if self.matches(t.reference, project)), None)

    def matches(self, reference: str, project: str | None) -> list[Entry]:
        """Without a project, those in any."""
        if both := _BOTH_QUOTED.fullmatch(reference):
            return self._qualified(both[1], both[2])
        found = self._within(reference, project) if project else self._anywhere(reference)
        for mark in () if found else islice(_PROJECT_MARK.finditer(reference), _MOST_MARKS):
            if found := self._qualified(reference[: mark.start()], reference[mark.end() :]):
                break
        return found or self.by_id(reference, None)

    def find(self, reference: str, project: str | None) -> Entry:
        found = self.matches(reference, project)
        if not found:
            raise self.unknown(reference, project)
        active = [entry for entry in found if entry.is_active] or found[:1]
        # Twins that nothing tells apart are a fault of their own.
        if active[1:] and any(e.mark or e.project != project or e.kind == SUMMARY for e in active):
            rows = " and ".join(str(entry.record.row) for entry in active[:2])
            raise InputError(f"{reference!r} may be the task in rows {rows}; tell them apart")
        return active[0]

    def by_id(self, reference: str, project: str | None) -> list[Entry]:
        return self._coded.get(("id", project, _code(reference)), []) if self._coded else []

    def unknown(self, item: str, project: str | None, kind: str = "predecessor") -> InputError:
        reference = next((t.reference for t in _readings(item) if t.type and t.reference), item)
        if elsewhere := self._anywhere(reference):
            other = elsewhere[0]
            hint = f"for the one in {other.project!r}, write {other.project} / {other.name}"
            return InputError(f"unknown {kind} {reference!r} in this project; {hint}")
        if reference.isdecimal() and not self._coded:
            hint = "to link by number, give the tasks a column 'ID'"
            return InputError(f"unknown {kind} {reference!r}; {hint}")
        return self._known.get(project or "", self._all).unknown(reference, kind)

    def _within(self, reference: str, project: str) -> list[Entry]:
        known = self._known.get(project)
        if known and (name := known.lookup(reference)) is not None:
            return self._named[project][name]
        coded = self.by_id(reference, project)
        return coded or self._coded.get(("wbs", project, _code(reference)), [])

    def _qualified(self, project: str, reference: str) -> list[Entry]:
        name = self._projects.lookup(project.strip())
        return [] if name is None else self._within(reference.strip(), name)

    def _anywhere(self, reference: str) -> list[Entry]:
        return self._by_loose_name.get(loose(read_name(reference)), [])

    @cached_property
    def _by_loose_name(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = defaultdict(list)
        for names in self._named.values():
            for name, entries in names.items():
                found[loose(name)] += entries
        return found

    @cached_property
    def _all(self) -> Known:
        return Known("task", (name for names in self._named.values() for name in names))


def link_text(link: Link, loose_names: Collection[str]) -> str:
    """`hull`, `hull SS+2` or `Ferry / hull`, in quotes where it could be read as another name."""
    lag = f"{link.lag:+d}" if link.lag else ""
    suffix = f" {link.type}{lag}" if lag or link.type != "FS" else ""
    if not suffix and link.project is None:
        return name_text(link.task)
    names = [link.task] if link.project is None else [link.project, link.task]
    reference = " / ".join(names)
    rivals = [reference + suffix, *([reference] * (len(names) - 1))]
    rivals += [link.task + suffix] if suffix else []
    if (
        any(name_text(name) != name or _PROJECT_MARK.search(name) for name in names[:-1])
        or name_text(link.task) != link.task
        or (suffix and _PROJECT_MARK.search(link.task) and not link.project)
        or any(loose(rival) in loose_names for rival in rivals)
    ):
        reference = " / ".join(map(quoted, names))
    return reference + suffix


def _code(text: str) -> str:
    """Some programs save the ID 3 as 3.0."""
    return loose(text).removesuffix(".0")


def _readings(item: str) -> Iterator[Typed]:
    is_quoted = _STARTS_QUOTED.match(item) and not item.endswith('"')
    if not is_quoted:
        yield Typed(item)
    head, tail = item[:-_TAIL], item[-_TAIL:]
    if found := _WITH_TYPE.fullmatch(tail):
        reference = head + found[1]
        if found[2].isupper() or not reference[-1:].isalpha():
            for text in dict.fromkeys((reference.rstrip(), reference.rstrip(" ,:([").rstrip())):
                yield Typed(text, words.link_type(found[2]), found[3])
    if found := _LAG_ONLY.fullmatch(tail):
        yield Typed(head + found[1], None, found[2])
    if is_quoted:
        yield Typed(item)


def _plain_numbers(groups: Iterable[list[Entry]]) -> dict[str, str]:
    """`10` for a name that is a number and shows as `10.00`."""
    cells = ((entry.record.cells.get("task"), entry.name) for group in groups for entry in group)
    return {f"{cell:.15g}": name for cell, name in cells if isinstance(cell, float)}
