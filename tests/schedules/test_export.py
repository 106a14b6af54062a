from collections import Counter
from datetime import date
from xml.etree import ElementTree

import pytest

import frccp_fast as frccp
from frccp_fast.files.schedules.project_xml.tree import hours
from tests.builders import ROOT
from tests.schedules.files import (
    converted,
    earliest_plan,
    likely_hours,
    parts,
    planned_hours,
    random_xer,
)


def elements(path, name):
    return ElementTree.parse(path).getroot().findall(f"{{*}}{name}s/{{*}}{name}")


def fields(element):
    return {child.tag.partition("}")[2]: child.text for child in element}


def written_hours(path, calendar):
    """By task, resource and period."""
    tasks = {row["UID"]: row["Name"] for row in map(fields, elements(path, "Task"))}
    resources = {row["UID"]: row["Name"] for row in map(fields, elements(path, "Resource"))}
    found = Counter()
    for assignment in elements(path, "Assignment"):
        row = fields(assignment)
        for piece in map(fields, assignment.findall("{*}TimephasedData")):
            period = calendar.period_of(piece["Start"])
            found[tasks[row["TaskUID"]], resources[row["ResourceUID"]], period] += hours(
                piece, "Value"
            )
    return +found


@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_a_plan_is_read_back_to_the_same_hours_dates_and_links(unit, tmp_path):
    instance = converted(random_xer(3, 80), tmp_path, unit=unit).instance
    plan = earliest_plan(instance)
    frccp.write_schedule(instance, plan, path := tmp_path / "plan.xml")
    assert written_hours(path, instance.calendar) == pytest.approx(
        planned_hours(instance, plan), abs=1e-3
    )

    conversion = frccp.read_schedule(path, unit=unit)
    assert likely_hours(conversion.instance) == pytest.approx(likely_hours(instance))
    assert "do not let them start" not in str(conversion)
    back = parts(conversion.instance)
    for name, part in parts(instance).items():
        assert [(x.task, x.type) for x in back[name].links] == [
            (x.task, x.type) for x in part.links
        ]
    calendar = instance.calendar
    rows = {row["Name"]: row for row in map(fields, elements(path, "Task"))}
    for task in plan.tasks():
        first, last = (calendar.period_of(rows[task.name][side]) for side in ("Start", "Finish"))
        assert (first, last) == (task.start, task.start + len(task.fractions) - 1)


def test_pauses_closed_weeks_capacity_and_odd_names(tmp_path):
    closed = [date(2027, 1, day) for day in range(11, 16)]
    task = frccp.Task("<a> & \x01b", [10, 20, 40, 90], {"Dock": 1})
    dock = frccp.Resource("Dock", [40, 0, 80, 80, 80], costs=(60, 80, 100))
    calendar = frccp.Calendar("2027-01-04", holidays=closed)
    instance = frccp.Instance(5, [dock], [frccp.Project("Ferry", [task])], calendar=calendar)
    plan = frccp.Plan.from_fractions(instance, [[0.5, 0.25, 0, 0, 0.25]])
    frccp.write_schedule(instance, plan, path := tmp_path / "plan.xml")
    name = "<a> &  b"
    assert written_hours(path, calendar) == {
        (name, "Dock", 1): 15,
        (name, "Dock", 2): 7.5,
        (name, "Dock", 5): 7.5,
    }
    (back,) = frccp.read_schedule(path, unit="week").instance.resources
    assert (back.regular, back.costs) == (dock.regular, dock.costs)


def test_without_a_calendar_periods_are_weeks(tmp_path):
    yard = frccp.read(ROOT / "examples" / "yard.json").replace(calendar=None)
    with pytest.warns(frccp.InputWarning, match="no calendar, so its periods are written as weeks"):
        frccp.write_schedule(yard, earliest_plan(yard), path := tmp_path / "plan.xml")
    assert likely_hours(frccp.read_schedule(path).instance) == pytest.approx(likely_hours(yard))
