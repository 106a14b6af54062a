"""Windows as 0/1 indicators: an opening has started by period t, or a closing has finished."""

import numpy as np

from frccp_fast.methods.linear.formulation.program import Entries, Matrix, Program, matrix_of
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.model.arrays import Floats, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.marks import Arcs

NEVER, ALWAYS = -1, -2


class _Steps:
    """For each mark, indicators that are 0 before period `low` and 1 from period `high`."""

    def __init__(self, low: Ints, high: Ints, base: int) -> None:
        self.low, self.high = low, high
        offsets = offsets_of(high - low)
        self._origin = base + offsets[:-1] - low
        self.mark, self.period = row_numbers(offsets), positions(low, offsets)
        self.numbers = base + np.arange(len(self.mark))

    def at(self, mark: Ints, period: Ints) -> Ints:
        """The indicators' numbers, or NEVER or ALWAYS where there is no choice."""
        number = np.where(period < self.low[mark], NEVER, self._origin[mark] + period)
        return np.where(period >= self.high[mark], ALWAYS, number)


class Indicators:
    """Numbered with all `finished` first. Only `started` need be whole for a plan to be feasible.

    An opening that no link enters is at once, and a closing that none leaves is at its deadline.
    """

    def __init__(self, precedences: Precedences) -> None:
        self.precedences = precedences
        arrays, links = precedences.arrays, precedences.links
        (first_low, last_low), (first_high, last_high) = precedences.earliest, precedences.latest
        leads = np.bincount(links.before, minlength=len(last_low))
        follows = np.bincount(links.after, minlength=len(first_low))
        self.finished = _Steps(np.where(leads, last_low, last_high), last_high, 0)
        latest_starts = np.where(follows, first_high, first_low)
        self.started = _Steps(first_low, latest_starts, len(self.finished.mark))
        self.node = np.append(
            precedences.closings.node[self.finished.mark],
            precedences.openings.node[self.started.mark],
        )
        self.slot_task = row_numbers(arrays.slot_offsets)
        self.slot_period = positions(arrays.earliest, arrays.slot_offsets)

    def __len__(self) -> int:
        return len(self.node)

    def open_terms(self, rows: Ints, slots: Ints, factors: Floats) -> list[Entries]:
        """For each row, its factor if its slot lies in the task's window, and else 0."""
        task, period = self.slot_task[slots], self.slot_period[slots]
        return [
            (rows, self.started.at(task, period), factors),
            (rows, self.finished.at(task, period - 1), -factors),
        ]

    def of(self, windows: Windows) -> Floats:
        pairs = (self.finished, windows.last), (self.started, windows.first)
        return np.concatenate([steps.period >= when[steps.mark] for steps, when in pairs]) * 1.0

    def starts(self, values: Floats) -> Ints:
        """The period of each opening, from the values of all indicators."""
        started = self.started
        waiting = started.mark[values[started.numbers] < 0.5]
        return started.low + np.bincount(waiting, minlength=len(started.low))

    def order_rows(self) -> Matrix:
        """Rows `a - b <= 0` that hold for just the feasible windows. Totally unimodular."""
        started, finished = self.started, self.finished
        implications = [
            (started.numbers, started.at(started.mark, started.period + 1)),
            (finished.numbers, finished.at(finished.mark, finished.period + 1)),
            _implied(self.precedences.spans, started, finished),
            _implied(self.precedences.links, finished, started),
        ]
        cause, effect = np.hstack([np.array(pair) for pair in implications])
        cause, effect = cause[effect >= 0], effect[effect >= 0]
        rows = np.arange(len(cause))
        return matrix_of((len(rows), len(self)), (rows, cause, 1.0), (rows, effect, -1.0))

    def order_program(self) -> Program:
        rows = self.order_rows()
        limits = np.zeros(rows.shape[0])
        return Program(rows, np.zeros(len(self)), np.ones(len(self)), limits, limits > 0)


def _implied(arcs: Arcs, before: _Steps, after: _Steps) -> tuple[Ints, Ints]:
    """Each indicator at an arc's end, and the one at its beginning that it needs."""
    offsets = offsets_of((after.high - after.low)[arcs.after])
    arc, period = row_numbers(offsets), positions(after.low[arcs.after], offsets)
    return after.at(arcs.after[arc], period), before.at(
        arcs.before[arc], period - arcs.distance[arc]
    )
