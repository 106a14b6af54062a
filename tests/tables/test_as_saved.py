"""Tables as people and their spreadsheets save them give the instance of the clean ones."""

import unicodedata

import pytest

import frccp_fast as frccp
from frccp_fast.support.errors import InputWarning
from tests.tables.sheets import csv_text, refusal, save_folder, task, with_cells


def unit_of(title):
    if title.startswith("work") or title in ("regular", "overtime", "hired"):
        return "h"
    return "€/h" if title.endswith("cost") else "weeks"


LAYOUTS = {
    "capitals": lambda rows: [[title.upper() for title in rows[0]], *rows[1:]],
    "words": lambda rows: [[f" {t.replace('_', chr(160)).title()}:" for t in rows[0]], *rows[1:]],
    "units": lambda rows: [[f"{title} ({unit_of(title)})" for title in rows[0]], *rows[1:]],
    "reversed": lambda rows: [row[::-1] for row in rows],
    "titles": lambda rows: [["Tasks, by project"], ["Project", "all"], [], *rows],
    "empty rows": lambda rows: [line for row in rows for line in (row, [], [" ", ""])],
    "margin": lambda rows: [["", *row, ""] for row in rows],
    "row numbers": lambda rows: [[n or "", *row] for n, row in enumerate(rows)],
    "header again": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "extra columns": lambda rows: [
        [*rows[0], "# Notes", "#Worker", "# Name"],
        *([*row, 'a "b";\nc', "#N/A", "=A1"] for row in rows[1:]),
    ],
    "spaces": lambda rows: [[f" {c} \u200b".replace(" ", " \xa0") for c in row] for row in rows],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tables, save, yard, layout):
    assert frccp.read(save({name: LAYOUTS[layout](rows) for name, rows in tables.items()})) == yard


def test_table_names_in_any_case_among_others(tables, save, yard):
    renamed = {f"{name.upper()} ": rows for name, rows in tables.items()}
    assert (
        frccp.read(save({"Notes": [["task", "project"]], "# Projects": [["x"]], **renamed})) == yard
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_separators_and_unicode(tmp_path, tables, yard, separator, encoding):
    assert frccp.read(save_folder(tmp_path, tables, separator, encoding)) == yard


@pytest.mark.parametrize(
    "text",
    [
        lambda rows: "sep=:\r\n" + csv_text(rows, ":"),
        lambda rows: csv_text(rows).replace("\r\n", "\r"),
        lambda rows: csv_text(rows).rstrip() + "\x1a",
        lambda rows: "\n".join(" , ".join(f'"{cell}"' for cell in row) for row in rows),
        lambda rows: f"```csv\n{csv_text(rows)}```\n",
    ],
    ids=["sep line", "old Mac", "DOS end", "spaced quotes", "Markdown"],
)
def test_csv_dialects(tmp_path, tables, yard, text):
    folder = save_folder(tmp_path, tables)
    (folder / "tasks.csv").write_text(text(tables["tasks"]), newline="")
    assert frccp.read(folder) == yard


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Größe prüfen – 5 m²"),
        ("cp1252", "Révision de l’étrave à Ø50"),
        ("cp1252", "SüdKai äöü"),
        ("cp1250", "Próba kadłuba"),
        ("cp1251", "Ходовые испытания"),
    ],
)
def test_code_pages_are_read_and_said(tmp_path, tables, encoding, name):
    folder = save_folder(tmp_path, with_cells(tables, "tasks", task={7: name}), ";", encoding)
    with pytest.warns(InputWarning, match=f"tasks.csv: .* code page {encoding}"):
        assert frccp.read(folder).projects[0].tasks[-1].name == name


@pytest.mark.parametrize("name", ["船体检验".encode("gbk"), "Größe ".encode() + b"\xe9"])
def test_text_that_cannot_be_told_is_refused(tmp_path, tables, name):
    folder = save_folder(tmp_path, tables)
    (folder / "tasks.csv").write_bytes(csv_text(tables["tasks"]).encode().replace(b"Curing", name))
    assert "tasks.csv: line 7 is not valid UTF-8" in refusal(folder)


