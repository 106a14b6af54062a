"""`frccp mps`."""

import click

from frccp_fast.cli import console, options, schedules


@click.command("mps")
@options.instance_path
@click.argument("target", type=options.PATH)
@options.objective
@options.beta
@options.deadline
@schedules.flags
def command(
    instance_path: str, target: str, objective: str, beta: float, deadline: int | str | None
) -> None:
    """Write the exact model for another solver.

    TARGET is an .mps file. The objective is one of the two costs, or a weighted sum of them.
    """
    from frccp_fast import write_mps

    write_mps(
        schedules.read_instance(instance_path, deadline), target, objective=objective, beta=beta
    )
    console.note(f"Wrote {target}.")
