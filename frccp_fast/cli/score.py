"""`frccp score`."""

import click

from frccp_fast.cli import console, options
from frccp_fast.cli.watching import watching


@click.command("score")
@options.instance_path
@options.plan_path
@options.beta
@options.deadline
@options.as_json
def command(
    instance_path: str, plan_path: str, beta: float, deadline: int | None, as_json: bool
) -> None:
    """Score a plan. An infeasible plan is refused."""
    with watching():
        from frccp_fast import read, score
        from frccp_fast.cli import summary

        instance = read(instance_path, deadline)
        plan = options.feasible_plan(plan_path, instance)
        scores = score(instance, plan, beta)
        if as_json:
            console.print_json({"scores": scores._asdict(), "beta": beta})
        else:
            details = summary.plan_summary(instance, plan, scores, beta)
            console.say(f"{summary.heading(instance)}\n\n{details}")
