"""Printing. Results go to standard output; notes, warnings and progress to standard error."""

import io
import json
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from frccp_fast.support.errors import InputWarning, LeftOut

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MOST_WARNINGS = 30

left_out: list[str] = []  # what the command's input has and its plan has not, for the summary


def say(text: str) -> None:
    click.echo(_inert(text))


def note(text: str) -> None:
    click.echo(_inert(text), err=True)


def print_json(document: dict[str, Any]) -> None:
    click.echo(json.dumps(document))


def escape_what_cannot_be_shown() -> None:
    """A name that the console's encoding lacks is escaped rather than fatal."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Show the first few input warnings as lines of their own, without Python's source lines."""
    count = 0
    left_out.clear()
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        nonlocal count
        if isinstance(message, LeftOut):
            left_out.append(message.args[1])
        if not issubclass(category, InputWarning):
            show_other(message, category, *place, **more)
        elif (count := count + 1) <= _MOST_WARNINGS:
            note(f"Warning: {message}")
        elif count == _MOST_WARNINGS + 1:
            note("Further warnings are not shown.")

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield


def _inert(text: str) -> str:
    """Users' names must not steer the terminal."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def scores_of(result: Any) -> dict[str, Any]:
    """What `--json` says of every result."""
    return {
        "scores": result.scores._asdict(),
        "lateness_cost": result.lateness_cost,
        "unmet_hours": result.unmet_hours,
    }
