"""The `milp` method."""

from frccp_fast.methods.job import Job, Outcome
from frccp_fast.methods.linear.exact import branch_and_cut
from frccp_fast.methods.linear.relaxations import prove_roughly
from frccp_fast.methods.linear.warm_start import ExactParams, first_plan, warm_up
from frccp_fast.methods.linear.watch import Watch
from frccp_fast.methods.registry import Method


def _search(watch: Watch) -> None:
    warm_up(watch)
    prove_roughly(watch)  # On a large model HiGHS takes long to give any bound of its own.
    branch_and_cut(watch)


def _run(job: Job) -> Outcome:
    return Watch(job, first_plan(job)).run(_search)


MILP = Method(_run, ExactParams, costs_only=True)
