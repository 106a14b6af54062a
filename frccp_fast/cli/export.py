"""`frccp export`"""

import click

from frccp_fast.cli import console, options


@click.command()
@click.argument("store", metavar="RUNS.db", type=options.PATH)
@click.argument("target", metavar="RUNS.csv", type=options.PATH)
@click.option("--latest", is_flag=True, help="Only the study that was last swept into the store.")
@click.option(
    "--plans", type=options.PATH, metavar="FOLDER", help="Also write each kept plan, as RUN.json."
)
def command(store: str, target: str, latest: bool, plans: str | None) -> None:
    """Write a store's runs as CSV, one row a run. A sweep may still be adding to it."""
    from frccp_fast import read_runs
    from frccp_fast.reports.wording import count

    runs = read_runs(store, latest=latest)
    if plans is not None:
        console.note(f"Wrote {count(runs.write_plans(plans), 'plan')} to {plans}")
    console.note(f"Wrote {count(runs.write_csv(target), 'row')} to {target}")
