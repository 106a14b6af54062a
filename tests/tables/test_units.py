"""What plainly carries planning data is read, or a warning names it."""

import datetime as dt

import pytest

import frccp_fast as frccp
from tests.tables.sheets import refusal, save_folder, save_workbook
from tests.tables.typed import PLAIN, by_name, read_with_warnings, typed


def with_work(title, cell, **others):
    return typed(tasks=f"project|task|{title}|resources\nTug|Cut|{cell}|steel", **others)


@pytest.mark.parametrize(
    ("title", "cell", "hours"),
    [
        *((t, "5", 40) for t in ("work (days)", "Work [d]", "work_days", "Work in man-days")),
        *(("work", c, 40) for c in ("5 d", "5 days", "5d?", "1 wk")),
        ("Effort (person-weeks)", "2", 80),
        ("Man-days", "5", 40),
        ("work (hours)", "5 days", 40),
    ],
)
def test_days_are_converted_with_a_warning(save, title, cell, hours):
    instance, said = read_with_warnings(save(with_work(title, cell)))
    assert by_name(instance, "work")["Cut"] == (hours,) * 4
    assert "set hours_per_day" in said


@pytest.mark.parametrize(
    ("title", "cell", "hours"),
    [
        ("work (days)", "2", 15),
        ("work (days)", "2 h", 2),
        ("work (minutes)", "90", 1.5),
        ("work (1000 h)", "2", 2000),
        *(("work", cell, 37.5) for cell in ("37:30", "37:30:00", "37h30", "37,5 hrs")),
    ],
)
def test_stated_units_need_no_warning(save, title, cell, hours):
    instance = frccp.read(save(with_work(title, cell, instance="hours_per_day\n7.5")))
    assert by_name(instance, "work")["Cut"] == (hours,) * 4


@pytest.mark.parametrize(
    ("value", "number_format", "hours"),
    [
        (dt.timedelta(hours=37.5), "[h]:mm", 37.5),
        (1.5625, "h:mm", 37.5),
        (dt.time(7, 45), "hh:mm:ss", 7.75),
        (5, '0.0 "days"', 40),
        (1250, '#,##0 "h"', 1250),
        (12.5, "[$€-407] #,##0.00;[Red]-0.00", 12.5),
    ],
)
def test_formats_of_hours(tmp_path, value, number_format, hours):
    def edit(book):
        book["tasks"]["C2"] = value
        book["tasks"]["C2"].number_format = number_format

    path = save_workbook(tmp_path, typed(instance="hours_per_day\n8"), edit)
    assert by_name(frccp.read(path), "work")["Cut"] == (hours,) * 4


@pytest.mark.parametrize(
    ("names", "value", "number_format", "meant"),
    [
        (["1.1", "1.10"], 1.1, "0.00", "1.10"),
        (["7", "007"], 7, "000", "007"),
        (["7", "A-07"], 7, '"A-"00', "A-07"),
        (["1.1", "2"], 1.1, "0.00", "1.1"),
    ],
)
def test_names_are_read_as_the_cell_shows_them(tmp_path, names, value, number_format, meant):
    def edit(book):
        book["tasks"]["E4"] = value
        book["tasks"]["E4"].number_format = number_format

    rows = "\n".join(f"Tug|{name}|8|steel" for name in [*names, "last"])
    path = save_workbook(tmp_path, typed(tasks=f"project|task|work|resources|after\n{rows}"), edit)
    assert by_name(frccp.read(path), "after")["last"] == (meant,)


def test_capacity_prices_and_durations_in_other_units(save):
    resources = """resource|regular (FTE)|overtime (h/day)|overtime cost per day|subcontracted_cost
        steel|3|2|400 €|EUR 95/h"""
    tasks = "project|task|work|resources|min_duration (days)\nTug|Cut|40|steel|15"
    tables = typed(resources=resources, tasks=tasks, instance="unit|hours_per_day\nweeks|8")
    instance = frccp.read(save(tables))
    assert instance.resources == (frccp.Resource("steel", 120, 10, costs=(50, None, 95)),)
    assert by_name(instance, "min_duration") == {"Cut": 3}


