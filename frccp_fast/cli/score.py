"""`frccp score`."""

import click

from frccp_fast.cli import console, options, schedules
from frccp_fast.cli.watching import watching


@click.command("score")
@options.instance_path
@options.plan_path
@options.beta
@options.deadline
@schedules.flags
@options.as_json
def command(
    instance_path: str, plan_path: str, beta: float, deadline: int | str | None, as_json: bool
) -> None:
    """Score a plan. An infeasible plan is refused."""
    with watching():
        from frccp_fast import score
        from frccp_fast.cli import documents, summary
        from frccp_fast.model.plan import recorded_run

        instance = schedules.read_instance(instance_path, deadline)
        plan = options.feasible_plan(plan_path, instance)
        scores = score(instance, plan, beta)
        own_beta = recorded_run(plan).get("beta", beta)
        source = click.get_current_context().get_parameter_source("beta")
        if own_beta != beta and source is click.core.ParameterSource.DEFAULT:
            console.note(f"The plan was made at beta {own_beta}; add --beta to score it at that.")
        if as_json:
            parts = documents.plan_document(instance, plan, beta)
            console.print_json({"scores": scores._asdict(), "beta": beta, **parts})
        else:
            details = summary.plan_summary(instance, plan, scores, beta)
            console.say(f"{summary.heading(instance)}\n\n{details}")
