"""Each published move, and each guided choice, on a small worked case. Periods count from 0."""

import pytest

from frccp_fast import Plan
from frccp_fast.kernels.published import state
from frccp_fast.kernels.published.state import ACCEPTED, IMPOSSIBLE, REJECTED
from frccp_fast.methods.published.start import uniform_start, window_ends
from tests.published.worked import Chain, job, project_of


def test_step_1_spreads_each_task_up_to_its_first_successor():
    instance = project_of([job("a"), job("b", min_duration=3), job("c", "ab", deadline=7)])
    arrays = instance.arrays
    assert window_ends(arrays, arrays.earliest).tolist() == [2, 2, 6]
    first, then = [1 / 3] * 3 + [0] * 6, [0] * 3 + [1 / 4] * 4 + [0] * 2
    assert Plan.from_slots(instance, uniform_start(arrays)).fractions.tolist() == [
        first,
        first,
        then,
    ]


@pytest.mark.parametrize("literal", [False, True])
def test_the_schedule_move_spreads_one_period_over_the_others(literal):
    chain = Chain([job("a")], a=(1, [0.1, 0.6, 0.3, 0]))
    assert chain.move(state.SCHEDULE, "a", period=2, literal=literal) == ACCEPTED
    chain.expect(a=(1, [0.3, 0, 0.5, 0.2]))


def test_a_spread_stops_at_the_bound_or_taken_literally_is_not_made():
    chain = Chain([job("a", min_duration=2)], a=(0, [0.45, 0.45, 0.1, 0]))
    assert chain.move(state.SCHEDULE, "a", period=0, literal=True) == IMPOSSIBLE
    assert chain.move(state.SCHEDULE, "a", period=0) == ACCEPTED
    chain.expect(a=(0, [0, 0.5, 0.3, 0.2]))


def test_a_later_start_lets_only_unbarred_predecessors_end_later():
    tasks = [job("a"), job("b"), job("c", "abe"), job("d", "b"), job("e", deadline=2)]
    halves = (0, [0.5, 0.5])
    chain = Chain(tasks, a=halves, b=halves, e=halves, c=(2, [0.4, 0.5, 0.1]), d=(2, [1]))
    assert chain.move(state.LATER_START, "c") == ACCEPTED
    chain.expect(c=(3, [0.7, 0.3]), a=(0, [0.5, 0.5, 0]), b=halves, e=halves, d=(2, [1]))


def test_an_earlier_end_lets_only_unbarred_successors_start_sooner():
    tasks = [job("a"), job("b"), job("c", "a"), job("d", "ab"), job("e", "a", release=4)]
    late = (3, [1])
    chain = Chain(tasks, a=(0, [0.1, 0.5, 0.4]), b=(2, [1]), c=late, d=late, e=late)
    assert chain.move(state.EARLIER_END, "a") == ACCEPTED
    chain.expect(a=(0, [0.3, 0.7]), c=(2, [0, 1]), d=late, e=late)


@pytest.mark.parametrize("literal", [False, True])
@pytest.mark.parametrize("others", [False, True])
def test_an_earlier_start_takes_a_period_from_the_predecessors_that_hold_it(others, literal):
    tasks = [job("a"), job("b"), job("x"), job("c", "ab"), job("d", "a"), job("e", "ax")]
    late = (3, [1])
    chain = Chain(tasks, a=(0, [0.1, 0.5, 0.4]), b=(1, [1]), x=(2, [1]), c=late, d=late, e=late)
    assert chain.move(state.EARLIER_START, "c", others=others, literal=literal) == ACCEPTED
    chain.expect(a=(0, [0.3, 0.7]), b=(1, [1]), c=(2, [0, 1] if literal else [0.5, 0.5]))
    chain.expect(d=(2, [0, 1]) if others else late, e=late)


@pytest.mark.parametrize("literal", [False, True])
@pytest.mark.parametrize("others", [False, True])
def test_a_later_end_takes_a_period_from_the_successors_that_hold_it(others, literal):
    tasks = [job("a"), job("b"), job("e"), job("c", "abe"), job("d", "a"), job("x", "e")]
    early = (0, [1])
    chain = Chain(tasks, a=early, b=early, e=early, c=(1, [0.4, 0.5, 0.1]), d=(2, [1]), x=(1, [1]))
    assert chain.move(state.LATER_END, "a", others=others, literal=literal) == ACCEPTED
    chain.expect(c=(2, [0.7, 0.3]), d=(2, [1]), a=(0, [1, 0] if literal else [0.5, 0.5]))
    chain.expect(b=(0, [1, 0]) if others else early, e=early)


def test_no_move_breaks_a_date_or_a_minimum_duration():
    windows = {"a": (0, [0.5, 0.5]), "b": (2, [0.5, 0.5])}
    chain = Chain([job("a", min_duration=1.5), job("b", "a", 2, deadline=5)], **windows)
    for kind in state.LATER_START, state.EARLIER_END, state.EARLIER_START:
        assert chain.move(kind, "a") == chain.move(kind, "b") == IMPOSSIBLE
    assert chain.move(state.LATER_END, "a") == IMPOSSIBLE
    chain.expect(**windows)
    assert [chain.move(state.LATER_END, "b") for _ in range(2)] == [ACCEPTED, IMPOSSIBLE]


def test_a_rejected_move_leaves_no_trace():
    windows = {"a": (0, [0.5, 0.5]), "b": (0, [0.5, 0.5]), "c": (2, [1 / 7] * 7)}
    chain = Chain([job("a"), job("b"), job("c", "ab")], **windows)
    assert chain.move(state.EARLIER_START, "c", temperature=0.0) == REJECTED
    chain.expect(**windows)


def test_the_schedule_move_is_guided_to_the_peak_and_the_most_slack():
    windows = {"a": (0, [0.2, 0.8]), "b": (0, [0, 0.5, 0.5]), "c": (1, [0, 0, 0, 1]), "d": (1, [1])}
    chain = Chain([job(name) for name in windows], **windows)
    assert chain.choices(state.SCHEDULE, guided=True) == {("b", 1)}
    present = {("a", 0), ("a", 1), ("b", 1), ("b", 2), ("c", 4)}
    assert chain.choices(state.SCHEDULE, guided=False) == present


@pytest.mark.parametrize(
    ("kind", "guided", "random"),
    [
        (state.LATER_START, "b", "ab"),  # local slack: 3, 2 and 0
        (state.EARLIER_END, "b", "ab"),
        (state.EARLIER_START, "c", "bc"),  # free slack: 0, 3 and 2
        (state.LATER_END, "c", "abc"),  # free slack: 3, 2 and 1
    ],
)
def test_window_moves_are_guided_to_the_least_positive_slack(kind, guided, random):
    tasks = [job("a"), job("b", "a"), job("c", "b")]
    chain = Chain(tasks, a=(0, [0.25] * 4), b=(4, [0.5, 0.5, 0]), c=(7, [1]))
    assert chain.chosen_tasks(kind, guided=True) == guided
    assert chain.chosen_tasks(kind, guided=False) == random
