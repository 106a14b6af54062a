"""The `milp` method."""

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.branch_and_cut import branch_and_cut
from frccp_fast.methods.linear.steps.relaxations import prove_roughly
from frccp_fast.methods.linear.steps.warm_start import ExactParams, first_plan, warm_up
from frccp_fast.methods.registry import Method
from frccp_fast.model.features import ALL_FEATURES


def _search(state: SearchState) -> None:
    warm_up(state)
    prove_roughly(state)  # On a large model HiGHS takes long to give any bound of its own.
    branch_and_cut(state)


def _run(job: Job) -> Found:
    return SearchState(job, first_plan(job)).run(_search)


MILP = Method(_run, ExactParams, costs_only=True, features=ALL_FEATURES)
