"""`frccp export`"""

import click

from frccp_fast.cli import console, options, outputs
from frccp_fast.cli.outputs import kinds


@click.command()
@click.argument("store", metavar="RUNS.db", type=options.PATH)
@click.argument("target", metavar="RUNS.csv|RUNS.parquet", type=options.PATH)
@click.option("--latest", is_flag=True, help="Only the study that was last swept into the store.")
@click.option(
    "--plans",
    type=options.PATH,
    metavar="FOLDER",
    help="Also write each kept plan, as RUN.json, and the instance that it is for.",
)
@outputs.overwrite
def command(store: str, target: str, latest: bool, plans: str | None) -> None:
    """Write a store's runs as CSV or Parquet, one row a run. A sweep may still be adding to it."""
    from frccp_fast import read_runs
    from frccp_fast.reports.wording import count

    runs = read_runs(store, latest=latest)
    is_parquet = target.lower().endswith((".parquet", ".pq"))
    outputs.check(target, kinds.RUNS_PARQUET if is_parquet else kinds.RUNS_CSV, [store])
    if plans is not None:
        written = count(runs.write_plans(plans, overwrite=outputs.may_overwrite()), "plan")
        console.note(f"Wrote {written} to {plans}; each names its instance_file there")
    write = runs.write_parquet if is_parquet else runs.write_csv
    console.note(f"Wrote {count(write(target), 'row')} to {target}")
