"""The folder that `quote` and `pareto` fill with plans, a table and a chart."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from frccp_fast.cli import console, outputs
from frccp_fast.support.atomic import blaming, checked_path
from frccp_fast.support.errors import InputError


def check_folder(
    path: str, files: Mapping[str, outputs.Kind], inputs: Sequence[str | None]
) -> None:
    """Before the run: refuse a folder that cannot be filled, or only over one of the inputs."""
    folder = checked_path(path)
    sources = (source for source in inputs if source and Path(source).is_dir())
    if folder.is_dir() and any(map(folder.samefile, sources)):
        raise InputError(f"{path}: this folder is the instance; name another for --out")
    outputs.check_folder(path, files.items(), inputs)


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
