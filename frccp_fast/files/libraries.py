"""PSPLIB, Patterson and MPLIB files, parsed by `psplib` and converted to capacity planning."""

import dataclasses
import tempfile
from pathlib import Path
from typing import Any

from frccp_fast.files.text import read_text
from frccp_fast.model import limits, network
from frccp_fast.model.flatten import earliest_end, order_of
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Costs, Project, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on

LIBRARY_SUFFIXES = {".sm": "PSPLIB", ".rcp": "Patterson", ".rcmp": "MPLIB"}
_PRICES = Costs(1.0, 1.5, 2.5)


def read_library(path: Path, deadline: int | None) -> Instance:
    text = read_text(path)
    with blamed_on(path):
        data = _parsed(text, LIBRARY_SUFFIXES[path.suffix.lower()])
        limits.check_sizes(len(data.activities), len(data.resources), 1)
        _check_supported(data)
        resources = [
            Resource(f"R{i}", resource.capacity, costs=_PRICES)
            for i, resource in enumerate(data.resources, 1)
        ]
        projects = [_project(f"P{p}", part, data) for p, part in enumerate(data.projects, 1)]
        if deadline is None:
            raise InputError(
                "this format has no deadline; give one with --deadline, or deadline= in Python. "
                f"The critical path ends in period {max(map(earliest_end, projects), default=1)}"
            )
        periods = values.whole_number("deadline", deadline, 1, limits.MAX_PERIODS)
        dated = [dataclasses.replace(project, deadline=periods) for project in projects]
        return Instance(periods, resources, dated, path.stem)


def _parsed(text: str, library: str) -> Any:
    import psplib

    # The parsers take only a path, and know nothing of byte-order marks.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        copy.write_text(text, encoding="ascii", errors="replace")
        try:
            return psplib.parse(copy, library.lower())
        except (ValueError, LookupError, StopIteration, AssertionError) as error:
            raise InputError(f"not a valid {library} file: {error}") from None


def _check_supported(data: Any) -> None:
    if not all(resource.renewable for resource in data.resources):
        raise InputError("it has non-renewable resources; only renewable ones can be planned")
    if any(len(activity.modes) != 1 for activity in data.activities):
        raise InputError("it has jobs with several modes; only single-mode files can be read")


def _project(name: str, source: Any, data: Any) -> Project:
    """Tasks are named by their job number within the project."""
    jobs = [data.activities[index] for index in source.activities]
    place = {index: j for j, index in enumerate(source.activities)}
    names = [str(j + 1) for j in range(len(jobs))]
    links: list[list[int]] = [[] for _ in jobs]
    with blamed_on(f"project {name!r}"):
        for j, job in enumerate(jobs):
            for successor in job.successors:
                if successor not in place:
                    raise InputError(f"job {j + 1} has a successor that is no job of this project")
                links[place[successor]].append(j)
        kept = [job.modes[0].duration != 0 for job in jobs]
        links = network.bridged(links, order_of(names, links), kept)
        tasks = [
            _task(names[j], job.modes[0], [names[other] for other in links[j]])
            for j, job in enumerate(jobs)
            if kept[j]
        ]
    return Project(name, tasks, release=source.release_date + 1)


def _task(name: str, mode: Any, after: list[str]) -> Task:
    total = sum(mode.demands)
    if min(mode.duration, *mode.demands, 0) < 0:
        raise InputError(f"job {name} has a negative duration or demand")
    shares = {f"R{i}": demand / total for i, demand in enumerate(mode.demands, 1) if demand}
    return Task(name, mode.duration * total, shares, mode.duration, after)
