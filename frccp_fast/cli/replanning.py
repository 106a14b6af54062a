"""The options with which `solve` and `quote` keep parts of an earlier plan."""

from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import options
from frccp_fast.support.errors import InputError

if TYPE_CHECKING:
    from frccp_fast import Instance

flags = options.together(
    click.option("--start", type=options.PATH, metavar="PLAN", help="Start from an earlier plan."),
    click.option(
        "--frozen-until", type=options.PERIOD, help="Keep the start plan up to this period."
    ),
    click.option(
        "--pin",
        "pins",
        multiple=True,
        metavar="PROJECT[/TASK]",
        help="Keep this as in the start plan. May be repeated.",
    ),
)

change_price = click.option(
    "--change-price",
    type=float,
    default=0.0,
    metavar="PRICE",
    help="A price for each hour that moves away from the earlier plan.",
)


def arguments(
    instance: "Instance", start: str | None, pins: tuple[str, ...], **others: Any
) -> dict[str, Any]:
    """The same, with --start and --pin as `solve` takes them."""
    from frccp_fast import read_plan

    if start is None and (pins or others["frozen_until"]):
        raise InputError("--frozen-until and --pin need the plan to keep; add --start PLAN")
    return {
        **others,
        "start": None if start is None else read_plan(start),
        "pinned": [_pin(instance, text) for text in pins],
    }


def _pin(instance: "Instance", text: str) -> str | tuple[str, str]:
    """Names may themselves hold a slash, so every place to split is tried."""
    projects = {project.name for project in instance.projects}
    if text in projects:
        return text
    splits = [(text[:k], text[k + 1 :]) for k, letter in enumerate(text) if letter == "/"]
    splits += [(project.strip(), task.strip()) for project, task in splits]
    matches = {*splits} & {*instance.task_keys}
    if len(matches) > 1:
        raise InputError(f"--pin {text!r} can mean {len(matches)} tasks; rename one")
    # Without a match, `solve` says which name is unknown.
    likeliest = [*matches, *(split for split in splits if split[0] in projects), *splits]
    return likeliest[0] if likeliest else text
