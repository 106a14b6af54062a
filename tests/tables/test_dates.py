import datetime as dt

import pytest

import frccp_fast as frccp
from frccp_fast import Calendar
from frccp_fast.files.dates import DateReader
from tests.tables.sheets import refusal, save_workbook
from tests.tables.typed import read_with_warnings, typed


def dated(*rows, **others):
    names = ["Tug", "B", "C"]
    body = [[name, *row] for name, row in zip(names, rows, strict=False)]
    return typed(projects=[["project", "release", "deadline"], *body], **others)


@pytest.mark.parametrize(
    "text",
    [
        *("2027-02-26", "2027/2/26", "2027.02.26.", "20270226", "2027年2月26日", "2027-W08-5"),
        *("26.02.2027", "26. 2. 27", "26/02/2027", "2/26/2027", "26-2-2027", "Fri 2/26/27"),
        *("26 Feb 2027", "26-Feb-27", "26-FEB-27 A", "February 26th, 2027", "Friday, 26 Feb. 2027"),
        *("26. Februar 2027", "26 févr. 2027", "26 de febrero de 2027", "26 lutego 2027"),
        *("2027-02-26T17:00:00+01:00", "2027-02-26 00:00:00", "2/26/2027 5:00 PM"),
    ],
)
def test_spellings_of_a_day(text):
    assert DateReader().read(text) == (dt.date(2027, 2, 26),) * 2


@pytest.mark.parametrize(
    "text", ["2027-W08", "2027w8", "27W08", "W08 2027", "KW 8/2027", "wk8-2027"]
)
def test_spellings_of_a_week(text):
    assert DateReader().read(text) == (dt.date(2027, 2, 22), dt.date(2027, 2, 28))


@pytest.mark.parametrize("text", ["2027-02", "02/2027", "Feb 2027"])
def test_spellings_of_a_month(text):
    assert DateReader().read(text) == (dt.date(2027, 2, 1), dt.date(2027, 2, 28))


@pytest.mark.parametrize(
    "row",
    [
        ("2027-01-04", "2027-02-26"),
        ("2027-W01", "2027-W08"),
        ("04/01/2027", "26/02/2027"),
        ("1/4/27", "2/26/27"),
        ("27-01-04", "27-02-26"),
        ("4.1.2027", "26.2.2027"),
    ],
)
def test_weeks_run_from_the_first_date(save, row):
    instance = frccp.read(save(dated(row)))
    assert (instance.periods, instance.calendar) == (8, Calendar("2027-01-04", "week"))


@pytest.mark.parametrize("epoch", [dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)])
def test_spreadsheet_dates(tmp_path, epoch):
    tables = dated((dt.date(2027, 1, 4), dt.datetime(2027, 2, 26, 17)))
    instance = frccp.read(save_workbook(tmp_path, tables, lambda b: setattr(b, "epoch", epoch)))
    assert (instance.periods, instance.calendar) == (8, Calendar("2027-01-04", "week"))


@pytest.mark.parametrize(("other", "deadline"), [("25/03/2027", 13), ("03/25/2027", 9)])
def test_the_column_decides_the_order(save, other, deadline):
    instance = frccp.read(save(dated(("2027-01-04", "03/04/2027"), ("2027-01-04", other))))
    assert instance.projects[0].deadline == deadline


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([("2027-01-04", "03/04/2027")], "swapped; write 2027-04-03 or 2027-03-04"),
        ([("4.1.27", d) for d in ("03/04/2027", "25/03/2027", "03/25/2027")], "swapped"),
        ([("2027-01-04", "2027-02-30")], "no such date"),
        ([("2027-01-04", "2027-W53")], "no such date"),
        ([("2027-01-04", "2027-51")], "write a week like"),
        ([("2027-01-04", "2026-12-01")], "before the first period"),
        ([("", "2027-02-26"), ("", "2027-03-26")], "nothing says when period 1 begins"),
    ],
)
def test_a_doubtful_date_is_a_fault(save, rows, cause):
    assert cause in refusal(save(dated(*rows)))


@pytest.mark.parametrize(
    ("row", "periods", "start"),
    [
        ((2551, 2602), 4, "2025-12-15"),
        (("2651", "2702"), 5, "2026-12-14"),  # 2026 has 53 weeks
        (("W2551", "wk 2602"), 4, "2025-12-15"),
        ((202651, 202702), 5, "2026-12-14"),
        ((46391, 46444), 8, "2027-01-04"),
    ],
)
def test_codes_of_weeks_and_days(save, row, periods, start):
    instance, said = read_with_warnings(save(dated(row)))
    assert (instance.periods, instance.calendar) == (periods, Calendar(start, "week"))
    assert "looks like a" in said


def test_what_only_may_be_a_code(save):
    instance, said = read_with_warnings(save(dated((1, 2602))))
    assert (instance.periods, instance.calendar) == (2602, None)
    assert "looks like a week code" in said
    assert frccp.read(save(dated((2551, 2602), instance="periods\n2602"))).calendar is None


def test_a_stated_calendar(save):
    heading = "start|unit|workdays|holidays\n2027-01-03|days|Sun-Thu|2027-01-05..2027-01-06"
    instance = frccp.read(save(dated(("2026-11-02", "2027-01-16"), (2, "P9"), instance=heading)))
    assert instance.calendar.workdays == ("mon", "tue", "wed", "thu", "sun")
    assert [(p.release, p.deadline) for p in instance.projects] == [(1, 8), (2, 9)]


def test_a_week_needs_its_year_beside_dates(save):
    assert frccp.read(save(dated(("W2", "week 9")))).periods == 9
    assert "has no year" in refusal(save(dated((1, "week 9"), instance="start\n2027-01-04")))


def test_months(save):
    instance = frccp.read(save(dated(("Jan 2027", "2027-06"))))
    assert (instance.periods, instance.calendar.unit) == (6, "month")


@pytest.mark.parametrize("row", [("2027-01-06", "2027-02-26"), ("2027-01-04", 8)])
def test_an_assumed_start_that_matters_is_said(save, row):
    assert "period 1 is the week from" in read_with_warnings(save(dated(row)))[1]
