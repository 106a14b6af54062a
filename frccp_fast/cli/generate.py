"""`frccp generate`."""

from typing import Any

import click

from frccp_fast.cli import console, options, outputs


@click.command("generate")
@click.option("--projects", type=int, help="Number of projects.  [default: 3]")
@click.option("--tasks", type=int, help="Tasks in each project.  [default: 20]")
@click.option("--resources", type=int, help="Number of resources.  [default: 10]")
@click.option("--slack", type=int, help="Periods beyond each critical path.  [default: 10]")
@click.option("--utilisation", type=float, help="Work over regular hours.  [default: 0.9]")
@click.option("--fuzziness", type=float, help="Spread of the work, 0 to 1.  [default: 0.1]")
@click.option("--links", type=float, help="Share of links with a type or lag.  [default: 0.0]")
@click.option("--milestones", type=int, help="Milestones in each project.  [default: 0]")
@click.option("--cross-links", type=int, help="Links between projects.  [default: 0]")
@click.option("--lateness-price", type=float, help="Sets due dates, if positive.  [default: 0.0]")
@click.option("--subcontracting", type=float, help="Limit, over regular hours.  [default: None]")
@options.seed
@click.option(
    "--out",
    type=options.PATH,
    metavar="INSTANCE",
    help="A .json file, an .xlsx workbook or a folder.  [default: print JSON]",
)
@outputs.overwrite
def command(out: str | None, **settings: Any) -> None:
    """Make a random instance."""
    from frccp_fast import generate, write
    from frccp_fast.files.instance_json import instance_to_dict
    from frccp_fast.support.json_layout import json_text

    if out is not None:
        outputs.check_instance(out)
    instance = generate(**{name: value for name, value in settings.items() if value is not None})
    if out is None:
        click.echo(json_text(instance_to_dict(instance)), nl=False)
    else:
        write(instance, out)
        console.note(f"Wrote {out}.")
