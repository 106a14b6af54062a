"""`frccp convert`."""

import click

from frccp_fast.cli import console, options
from frccp_fast.support.atomic import check_not_input


@click.command("convert")
@click.argument("source", type=options.PATH)
@click.argument("target", type=options.PATH)
@options.deadline
@click.option(
    "--fuzziness",
    type=float,
    help="Make crisp work fuzzy by up to this part of it. The paper's recipe is 0.1.",
)
@options.seed
def command(
    source: str, target: str, deadline: int | None, fuzziness: float | None, seed: int
) -> None:
    """Write an instance in another form.

    TARGET is a .json file, an .xlsx workbook, or a folder for CSV tables.
    """
    from frccp_fast import fuzzify, read, write
    from frccp_fast.files.instances import files_of

    # The source may hold what an instance does not: notes, formulas, other sheets, crisp work.
    for file in files_of(target):
        check_not_input(file, files_of(source))
    instance = read(source, deadline)
    if fuzziness is not None:
        instance = fuzzify(instance, fuzziness, seed=seed)
    write(instance, target)
    console.note(f"Wrote {target}.")
