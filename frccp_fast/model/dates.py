"""Whether the deadlines can be met, and if not, which chain of links and dates is the cause."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from frccp_fast.model import steps
from frccp_fast.model.calendar import Calendar
from frccp_fast.model.graph import Graph, NetworkError, name_in_path, network_error, path_text
from frccp_fast.model.links import LINK_TYPES, link_text

_lenient = ContextVar("lenient", default=False)


@contextmanager
def deadlines_unchecked() -> Iterator[None]:
    """Inside, an instance may be built or read although its deadlines cannot be met.

    Such an instance has its parts, `earliest_ends` and `replace`. All else raises the usual error.
    """
    token = _lenient.set(True)
    try:
        yield
    finally:
        _lenient.reset(token)


def deadlines_are_checked() -> bool:
    return not _lenient.get()


def period_text(period: int, calendar: Calendar | None) -> str:
    """`period 5`, or `period 5 (2027-W05)`."""
    return f"period {period}" + (f" ({calendar.label(int(period))})" if calendar else "")


def missed_deadlines(graph: Graph, periods: int, calendar: Calendar | None) -> list[NetworkError]:
    """For each project that cannot meet a deadline, its worst. The worst project comes first."""
    delay = graph.earliest_finish - graph.deadline
    (late,) = (delay > 0).nonzero()
    if not len(late):
        return []
    worst: dict[int, int] = {}
    for node in late[np.argsort(-delay[late], kind="stable")].tolist():
        worst.setdefault(int(graph.project[node]), node)
    return [_missed(graph, node, periods, calendar) for node in worst.values()]


def _missed(graph: Graph, node: int, periods: int, calendar: Calendar | None) -> NetworkError:
    project, item = graph.nodes[node]
    deadline, end = graph.deadline[node], period_text(graph.earliest_finish[node], calendar)
    what = f"{graph.kind(node)} {item.name!r}"
    limits = {
        f"the deadline of {what}": item.deadline,
        "the project's deadline": project.deadline,
        "the end of the horizon": periods,
    }
    missed = {
        name: last for name, last in limits.items() if last and last < graph.earliest_finish[node]
    }
    whose, *also = sorted(missed, key=missed.__getitem__)
    return network_error(
        f"{whose}, {period_text(deadline, calendar)}, cannot be met: the earliest possible end of "
        f"{what} is {end}. {_chain_text(graph, node, calendar)}. The earliest deadline that would "
        f"do is {end}. Move {' and '.join(['it', *also])} there, or shorten the chain",
        graph.key(node),
        "deadline",
    )


def _chain_text(graph: Graph, node: int, calendar: Calendar | None) -> str:
    links, home = graph.links, graph.nodes[node][0]
    chain = steps.critical_links(links, graph.early, graph.release, node)
    first = links.before[chain[0]] if chain else node
    project, item = graph.nodes[first]
    names = [name_in_path(graph.nodes[first], home)]
    for link in chain:
        kind = link_text(LINK_TYPES[links.type[link]], links.lag[link])
        name = name_in_path(graph.nodes[links.after[link]], home)
        names.append(name if kind == "FS" else f"({kind}) {name}")
    start = period_text(graph.release[first] + 1, calendar)
    if graph.release[first] > 0:
        is_own = (item.release or 1) > project.release
        owner = f"{graph.kind(first)} {item.name!r}" if is_own else f"project {project.name!r}"
        start = f"the release of {owner} in {start}"
    return f"The critical chain, from {start}, is {path_text(names)}"
