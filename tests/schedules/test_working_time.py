import random
from datetime import date

import pytest

from frccp_fast.files.schedules.working_time import DAY, Change, WorkingTime, shifts_of
from frccp_fast.support.errors import InputError

MONDAY = date(2027, 1, 4).toordinal()


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_counting_hours_one_by_one(seed):
    rng = random.Random(seed)

    def some_shifts():
        spans = [(60 * rng.randrange(24), 60 * rng.randrange(24)) for _ in range(rng.randrange(3))]
        return shifts_of(spans)

    week = [((480, 960),)] + [some_shifts() for _ in range(6)]
    changes = {MONDAY + rng.randrange(600): some_shifts() for _ in range(80)}
    time = WorkingTime("", week, [Change(day, day, shifts) for day, shifts in changes.items()])
    working = [
        day * DAY + minute
        for day in range(MONDAY, MONDAY + 600)
        for minute in range(0, DAY, 60)
        if any(a <= minute < b for a, b in changes.get(day, week[(day - MONDAY) % 7]))
    ]
    for _ in range(300):
        first, last = sorted(rng.sample(range(1, len(working)), 2))
        start, finish, minutes = working[first], working[last] + 60, 60 * (last + 1 - first)
        assert time.between(start, finish) == minutes
        assert time.after(start, minutes) == finish
        assert time.resumed(time.after(finish, -minutes)) == start
        assert time.resumed(working[first - 1] + 60) == start


def test_a_night_shift_and_a_whole_day():
    assert shifts_of([(22 * 60, 6 * 60)]) == ((0, 360), (1320, DAY))
    assert shifts_of([(0, 0)]) == ((0, DAY),)


def test_endless_work_is_refused():
    with pytest.raises(InputError, match="outside the years"):
        WorkingTime("", [()] * 7).after(MONDAY * DAY, 1)
