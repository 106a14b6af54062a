"""The options for reading a schedule, for every command that takes an instance."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import options

if TYPE_CHECKING:
    from frccp_fast.model.instance import Instance


def _kept(name: str, **settings: Any) -> options.Command:
    def keep(context: click.Context, option: click.Parameter, value: str | None) -> None:
        context.meta.setdefault(__name__, {})[option.name] = value

    return click.option(name, expose_value=False, callback=keep, **settings)


flags = options.together(
    _kept("--unit", metavar="day|week|month", help="A schedule's periods.  [default: day]"),
    _kept(
        "--uncertainty",
        metavar="FACTORS",
        help="Least, likely and most work, as factors on a schedule's hours.  [default: 0.9,1,1.3]",
    ),
    _kept("--encoding", metavar="NAME", help="The code page of an .xer file, such as cp1256."),
)


def given() -> dict[str, Any]:
    return click.get_current_context().meta[__name__]


def read_instance(path: str, deadline: Any) -> "Instance":
    from frccp_fast import read

    return read(path, deadline, **given())
