"""Sheets and columns that were a user's own in 0.1.0, and have a title that is now read."""

import pytest

from tests.tables.sheets import refusal, save_folder, save_workbook, with_cells, yard_tables
from tests.tables.typed import read_with_warnings

SAVES = pytest.mark.parametrize("save", [save_folder, save_workbook])
BAD_LINKS = [["from", "to"], ["intranet", "drawings"]]


@SAVES
@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("links", BAD_LINKS),
        ("links", [["from", "to"], *[["a", "b", "c"]] * 600]),
        ("links", [["predecessor", "successor", "project"], ["Coating", "Docking", "Ferry"]]),
        ("Milestones", [["Project", "Milestone", "Deadline"], ["Ferry", "Afloat", "TBD"]]),
        ("milestones", [["project", "name", "after"], ["Ferry", "Docking", "the survey"]]),
        ("holidays", [["name", "week", "to"], ["Ann", "30", "open"]]),
        ("holidays", [["resource", "week"], ["Ann", "3"]]),
    ],
)
def test_a_sheet_that_is_not_ours_is_named_and_left_out(save, name, rows, yard, tmp_path):
    instance, said = read_with_warnings(save(tmp_path, yard_tables() | {name: rows}))
    assert instance == yard
    assert said.count(f"left out the table {name.lower()}, which cannot be read") == 1


@SAVES
@pytest.mark.parametrize(
    ("table", "title", "value"),
    [
        ("tasks", "Successors", "ask Ann"),
        ("tasks", "Lag", "some"),
        ("tasks", "Earliest start", "after Easter"),
        ("projects", "Due", "spring"),
        ("projects", "Penalty", "see contract"),
        ("resources", "Subcontracted", "Acme Ltd"),
        ("capacity", "Until", "further notice"),
    ],
)
def test_a_column_that_is_not_ours_is_named_and_left_out(save, table, title, value, yard, tmp_path):
    tables = with_cells(yard_tables(), table, **{title: {2: value}})
    instance, said = read_with_warnings(save(tmp_path, tables))
    assert instance == yard
    assert f"left out the column {title!r} of {table}" in said
    assert value in said


def test_what_can_be_read_stays_and_the_summary_tells_of_the_rest(cli, tmp_path):
    tables = with_cells(yard_tables(), "projects", Due={2: "9"}) | {"links": BAD_LINKS}
    path = save_workbook(tmp_path, tables)
    assert read_with_warnings(path)[0].projects[0].due_period == 9
    run = cli("check", path)
    assert "Left out the table links, which cannot be read as ours." in run.stdout
    assert run.stderr.count("a due date without a lateness_price") == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda tables: tables | {"instance": [["format", "version"], ["frccp-tables", "2"]]},
        lambda tables: with_cells(tables, "projects", lateness_price={}),
        lambda tables: with_cells(tables, "tasks", after={3: "Docking SS+1"}),
        lambda tables: with_cells(tables, "tasks", after={3: "Dokking"}),
    ],
)
def test_it_is_a_fault_in_tables_that_version_1_never_read(change, tmp_path):
    assert "drawings" in refusal(
        save_folder(tmp_path, change(yard_tables() | {"links": BAD_LINKS}))
    )
