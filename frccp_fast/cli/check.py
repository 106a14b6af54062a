"""`frccp check`."""

import click

from frccp_fast.cli import console, options, schedules


@click.command("check")
@options.instance_path
@click.argument("plan_path", metavar="[PLAN]", type=options.PATH, required=False)
@options.deadline
@schedules.flags
@options.as_json
def command(
    instance_path: str, plan_path: str | None, deadline: int | str | None, as_json: bool
) -> None:
    """Check an instance, and a plan if one is given.

    Exits with 2 and names the cause if the instance is invalid or the plan infeasible.
    """
    from frccp_fast.cli import documents, summary

    instance = schedules.read_instance(instance_path, deadline)
    if plan_path is not None:
        options.feasible_plan(plan_path, instance)
    if as_json:
        verdicts = {"valid": True, "feasible": None if plan_path is None else True}
        console.print_json(documents.instance_document(instance) | verdicts)
        return
    verdict = "The instance is valid" + ("." if plan_path is None else " and the plan is feasible.")
    console.say(f"{summary.heading(instance)}\n\n{summary.instance_summary(instance)}\n\n{verdict}")
