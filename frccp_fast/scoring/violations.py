"""A broken rule, in words."""

from collections.abc import Sequence
from dataclasses import dataclass

from frccp_fast.kernels.scoring.rules import NONE, RULES
from frccp_fast.kernels.scoring.tables import Rules
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import task_label

_WORDS = {
    "finite": "has a fraction in period {period} that is not a finite number",
    "negative": "has a negative fraction in period {period}",
    "min_duration": "does more in period {period} than the {most:.6g} its minimum duration allows",
    "sum": "has fractions that do not sum to 1",
    "release": "starts in period {period}, before its release in period {release}",
    "deadline": "ends in period {period}, after its deadline in period {deadline}",
    "precedence": "starts in period {period}, before its predecessor {predecessor!r} has ended",
}


@dataclass(frozen=True)
class Violation:
    """Why a plan is infeasible."""

    rule: str
    task: int  # along the task axis
    message: str

    def __str__(self) -> str:
        return self.message


def violation_of(instance: Instance, rules: Rules, fault: Sequence[int]) -> Violation | None:
    """From a kernel's rule, task, period and predecessor."""
    rule, task, period, predecessor = fault
    if rule == NONE:
        return None
    words = _WORDS[RULES[rule]].format(
        period=period + 1,
        most=rules.max_fraction[task],
        release=rules.release[task] + 1,
        deadline=rules.deadline[task] + 1,
        predecessor=instance.task_keys[predecessor][1],
    )
    return Violation(RULES[rule], task, f"{task_label(instance.task_keys[task])} {words}")
