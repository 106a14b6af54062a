import pytest

import frccp_fast as frccp
from tests.schedules.files import (
    Mspdi,
    after,
    converted,
    earliest_periods,
    likely_hours,
    links,
    parts,
    saved,
    tag,
)


@pytest.fixture
def xml():
    xml = Mspdi()
    xml.resource("Welding", OvertimeRate=55)
    return xml


def days(first, last):
    return tag("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")


def working(start, end):
    return tag("WorkingTimes", tag("WorkingTime", FromTime=f"{start}:00", ToTime=f"{end}:00"))


@pytest.mark.parametrize(
    ("link", "lag", "periods"),
    [
        (after(1, "FS", 16), 2, (13, 14)),
        (after(1, "SS", 16), 2, (3, 4)),
        (after(1, "FF", -8), -1, (8, 9)),
        (after(1, "SF", 40), 5, (4, 5)),
        (after(1, "FS", 72, LagFormat=8), 1, (12, 13)),  # three elapsed days, from a Friday
        (after(1, "FS", LinkLag=-50, LagFormat=19), -5, (6, 7)),  # percent
    ],
)
def test_links(link, lag, periods, xml, tmp_path):
    xml.task("A", 80)
    xml.task("B", 16, link)
    instance = converted(xml, tmp_path).instance
    assert parts(instance)["B"].links[0].lag == lag
    assert earliest_periods(instance)["B"] == periods


def test_every_hour_arrives_once(xml, tmp_path):
    xml.resource("Paint", Type=0)
    xml.resource("Travel", Type=0, IsCostResource=1)
    xml.tasks.append(tag("Task", UID=0, ID=0, OutlineLevel=0, Summary=1, Work="PT999H0M0S"))
    span = {"Start": "2027-01-04T08:00:00", "Finish": "2027-01-08T17:00:00"}
    xml.task("Hull", 40, work={1: 5}, Summary=1, Work="PT45H0M0S", **span)
    xml.task("Weld", 40, work={1: 40, 2: 300, 3: 1}, OutlineLevel=2)
    xml.tasks.append(tag("Task", UID=4, ID=4, IsNull=1))
    xml.task("Dropped", 8, after(3), work={1: 8}, Active=0, OutlineLevel=2)
    xml.task("Weld", 8, work={-65535: 8}, Work="PT0H0M0S")
    xml.task("Typed", 8, work={-65535: 6}, Work="PT6H0M0S")
    xml.task("Sign", 0, work={1: 2}, Milestone=1)
    conversion = converted(xml, tmp_path)
    assert list(parts(conversion.instance)) == ["Hull", "Weld #3", "Weld #6", "Typed", "Sign"]
    assert likely_hours(conversion.instance) == {"Welding": 47, "Unassigned": 6}
    assert conversion.instance.resources[0].costs == (55, 80, 100)
    assert "Hours: 53 of 61 are planned.\n  8 are on inactive tasks." in str(conversion)
    assert "touch inactive tasks (1): 'Weld -> Dropped'" in str(conversion)


def test_links_and_dates_on_summaries_bind_their_tasks(xml, tmp_path):
    xml.task("Design", 16)
    xml.task("Hull", 0, after(1, "FS", 8), Summary=1, Deadline="2027-01-15T17:00:00")
    xml.task("Cut", 8, OutlineLevel=2)
    xml.task("Inner", 0, Summary=1, OutlineLevel=2)
    xml.task("Weld", 16, after(3), OutlineLevel=3)
    xml.task("Pipe", 32, OutlineLevel=3)
    xml.task("Launch", 8, after(2))
    xml.task("Watch", 8, after(2, "SS", 8))
    conversion = converted(xml, tmp_path)
    assert earliest_periods(conversion.instance) == {
        **{"Design": (1, 2), "Cut": (4, 4), "Weld": (5, 6), "Pipe": (4, 7)},
        **{"Launch": (8, 8), "Watch": (5, 5)},
    }
    finish = parts(conversion.instance)["Hull (finish)"]
    assert (links(finish), finish.deadline) == ([("Weld", "FS", 0), ("Pipe", "FS", 0)], 10)
    assert "Links: 4 of 4 are kept." in conversion.notes


def test_a_summary_is_known_without_outline_levels(xml, tmp_path):
    xml.task("Hull", 8, Summary=1, Work="PT8H0M0S", OutlineLevel="", OutlineNumber="1")
    xml.task("Weld", 8, work={1: 8}, OutlineLevel="", OutlineNumber="1.1")
    xml.task("Heading", 8, Summary=1, Work="PT8H0M0S")
    xml.task("Launch", 8, after(1))
    instance = converted(xml, tmp_path).instance
    assert earliest_periods(instance) == {"Weld": (1, 1), "Launch": (2, 2)}
    assert likely_hours(instance) == {"Welding": 8}


def test_inserted_projects_share_resources_and_links(xml, tmp_path):
    tug = Mspdi(Title="Tug")
    tug.resource("Welding")
    elsewhere = {"CrossProject": 1, "CrossProjectName": r"C:\plans\ferry.mpp\1"}
    tug.task("Dock", 8, after(9, **elsewhere), work={1: 8})
    tug.task("Wait", 8, after(1, CrossProject=1, CrossProjectName=r"C:\other.mpp\1"))
    xml.fields["Name"] = "ferry.xml"
    xml.task("Dock", 16, work={1: 16})
    xml.task("Tug", 8, tug.element(), Summary=1, IsSubproject=1, Work="PT8H0M0S")
    xml.task("Party", 8, after(2))
    conversion = converted(xml, tmp_path)
    ferry, tug = conversion.instance.projects
    assert tug.tasks[0].links == (frccp.Link("Dock", project="Ferry"),)
    assert ferry.tasks[1].links == (frccp.Link("Tug (finish)", project="Tug"),)
    assert likely_hours(conversion.instance) == {"Welding": 24}
    assert "outside the file (1)" in str(conversion)


