"""`frccp progress`."""

import click

from frccp_fast.cli import console, options, outputs, rounds, schedules
from frccp_fast.cli.outputs import kinds


@click.command("progress")
@options.instance_path
@options.plan_path
@rounds.now
@rounds.lead_times
@options.deadline
@schedules.flags
@click.option(
    "--out",
    type=options.PATH,
    metavar="SHEET",
    help="An .xlsx workbook, or a .csv file without the orders.  [default: progress-NOW.xlsx]",
)
@outputs.overwrite
def command(
    instance_path: str,
    plan_path: str,
    now: int | str,
    lead_times: str | None,
    deadline: int | str | None,
    out: str | None,
) -> None:
    """Fill in a progress sheet from the plan, to correct and give to replan."""
    from frccp_fast import read_plan, write_progress
    from frccp_fast.files.instances import files_of
    from frccp_fast.rounds.round import sheet_name
    from frccp_fast.rounds.standing import checked_now

    instance = rounds.read_instance(instance_path, deadline)
    out = out or sheet_name(instance, checked_now(instance, now))
    kind = kinds.TO_FILL_IN if out.lower().endswith(".csv") else kinds.PROGRESS_WORKBOOK
    outputs.check(out, kind, [plan_path, *files_of(instance_path)])
    write_progress(instance, read_plan(plan_path), now, out, lead_times=lead_times)
    console.note(f"Wrote {out}. Correct it, then give it to frccp replan as --progress.")
