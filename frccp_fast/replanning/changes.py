"""How a new plan differs from the one that it started from."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.calendar import Calendar
from frccp_fast.model.instance import Instance
from frccp_fast.model.scores import Scores, figure
from frccp_fast.replanning.matching import NO_PERIOD, TaskKey, Work

_MOST_LISTED = 10
_KINDS = ("added", "removed", "repaired", "moved")
_LEAST_MOVE = 1e-6  # of a task's work; less is the rounding of the annealer's drafts


class Move(NamedTuple):
    """Spans are a first and a last period, counted from 1."""

    project: str
    task: str
    before: tuple[int, int]
    after: tuple[int, int]
    part: float  # of the task's work that lies in other periods than before, from 0 to 1

    def __str__(self) -> str:
        return self.text(None)

    def text(self, calendar: Calendar | None) -> str:
        name, mark, noun = (calendar.label, "..", "") if calendar else (str, "-", "periods ")
        before, after = (mark.join(map(name, dict.fromkeys(s))) for s in (self.before, self.after))
        where = f"within {noun}{after}" if before == after else f"from {noun}{before} to {after}"
        part = f"{self.part:.0%}" if self.part >= 0.01 else "under 1%"
        return f"{self.project} / {self.task}: {part} of its work, {where}"


@dataclass(frozen=True, repr=False)
class Changes:
    """Tasks are (project, task) names."""

    added: tuple[TaskKey, ...]  # in the instance, but not in the start plan
    removed: tuple[TaskKey, ...]  # the reverse
    repaired: tuple[TaskKey, ...]  # could not stay as they were
    moved: tuple[Move, ...]  # by the repair or by the search; the greatest part first
    hours: tuple[float, ...] = ()  # of each move: its part of the mean of the task's four points
    start_scores: Scores | None = None  # of the start plan, repaired if it had to be
    scores: Scores | None = None  # of the new plan

    @property
    def hours_moved(self) -> float:
        return math.fsum(self.hours)

    @property
    def saved(self) -> float:
        """How much lower the score `cost` is than that of the start plan, once repaired."""
        return (
            self.start_scores.cost - self.scores.cost if self.start_scores and self.scores else 0.0
        )

    def largest_moves(self) -> list[tuple[Move, float]]:
        """Each move with its hours, the most first."""
        return sorted(zip(self.moved, self.hours, strict=True), key=lambda pair: -pair[1])

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.repaired or self.moved)

    def to_dict(self) -> dict[str, Any]:
        moves = zip(self.moved, self.hours, strict=True)
        return {
            **{kind: getattr(self, kind) for kind in _KINDS},
            "moved": [{**move._asdict(), "hours": hours} for move, hours in moves],
            "hours_moved": self.hours_moved,
            "saved": self.saved,
            "start_scores": self.start_scores and self.start_scores._asdict(),
        }

    def __repr__(self) -> str:
        return f"<Changes: {self._counts() or 'none'}>"

    def __str__(self) -> str:
        return self.text(None)

    def text(self, calendar: Calendar | None, other: str = "start") -> str:
        """`other` is what to call the plan that this one is set against."""
        if not self:
            return f"Nothing changed against the {other} plan."
        lines = [f"Tasks changed against the {other} plan: {self._counts()}."]
        for kind in _KINDS:
            tasks = getattr(self, kind)
            if kind == "moved":
                moves = self.largest_moves()[:_MOST_LISTED]
                shown = [f"{move.text(calendar)} ({_hours(hours)} h)" for move, hours in moves]
            else:
                shown = [" / ".join(task) for task in tasks[:_MOST_LISTED]]
            if len(tasks) > len(shown):
                shown.append(f"and {len(tasks) - len(shown):,} more")
            lines += [f"  {kind:<9}{text}" for text in shown]
        if self.moved:
            lines.append(f"Hours moved: {_hours(self.hours_moved)}. {self._gain(other)}".strip())
        return "\n".join(lines)

    def _counts(self) -> str:
        sizes = {kind: len(getattr(self, kind)) for kind in _KINDS}
        return ", ".join(f"{size:,} {kind}" for kind, size in sizes.items() if size)

    def _gain(self, other: str) -> str:
        if self.start_scores is None or self.scores is None:
            return ""
        start = f"the {'repaired ' if self.added or self.repaired else ''}{other} plan"
        shifts = {
            name: f"{name} from {figure(name, old)} to {figure(name, new)}"
            for name, old, new in zip(Scores._fields, self.start_scores, self.scores, strict=True)
            if figure(name, old) != figure(name, new)
        }
        if self.saved > 0 and "cost" in shifts:
            return f"That saves {figure('cost', self.saved)} on {start}: score {shifts['cost']}."
        return f"That saves no cost on {start}{': ' * bool(shifts)}{', '.join(shifts.values())}."


def _hours(hours: float) -> str:
    return f"{hours:,.1f}" if hours >= 1 else f"{hours:.2g}" if hours >= 1e-3 else "0"


def moves_between(
    instance: Instance, old: Work, slots: Floats
) -> tuple[tuple[Move, ...], tuple[float, ...]]:
    """The moves, and the hours of each."""
    arrays = instance.arrays
    inside = old.only(
        (old.period >= arrays.earliest[old.task]) & (old.period <= arrays.latest[old.task])
    )
    now = slots[arrays.slot_origin[inside.task] + inside.period]
    stayed = inside._replace(fraction=np.minimum(inside.fraction, now)).totals()
    part = np.minimum(np.maximum(old.totals(), 1) - stayed, 1)
    spans = np.array([*old.spans(), *arrays.spans(slots)]).T
    moved = np.flatnonzero((spans[:, 0] != NO_PERIOD) & (part > _LEAST_MOVE))
    moved = moved[np.argsort(-part[moved], kind="stable")]
    rows = zip(moved.tolist(), (spans[moved] + 1).tolist(), part[moved].tolist(), strict=True)
    keys = instance.task_keys
    moves = tuple(Move(*keys[task], (a, b), (c, d), share) for task, (a, b, c, d), share in rows)
    return moves, tuple((part * arrays.work.mean(axis=1))[moved].tolist())
