"""Links, milestones and due dates, as schedulers type them."""

import pytest

import frccp_fast as frccp
from frccp_fast import Link, Milestone
from tests.tables.sheets import refusal
from tests.tables.typed import by_name, read_with_warnings, typed

TWO_PROJECTS = "project|deadline\nTug|30\nFerry|30"
WEEKS = "unit\nweek"


def linked(after, columns="", cells=""):
    return typed(
        tasks=f"""ID|project|task|work|resources|after{columns}
        12|Tug|hull|40|steel
        A10|Tug|Mess|40|steel
        30|Ferry|dock|40|steel
        40|Tug|last|40|steel|{after}{cells}""",
        projects=TWO_PROJECTS,
        instance=WEEKS,
    )


@pytest.mark.parametrize(
    ("text", "links"),
    [
        *((t, [("hull", "SS", 2)]) for t in ("hull SS+2", "12SS+2", "HULL ss + 2", "hull (SS+2)")),
        *((t, [("hull", "SS", 2)]) for t in ("12SS+2 wks", "12SS+10d", "12: SS 2", "12AA+2")),
        *((t, [("hull", "FF", -1)]) for t in ("12FF-1", "hull FF −1", "hull[FF-5 days]")),
        *((t, [("hull", "FS", 3)]) for t in ("hull+3", "hull +3", "12FS+3", "hull (+3w)")),
        ("hull -1", [("hull", "FS", -1)]),
        ("A10SF", [("Mess", "SF", 0)]),
        ("Mess", [("Mess", "FS", 0)]),
        ("12,A10SS+1", [("hull", "FS", 0), ("Mess", "SS", 1)]),
        ("hull SS+1; hull FF+2", [("hull", "SS", 1), ("hull", "FF", 2)]),
        *((t, [("dock", "FS", 0, "Ferry")]) for t in ("Ferry / dock", "ferry: dock", "30")),
        *((t, [("dock", "SS", 1, "Ferry")]) for t in ("Ferry!dock SS+1", "Ferry\\30SS+1")),
        ("Tug / hull", [("hull", "FS", 0)]),
        ("-", []),
    ],
)
def test_spellings(save, text, links):
    assert by_name(frccp.read(save(linked(text))), "links")["last"] == tuple(
        Link(*x) for x in links
    )


@pytest.mark.parametrize(
    ("after", "columns", "cells", "links"),
    [
        ("hull", "|link type|lag", "|SS|3", [("hull", "SS", 3)]),
        ("hull", "|Type|Lag (days)", "|Finish to Finish|-5", [("hull", "FF", -1)]),
        ("hull; Mess", "|type|lag", "|SS; FF|1", [("hull", "SS", 1), ("Mess", "FF", 1)]),
        ("hull; Mess SS+2", "|relationship", "|FS", [("hull", "FS", 0), ("Mess", "SS", 2)]),
        ("dock", "|predecessor project", "|Ferry", [("dock", "FS", 0, "Ferry")]),
    ],
)
def test_columns_for_type_and_lag(save, after, columns, cells, links):
    instance = frccp.read(save(linked(after, columns, cells)))
    assert by_name(instance, "links")["last"] == tuple(Link(*x) for x in links)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (["hul SS+2"], "unknown predecessor 'hul'; did you mean 'hull'?"),
        (["12, 99"], "unknown predecessor '99'"),
        (["hull-2"], "unknown predecessor 'hull-2'"),
        (["dock"], "write Ferry / dock"),
        (["hull SS+1.5"], "a lag must be a whole number"),
        (["hull SS+50%"], "percentage"),
        (["hull SS", "|type", "|FF"], "it says SS, but the row's type is FF"),
        (["hull; Mess", "|lag", "|1; 2; 3"], "it lists 3 for 2 links"),
        (["last SS"], "row 5, column F (after): project 'Tug': tasks wait for each other"),
    ],
)
def test_a_bad_link_is_one_fault(save, parts, cause):
    message = refusal(save(linked(*parts)))
    assert cause in message
    assert "\n" not in message


def test_ids_saved_with_a_point(save):
    tasks = "ID|project|task|work|resources|after\n1.0|Tug|a|4|steel\n2.0|Tug|b|4|steel|1FS"
    assert by_name(frccp.read(save(typed(tasks=tasks))), "after")["b"] == ("a",)


