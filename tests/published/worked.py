"""A single chain that tests set up by hand and move step by step."""

import math

import numpy as np
import pytest
from numba import njit

from frccp_fast import Instance, Plan, Project, Resource, Task
from frccp_fast.kernels.published import state
from frccp_fast.kernels.published.moves import Move, try_move
from frccp_fast.kernels.published.selection import schedule_move, window_task
from frccp_fast.kernels.published.state import Judge
from frccp_fast.kernels.spans import borrow, borrow_row
from frccp_fast.methods.published.start import new_chains
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, slot_workload
from tests import plain

PERIODS = 9


@njit
def _try(tasks, cells, chains, move, judge):
    return try_move(borrow(tasks), borrow(cells), borrow_row(chains, 0), move, judge)


@njit
def _choose(tasks, cells, chains, kind, guided):
    chain = borrow_row(chains, 0)
    if kind == state.SCHEDULE:
        move = schedule_move(borrow(tasks), borrow(cells), chain, guided)
        return move.task, move.period
    return window_task(borrow(tasks), chain, kind, guided), -1


def job(name, after="", min_duration=1, **dates):
    return Task(name, (60, 90, 120, 150), {"crew": 1}, min_duration, list(after), **dates)


def project_of(tasks):
    return Instance(PERIODS, [Resource("crew", 40, 10, costs=(1, 2, 3))], [Project("p", tasks)])


class Chain:
    """One chain, from each task's window as (start, the fractions of all its periods)."""

    def __init__(self, tasks, **windows):
        self.instance = project_of(tasks)
        self.names = [task.name for task in tasks]
        arrays = self.instance.arrays
        slots = np.zeros(arrays.slot_offsets[-1])
        placed = [windows[name] for name in self.names]
        for origin, (start, row) in zip(arrays.slot_origin, placed, strict=True):
            slots[origin + start : origin + start + len(row)] = row
        self.chains = new_chains(arrays, slots, neighbours=1, seed=0, count=1)
        self.chains.start[0, : len(tasks)] = [start for start, _ in placed]
        self.chains.end[0, : len(tasks)] = [start + len(row) - 1 for start, row in placed]
        self.chains.workload[0, : 4 * PERIODS] = slot_workload(arrays, slots).ravel()
        self.chains.loss[0] = plain.scores(self.instance, self.fractions()).cost
        self.tables = encode_tasks(arrays), encode_cells(arrays, 0.6)

    def fractions(self):
        slots = self.chains.slots[0, : self.instance.arrays.slot_offsets[-1]]
        return Plan.from_slots(self.instance, slots).fractions

    def move(self, kind, name, period=-1, others=False, temperature=math.inf, literal=False):
        move = Move(kind, self.names.index(name), period, others)
        verdict = _try(*self.tables, self.chains, move, Judge(temperature, literal))
        fractions = self.fractions()
        plain.assert_feasible(self.instance, fractions)
        assert self.chains.loss[0, 0] == pytest.approx(plain.scores(self.instance, fractions).cost)
        load = np.ravel(plain.workload(self.instance, fractions))
        assert self.chains.workload[0, : len(load)] == pytest.approx(load, abs=1e-9)
        return verdict

    def expect(self, **windows):
        for name, (start, row) in windows.items():
            j = self.names.index(name)
            assert (self.chains.start[0, j], self.chains.end[0, j]) == (start, start + len(row) - 1)
            assert self.fractions()[j, start : start + len(row)] == pytest.approx(row)

    def choices(self, kind, guided):
        drawn = {_choose(*self.tables, self.chains, kind, guided) for _ in range(300)}
        return {(self.names[task], period) for task, period in drawn if task >= 0}

    def chosen_tasks(self, kind, guided):
        return "".join(sorted(name for name, _ in self.choices(kind, guided)))
