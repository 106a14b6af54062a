"""Windows as 0/1 indicators: task j has started by period t, or has finished by it."""

import numpy as np

from frccp_fast.methods.linear.formulation.program import Entries, Matrix, Program, matrix_of
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.model.arrays import Floats, Ints, offsets_of, positions, row_numbers

NEVER, ALWAYS = -1, -2


class _Steps:
    """For each task, indicators that are 0 before period `low` and 1 from period `high`."""

    def __init__(self, low: Ints, high: Ints, base: int) -> None:
        self.low, self.high = low, high
        offsets = offsets_of(high - low)
        self._origin = base + offsets[:-1] - low
        self.task, self.period = row_numbers(offsets), positions(low, offsets)
        self.numbers = base + np.arange(len(self.task))

    def at(self, task: Ints, period: Ints) -> Ints:
        """The indicators' numbers, or NEVER or ALWAYS where there is no choice."""
        number = np.where(period < self.low[task], NEVER, self._origin[task] + period)
        return np.where(period >= self.high[task], ALWAYS, number)


class Indicators:
    """Numbered with all `finished` first. Only `started` need be whole for a plan to be feasible.

    A task without predecessors starts at once, and one without successors ends at its deadline.
    """

    def __init__(self, precedences: Precedences) -> None:
        self.precedences = precedences
        arrays = precedences.arrays
        leads, follows = np.diff(arrays.successor_offsets), np.diff(arrays.predecessor_offsets)
        earliest_ends = np.where(leads, arrays.earliest + arrays.min_periods - 1, arrays.latest)
        latest_starts = np.where(follows, precedences.latest_starts, arrays.earliest)
        self.finished = _Steps(earliest_ends, arrays.latest, 0)
        self.started = _Steps(arrays.earliest, latest_starts, len(self.finished.task))
        self.task = np.append(self.finished.task, self.started.task)
        self.slot_task = row_numbers(arrays.slot_offsets)
        self.slot_period = positions(arrays.earliest, arrays.slot_offsets)

    def __len__(self) -> int:
        return len(self.task)

    def open_terms(self, rows: Ints, slots: Ints, factors: Floats) -> list[Entries]:
        """For each row, its factor if its slot lies in the task's window, and else 0."""
        task, period = self.slot_task[slots], self.slot_period[slots]
        return [
            (rows, self.started.at(task, period), factors),
            (rows, self.finished.at(task, period - 1), -factors),
        ]

    def of(self, windows: Windows) -> Floats:
        pairs = (self.finished, windows.last), (self.started, windows.first)
        return np.concatenate([steps.period >= when[steps.task] for steps, when in pairs]) * 1.0

    def starts(self, values: Floats) -> Ints:
        """The start of each task, from the values of all indicators."""
        started = self.started
        waiting = started.task[values[started.numbers] < 0.5]
        return started.low + np.bincount(waiting, minlength=len(started.low))

    def order_rows(self) -> Matrix:
        """Rows `a - b <= 0` that hold for just the feasible windows. Totally unimodular."""
        started, finished, links = self.started, self.finished, self.precedences
        length = links.arrays.min_periods[finished.task]
        offsets = offsets_of((started.high - started.low)[links.after])
        link, period = row_numbers(offsets), positions(started.low[links.after], offsets)
        implications = [
            (started.numbers, started.at(started.task, started.period + 1)),
            (finished.numbers, finished.at(finished.task, finished.period + 1)),
            (finished.numbers, started.at(finished.task, finished.period - length + 1)),
            (started.at(links.after[link], period), finished.at(links.before[link], period - 1)),
        ]
        cause, effect = np.hstack([np.array(pair) for pair in implications])
        cause, effect = cause[effect >= 0], effect[effect >= 0]
        rows = np.arange(len(cause))
        return matrix_of((len(rows), len(self)), (rows, cause, 1.0), (rows, effect, -1.0))

    def order_program(self) -> Program:
        rows = self.order_rows()
        limits = np.zeros(rows.shape[0])
        return Program(rows, np.zeros(len(self)), np.ones(len(self)), limits, limits > 0)
