"""The neighbours of a set of windows: one task starts a period sooner, or ends a period later."""

from typing import NamedTuple

import numpy as np

from frccp_fast.methods.linear.formulation.windows import Precedences, Windows, lists_of
from frccp_fast.model.arrays import Floats, row_numbers

SOONER, LATER = -1, 1


class Neighbour(NamedTuple):
    promise: float  # by LP duality it saves at most this, before windows grow into freed periods
    task: int
    direction: int
    pushed: dict[int, tuple[int, int]]  # the new window of each task that changes


class Neighbourhood:
    def __init__(self, precedences: Precedences) -> None:
        self._precedences = precedences
        arrays = self._arrays = precedences.arrays
        self._lengths = arrays.min_periods.tolist()
        self._next = {
            SOONER: lists_of(arrays.predecessor_offsets, arrays.predecessors),
            LATER: lists_of(arrays.successor_offsets, arrays.successors),
        }

    def promising(self, windows: Windows, reduced_costs: Floats, least: float) -> list[Neighbour]:
        """The neighbours that may save more than `least`, given the duals of these windows."""
        arrays = self._arrays
        worth = (
            np.maximum(-reduced_costs, 0) * arrays.max_fraction[row_numbers(arrays.slot_offsets)]
        )
        running = np.append(0.0, np.cumsum(worth))
        origin = arrays.slot_origin.tolist()
        spans = list(zip(windows.first.tolist(), windows.last.tolist(), strict=True))

        def held(task: int, span: tuple[int, int]) -> float:
            return running[origin[task] + span[1] + 1] - running[origin[task] + span[0]]

        found = []
        for direction, period in ((SOONER, windows.first - 1), (LATER, windows.last + 1)):
            tasks = np.flatnonzero((period >= arrays.earliest) & (period <= arrays.latest))
            for task in tasks[worth[(arrays.slot_origin + period)[tasks]] > least].tolist():
                pushed = self._pushed(spans, task, direction)
                promise = sum(held(j, span) - held(j, spans[j]) for j, span in pushed.items())
                if promise > least:
                    found.append(Neighbour(promise, task, direction, pushed))
        return found

    def _pushed(
        self, spans: list[tuple[int, int]], task: int, direction: int
    ) -> dict[int, tuple[int, int]]:
        """Whoever holds the period gives it up, and moves along if it has none to spare."""
        first, last = spans[task]
        changed = {task: (first - 1, last) if direction == SOONER else (first, last + 1)}
        grown = [task]
        for pusher in grown:
            for other in self._next[direction][pusher]:
                first, last = changed.get(other, spans[other])
                spare = last - first + 1 > self._lengths[other]
                if direction == SOONER and last >= changed[pusher][0]:
                    changed[other] = (first if spare else first - 1, last - 1)
                elif direction == LATER and first <= changed[pusher][1]:
                    changed[other] = (first + 1, last if spare else last + 1)
                else:
                    continue
                if not spare:
                    grown.append(other)
        return changed

    def windows_of(self, windows: Windows, neighbour: Neighbour) -> Windows:
        """The neighbour's windows, grown into any period that the move set free."""
        first = windows.first.copy()
        for task, span in neighbour.pushed.items():
            first[task] = span[0]
        last = self._precedences.last_free(first)
        return Windows(self._precedences.first_free(last), last)
