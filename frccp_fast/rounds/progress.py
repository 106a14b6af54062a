"""Each task's progress: as reported, or else as planned."""

from collections.abc import Mapping
from typing import NamedTuple

from frccp_fast.model.graph import Key
from frccp_fast.model.parts import Task
from frccp_fast.replanning.ledger import Past
from frccp_fast.rounds.standing import Standing


class Reported(NamedTuple):
    done: float | None  # of the whole task
    remaining: float | None = None  # likely hours
    finished_in: int | None = None


def likely_hours(task: Task) -> float:
    return (task.work[1] + task.work[2]) / 2 or sum(task.work) / 4


def shown(done: float) -> float:
    """As the progress sheet has it: rounded, but never to nothing or to all."""
    return done if done in (0, 1) else min(max(round(done, 3), 0.001), 0.999)


def progress_of(standing: Standing, reports: Mapping[Key, Reported]) -> dict[Key, Past]:
    """Of all that has any. Milestones that their links decide are not among them yet."""
    history = {}
    for key, part in standing.parts.items():
        past = standing.as_planned(key)
        if key in reports and isinstance(part, Task):
            past = _corrected(past, standing.before(key), reports[key], part, standing.now)
        elif key in reports and (done := reports[key].done) is not None:
            when = reports[key].finished_in or standing.now - 1
            is_known = past.is_finished and done and not reports[key].finished_in
            past = past if is_known else Past((when,), (done,), 1 - done)
        if past.parts:
            history[key] = past
    return history


def _corrected(planned: Past, before: Past, reported: Reported, task: Task, now: int) -> Past:
    done, past = reported.done, planned
    if done is not None and abs(done - shown(planned.done)) > 1e-12:
        scope = before.left / (1 - before.done) if before.done < 1 else 1.0
        past = _reaching(planned, before, done, now)._replace(left=scope * (1 - done))
    if reported.remaining is not None and likely_hours(task):
        left = reported.remaining / likely_hours(task)
        if left == 0 and past.done < 1:
            past = _reaching(planned, before, 1.0, now)
        elif left > 0 and past.done == 1:
            past = _reaching(planned, before, 1 - left if left < 1 else 1 / (1 + left), now)
        elif not past.parts:
            past = Past((now - 1,), (0.0,))
        past = past._replace(left=left, is_rounded=True)
    if past.is_finished and (end := reported.finished_in):
        earlier = sum(period < end for period in past.periods[:-1])
        past = past._replace(
            periods=(*past.periods[:earlier], end), parts=(*past.parts[:earlier], 1.0)
        )
    return past


def _reaching(planned: Past, before: Past, done: float, now: int) -> Past:
    """Nobody reports when work was done. It is taken to be no sooner than it was planned."""
    gain, expected = done - before.done, planned.done - before.done
    pace = min(gain / expected, 1.0) if expected > 0 else 0.0
    parts = [
        x if x <= before.done else before.done + (x - before.done) * pace for x in planned.parts
    ]
    points = [(t, min(x, done)) for t, x in zip(planned.periods, parts, strict=True) if t < now - 1]
    periods, reached = zip(*points, (now - 1, done), strict=True)
    return planned._replace(periods=periods, parts=reached, is_rounded=True)
