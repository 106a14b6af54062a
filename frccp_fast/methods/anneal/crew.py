"""Threads that take chains in turn, each to work through one assignment.

There is no step at which all wait for the slowest, so a busy machine costs only the time it takes.
"""

import threading
from collections import deque
from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

from frccp_fast.kernels.threads import started_threads

Work = TypeVar("Work")

_PATIENCE = 0.01  # seconds that the caller's thread waits before it reports again


class Search(Protocol[Work]):
    stopped: bool

    def next_work(self, chain: int) -> Work | None:
        """Take in what the chain has done, and say what it does next. One thread at a time."""

    def do(self, chain: int, work: Work, must_stop: Callable[[], bool]) -> None: ...

    def report(self) -> None:
        """Called often, and only from the caller's thread. It may stop the search."""


class Crew(Generic[Work]):
    """With `in_order` chains take work in a fixed round, so threads cannot change the plan."""

    def __init__(self, search: Search[Work], chains: int, in_order: bool) -> None:
        self._search, self._in_order = search, in_order
        self._queue, self._busy = deque(range(chains)), set[int]()
        self._changed = threading.Condition()
        self._helpers = 0
        self._errors: list[BaseException] = []

    def run(self, threads: int) -> None:
        try:
            started_threads([self._help] * (threads - 1))
            self._serve(self._report)
        finally:
            self._end()
        if self._errors:
            raise self._errors[0]

    def _help(self) -> None:
        with self._changed:
            self._helpers += 1
        try:
            self._serve(lambda: self._search.stopped)
        except BaseException as error:
            self._errors.append(error)
            self._stop()
        finally:
            with self._changed:
                self._helpers -= 1
                self._changed.notify_all()

    def _end(self) -> None:
        """Not even Ctrl-C may leave a helper at work. One that starts after this finds none."""
        interrupted = False
        while True:
            try:
                self._stop()
                with self._changed:
                    self._changed.wait_for(lambda: not self._helpers)
                break
            except KeyboardInterrupt:
                interrupted = True
        if interrupted:
            raise KeyboardInterrupt

    def _stop(self) -> None:
        self._search.stopped = True
        with self._changed:
            self._changed.notify_all()

    def _report(self) -> bool:
        self._search.report()
        return self._search.stopped

    def _serve(self, must_stop: Callable[[], bool]) -> None:
        chain = None
        while self._queue and not must_stop():
            if (taken := self._take(chain)) is None:
                chain = None
            else:
                chain, work = taken
                self._search.do(chain, work, must_stop)

    def _take(self, finished: int | None) -> tuple[int, Work] | None:
        """A free chain with its next work. None after a wait, or if that chain has ended."""
        with self._changed:
            self._busy.discard(finished)
            free = [chain for chain in self._queue if chain not in self._busy]
            if self._search.stopped or not self._queue:
                return None
            if not free or (self._in_order and free[0] != self._queue[0]):
                self._changed.wait(_PATIENCE)
                return None
            chain = finished if finished is not None and not self._in_order else free[0]
            work = self._search.next_work(chain)
            self._queue.remove(chain)
            self._changed.notify_all()
            if work is None:
                return None
            self._queue.append(chain)
            self._busy.add(chain)
            return chain, work
