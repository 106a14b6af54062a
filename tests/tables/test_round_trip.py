import csv
import datetime as dt
import math
import random
import warnings
from itertools import pairwise

import openpyxl
import pytest

import frccp_fast as frccp
from frccp_fast import Calendar, Instance, Link, Milestone, Project, Resource, Task
from frccp_fast.files.tables import write_tables
from frccp_fast.files.tables.spelling.names import name_text
from frccp_fast.model.calendar import UNITS, WEEKDAYS
from frccp_fast.support.errors import InputWarning
from tests.builders import random_instance
from tests.odd import odd_instance
from tests.tables.sheets import YARD_FOLDER

AWKWARD = [
    *("a", "A", "a ", " a", "a  b", "a b", "a\xa0b", "b", "a;b", "a; b", "a, b", "a[50%]"),
    *("[", "]", '"a"', '"', "'", "'a", "a\\", "\\u0041", "=1+1", "'=1+1", "+a", "-a", "@a"),
    *("a;=1", "＝1"),
    *("a\nb", "a\r\nb", "a\rb", "\ta", "a\0", "\x07", "\x7f", "a\x85", "a\u2028b", "\ufeffa"),
    *("007", "7", "7.0", "1e3", "1,250", "1.10", "1-2", "Mar 1", "50%", "TRUE", "true", "nan"),
    *("#N/A", "Total", "task", "project", "sep=;", "_x000D_", "x005F_", "é", "e\u0301"),
    *("船", "👩‍🔧", "\ud800", "\uffff", "<b>&amp;", "x" * 2000),
]  # fmt: skip
FORMS = ["folder", "book.xlsx"]


def again(instance, path):
    frccp.write(instance, path)
    return frccp.read(path)


def named(names):
    """Each name as a resource, a project, a task, a share and a predecessor."""
    resources = [Resource(name, [1, 2, 2], costs=(1, 2, 3)) for name in names]
    halves = [{a: 0.5, b: 0.5} for a, b in zip(names, names[1:] + names[:1], strict=True)]
    first = [Task(name, 1, shares) for name, shares in zip(names, halves, strict=True)]
    together = Project("all of them", [*first, Task("the last", 0, after=names)])
    alone = [Project(n, [Task(n, 1, {n: 1}), Task("the next", 0, after=[n])]) for n in names]
    return Instance(3, resources, [together, *alone], names[0])


def test_the_example_folder_is_the_example_file(yard):
    assert frccp.read(YARD_FOLDER) == yard


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(12))
def test_random_instances_come_back_equal(tmp_path, form, seed):
    instance = random_instance(seed)
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(24))
def test_instances_with_every_feature_come_back_equal(tmp_path, form, seed):
    rng = random.Random(seed)
    days = [dt.date(2026, 12, 9) + dt.timedelta(rng.randrange(40)) for _ in range(12)]
    workdays = rng.sample(WEEKDAYS, rng.randint(1, 7))
    calendar = Calendar(days[0], UNITS[seed % 3], workdays, days[1:]) if seed % 4 else None
    instance = odd_instance(seed).replace(calendar=calendar)
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_names_that_look_like_links_come_back_equal(tmp_path, form, seed):
    rng = random.Random(seed)
    pieces = ["a", "a", "b", " / ", "/", ":", " SS", " FS+1", "+1", " -1", "1", ";", ",", '"', " ("]
    names = sorted({"".join(rng.choices(pieces, k=rng.randint(1, 3))) for _ in range(150)})
    first = [Project(n, [Task("a", 0)]) for n in names]
    kinds = [("FS", 0), ("SS", 0), ("FS", 1), ("FS", -1)]
    links = [Link(n, *kind, home) for n in names for kind in kinds for home in (None, "all")]
    links += [Link("a", *kind, name) for name in names for kind in kinds]
    marks = [Milestone(f"m{k}", links[k::9]) for k in range(9)]
    tasks = [Task(name, 0) for name in names]
    projects = [*first, Project("all", tasks), Project("end", tasks, milestones=marks)]
    instance = Instance(5, [Resource("r", 1, costs=(1, 2, 3))], projects)
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
def test_periods_that_look_like_week_codes_come_back_equal(tmp_path, form):
    project = Project("p", [Task("t", 1, {"r": 1})], 2551, 2602)
    instance = Instance(2602, [Resource("r", 1, costs=(1, 2, 3))], [project])
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
def test_links_too_many_for_a_cell_come_back_equal(tmp_path, form):
    names = [f"{n} " + "x" * 400 for n in range(90)]
    end = Milestone("end", [*names, names[0], Link(names[1], "SS", 2), Link("a", project="q")])
    projects = [Project("p", [Task(n, 0) for n in names], milestones=[end])]
    resources = [Resource("r", 1, costs=(1, 2, 3))]
    instance = Instance(4, resources, [*projects, Project("q", [Task("a", 0)])])
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
def test_assumptions_are_written_and_not_read(tmp_path, form, yard):
    write_tables(yard, tmp_path / form, (["what"], [["8 hours a day"]]))
    assert frccp.read(tmp_path / form) == yard


