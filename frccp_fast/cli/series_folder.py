"""The folder that `quote` and `pareto` fill with plans, a table and a chart."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from frccp_fast.cli import console
from frccp_fast.support.atomic import blaming, check_writable, checked_path
from frccp_fast.support.errors import InputError


def check_folder(path: str, names: Iterable[str], inputs: Sequence[str | None]) -> None:
    """Before the run: refuse a folder that cannot be filled, or only over one of the inputs."""
    folder = checked_path(path)
    if not folder.exists():
        check_writable(folder)
    elif not folder.is_dir():
        raise InputError(f"{path}: this is a file; name a folder for --out")
    elif any(source and Path(source).is_dir() and folder.samefile(source) for source in inputs):
        raise InputError(f"{path}: this folder is the instance; name another for --out")
    else:
        for name in names:
            check_writable(folder / name, inputs)


def made_folder(path: str) -> Path:
    with blaming(path, "cannot be made"):
        Path(path).mkdir(exist_ok=True)
    return Path(path)


def write_rows(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    from frccp_fast.files.cells import write_csv

    write_csv(path, list(rows[0]), [list(row.values()) for row in rows])


def note_older_plans(folder: Path, written: Iterable[str]) -> None:
    if older := sorted({path.name for path in folder.glob("plan-*.json")} - {*written}):
        console.note(f"Left from an earlier run in {folder}: {', '.join(older)}.")
