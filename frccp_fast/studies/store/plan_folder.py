"""A store's kept plans as files, each with the instance that it was made for."""

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from frccp_fast.files.instance_json import read_instance_json, write_instance_json
from frccp_fast.files.plan_json import read_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.support.atomic import PathLike, blaming, checked_path
from frccp_fast.support.errors import InputError

INSTANCES = "instances"

# A run's label, its instance's name, and ways to get its plan and that instance.
Kept = tuple[str, str, Callable[[], Plan], Callable[[], Instance]]


def write_plan_folder(path: PathLike, runs: Callable[[], Iterator[Kept]], overwrite: bool) -> int:
    """The plan of run r1.2.3 goes to r1.2.3.json, and its instance to instances/r1.2.json."""
    folder = checked_path(path)
    if not overwrite and folder.is_dir():
        _refuse_other_contents(folder, runs())
    written, instances = 0, set()
    for run, name, plan, instance in runs():
        if (file := _instance_file(run)) not in instances:
            instances.add(file)
            with blaming(folder, "cannot be made"):
                (folder / INSTANCES).mkdir(parents=True, exist_ok=True)
            write_instance_json(instance().replace(name=name), folder / file)
        found = plan()
        record = {**found.record, "instance": name, "instance_file": file}
        dataclasses.replace(found, record=record).write(folder / f"{run}.json")
        written += 1
    return written


def _instance_file(run: str) -> str:
    return f"{INSTANCES}/{run.rpartition('.')[0]}.json"


def _refuse_other_contents(folder: Path, runs: Iterator[Kept]) -> None:
    """Every store names its runs from r1.1 on, so another's plans may lie here."""
    checked = set()
    for run, _, plan, instance in runs:
        if (file := folder / f"{run}.json").exists():
            _require_same(file, lambda path: [*read_plan(path).tasks()], [*plan().tasks()])
        if (file := folder / _instance_file(run)) not in checked and file.exists():
            checked.add(file)
            _require_same(file, lambda path: read_instance_json(path).replace(name=""), instance())


def _require_same(file: Path, read: Callable[[Path], object], wanted: object) -> None:
    with suppress(InputError):
        if read(file) == wanted:
            return
    raise InputError(
        f"{file}: this file holds something else, perhaps of another store. Nothing was written; "
        "name another folder, or add --overwrite"
    )
