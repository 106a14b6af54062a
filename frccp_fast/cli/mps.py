"""`frccp mps`."""

import click

from frccp_fast.cli import console, options, outputs, schedules
from frccp_fast.cli.outputs import kinds


@click.command("mps")
@options.instance_path
@click.argument("target", type=options.PATH)
@options.objective
@options.beta
@options.deadline
@schedules.flags
@outputs.overwrite
def command(
    instance_path: str, target: str, objective: str, beta: float, deadline: int | str | None
) -> None:
    """Write the exact model for another solver.

    TARGET is an .mps file. The objective is one of the two costs, or a weighted sum of them.
    """
    from frccp_fast import write_mps

    outputs.check(target, kinds.MODEL, [instance_path])
    write_mps(
        schedules.read_instance(instance_path, deadline), target, objective=objective, beta=beta
    )
    console.note(f"Wrote {target}.")
