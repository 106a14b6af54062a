"""The finishing touch for a plan that came from anywhere."""

from typing import Any, Unpack

from numpy.typing import ArrayLike

from frccp_fast.methods.options import SearchOptions, with_options
from frccp_fast.methods.result import Result
from frccp_fast.methods.solve import solve
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, ObjectiveLike
from frccp_fast.support import values

_MOST_LPS = 30


@with_options
def polish(
    instance: Instance,
    plan: Plan | ArrayLike,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
    **options: Unpack[SearchOptions],
) -> Result:
    """Spread a plan's work at the least cost, by exact LPs around it. It never gets worse.

    `plan` is a feasible `Plan`, or its (tasks, periods) fractions. The objective is one of the two
    costs, or a weighted sum of them. A move is one LP; without a budget there are at most 30.
    """
    start: Any = plan
    if values.is_list(plan):
        start = Plan.from_fractions(instance, start)
    if options["time_limit"] is None and options["moves"] is None:
        options["moves"] = _MOST_LPS
    return solve(instance, objective, beta, "polish", start=check_plan(instance, start), **options)
