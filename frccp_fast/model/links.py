"""A link into a task or milestone, as the user gives it."""

import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from frccp_fast.model import limits
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, unknown

LINK_TYPES = ("FS", "SS", "FF", "SF")
_KEYS = ("task", "type", "lag", "project")


@dataclass(frozen=True, init=False)
class Link:
    """The successor's start or finish lies at least `lag` periods after that of `task`.

    `type` names the predecessor's end first. `task` may be a milestone, and lies in `project`, or
    in the successor's own.
    """

    task: str
    type: str
    lag: int
    project: str | None

    def __init__(
        self, task: str, type: str = "FS", lag: int = 0, project: str | None = None
    ) -> None:
        with blamed_on(f"the link from {task!r}"):
            kind = type.strip().upper() if isinstance(type, str) else None
            if kind not in LINK_TYPES:
                raise InputError(f"type must be FS, SS, FF or SF, not {reprlib.repr(type)}")
            vars(self).update(
                task=values.name("task", task),
                type=kind,
                lag=values.whole_number("lag", lag, -limits.MAX_PERIODS, limits.MAX_PERIODS),
                project=None if project is None else values.name("project", project),
            )

    @property
    def is_plain(self) -> bool:
        """Whether the name alone says it all."""
        return self.type == "FS" and self.lag == 0 and self.project is None


LinkLike = str | Link | Mapping[str, Any]
After = tuple[str | Link, ...]


def link_text(type: str, lag: int) -> str:
    """As schedulers write it: `SS+2`, `FF`."""
    return f"{type}{lag:+d}" if lag else type


def checked_after(after: Iterable[LinkLike]) -> After:
    """Names for the plain links, and a `Link` for each other one."""
    return tuple(map(_entry, values.listed("after", after)))


def as_links(after: After) -> tuple[Link, ...]:
    return tuple(Link(entry) if isinstance(entry, str) else entry for entry in after)


def seen_from(project: str, after: After) -> After:
    """Without this project's name in the links that stay within it."""
    return checked_after(
        Link(entry.task, entry.type, entry.lag)
        if isinstance(entry, Link) and entry.project == project
        else entry
        for entry in after
    )


def _entry(given: LinkLike) -> str | Link:
    if isinstance(given, str) or not isinstance(given, Link | Mapping):
        return values.name("after", given)
    link = given if isinstance(given, Link) else _from_mapping(given)
    return link.task if link.is_plain else link


def _from_mapping(given: Mapping[str, Any]) -> Link:
    for key in given:
        if key not in _KEYS:
            raise unknown("key in a link", key, _KEYS)
    if given.get("task") is None:
        raise InputError(f"the link {reprlib.repr(dict(given))} lacks its 'task'; add it")
    return Link(**{key: value for key, value in given.items() if value is not None})
