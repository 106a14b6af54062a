"""Order and time windows from the precedence network."""

from collections.abc import Sequence

Links = Sequence[Sequence[int]]


def topological_order(predecessors: Links) -> list[int]:
    """Tasks, each after its predecessors. Tasks in or behind a cycle are left out."""
    waiting = [len(before) for before in predecessors]
    successors: list[list[int]] = [[] for _ in predecessors]
    for task, before in enumerate(predecessors):
        for other in before:
            successors[other].append(task)
    order = [task for task, count in enumerate(waiting) if count == 0]
    for task in order:
        for other in successors[task]:
            waiting[other] -= 1
            if waiting[other] == 0:
                order.append(other)
    return order


def find_cycle(predecessors: Links, order: Sequence[int]) -> list[int]:
    """One cycle among the tasks that `order` left out, with its first task repeated."""
    stuck = set(range(len(predecessors))).difference(order)
    place_in_walk: dict[int, int] = {}
    task = min(stuck)
    while task not in place_in_walk:
        place_in_walk[task] = len(place_in_walk)
        task = next(other for other in predecessors[task] if other in stuck)
    return [*list(place_in_walk)[place_in_walk[task] :], task][::-1]


def bridged(predecessors: Links, order: Sequence[int], kept: Sequence[bool]) -> list[list[int]]:
    """Predecessors among the kept tasks, with the links that ran through the others."""
    links: list[list[int]] = [[] for _ in predecessors]
    for task in order:
        reached = ([other] if kept[other] else links[other] for other in predecessors[task])
        links[task] = sorted({other for group in reached for other in group})
    return links
