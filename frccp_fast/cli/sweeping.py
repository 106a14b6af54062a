"""What `sweep` and `tune` share: where runs are made, and the progress of long work."""

import sys
import time

import click

from frccp_fast.cli import console
from frccp_fast.cli.watching import ProgressBar

_LOG_SECONDS = 30

workers = click.option("--workers", type=int, help="Local processes.  [default: one for each core]")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")


class LongProgress(ProgressBar):
    """A bar on a terminal; in a batch job's log, a line now and then."""

    def __init__(self) -> None:
        super().__init__()
        self._logged_at = time.monotonic()

    def update(self, done: float, text: str, seconds_left: float | None) -> None:
        if seconds_left is not None:
            text += f", {duration(seconds_left)} left"
        self.show(done, text)
        if not sys.stderr.isatty() and time.monotonic() - self._logged_at >= _LOG_SECONDS:
            self._logged_at = time.monotonic()
            console.note(text)


def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        return f"{hours:,} h {minutes} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"
