"""Requests to stop. A scheduler's SIGTERM, and Ctrl-Break on Windows, count as Ctrl-C.

Only commands handle them: the Python interface leaves signals to its host.
"""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

EXIT_INTERRUPTED = 130

_LIKE_CTRL_C = [getattr(signal, name) for name in ("SIGTERM", "SIGBREAK") if hasattr(signal, name)]
# `timeout` and job scripts send it to the process and again to its group. That is one request.
_ECHO_SECONDS = 2.0


class _Requests:
    def __init__(self) -> None:
        self.handles_ctrl_c = False
        self.action: Callable[[], None] | None = interrupt
        self._terminated_at = -math.inf

    def on_signal(self, number: int, _: Any) -> None:
        if number != signal.SIGINT:
            if time.monotonic() - self._terminated_at < _ECHO_SECONDS:
                return
            self._terminated_at = time.monotonic()
        if self.action is None:
            os._exit(EXIT_INTERRUPTED)  # A container's first process has no default action.
        self.action()


_requests: _Requests | None = None


def interrupt() -> None:
    raise KeyboardInterrupt


@contextmanager
def handling_stop_requests() -> Iterator[None]:
    """Inside, each raises KeyboardInterrupt. A signal that is ignored or taken stays so."""
    global _requests
    if _requests or not _is_main_thread():
        yield
        return
    with ExitStack() as stack:
        requests = _Requests()
        usual = {signal.SIGINT: signal.default_int_handler} | dict.fromkeys(
            _LIKE_CTRL_C, signal.SIG_DFL
        )
        for number, handler in usual.items():
            if signal.getsignal(number) is handler:
                stack.callback(signal.signal, number, signal.signal(number, requests.on_signal))
                requests.handles_ctrl_c |= number == signal.SIGINT
        _requests = requests
        try:
            yield
        finally:
            _requests = None


def on_stop_request(action: Callable[[], None] | None) -> None:
    """What a request does from now on. None ends the process outright."""
    if _requests and _is_main_thread() and _requests.action != action:
        _requests.action = action
        if _requests.handles_ctrl_c:
            signal.signal(signal.SIGINT, _requests.on_signal if action else signal.SIG_DFL)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
