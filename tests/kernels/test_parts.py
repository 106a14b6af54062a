"""The small parts that only compiled code can call."""

import numba
import numpy as np
import pytest

from frccp_fast.kernels.deltas import shift_delta, shift_workload
from frccp_fast.kernels.layout import aligned_zeros, chain_rows
from frccp_fast.kernels.randomness import random_below, random_unit, seeded_states
from frccp_fast.kernels.spans import borrow, borrow_row
from frccp_fast.kernels.vectors import total
from frccp_fast.model.scores import Objective
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, in_fours
from tests import builders, plain


@numba.njit
def shift(tasks, cells, workload, task, period, change):
    delta = total(shift_delta(tasks, cells, workload, task, period, change))
    shift_workload(tasks, workload, task, period, change)
    return delta


@numba.njit
def draws(state, count):
    return [(random_unit(state), random_below(state, 6)) for _ in range(count)]


@numba.njit
def copy_entry(rows, row, index, target):
    borrow(target)[0] = borrow_row(rows, row)[index]


@pytest.mark.parametrize("seed", range(15))
def test_old_value_plus_delta_is_the_new_value(seed):
    rng, instance = np.random.default_rng(seed), builders.random_instance(seed)
    objective = Objective(1.0, 0.5, 70.0, 9.0)
    tasks, cells = encode_tasks(instance.arrays), encode_cells(instance.arrays, 0.7, objective)
    fractions = builders.random_fractions(instance, seed)
    workload = in_fours(np.array(plain.workload(instance, fractions)))
    value = objective.value(plain.scores(instance, fractions, 0.7))
    for _ in range(10):
        task, period = (int(rng.integers(size)) for size in fractions.shape)
        change = rng.uniform(-fractions[task, period], 0.5)
        fractions[task, period] += change
        value += shift(tasks, cells, workload, task, period, change)
        assert value == pytest.approx(objective.value(plain.scores(instance, fractions, 0.7)))


def test_random_numbers_are_uniform_and_each_chains_own():
    states = seeded_states(3, 4)
    units, dice = np.array(draws(states[1], 12_000)).T
    assert np.histogram(units, 6, (0, 1))[0] == pytest.approx([2000] * 6, rel=0.08)
    assert np.bincount(dice.astype(int)) == pytest.approx([2000] * 6, rel=0.08)
    assert draws(seeded_states(3, 2)[1], 1)[0][0] == units[0] != draws(states[0], 1)[0][0]


def test_spans_reach_their_row_and_are_checked_on_request():
    rows, target = np.arange(6.0).reshape(2, 3), np.zeros(1)
    copy_entry(rows, 1, 2, target)
    assert target[0] == 5
    if numba.config.BOUNDSCHECK:
        with pytest.raises(IndexError):
            copy_entry(rows, 0, 3, target)


def test_rows_start_on_cache_lines():
    rows = chain_rows(3, 9, np.float64)
    assert {array.ctypes.data % 64 for array in (*rows, aligned_zeros(5, np.int32))} == {0}
