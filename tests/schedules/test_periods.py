"""Chains neither swell nor collapse, and every conversion can be solved."""

from datetime import date

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.files.schedules.mapping.timing import earliest_dates
from frccp_fast.files.schedules.primavera.reading import read_xer
from frccp_fast.files.schedules.working_time import date_of
from tests.schedules.files import (
    Xer,
    converted,
    earliest_periods,
    earliest_plan,
    likely_hours,
    links,
    p6_days,
    parts,
    random_xer,
)

each_unit = pytest.mark.parametrize("unit", ["day", "week", "month"])


def chain(count, hours, kind="FS", lag=0, **more):
    xer = Xer(**more)
    xer.resource(1, "Welding")
    for code in range(count):
        xer.task(code, hours, {1: hours})
        if code:
            xer.link(code - 1, code, kind, lag)
    return xer


def end(instance):
    return max(last for _, last in earliest_periods(instance).values())


@each_unit
@pytest.mark.parametrize(
    ("hours", "kind", "lag", "total"),
    [
        *[(2, "FS", 0, 240), (8, "FS", 0, 960), (24, "FS", 0, 2880), (44, "FS", 0, 5280)],
        *[(8, "FS", 4, 1436), (16, "FS", -8, 968), (40, "SS", 8, 992), (40, "FF", 3, 397)],
        (8, "SF", 12, 484),
    ],
)
def test_a_chain_ends_in_the_period_of_its_last_hour(unit, hours, kind, lag, total, tmp_path):
    instance = converted(chain(120, hours, kind, lag), tmp_path, unit=unit).instance
    last_day = np.busday_offset("2027-01-04", (total - 1) // 8).item()
    assert end(instance) == instance.periods == instance.calendar.period_of(last_day)
    assert kind == "SF" or not any(task.release for task in instance.projects[0].tasks)


def test_a_late_start_moves_the_whole_chain(tmp_path):
    instance = converted(chain(50, 8), tmp_path, unit="week").instance
    later = instance.projects[0].replace(release=6, deadline=None)
    assert end(instance.replace(periods=30, projects=[later])) == 15


def test_a_start_that_hangs_on_a_finish_still_holds_back_its_successors(tmp_path):
    xer = Xer()
    for code, hours in (("A", 800), ("B", 40), ("C", 800)):
        xer.task(code, hours)
    xer.link("A", "B", "FF")
    xer.link("B", "C", "SS")
    assert end(converted(xer, tmp_path).instance) == 195


def test_short_tasks_share_a_week(tmp_path):
    tasks = parts(converted(chain(6, 24), tmp_path, unit="week").instance).values()
    assert [task.min_duration for task in tasks] == [1, 1.5, 1, 1.5, 1, 1]
    assert [lag for task in tasks for *_, lag in links(task)] == [-1, -1, -1, -1, 0]


@pytest.mark.parametrize("unit", ["week", "month"])
def test_a_levelled_schedule_needs_no_extra_hours(unit, tmp_path):
    instance = converted(chain(40, 24), tmp_path, unit=unit, uncertainty=1).instance
    fractions = np.zeros((40, instance.periods))
    for day in range(120):
        period = instance.calendar.period_of(np.busday_offset("2027-01-04", day).item())
        fractions[day // 3, period - 1] += 1 / 3
    plan = frccp.check_plan(instance, frccp.Plan.from_fractions(instance, fractions))
    assert frccp.score(instance, plan).cost == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("count", [1, 2])
def test_no_work_is_forced_into_a_shutdown_and_the_end_stays(count, tmp_path):
    shutdown = [f"2027-01-{day}" for day in range(11, 30)]
    instance = converted(chain(count, 80, holidays=shutdown), tmp_path, unit="week").instance
    assert instance.resources[0].regular[:5] == (40, 0, 0, 0, 40)
    assert instance.projects[0].tasks[0].min_duration == 2
    assert instance.periods == 3 + 2 * count
    if count == 1:
        assert parts(instance)["Ferry (finish)"].release == 6
    else:
        assert earliest_periods(instance)["1"] == (6, 7)


def test_a_crew_that_works_weekends_keeps_those_hours(tmp_path):
    xer = chain(2, 40)
    xer.add("CALENDAR", clndr_id=2, clndr_data=p6_days("1234567"))
    xer.resource(2, "Dock", clndr_id=2)
    xer.resource(3, "Idle at weekends", clndr_id=2)
    xer.task("docking", 112, {2: 112}, clndr_id=2)
    xer.assign(0, rsrc_id=3, remain_qty=40)
    instance = converted(xer, tmp_path, uncertainty=1).instance
    assert [resource.regular for resource in instance.resources] == [8, 11.2, 8]
    assert frccp.score(instance, earliest_plan(instance)).cost == pytest.approx(0, abs=1e-6)


def test_weeks_begin_with_the_working_week(tmp_path):
    xer = chain(2, 40, plan_start_date="2027-01-06 08:00")
    instance = converted(xer, tmp_path, unit="week").instance
    assert instance.calendar.start == date(2027, 1, 4)
    assert instance.resources[0].regular == (24, 40, 40)


@each_unit
@pytest.mark.parametrize("seed", range(12))
def test_random_schedules_keep_their_dates_and_hours(unit, seed, tmp_path):
    xer = random_xer(seed, 60)
    instance = converted(xer, tmp_path, unit=unit).instance
    frccp.check_plan(instance, earliest_plan(instance))
    assigned = sum(row["remain_qty"] for row in xer.tables["TASKRSRC"])
    assert sum(likely_hours(instance).values()) == pytest.approx(assigned)
    kept = [
        link
        for name, part in parts(instance).items()
        if "(" not in name[-8:]
        for link in part.links
    ]
    assert len(kept) == len(xer.tables["TASKPRED"])
    periods = earliest_periods(instance)
    for activity, timing in earliest_dates(read_xer(xer.text().encode())).items():
        if activity.duration:
            assert periods[activity.name][0] == instance.calendar.period_of(date_of(timing.start))
