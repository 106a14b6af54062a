"""No command replaces a file that it would not have written itself, unless told to.

A command names each file that it will write, and as what, before it starts its work.
"""

from collections.abc import Iterable
from pathlib import Path

import click

from frccp_fast.cli.outputs import kinds
from frccp_fast.cli.outputs.kinds import Kind
from frccp_fast.support.atomic import (
    PathLike,
    blaming,
    check_not_input,
    check_writable,
    checked_path,
    is_stream,
)
from frccp_fast.support.errors import InputError

Inputs = Iterable[PathLike | None]


def _keep(context: click.Context, _: click.Parameter, value: bool) -> None:
    context.meta[__name__] = value


overwrite = click.option(
    "--overwrite",
    "--force",
    is_flag=True,
    expose_value=False,
    callback=_keep,
    help="Replace files even if they are not this command's own output.",
)


def may_overwrite() -> bool:
    return click.get_current_context().meta[__name__]


def check(path: PathLike, kind: Kind, inputs: Inputs = ()) -> None:
    """Refuse a file that cannot be written, is one of the inputs, or holds something else."""
    check_writable(path, inputs)
    file = Path(path)
    if is_stream(path) or not file.exists() or may_overwrite():
        return
    with blaming(path, "cannot be read to see what it holds"):
        if file.stat().st_size and not kind.is_own(file):
            raise InputError(
                f"{path}: it already exists, and is not {kind.what}. Nothing was written; "
                "choose another name, or add --overwrite"
            )


def check_folder(path: PathLike, files: Iterable[tuple[str, Kind]], inputs: Inputs = ()) -> None:
    folder, inputs = checked_path(path), list(inputs)
    if not folder.exists():
        check_writable(folder)
    elif not folder.is_dir():
        raise InputError(f"{path}: this is a file; name a folder")
    else:
        for name, kind in files:
            check(folder / name, kind, inputs)


def check_instance(path: PathLike, inputs: Inputs = ()) -> None:
    """For any of the forms that `write` gives."""
    from frccp_fast.files.instances import files_of

    target, inputs = checked_path(path), list(inputs)
    files, suffix = files_of(target), target.suffix.lower()
    for file in files:
        check_not_input(file, inputs)
    if target.is_dir():
        for file in filter(kinds.is_replaced_with_tables, files):
            check(file, kinds.INSTANCE_TABLE)
    elif suffix in (".json", ".xlsx") and target.exists():
        check(path, kinds.INSTANCE if suffix == ".json" else kinds.INSTANCE_WORKBOOK)
