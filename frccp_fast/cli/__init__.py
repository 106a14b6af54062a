"""The `frccp` command.

Each command is the `command` of the module of its name. Those modules import numpy, numba and
everything built on them only inside their functions, which keeps `--help` instant.
"""

import atexit
import gc
from importlib import import_module
from typing import Any

import click

from frccp_fast.cli import console
from frccp_fast.cli.signals import EXIT_INTERRUPTED, handling_stop_requests
from frccp_fast.support.errors import InputError
from frccp_fast.support.version import VERSION

COMMANDS = [
    "analyze",
    "check",
    "convert",
    "export",
    "generate",
    "merge",
    "mps",
    "pareto",
    "progress",
    "quote",
    "replan",
    "report",
    "score",
    "simulate",
    "solve",
    "sweep",
    "template",
    "tune",
]

EXIT_BAD_INPUT = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def main(self, *args: Any, **kwargs: Any) -> Any:
        console.escape_what_cannot_be_shown()
        # Collecting numba's objects on the way out would take a quarter of a short command's time.
        atexit.register(gc.freeze)
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with handling_stop_requests(), console.plain_warnings():
                return super().invoke(ctx)
        except InputError as error:
            console.note(f"Error: {error}")
            ctx.exit(EXIT_BAD_INPUT)
        except MemoryError:
            console.note(
                "Error: there is not enough memory; use fewer chains or a smaller instance"
            )
            ctx.exit(1)
        except ImportError as error:
            if error.name != "numba":
                raise
            console.note(f"Error: {error}")
            ctx.exit(1)
        except KeyboardInterrupt:
            console.note("Interrupted.")
            ctx.exit(EXIT_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="frccp")
def main() -> None:
    """Fuzzy rough-cut capacity planning."""