def test_what_needs_nothing_new_is_version_1(tmp_path, yard):
    frccp.write(yard, tmp_path)
    assert "frccp-tables,1," in (tmp_path / "instance.csv").read_text(encoding="utf-8")
    frccp.write(yard.replace(calendar=Calendar("2027-01-04")), tmp_path)
    assert "frccp-tables,2," in (tmp_path / "instance.csv").read_text(encoding="utf-8")
    assert "Ferry,2027-W01,2027-W10" in (tmp_path / "projects.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("form", FORMS)
def test_awkward_names_come_back_equal(tmp_path, form):
    assert again(named(AWKWARD), tmp_path / form) == named(AWKWARD)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_random_names_come_back_equal(tmp_path, form, seed):
    rng = random.Random(seed)
    pieces = [name for name in AWKWARD if len(name) < 9] + [" ", ";", "\u0301", "\u0338"]
    names = sorted({"".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(150)})
    instance = named([name for name in names if name.strip()])
    assert again(instance, tmp_path / form) == instance


def test_no_name_is_written_as_a_formula(tmp_path):
    for form in FORMS:
        frccp.write(named(AWKWARD), tmp_path / form)
    for file in (tmp_path / "folder").iterdir():
        with file.open(encoding="utf-8-sig", newline="") as text:
            starts = {cell.lstrip()[:1] for row in csv.reader(text) for cell in row}
        assert starts.isdisjoint("=+-@")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


@pytest.mark.parametrize("name", ["Hull survey", "Deck 3", "E1", "12", "Förde, 2nd", "it's", "船"])
def test_ordinary_names_are_written_as_they_are(name):
    assert name_text(name) == name


@pytest.mark.parametrize("form", FORMS)
def test_every_float_comes_back(tmp_path, form):
    rng = random.Random(1)
    amounts = [5e-324, 1.125, 0.1 + 0.2, 1e15, 123.456, 1e-7]
    amounts += [rng.random() * 10 ** rng.randint(-20, 14) for _ in range(200)]
    shares = [5e-324, 1e-9, 1 / 3, 0.0, 0.33333, *(rng.random() for _ in range(201))]
    tasks = [
        Task(f"t{j}", work, {"a": share, "b": 1 - share}, 1 + share)
        for j, (work, share) in enumerate(zip(amounts, shares, strict=True))
    ]
    tasks.append(Task("nearly all", 1, {"a": math.nextafter(1, 2)}))
    resources = [Resource("a", amounts, costs=amounts[:3]), Resource("b", 1.125, costs=(0, 0, 0))]
    instance = Instance(len(amounts), resources, [Project("p", tasks)])
    assert again(instance, tmp_path / form) == instance


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "projects",
    [
        [],
        [Project("empty")],
        [Project("early", [Task("t", 1, {"r": 1})], 2, 3)],
        [Project("open", [Task("t", 1, {"r": 1}, deadline=4), Task("u", 0, after=["t", "t"])])],
        [Project("late", [Task("t", 0, {"r": 1}, release=2, deadline=20)], deadline=9)],
    ],
    ids=["none", "empty", "early", "open", "late"],
)
def test_the_horizon_may_end_anywhere(tmp_path, form, projects):
    resources = [Resource("r", [8] * 6, [0] * 6, [0, 1, 2, 3, 4, 5], costs=(1, 2, 3))]
    instance = Instance(6, resources, projects)
    is_cut_short = any(project.name == "late" for project in projects)
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        assert again(instance, tmp_path / form) == instance
    assert len(caught) == is_cut_short + (not instance.task_keys)


def test_a_written_horizon_follows_a_moved_deadline(tmp_path, yard):
    frccp.write(yard, tmp_path / "yard")
    projects = tmp_path / "yard" / "projects.csv"
    projects.write_text(projects.read_text().replace("12", "15"))
    assert frccp.read(tmp_path / "yard").periods == 15


def test_convert_goes_through_every_form(tmp_path, cli, yard):
    steps = [YARD_FOLDER, tmp_path / "a.xlsx", tmp_path / "b", tmp_path / "c.json"]
    for source, target in pairwise(steps):
        assert cli("convert", source, target).exit_code == 0
    assert frccp.read(steps[-1]) == yard
