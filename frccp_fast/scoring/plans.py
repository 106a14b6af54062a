"""Scores of a `Plan`."""

from frccp_fast.model.arrays import Floats
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, Scores, checked_beta
from frccp_fast.scoring.encoding import score_slots


def score(instance: Instance, plan: Plan, beta: float = DEFAULT_BETA) -> Scores:
    """The four scores. An infeasible plan raises an `InputError` that names the broken rule."""
    slots = checked_slots(instance, plan)
    return score_slots(instance.arrays, slots, checked_beta(beta))


def checked_slots(instance: Instance, plan: Plan) -> Floats:
    return check_plan(instance, plan).to_slots(instance)
