"""`frccp export`"""

import click

from frccp_fast.cli import console, options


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
@click.option("--overwrite", is_flag=True, help="Replace other plans of the same names there.")
def command(store: str, target: str, latest: bool, plans: str | None, overwrite: bool) -> None:
    """Write a store's runs as CSV or Parquet, one row a run. A sweep may still be adding to it."""
    from frccp_fast import read_runs
    from frccp_fast.reports.wording import count

    runs = read_runs(store, latest=latest)
    if plans is not None:
        written = count(runs.write_plans(plans, overwrite=overwrite), "plan")
        console.note(f"Wrote {written} to {plans}; each names its instance_file there")
    write = runs.write_parquet if target.lower().endswith((".parquet", ".pq")) else runs.write_csv
    console.note(f"Wrote {count(write(target), 'row')} to {target}")