def test_progress_and_dates_that_nothing_explains(xml, tmp_path):
    begun = {"ActualStart": "2027-01-04T08:00:00", "Start": "2027-01-04T08:00:00"}
    xml.task("Done", 8, work={1: 8}, PercentComplete=100, **begun)
    xml.task("Half", 32, PercentComplete=50, Finish="2027-01-07T17:00:00", **begun)
    xml.assign(2, 1, 32, ActualWork="PT10H30M0S")
    late = {"Start": "2027-01-12T08:00:00", "Finish": "2027-01-12T17:00:00"}
    xml.task("Levelled", 8, after(2), **late)
    xml.task("As late as possible", 8, ConstraintType=1, **late)
    xml.task("Cure", 96, after(2), DurationFormat=8)
    conversion = converted(xml, tmp_path)
    assert conversion.instance.calendar.label(1) == "2027-01-06"
    assert earliest_periods(conversion.instance) == {
        **{"Half": (1, 2), "Levelled": (5, 5), "As late as possible": (1, 1), "Cure": (2, 4)}
    }
    assert likely_hours(conversion.instance) == {"Welding": 21.5}
    assert "than their links ask, released then (1): 'Levelled'" in str(conversion)


def test_availability_rates_and_resource_calendars(tmp_path):
    xml = Mspdi(
        tag("WeekDays", tag("WeekDay", days("2027-01-05", "2027-01-05"), DayType=0, DayWorking=0))
    )
    short_friday = tag("WeekDay", working("08:00", "12:00"), DayType=6, DayWorking=1)
    week = tag("WorkWeek", days("2027-01-04", "2027-01-10"), tag("WeekDays", short_friday))
    xml.calendars.append(tag("Calendar", tag("WorkWeeks", week), UID=2, BaseCalendarUID=1))
    periods = [
        tag("AvailabilityPeriod", AvailableFrom=first, AvailableTo=last, AvailableUnits=units)
        for first, last, units in [
            ("1984-01-01", "2027-01-08", 2),
            ("2027-01-12", "2049-12-31", 0.5),
        ]
    ]
    rates = [
        tag("Rate", RatesFrom=f"{year}-01-01", RateTable=table, StandardRate=rate)
        for year, table, rate in [(1984, 0, 10), (2026, 0, 20), (2026, 1, 99), (2040, 0, 30)]
    ]
    xml.resource(
        "Welding", tag("AvailabilityPeriods", *periods), tag("Rates", *rates), CalendarUID=2
    )
    xml.task("A", 48, work={1: 10})
    (welding,) = converted(xml, tmp_path).instance.resources
    assert (welding.regular, welding.costs) == ((16, 16, 16, 8, 0, 4), (30, 40, 50))


def test_a_task_follows_the_calendar_of_its_resource(xml, tmp_path):
    always = [
        tag("WeekDay", working("00:00", "00:00"), DayType=d, DayWorking=1) for d in range(1, 8)
    ]
    xml.calendars.append(tag("Calendar", tag("WeekDays", *always), UID=2))
    xml.resource("Oven", CalendarUID=2)
    xml.task("Other", 80)
    xml.task("Bake", 36, work={2: 36}, Start="2027-01-04T08:00:00", Finish="2027-01-05T20:00:00")
    assert earliest_periods(converted(xml, tmp_path).instance)["Bake"] == (1, 2)


@pytest.mark.parametrize(
    ("rule", "holidays"),
    [
        ({"Type": 7, "Period": 30}, ["02-03", "03-05"]),
        ({"Type": 6, "Period": 5, "DaysOfWeek": 4 + 32}, ["01-05", "01-08", "02-09", "02-12"]),
        ({"Type": 4, "Period": 2, "MonthDay": 5}, ["01-05", "03-05"]),
        ({"Type": 5, "Period": 1, "MonthItem": 8, "MonthPosition": 4}, ["01-29", "02-26"]),
        ({"Type": 3, "Month": 1, "MonthItem": 4, "MonthPosition": 2}, ["02-15"]),
        ({"Type": 2, "Month": 2, "MonthDay": 1}, ["03-01"]),
    ],
)
def test_recurring_holidays(rule, holidays, tmp_path):
    exception = tag("Exception", days("2027-01-04", "2027-03-10"), DayWorking=0, **rule)
    xml = Mspdi(tag("Exceptions", exception))
    xml.task("A", 8)
    found = converted(xml, tmp_path).instance.calendar.holidays
    assert [day.strftime("%m-%d") for day in found] == holidays


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "shift_jis"])
def test_encodings_and_stray_control_characters(encoding, xml, tmp_path):
    xml.task("溶接 &amp; &lt;b&gt;", 8, Notes="a&#x1;b\x0b")
    path = saved(xml, tmp_path)
    path.write_bytes(xml.text().replace("UTF-8", encoding.removesuffix("-sig")).encode(encoding))
    assert list(parts(frccp.read_schedule(path).instance)) == ["溶接 & <b>"]
