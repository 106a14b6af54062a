"""From a method's outcome to the plan that is returned, scored afresh."""

import dataclasses
import hashlib
from typing import Any, NamedTuple

from frccp_fast.methods.job import Found
from frccp_fast.methods.replanning.changes import Changes
from frccp_fast.methods.replanning.restart import Restart
from frccp_fast.methods.settings import Settings
from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import Scores
from frccp_fast.scoring.encoding import score_slots
from frccp_fast.support.version import VERSION

# A gain within rounding is no reason to change a plan that people already work to.
_LEAST_GAIN = 1e-12


class Answer(NamedTuple):
    slots: Floats  # of the whole instance
    scores: Scores
    value: float
    changes: Changes | None = None


def answer_of(
    instance: Instance, settings: Settings, outcome: Found, restart: Restart | None
) -> Answer:
    """The method's plan, or the start if that is no worse."""
    if restart is None:
        return _scored(instance, settings, outcome.slots)
    found = _scored(instance, settings, restart.merged(outcome.slots))
    start = _scored(instance, settings, restart.whole_start())
    best = found if found.value < start.value - _LEAST_GAIN * abs(start.value) else start
    return best._replace(changes=restart.changes(best.slots))


def _scored(instance: Instance, settings: Settings, slots: Floats) -> Answer:
    scores = score_slots(instance.arrays, slots, settings.beta)
    return Answer(slots, scores, settings.objective.value(scores))


def recorded_plan(
    instance: Instance, answer: Answer, settings: Settings, start: Plan | None
) -> Plan:
    """The plan, with its scores and all that repeats the run."""
    run: dict[str, Any] = {"frccp_version": VERSION, **settings.to_dict()}
    if start is not None:
        run["start"] = {"fingerprint": _fingerprint(start), "scores": start.record.get("scores")}
    record = {"instance": instance.name, "scores": answer.scores._asdict(), "run": run}
    return dataclasses.replace(Plan.from_slots(instance, answer.slots), record=record)


def _fingerprint(plan: Plan) -> str:
    digest = hashlib.sha256()
    for array in (plan.first, plan.offsets, plan.values):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]
