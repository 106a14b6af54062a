"""Writing over a folder that is in use."""

from itertools import count
from pathlib import Path

import pytest

import frccp_fast as frccp
from frccp_fast.files.tables import write_tables
from frccp_fast.files.tables.sources import folder as folders
from tests.tables.sheets import save_folder

WAIT = frccp.Project("p", [frccp.Task("wait", 0)])
PLAIN = frccp.Instance(3, [frccp.Resource("steel", 8, costs=(1, 2, 3))], [WAIT], "plain")
WRITTEN = {"tasks.csv", "resources.csv", "projects.csv", "capacity.csv", "instance.csv"}


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture
def folder(tmp_path, tables):
    tables["Capacity "] = tables.pop("capacity")
    folder = save_folder(tmp_path, {**tables, "notes": [["mine"]]})
    (folder / "tasks.txt").write_text("to do")
    return folder


def test_old_tables_go_and_other_files_stay(folder):
    frccp.write(PLAIN, folder)
    assert frccp.read(folder) == PLAIN
    assert set(contents(folder)) == WRITTEN | {"notes.csv", "tasks.txt"}
    assert contents(folder)["tasks.txt"] == b"to do"


def test_a_file_that_only_has_a_tables_name_stays(folder):
    (folder / "links.csv").write_text("title,address", encoding="utf-8")
    (folder / "holidays.csv").write_text("date\n2027-01-06", encoding="utf-8")
    frccp.write(PLAIN, folder)
    assert set(contents(folder)) == WRITTEN | {"notes.csv", "tasks.txt", "links.csv"}
    (folder / "milestones.csv").write_text("what,when", encoding="utf-8")
    with pytest.raises(frccp.InputError, match="in the way"):
        frccp.write(PLAIN.replace(calendar=frccp.Calendar("2027-01-04")), folder)


def test_one_file_stands_for_its_folder(folder):
    write_tables(PLAIN, folder / "tasks.csv")
    assert frccp.read(folder) == PLAIN


@pytest.mark.parametrize("failing", range(14))  # five files made, four moved out, five moved in
def test_a_failure_at_any_step_leaves_the_folder_whole(folder, monkeypatch, failing):
    before, calls, replace = contents(folder), count(), Path.replace

    def flaky(source, target):
        if next(calls) == failing:
            raise PermissionError(13, "in use by another program")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises(frccp.InputError, match="cannot be written: in use") as caught:
        frccp.write(PLAIN, folder)
    assert contents(folder) == before
    assert str(caught.value).startswith(f"{folder}: ")


def test_an_interrupted_write_leaves_no_new_folder(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(folders, "write_csv", interrupt)
    with pytest.raises(KeyboardInterrupt):
        frccp.write(PLAIN, tmp_path / "new")
    assert not list(tmp_path.iterdir())


def test_a_file_is_not_replaced_by_a_folder(tmp_path):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(frccp.InputError, match="cannot be written"):
        frccp.write(PLAIN, tmp_path / "taken")
    assert (tmp_path / "taken").read_text() == "mine"


@pytest.mark.posix
def test_tables_keep_their_protection(folder):
    (folder / "projects.csv").chmod(0o600)
    frccp.write(PLAIN, folder)
    assert (folder / "projects.csv").stat().st_mode & 0o777 == 0o600
    (folder / "projects.csv").chmod(0o400)
    with pytest.raises(frccp.InputError, match="read-only"):
        frccp.write(PLAIN, folder)


def test_files_named_after_their_workbook_are_pointed_out(tmp_path, tables):
    folder = save_folder(tmp_path, {f"Yard - {name}": rows for name, rows in tables.items()})
    with pytest.raises(frccp.InputError, match=r"if 'Yard - tasks\.csv' is that table, rename it"):
        frccp.read(folder)
