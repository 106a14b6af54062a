"""Scores of a `Plan`."""

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, Scores, checked_beta
from frccp_fast.scoring.encoding import score_slots


def score(instance: Instance, plan: Plan, beta: float = DEFAULT_BETA) -> Scores:
    return score_slots(instance.arrays, plan.to_slots(instance), checked_beta(beta))
