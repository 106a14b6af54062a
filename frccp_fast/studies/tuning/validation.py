"""The instances on which tuning's winner must prove itself."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from frccp_fast.model.instance import Instance
from frccp_fast.model.links import Link
from frccp_fast.model.parts import Project
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.sources import Source, unpacked
from frccp_fast.support.errors import InputError

_HELD_OUT = 3  # one instance in this many
_RESIZE = 4


def split(sources: list[Source], others: list[Source] | None) -> tuple[list[Source], list[Source]]:
    """Those to tune on, and those held out: by default every third by size, from the largest.

    Copies of an instance count once. A single instance serves both ends, with other seeds.
    """
    distinct = list({source.digest: source for source in sources}.values())
    if others is None:
        if len(distinct) == 1:
            return distinct, distinct
        sizes = {source: _size(source) for source in distinct}
        by_size = sorted(distinct, key=lambda source: -sizes[source])
        others = by_size[int(len(set(sizes.values())) == 1) :: _HELD_OUT]
    held_out = {source.digest: source for source in others}
    if not (tuned_on := [source for source in distinct if source.digest not in held_out]):
        raise InputError("every instance is held out, which leaves none to tune on")
    return tuned_on, list(held_out.values())


def resized(sources: list[Source]) -> Iterator[Source]:
    """A quarter of the smallest one's projects, and the largest one's four times over."""
    by_size = sorted(sources, key=_size)
    small, large = unpacked(by_size[0].packed), unpacked(by_size[-1].packed)
    if len(small.projects) > 1:
        few = small.projects[: max(1, len(small.projects) // _RESIZE)]
        yield Source.of(f"part of {by_size[0].name}", _portfolio(small, few, 1))
    with suppress(InputError):  # It would be beyond the limits.
        yield Source.of(
            f"{_RESIZE} × {by_size[-1].name}", _portfolio(large, large.projects, _RESIZE)
        )


def _size(source: Source) -> int:
    return unpacked(source.packed).arrays.tasks


def _portfolio(instance: Instance, projects: tuple[Project, ...], copies: int) -> Instance:
    """Capacity grows and shrinks with the work."""
    chosen = [
        _renamed(project, {each.name: f"{copy} {each.name}" for each in projects})
        for copy in range(copies)
        for project in projects
    ]
    portfolio = instance.replace(projects=chosen)
    share = float(portfolio.arrays.work.sum() / (instance.arrays.work.sum() or 1))
    return what_if.changed(portfolio, {"capacity": share, "subcontracting": share})


def _renamed(project: Project, names: Mapping[str, str]) -> Project:
    """Without its links to projects that get no name."""

    def relinked(part: Any) -> Any:
        kept = (link for link in part.links if link.project is None or link.project in names)
        return part.replace(
            after=[Link(x.task, x.type, x.lag, x.project and names[x.project]) for x in kept]
        )

    return project.replace(
        name=names[project.name],
        tasks=list(map(relinked, project.tasks)),
        milestones=list(map(relinked, project.milestones)),
    )
