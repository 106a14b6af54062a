"""A broken rule, in words."""

from collections.abc import Sequence
from dataclasses import dataclass

from frccp_fast.kernels.scoring.rules import MILESTONE, NONE, PRECEDENCE, RULES
from frccp_fast.model.instance import Instance
from frccp_fast.model.links import LINK_TYPES, link_text

_WORDS = {
    "finite": "has a fraction in {period} that is not a finite number",
    "negative": "has a negative fraction in {period}",
    "min_duration": "does more in {period} than the {most:.6g} its minimum duration allows",
    "sum": "has fractions that do not sum to 1",
    "release": "starts in {period}, before its release in {release}",
    "deadline": "ends in {period}, after its deadline in {deadline}",
    "milestone": "holds up the milestone {other} until {period}, after its deadline in {deadline}",
}


@dataclass(frozen=True)
class Violation:
    """Why a plan is infeasible."""

    rule: str
    task: int  # along the task axis
    message: str

    def __str__(self) -> str:
        return self.message


def violation_of(instance: Instance, fault: Sequence[int]) -> Violation | None:
    """From a kernel's rule, task, period, and link or milestone."""
    rule, task, period, other = fault
    if rule == NONE:
        return None
    graph, text = instance.graph, instance.period_text
    if rule == PRECEDENCE:
        words = _link_words(instance, other, text(period + 1))
    else:
        node = other if rule == MILESTONE else task
        words = _WORDS[RULES[rule]].format(
            period=text(period + 1),
            most=1 / instance.arrays.min_duration[task],
            release=text(graph.release[node] + 1),
            deadline=text(graph.deadline[node]),
            other=graph.name(node, task),
        )
    return Violation(RULES[rule], task, f"{graph.label(task)} {words}")


def _link_words(instance: Instance, link: int, period: str) -> str:
    links = instance.arrays.links
    name = instance.graph.name(links.before[link], links.after[link])
    kind = link_text(LINK_TYPES[links.type[link]], links.lag[link])
    if kind == "FS":
        return f"starts in {period}, before its predecessor {name} has ended"
    starts = "begins its last steps" if links.part_free[link] else "starts"
    return f"{starts} in {period}, before its link {kind} from {name} allows"
