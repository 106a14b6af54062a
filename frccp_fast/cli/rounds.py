"""What `replan` and `progress` share."""

from typing import TYPE_CHECKING

import click

from frccp_fast.cli import options, schedules

if TYPE_CHECKING:
    from frccp_fast import Instance

now = click.option(
    "--now",
    required=True,
    type=options.PERIOD,
    help="The first period that is still to be planned.",
)
lead_times = click.option(
    "--lead-times",
    help="Periods of notice for overtime, hiring and subcontracting, as in 1,2,4.  "
    "[default: the last round's, or none]",
)


def read_instance(path: str, deadline: int | str | None) -> "Instance":
    """Progress decides whether its deadlines can hold."""
    from frccp_fast.model.dates import deadlines_unchecked

    with deadlines_unchecked():
        return schedules.read_instance(path, deadline)
