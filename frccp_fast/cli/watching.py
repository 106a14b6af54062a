"""What the user sees during a run, and what Ctrl-C does to it."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

import click

from frccp_fast.cli import console
from frccp_fast.cli.signals import (
    EXIT_INTERRUPTED,
    handling_stop_requests,
    interrupt,
    on_stop_request,
)

if TYPE_CHECKING:
    from frccp_fast.methods.monitor import Progress

_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 24
# A search that has made no move in less time than this has found nothing worth keeping.
_BARELY_STARTED_SECONDS = 0.25


class ProgressBar:
    """One line on standard error, drawn only on a terminal."""

    def __init__(self) -> None:
        self._visible = sys.stderr.isatty()
        self._drawn_at = 0.0
        self._width = 0

    def show(self, done: float, text: str) -> None:
        if self._visible and time.monotonic() - self._drawn_at >= _REDRAW_SECONDS:
            self._drawn_at = time.monotonic()
            self._draw(f"[{'#' * round(done * _BAR_WIDTH):-<{_BAR_WIDTH}}] {done:4.0%}  {text}")

    def clear(self) -> None:
        if self._width:
            self._draw("")

    def _draw(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        sys.stderr.write(f"\r{line:<{self._width}}\r")
        sys.stderr.flush()
        self._width = len(line)


class TerminalCallback:
    """A `callback` for `solve` that draws the progress, and makes Ctrl-C safe at any moment.

    A KeyboardInterrupt inside an import or the compiler comes late, is swallowed or turns into
    another error. So Ctrl-C ends the process outright while there is no plan to lose, and waits
    while the compiler or the last steps are working on one.
    """

    def __init__(self) -> None:
        self.interrupted = False
        self.bar = ProgressBar()
        self._thread = threading.current_thread()
        self._has_plan = self._finishing = self._announced = False
        self._compiling = 0
        on_stop_request(None)

    def __call__(self, progress: "Progress") -> bool:
        self._has_plan |= progress.moves > 0 or progress.seconds > _BARELY_STARTED_SECONDS
        self._finishing = progress.done >= 1
        on_stop_request(self._on_ctrl_c)
        self.bar.show(progress.done, f"{progress.seconds:.1f} s  best {progress.best:,.7g}")
        return self.interrupted

    def run(self, search: Callable[..., Any], *args: Any, **arguments: Any) -> Any:
        """What `solve`, `quote` or `pareto` returns; after Ctrl-C, what it had found by then."""
        from frccp_fast.methods.result import Interrupted

        try:
            found = search(*args, callback=self, **arguments)
        except Interrupted as interruption:
            found, self.interrupted = interruption.result, True
        self.finish()
        if self.interrupted and not found:
            raise KeyboardInterrupt
        return found

    def exit_if_interrupted(self) -> None:
        if self.interrupted:
            raise click.exceptions.Exit(EXIT_INTERRUPTED)

    def finish(self) -> None:
        """The search is over: let nothing keep its result from being written."""
        self._finishing = True
        on_stop_request(self._on_ctrl_c)
        self.bar.clear()

    def announce_compiling(self) -> None:
        if not self._announced:
            self._announced = True
            self.bar.clear()
            console.note("Compiling for this machine. This happens once, and takes a while.")

    def enter_compiler(self) -> None:
        if threading.current_thread() is self._thread:
            self._compiling += 1
            if not self._has_plan and not self._finishing:
                on_stop_request(None)

    def leave_compiler(self) -> None:
        if threading.current_thread() is self._thread:
            self._compiling -= 1

    def _on_ctrl_c(self) -> None:
        again, self.interrupted = self.interrupted, True
        if again or not (self._compiling or self._finishing):
            raise KeyboardInterrupt


@contextmanager
def watching() -> Iterator[TerminalCallback]:
    """Enter it before importing anything heavy."""
    with handling_stop_requests(), ExitStack() as stack:
        stack.callback(on_stop_request, interrupt)
        watch = TerminalCallback()
        stack.callback(watch.bar.clear)
        from frccp_fast.kernels.internals import COMPILER_LOCKED, COMPILING

        stack.enter_context(_on_numba(COMPILING, watch.announce_compiling, lambda: None))
        stack.enter_context(_on_numba(COMPILER_LOCKED, watch.enter_compiler, watch.leave_compiler))
        yield watch


def _on_numba(kind: str, start: Any, end: Any) -> Any:
    from frccp_fast.kernels.internals import event

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            start()

        def on_end(self, _: object) -> None:
            end()

    return event.install_listener(kind, Listener())
