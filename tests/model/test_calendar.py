import pickle
from datetime import date, datetime, timedelta

import pytest

from frccp_fast.model.calendar import Calendar, as_period, iso_span
from frccp_fast.support.errors import InputError

DAYS = Calendar("2027-01-02", "day", holidays=["2027-01-06"])  # starts on a Saturday
WEEKS = Calendar("2027-01-04", "week")
MONTHS = Calendar("2027-11-15", "month")
SUNDAY_WEEKS = Calendar("2026-12-27", "week", ["Sunday", "mon", "tue", "wed", "thu"])
ALL = [DAYS, WEEKS, MONTHS, SUNDAY_WEEKS]


def test_days_skip_weekends_and_holidays():
    assert [DAYS.first_day(t).day for t in range(1, 6)] == [4, 5, 7, 8, 11]
    assert DAYS.period_of("2027-01-06") == 3
    assert DAYS.period_of("2027-01-06", end=True) == 2
    assert DAYS.period_of("2027-01-01") == 0
    assert (DAYS.period_of("2027-W02"), DAYS.period_of("2027-W02", end=True)) == (5, 9)


def test_weeks_and_months():
    assert WEEKS.period_of("2027-W05") == WEEKS.period_of(datetime(2027, 2, 7, 23)) == 5
    assert (WEEKS.label(5), WEEKS.last_day(5)) == ("2027-W05", date(2027, 2, 7))
    assert SUNDAY_WEEKS.label(1) == "2026-W53"
    assert (MONTHS.label(4), MONTHS.last_day(4)) == ("2028-02", date(2028, 2, 29))
    assert [day.day for day in SUNDAY_WEEKS.working_days(2)] == [3, 4, 5, 6, 7]


@pytest.mark.parametrize("calendar", ALL)
def test_every_period_is_found_again(calendar):
    for period in range(1, 120):
        first, last = calendar.first_day(period), calendar.last_day(period)
        for date_like in (first, last, calendar.label(period)):
            assert calendar.period_of(date_like) == period
            assert calendar.period_of(date_like, end=True) == period
        assert calendar.period_of(last + timedelta(1)) == period + 1
    assert (
        Calendar.from_json(calendar.to_json()) == calendar == pickle.loads(pickle.dumps(calendar))
    )


def test_dates_stand_for_periods():
    assert as_period("release", 3, None) == 3
    assert as_period("release", "2026-06-01", WEEKS) == 1
    assert as_period("deadline", "2027-01", WEEKS, end=True) == 4
    assert iso_span("2027-02-01T08:00:00") == iso_span("2027-W05-1") == (date(2027, 2, 1),) * 2
    assert iso_span("soon") is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: as_period("due", "2027-02-01", None), "due is the date .* no calendar"),
        (lambda: as_period("due", "2026-02-01", WEEKS, end=True), "before the first period"),
        (lambda: as_period("due", "2027-02-30", WEEKS), "due: there is no such date"),
        (lambda: Calendar("2027-W53"), "no such date"),
        (lambda: Calendar("4.1.2027"), "start must be like"),
        (lambda: Calendar("2027-01-04", "weeks"), "did you mean 'week'"),
        (lambda: Calendar("2027-01-04", "day", []), "at least one day"),
        (lambda: Calendar("2027-01-04", holidays=["2027-W05"]), "must be one day"),
        (lambda: Calendar.from_json({"start": "2027-01-04", "units": "day"}), "mean 'unit'"),
        (lambda: Calendar.from_json("2027-01-04"), "calendar must be like"),
        (lambda: MONTHS.first_day(100_000), "outside the years"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
