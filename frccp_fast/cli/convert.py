"""`frccp convert`."""

from typing import TYPE_CHECKING

import click

from frccp_fast.cli import console, options, outputs, schedules
from frccp_fast.support.atomic import checked_path, is_standard_output
from frccp_fast.support.errors import InputError, blamed_on

if TYPE_CHECKING:
    from frccp_fast import Conversion, Instance


@click.command("convert")
@click.argument("source", type=options.PATH)
@click.argument("target", type=options.PATH)
@options.deadline
@schedules.flags
@click.option(
    "--fuzziness",
    type=float,
    help="Make crisp work fuzzy by up to this part of it. The paper's recipe is 0.1.",
)
@options.seed
@outputs.overwrite
def command(
    source: str, target: str, deadline: int | str | None, fuzziness: float | None, seed: int
) -> None:
    """Write an instance in another form.

    SOURCE may also be a schedule: a Primavera .xer file or Project XML.
    TARGET is a .json file, an .xlsx workbook, or a folder for CSV tables.
    """
    from frccp_fast import fuzzify, write
    from frccp_fast.files.instances import files_of

    # The source may hold what an instance does not: notes, formulas, other sheets, crisp work.
    outputs.check_instance(target, files_of(source))
    instance, conversion = _read(source, deadline, crisp=fuzziness is not None)
    if fuzziness is not None:
        instance = fuzzify(instance, fuzziness, seed=seed)
    write(instance, target, assumptions=conversion.table() if conversion else None)
    if conversion:
        (console.note if is_standard_output(target) else console.say)(str(conversion))
    console.note(f"Wrote {target}.")


def _read(
    source: str, deadline: int | str | None, crisp: bool
) -> tuple["Instance", "Conversion | None"]:
    """The instance and, for a schedule, how it was converted."""
    from frccp_fast.files.schedules import is_schedule
    from frccp_fast.model.changes import with_deadline

    if not is_schedule(checked_path(source)):
        return schedules.read_instance(source, deadline), None
    from frccp_fast import read_schedule

    given = schedules.given()
    if crisp:
        if given["uncertainty"] is not None:
            raise InputError("give either --fuzziness or --uncertainty")
        given["uncertainty"] = 1
    conversion = read_schedule(source, **given)
    instance = conversion.instance
    with blamed_on(source):
        return instance if deadline is None else with_deadline(instance, deadline), conversion
