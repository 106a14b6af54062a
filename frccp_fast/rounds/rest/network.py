"""The tasks, milestones and links that remain. Work that is done breaks no rule.

Moment t is the end of period t, so all that is done lies up to the moment `now - 1`.
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from frccp_fast.model.graph import Key
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import MAX_PERIODS, TOLERANCE
from frccp_fast.model.links import Link
from frccp_fast.model.parts import Milestone, Project, Task
from frccp_fast.replanning.ledger import Past, ShortenedLag

_HALF_A_PERCENT = 0.005
_NOTHING = Past()


class OutOfOrder(NamedTuple):
    """`task` has gone ahead although its link from `predecessor` was not met."""

    task: Key
    predecessor: Key


class _Arc(NamedTuple):
    before: Key
    type: str
    lag: int


class Remainder:
    """One pass in precedence order. `history` gains the milestones that are reached."""

    def __init__(
        self, whole: Instance, history: Mapping[Key, Past], now: int, waits: Mapping[Key, int]
    ) -> None:
        self.history = dict(history)
        self.waits: dict[Key, int] = {}  # the first moment at which a task may finish
        self.lags: list[ShortenedLag] = []
        self.out_of_order: list[OutOfOrder] = []
        self._whole, self._now = whole, now
        self._parts: dict[Key, Task | Milestone] = {}
        self._rest: dict[Key, Task | Milestone] = {}
        self._releases: dict[Key, int] = {}
        self._overtaken: dict[Key, list[_Arc]] = {}
        self._undecided: set[Key] = set()  # milestones that may yet turn out to lie before now
        graph = whole.graph
        for node in graph.order.tolist():
            key = graph.key(node)
            self._add(key, graph.nodes[node][1], int(graph.release[node]), waits.get(key, 0))

    def projects(self) -> Iterator[Project]:
        """Those that have anything left, or never had anything."""
        looks_back = bool(self._undecided)
        for project in self._whole.projects:
            members: list[Task | Milestone] = [*project.tasks, *project.milestones]
            keys = [(project.name, item.name) for item in members]
            left = [key for key in keys if key in self._rest]
            if keys and not left:
                continue
            floor = project.release if looks_back else max(project.release, self._now)
            floor = min([floor, *(max(self._releases[key], self._now) for key in left)])
            items = [self._released(key, floor, looks_back) for key in left]
            yield project.replace(
                release=floor,
                tasks=[item for item in items if isinstance(item, Task)],
                milestones=[item for item in items if isinstance(item, Milestone)],
            )

    def _released(self, key: Key, floor: int, looks_back: bool) -> Task | Milestone:
        item, release = self._rest[key], self._releases[key]
        if isinstance(item, Task) or not looks_back:
            release = max(release, self._now)
        if max(item.release or 1, floor) == max(release, floor):
            return item
        return item.replace(release=release if release > floor else None)

    def _add(self, key: Key, item: Task | Milestone, moment: int, finish: int) -> None:
        """It may not start before `moment`, nor end before `finish`."""
        past = self.history.get(key, _NOTHING)
        self._parts[key] = item
        rest = _rest_of(item, past) if isinstance(item, Task) else item
        if isinstance(item, Milestone) and past.periods and not past.is_finished:
            moment = max(moment, past.periods[-1] + 1)
        elif moment >= self._now and _began_before(past, moment + 1):
            past, moment = past._replace(early_for=moment + 1), 0
        own = [_Arc((x.project or key[0], x.task), x.type, x.lag) for x in item.links]
        kept = []
        for arc in dict.fromkeys([*own, *self._inherited(own)]):
            head = self._head(arc)
            met = self._moment_met(arc, head)
            if past.is_finished or (past.done and arc.type[1] == "S"):
                if met is None:
                    self._overtake(key, arc, arc in own)
            elif met is None:
                kept.append(self._shortened(key, arc, head))
            elif arc.type[1] == "F" and isinstance(item, Task):
                finish = max(finish, met + arc.lag - head)
            else:
                moment = max(moment, met + arc.lag - head)
        if isinstance(item, Milestone) and not past.is_finished and moment < self._now:
            if not kept:
                past = Past((moment,), (1.0,), 0.0)
            elif all(arc.lag < 0 or arc.before in self._undecided for arc in kept):
                self._undecided.add(key)
        if not past.is_finished:
            links = [Link(name, kind, lag, home) for (home, name), kind, lag in kept]
            self._rest[key] = rest if kept == own else rest.replace(after=links)
            self._releases[key] = max(moment, finish - _steps(rest)) + 1
            if finish > self._now:
                self.waits[key] = finish
        if past.parts:
            self.history[key] = _with_sizes(past, item, rest)

    def _overtake(self, key: Key, arc: _Arc, is_own: bool) -> None:
        self._overtaken.setdefault(key, []).append(arc)
        is_listed = self.out_of_order[-1:] == [(key, arc.before)]
        may_hold = arc.lag < 0 or arc.type == "SF" or arc.before in self._undecided
        if is_own and not (may_hold or is_listed):
            self.out_of_order.append(OutOfOrder(key, arc.before))

    def _inherited(self, own: list[_Arc]) -> Iterator[_Arc]:
        """What waits for the end of a task also waits for whatever that task went ahead of."""
        for arc in own:
            if arc.type[0] == "F" or isinstance(self._parts[arc.before], Milestone):
                for skipped in self._overtaken.get(arc.before, ()):
                    lag = max(min(skipped.lag, 0) + min(arc.lag, 0), -MAX_PERIODS)
                    yield _Arc(skipped.before, skipped.type[0] + arc.type[1], lag)

    def _head(self, arc: _Arc) -> int:
        """The steps that the predecessor must have done; 0 where its finish counts."""
        return _steps_for(arc.lag, self._parts[arc.before]) * (arc.type[0] == "S")

    def _moment_met(self, arc: _Arc, head: int) -> int | None:
        """When the predecessor had done what the link waits for."""
        before, past = self._parts[arc.before], self.history.get(arc.before, _NOTHING)
        part = 1.0
        if isinstance(before, Task) and 0 < head < _steps(before):
            part = (head - _leeway(before, past)) / before.min_duration
        elif not past.is_finished:
            return None
        return next((t for t, x in zip(past.periods, past.parts, strict=True) if x >= part), None)

    def _shortened(self, key: Key, arc: _Arc, head: int) -> _Arc:
        """Less the steps that are done. A step in hand counts in full."""
        before, past = self._parts[arc.before], self.history.get(arc.before, _NOTHING)
        if not (isinstance(before, Task) and arc.lag > 0 and head and past.parts):
            return arc
        to_go = _steps(self._rest[arc.before])
        if head < _steps(before):
            done = past.done * before.min_duration + _leeway(before, past)
            to_go = min(to_go, max(math.ceil(head - done), 1))
        if (lag := min(arc.lag - head + to_go, MAX_PERIODS)) != arc.lag:
            self.lags.append(ShortenedLag(key, arc.before, arc.type, arc.lag, lag))
        return arc._replace(lag=lag)


def _began_before(past: Past, release: int) -> bool:
    """A release that was set after the task began still holds back the rest."""
    is_first_progress = not past.whole
    return past.done > 0 and (is_first_progress or past.early_for == release)


def _rest_of(task: Task, past: Past) -> Task:
    """It keeps its greatest pace in hours. A task that fits into one period has no such limit."""
    if past.left in (0, 1):
        return task
    length = task.min_duration * past.left if task.min_duration > 1 else 1.0
    if length % 1 <= _leeway(task, past):
        length = math.floor(length)
    work = [float(f"{hours * past.left:.12g}") for hours in task.work]
    return task.replace(work=work, min_duration=min(max(length, 1), MAX_PERIODS))


def _with_sizes(past: Past, whole: Task | Milestone, rest: Task | Milestone) -> Past:
    if past.is_finished or not (isinstance(whole, Task) and isinstance(rest, Task)):
        return past._replace(whole=(), rest=())
    return past._replace(whole=size_of(whole), rest=size_of(rest))


def size_of(task: Task) -> tuple[float, ...]:
    return (*task.work, task.min_duration)


def _leeway(task: Task, past: Past) -> float:
    """In steps. A third that is typed as 33% must not cost a period."""
    if past.is_rounded:
        return min(_HALF_A_PERCENT * task.min_duration, 0.25)
    return TOLERANCE * task.min_duration


def _steps(item: Task | Milestone) -> int:
    return math.ceil(item.min_duration - TOLERANCE) if isinstance(item, Task) else 0


def _steps_for(lag: int, item: Task | Milestone) -> int:
    return min(max(lag, 1), _steps(item))
