"""`frccp template`."""

import click

from frccp_fast.cli import console, options, outputs
from frccp_fast.cli.outputs import kinds
from frccp_fast.support.atomic import checked_path
from frccp_fast.support.errors import InputError


@click.command("template")
@click.argument("path", type=options.PATH, default="portfolio.xlsx")
@outputs.overwrite
def command(path: str) -> None:
    """Write a filled-in workbook to start from.

    PATH is an .xlsx file, by default portfolio.xlsx. Its first sheet explains the others.
    """
    from frccp_fast.files.tables.template import write_template

    if checked_path(path).suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the template is a workbook; give a name that ends in .xlsx")
    outputs.check(path, kinds.TO_FILL_IN)
    write_template(path)
    console.note(f"Wrote {path}. Fill it in, then run: frccp check {path}")