def test_excels_unicode_text(tmp_path, tables, yard):
    folder = save_folder(tmp_path, tables, "\t", "utf-16")
    (folder / "tasks.csv").rename(folder / "Tasks.TXT")
    (folder / "projects.txt").write_text("notes, beside projects.csv")
    assert frccp.read(folder) == yard


def test_one_file_stands_for_its_folder(tmp_path, tables, yard):
    folder = save_folder(tmp_path, tables)
    assert frccp.read(folder / "resources.csv") == yard
    with pytest.raises(frccp.InputError, match="takes several CSV files"):
        frccp.read(folder / "yard.csv")
    with pytest.raises(frccp.InputError, match="cannot be read"):
        frccp.read(folder / "instance.csv")


@pytest.mark.parametrize(
    "text",
    [
        "steel[0.8];piping[0,2];",
        "STEEL [80,0 %], Piping [ 20% ]",
        "steel[80%]\npiping[2e-1]",
        '"steel"[80.000%]; piping[20,000%]',
    ],
)
def test_shares(tables, save, yard, text):
    assert frccp.read(save(with_cells(tables, "tasks", resources={4: text}))) == yard


@pytest.mark.parametrize("joint", [";", " ; ", ", ", "\n"])
def test_predecessors(tables, save, yard, joint):
    with_cells(tables, "tasks", after={6: f"plate renewal{joint}Ballast lines"})
    assert frccp.read(save(tables)) == yard


def test_typed_names_may_hold_list_marks(tables, save):
    tables["resources"].append(["steel [heavy]", 1, 0, 0, 1, 1, 1])
    shares = {2: "steel [heavy]", 3: "steel [heavy][50%]; steel[50%]"}
    with_cells(tables, "tasks", task={2: "Dock; wash"}, after={3: "Dock; wash"}, resources=shares)
    dock, survey, *_ = frccp.read(save(tables)).projects[0].tasks
    assert (dock.shares, survey.after) == ({"steel [heavy]": 1}, ("Dock; wash",))
    assert survey.shares == {"steel [heavy]": 0.5, "steel": 0.5}


def test_accents_match_however_they_are_stored(tables, save):
    apart = unicodedata.normalize("NFD", "Échouage")
    with_cells(tables, "tasks", task={2: apart}, after={3: "Échouage"})
    assert task(frccp.read(save(tables)), "Hull survey").after == ("Échouage",)


@pytest.mark.parametrize(
    ("titles", "cells", "work"),
    [
        (["work"], [5], (5, 5, 5, 5)),
        (["Work (min)", "Work (max)"], [5, 8], (5, 5, 8, 8)),
        (["work_max", "work_likely", "work_min"], [8, 6, 5], (5, 6, 6, 8)),
        (["min work", "work", "max work"], [5, 6, 8], (5, 6, 6, 8)),
        (["work_min", "work_low", "work_high", "work_max"], [5, "", "", 8], (5, 5, 8, 8)),
        (["work", "work_min", "work_max"], [5, "", ""], (5, 5, 5, 5)),
    ],
)
def test_work_in_one_to_four_columns(tables, save, titles, cells, work):
    header = ["project", "task", "resources", *titles]
    tables["tasks"] = [header, ["Ferry", "Weld", "steel", *cells], ["Ferry", "Wait"]]
    assert [t.work for t in frccp.read(save(tables)).projects[0].tasks] == [work, (0, 0, 0, 0)]


def test_tasks_have_their_own_dates(tables, save):
    with_cells(tables, "tasks", release={3: "3"}, deadline={3: "4.0"})
    survey = task(frccp.read(save(tables)), "Hull survey")
    assert (survey.release, survey.deadline) == (3, 4)


def test_tasks_of_several_projects_may_be_mixed(tables, save, yard):
    tables["tasks"].insert(1, tables["tasks"].pop(7))
    assert frccp.read(save(tables)) == yard


def test_capacity_is_optional(tables, save):
    del tables["capacity"]
    assert frccp.read(save(tables)).resources[0].regular == 160