@pytest.mark.parametrize(
    ("tables", "doubt"),
    [
        (with_work("work (tonnes)", 5), "'tonnes' is no unit"),
        (with_work("work|min_duration (days)", "5|3"), "a period is taken to be a day"),
        (with_work("work|Duration", "5|3"), "'Duration' is read as 'min_duration'"),
        (with_work("work|% complete|Notes", "5|50%|x"), "columns '% complete' (D), 'Notes' (E)"),
        (with_work("work|type|milestone", "5|repair|Launch"), "'type' (D), 'milestone' (E)"),
        (with_work("work|lag", "5|3"), "the row has no link"),
        (typed(tasks="project|task|work|resources"), "a header but no rows"),
        (typed(tasks="All work in man-days\n" + PLAIN["tasks"]), "above the header"),
        (typed(Holidays="Holiday|Date\nEpiphany|2027-01-06"), "it is not read: it holds dates"),
        (typed(Holidays="name|date\nEaster|in spring"), "holds no periods or dates"),
        (typed(Milestones="project|milestone|date\nTug|Cut|3"), "no row names the columns"),
        (typed(projects="project|deadline|due\nTug|9|2027-01-06"), "the column due is not read"),
        (typed(tasks="project|task|work|resources|active\nTug|a|||x\nTug|b"), "counts as active"),
        (typed(Absences="who|when\nsteel|3"), "'Absences"),
        (typed(links="title|address\nClass|example.org"), "no row names the columns"),
    ],
)
def test_nothing_is_passed_over_in_silence(save, tables, doubt):
    assert doubt in read_with_warnings(save(tables))[1]


@pytest.mark.parametrize(
    ("title", "hours"),
    [
        *((t, 10) for t in ("regular hours per week", "regular (week)", "Regular, weekly")),
        *((t, 50) for t in ("regular per day", "regular hours/day", "regular (daily)")),
        ("regular (days a week)", 80),
    ],
)
def test_capacity_for_a_stretch_of_time(save, title, hours):
    resources = f"resource|{title}|overtime|subcontracted_cost\nsteel|10|-|95"
    instance = frccp.read(save(typed(resources=resources, instance="unit|hours_per_day\nweek|8")))
    assert instance.resources[0].regular == hours


def test_a_row_of_units_under_the_header(save):
    tasks = "project|task|work|resources\n||(days)\nTug|Cut|5|steel"
    instance = frccp.read(save(typed(tasks=tasks, instance="hours_per_day\n7")))
    assert by_name(instance, "work") == {"Cut": (35,) * 4}


def test_what_is_marked_as_ones_own_is_passed_over(save):
    frccp.read(save(with_work("work|# notes|empty", "5|x|") | {"# sums": [[1]], "Notes": [["x"]]}))


@pytest.mark.parametrize("title", ["work (h/day)", "work (FTE)", "work (%)"])
def test_work_that_is_no_total_is_refused(save, title):
    assert "row 2, column C (work): it " in refusal(save(with_work(title, 5)))


def test_a_yards_own_titles(save):
    tasks = "Vessel|Job|work|Trade\nTug|Cut|40|steel"
    resources = PLAIN["resources"].replace("resource", "Trade")
    instance, said = read_with_warnings(save(typed(tasks=tasks, resources=resources)))
    assert instance == frccp.read(save(typed()))
    assert "'Job' is read as 'task'" in said
    message = refusal(save(typed(tasks=tasks.replace("Job|work|Trade", "task|work|Gewerk"))))
    assert "'resources' is missing; add it, or give that title to the one of 'Gewerk'" in message


@pytest.mark.parametrize(
    "text",
    [
        *("Steel 80%; Paint 20%", "steel 80 %, paint 20 %", "Steel 80% Paint 20%"),
        *("80% steel, 20% paint", "80% steel / 20% paint", "steel (80%) + paint (20%)"),
        *("steel: 80%; paint: 20%", "steel=0.8; paint=0.2", "steel 80,0%, paint 20,0%"),
    ],
)
def test_shares_without_brackets(save, text):
    instance = frccp.read(save(typed(tasks=f"project|task|work|resources\nTug|Cut|4|{text}")))
    assert by_name(instance, "shares")["Cut"] == {"steel": 0.8, "paint": 0.2}


@pytest.mark.parametrize(("units", "work"), [("min|max", (30, 90)), ("min|min", (0.5, 1.5))])
def test_min_under_the_least_work_is_minutes_only_beside_others(units, work, tmp_path):
    rows = f"project|task|work_min|work_max|resources\n||{units}|\nTug|Cut|30|90|steel"
    instance, said = read_with_warnings(save_folder(tmp_path, typed(tasks=rows)))
    assert by_name(instance, "work")["Cut"][::3] == work
    assert ("'min' is read as minimum" in said) == (work[0] == 30)