def test_a_part_of_a_period_is_rounded_up(save):
    instance, said = read_with_warnings(save(linked("12FS+2d")))
    assert by_name(instance, "after")["last"] == (Link("hull", "FS", 1),)
    assert "rounded up" in said


def test_a_link_listed_at_both_ends_counts_once(save):
    tasks = """project|task|work|resources|predecessors|successors
        Tug|a|40|steel||b; c FF+1; d
        Tug|b|40|steel|a SS+2
        Tug|c|40|steel|a
        Tug|d|40|steel"""
    after = by_name(frccp.read(save(typed(tasks=tasks))), "after")
    assert after == {"a": (), "b": (Link("a", "SS", 2),), "c": (Link("a", "FF", 1),), "d": ("a",)}


def test_a_table_of_links(save):
    links = "Predecessor|Successor|Relationship Type|Lag\n12|40|SS|2\n30|last|FS|0"
    after = by_name(frccp.read(save(linked("") | typed(links=links, **linked("")))), "after")
    assert after["last"] == (Link("hull", "SS", 2), Link("dock", project="Ferry"))


def test_a_name_goes_before_a_type_and_an_id(save):
    tasks = """ID|project|task|work|resources|after
        1|Tug|Tank|40|steel
        2|Tug|Tank SS|40|steel
        3|Tug|1|40|steel|Tank SS
        4|Tug|last|40|steel|1"""
    instance, said = read_with_warnings(save(typed(tasks=tasks)))
    assert [by_name(instance, "after")[name] for name in ("1", "last")] == [("Tank SS",), ("1",)]
    assert "as the name in row 4, not as the ID in row 2" in said


def test_ids_tell_equal_names_apart(save):
    tasks = "ID|project|task|work|resources|after\n1|Tug|Weld|4|steel\n2|Tug|Weld|4|steel|1"
    instance, said = read_with_warnings(save(typed(tasks=tasks)))
    assert by_name(instance, "after") == {"Weld (1)": (), "Weld (2)": ("Weld (1)",)}
    assert "told apart" in said
    with pytest.warns(frccp.InputWarning):
        assert "rows 2 and 3" in refusal(save(typed(tasks=tasks + "\n3|Tug|End|4|steel|Weld")))


@pytest.mark.parametrize(
    ("column", "cell"),
    [("milestone", "Yes"), ("min_duration", "0"), ("Activity Type", "Finish Milestone")],
)
def test_milestones_among_the_tasks(save, column, cell):
    tasks = f"""project|task|work|resources|after|due|lateness_price|{column}
        Tug|Cut|40|steel
        Tug|Afloat|||Cut|3|500|{cell}
        Tug|Trial|8|steel|Afloat"""
    [project] = frccp.read(save(typed(tasks=tasks))).projects
    assert project.milestones == (Milestone("Afloat", ["Cut"], due=3, lateness_price=500),)
    assert [task.after for task in project.tasks] == [(), ("Afloat",)]


def test_the_due_date_of_a_task_goes_to_a_milestone(save):
    tasks = "project|task|work|resources|due|lateness price\nTug|Cut|40|steel|3|500"
    [project] = frccp.read(save(typed(tasks=tasks))).projects
    assert project.milestones == (Milestone("Cut (due)", ["Cut"], due=3, lateness_price=500),)


def test_a_due_date_alone_leaves_room_to_be_late(save):
    projects = "project|release|due|lateness_price\nTug|3|6|900"
    instance, said = read_with_warnings(save(typed(projects=projects)))
    assert (instance.periods, instance.projects[0].lateness_price) == (10, 900)
    assert "taken to end at period 10" in said


def test_a_due_date_without_a_price_is_said(save):
    instance, said = read_with_warnings(save(typed(projects="project|due|deadline\nTug|6|9")))
    assert instance.projects[0].due_period == 6
    assert "missed at no cost" in said


def test_a_missed_deadline_is_shown_at_its_row(save):
    message = refusal(save(linked("30 FS+4", "|deadline", "|5")))
    assert "row 5, column G (deadline)" in message
    assert "dock [Ferry] -> (FS+4) last" in message
