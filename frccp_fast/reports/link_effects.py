"""Which links hold their successors back in a plan."""

from typing import NamedTuple

from frccp_fast.model.instance import Instance
from frccp_fast.model.links import LINK_TYPES
from frccp_fast.model.timing import Timing


class LinkEffect(NamedTuple):
    """`slack` is the periods by which the link would let `task` be earlier. At 0 it binds."""

    project: str
    task: str
    predecessor_project: str
    predecessor: str
    type: str
    lag: int
    slack: int


def list_link_effects(instance: Instance, timing: Timing) -> tuple[LinkEffect, ...]:
    links, key = instance.arrays.links, instance.graph.key
    columns = links.after, links.before, links.type, links.lag, timing.slack
    return tuple(
        LinkEffect(*key(after), *key(before), LINK_TYPES[kind], lag, slack)
        for after, before, kind, lag, slack in zip(*(c.tolist() for c in columns), strict=True)
    )
