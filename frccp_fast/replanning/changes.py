"""How a new plan differs from the one that it started from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.calendar import Calendar
from frccp_fast.model.instance import Instance
from frccp_fast.replanning.matching import NO_PERIOD, TaskKey, Work

_MOST_LISTED = 10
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

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.repaired or self.moved)

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "moved": [move._asdict() for move in self.moved]}

    def __repr__(self) -> str:
        return f"<Changes: {self._counts() or 'none'}>"

    def __str__(self) -> str:
        return self.text(None)

    def text(self, calendar: Calendar | None) -> str:
        if not self:
            return "Nothing changed against the start plan."
        lines = [f"Tasks changed against the start plan: {self._counts()}."]
        for kind, tasks in vars(self).items():
            shown = [
                t.text(calendar) if kind == "moved" else " / ".join(t) for t in tasks[:_MOST_LISTED]
            ]
            if len(tasks) > len(shown):
                shown.append(f"and {len(tasks) - len(shown):,} more")
            lines += [f"  {kind:<9}{text}" for text in shown]
        return "\n".join(lines)

    def _counts(self) -> str:
        return ", ".join(f"{len(tasks):,} {kind}" for kind, tasks in vars(self).items() if tasks)


def moves_between(instance: Instance, old: Work, slots: Floats) -> Sequence[Move]:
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
    return [Move(*keys[task], (a, b), (c, d), share) for task, (a, b, c, d), share in rows]
